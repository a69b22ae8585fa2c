import type { Binding, Container, NodePlan } from '../plan/plan.js';
import {
  except,
  visitAttributes,
  type AttributeVisitor,
  type ExtraAttribute,
  type Override,
} from '../write/attributes.js';
import { XSI_NIL } from '../write/names.js';
import type { WriteSession } from '../write/session.js';
import { attributeKey, expandedName, sameName, XSI_NS } from '../xml/names.js';
import type { OutName } from '../xml/output/markup.js';
import { firmName } from '../xml/output/tree-writer.js';
import { bindingsOf } from '../xml/scope.js';
import { documentOf } from './markup.js';
import { printOf, stillImplied } from './print.js';
import type { SourceAttribute, SourceElement } from './source.js';
import { isReusable, partsOf } from './spelling.js';

/** How a start tag is to differ from the one that was read. */
export interface TagChanges {
  /** Its name, if that is another now. */
  readonly name?: OutName;
  /** Whether it is written inside the element that it was read in. */
  readonly inPlace: boolean;
  /** The fields that its attributes went to. */
  readonly fields?: { readonly container: Container; readonly holder: object };
  readonly given?: readonly ExtraAttribute[];
  readonly overrides?: readonly Override[];
  /** Whether it must say `xsi:nil`, or must not. */
  readonly nil?: boolean;
}

interface Wanted {
  readonly name: OutName;
  readonly print: unknown;
  /** Formats the value. That may declare a prefix, so it is done only for a value that changed. */
  text(): string;
}

/** The attributes that the fields give now. */
class Attributes {
  readonly wanted = new Map<NodePlan | string, Wanted>();
  private readonly untouched = new Set<Binding>();

  constructor(
    session: WriteSession,
    private readonly changes: TagChanges,
  ) {
    const { fields, given = [], overrides = [], nil } = changes;
    const other = (name: OutName, value: string): void =>
      void this.wanted.set(attributeKey(name), { name, print: value, text: () => value });
    for (const [name, value] of given)
      if (!fields?.container.attributes.get(name)) other(name, value);
    if (nil) other(XSI_NIL, 'true');
    for (const [name, value] of overrides) if (value !== undefined) other(name, value);
    if (!fields) return;
    const visitor: AttributeVisitor = {
      other,
      field: (binding, holder) => {
        session.at(binding, 0);
        if (stillImplied(holder, binding)) this.untouched.add(binding);
        return !this.untouched.has(binding);
      },
      attribute: (node, value) => {
        const text = (): string => {
          session.at(node.binding, 0);
          return session.format(node, value);
        };
        // Ids and references are accounted for even when they are written as they were.
        const { id, reference } = node.binding.field;
        const known = id || reference ? text() : undefined;
        const print = printOf(node, value, session.userContext);
        this.wanted.set(node, { name: node.name, print, text: () => known ?? text() });
      },
    };
    visitAttributes(fields.container, fields.holder, except(visitor, overrides));
  }

  /** What an attribute that was read becomes: a new value, `undefined` to stay or `null` to go. */
  update(attribute: SourceAttribute): string | null | undefined {
    const { binding, value } = attribute;
    const node = binding?.nodes[0];
    const override = this.changes.overrides?.find(([name]) => sameName(name, attribute));
    if (override && override[1] === undefined) return null;
    const key = (override ? undefined : node) ?? attributeKey(attribute);
    const wanted = this.wanted.get(key);
    this.wanted.delete(key);
    if (wanted)
      return wanted.print === (binding ? attribute.print : value) ? undefined : wanted.text();
    if (!binding)
      return this.changes.nil === false && expandedName(attribute) === `{${XSI_NS}}nil`
        ? null
        : undefined;
    const emptyList = node?.model.spaced && attribute.print === '\0';
    return !this.changes.fields || emptyList || this.untouched.has(binding) ? undefined : null;
  }
}

/** Opens an element as it was written, as far as that is still right. Tells whether it was. */
export function reopen(
  session: WriteSession,
  element: SourceElement,
  changes: TagChanges,
  locate?: () => void,
): boolean {
  const { markup } = session;
  const { document, declared, scope } = element;
  const attributes = new Attributes(session, changes);
  const inherited = changes.inPlace ? {} : { '': '', ...bindingsOf(scope) };
  const moved = Object.entries(inherited).some(
    ([prefix, uri]) => declared?.[prefix] === undefined && markup.prefixes.resolve(prefix) !== uri,
  );
  const needsItsDtd = document.hasDoctype && documentOf(session) !== document;
  const reusable =
    !changes.name && !moved && !needsItsDtd && isReusable(session, element.startTag, document);
  const spelling = reusable ? partsOf(element) : undefined;
  const namespaces = moved ? inherited : declared;
  const unqualified = changes.name?.namespace === '' ? { ...namespaces, '': '' } : namespaces;
  locate?.();
  markup.open(changes.name ?? firmName(element.name), unqualified, spelling !== undefined);
  markup.keepSpace();
  let index = 0;
  for (const { source, declares, head } of spelling?.parts ?? []) {
    const attribute = declares ? undefined : element.attributes[index++]!;
    const value = attribute && attributes.update(attribute);
    if (attribute && value !== null)
      markup.observer?.attribute(attribute, value ?? attribute.value);
    if (value === undefined) markup.verbatimInTag(source);
    else if (value !== null) {
      const escaped = markup.escape.attribute(value);
      const quote = head.at(-1)!;
      markup.verbatimInTag(
        head + (quote === "'" ? escaped.replaceAll("'", '&apos;') : escaped) + quote,
      );
    }
  }
  // Those that are left of a spelled tag are the DTD's defaults, which need writing only if changed.
  for (const attribute of element.attributes.slice(index)) {
    const value = attributes.update(attribute);
    if (value !== null && (value !== undefined || !spelling))
      markup.attribute(firmName(attribute), value ?? attribute.value);
    else if (value !== null) markup.observer?.attribute(attribute, attribute.value);
  }
  for (const wanted of attributes.wanted.values()) markup.attribute(wanted.name, wanted.text());
  markup.verbatimInTag(spelling?.tail ?? '');
  return spelling !== undefined;
}
