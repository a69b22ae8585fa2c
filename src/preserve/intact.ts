// Most of a document is unchanged. An element in which nothing has changed is copied in one piece.

import type { NodePlan } from '../plan/plan.js';
import { sameName } from '../xml/names.js';
import { hasText, isInScope, nameOf, type ElementTask, type Rewriting } from './element.js';
import { asRead } from './print.js';
import { NOTHING, type Link, type SourceElement, type Trace } from './source.js';
import { respellTags, spells } from './spelling.js';
import { cut } from './unfold.js';

/** A longer element is written child by child, so that a stream can pause in it. */
const LONGEST = 1 << 15;
/** An element is looked at once for each ancestor that this reaches it from, which keeps the time linear. */
const DEEPEST = 8;

/** Copies an element if it is still right for a value, or nothing binds it. Tells whether it did. */
export function copyIntact(
  rewriting: Rewriting,
  element: SourceElement,
  around: ElementTask,
  node?: NodePlan,
  value?: unknown,
): boolean {
  const { markup } = rewriting.session;
  const { document, contentStart, startTag, end } = element;
  const start = contentStart - startTag.length;
  const field = node?.binding.field;
  const spelling =
    end - start < LONGEST &&
    // Each of these has to see the tags or the values one by one.
    !(markup.observer ?? markup.emptyElements ?? field?.reference) &&
    !(field?.id || document.repaired) &&
    (document === rewriting.home || document.drift.size === 0) &&
    isInScope(markup, element, around) &&
    (!node || isIntact(rewriting, element, node, value, DEEPEST)) &&
    respellTags(markup, cut(document, start, end), document);
  if (spelling) markup.verbatim(spelling);
  return !!spelling;
}

/** It knows only direct fields in the order of their class. For anything else it says no, which is always safe. */
function isIntact(
  rewriting: Rewriting,
  element: Trace,
  node: NodePlan,
  value: unknown,
  depth: number,
): boolean {
  const { role } = element;
  if (role.model !== node.model || !Object.is(value, element.value)) return false;
  if (node.extra ?? element.declarations) return false;
  if (nameOf(rewriting, element, node.name) !== role.name) return false;
  if (!node.family) return hasText(rewriting, element, node, value);
  const { declared, byClass } = node.family;
  const plan = role.type === declared.type ? declared : byClass.get(role.type);
  if (!plan || plan.hasBefore || role.declaredType !== declared.type || depth === 0) return false;

  const { session, context } = rewriting;
  const { bindings, content } = plan;
  let child = lastBound(element.lastLink);
  let text: unknown;
  let unmatched = 0;
  let attributes = element.lastLink;
  while (attributes?.end !== undefined) attributes = attributes.earlier;
  for (let each = attributes; each; each = each.earlier)
    if (each.bound && each.value !== NOTHING) unmatched++;
  // The children lead from the last to the first.
  for (let i = bindings.length; i-- > 0;) {
    const binding = bindings[i]!;
    const inner = binding.nodes[0]!;
    const held = binding.get(value as object);
    const read = asRead(element, binding, held, context);
    const now = read ? read.given : held;
    const list = binding.many && Array.isArray(now) ? now : undefined;
    if (now === undefined || list?.length === 0) {
      if (!read && !binding.optional) return false;
    } else if (!binding.direct || binding.container !== content || binding.many !== !!list)
      return false;
    else if (binding.kind === 'text') text = now;
    else if (binding.inTag) {
      let attribute = attributes;
      while (attribute && !sameName(attribute.name, inner.name)) attribute = attribute.earlier;
      if (!attribute?.bound || !Object.is(now, attribute.value)) return false;
      if (!spells(session.markup, context, inner, attribute.text, now, now, role.preserveSpace))
        return false;
      unmatched--;
    } else
      for (let k = list?.length ?? 1; k-- > 0; child = lastBound(child.earlier))
        if (!child || !isIntact(rewriting, child, inner, list ? list[k] : now, depth - 1))
          return false;
  }
  if (child || unmatched > 0) return false;
  return (
    !content.text || (!!content.text.node && hasText(rewriting, element, content.text.node, text))
  );
}

function lastBound(link: Link | undefined): Trace | undefined {
  while (link && (!link.role || link.role.owner === '')) link = link.earlier;
  return link;
}
