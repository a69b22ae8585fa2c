import type { Frame, State } from '../machine/state.js';
import { quote } from '../xml/errors.js';
import { showName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import { isBlank, trim } from '../xml/strings.js';
import type { Container } from '../plan/plan.js';
import type { PendingInstance } from './pending-instance.js';
import type { ReadSession } from './session.js';

/**
 * So many skipped names of a document get a closer look. A mistake in a model shows early, and a
 * model that skips much on purpose must stay fast.
 */
export const CLOSE_LOOKS = 200;

/** Remembers a skipped name that is nearly a field's, in case that field stays unset. */
export function noteMiss(
  pending: PendingInstance,
  { elements, attributes }: Container,
  found: Name,
  attribute: boolean,
  outer?: string,
): void {
  const { session } = pending;
  const { options } = session;
  const same = (attribute ? attributes : elements).nearMiss(found, options);
  let near = same;
  // The field may be of the other kind, or a list that is named in the plural.
  if (session.skipped++ < CLOSE_LOOKS && !outer) {
    near ??=
      (attribute ? elements : attributes).nearMiss(found, options) ??
      elements.nearMiss({ namespace: found.namespace, local: `${found.local}s` }, options);
  }
  if (
    near === undefined ||
    (outer && near.value.wrapper) ||
    pending.misses?.has(near.value) ||
    session.faults.warned.has(near.value)
  )
    return;
  const { element } = session.cursor;
  const miss = { found, expected: showName(near), element, attribute, other: !same, outer };
  (pending.misses ??= new Map()).set(near.value, miss);
}

/** Reports an element that no field takes. A state for it only looks whether it is a forgotten wrapper. */
export function skipElement(
  pending: PendingInstance,
  container: Container,
  name: Name,
): State | undefined {
  const { session } = pending;
  const { text, elements, wildcards, label } = container;
  if (text?.binding.kind === 'text' && elements.entries.length + wildcards.length === 0) {
    return void refuseChild(session, text.binding.label, name);
  }
  noteMiss(pending, container, name, false);
  if (session.faults.reportsUnknown) {
    const names = elements.entries.slice(0, 10).map(showName);
    const known =
      names.length === 0
        ? ''
        : `. It binds ${names.join(', ')}${elements.entries.length > 10 ? ', …' : ''}`;
    const reason = `${label} has no field for the element ${showName(name)}${known}`;
    session.faults.unknown('UNKNOWN_ELEMENT', reason, session.cursor.position());
  }
  return session.skipped < CLOSE_LOOKS ? lookInside(pending, container, name) : undefined;
}

function lookInside(pending: PendingInstance, container: Container, outer: Name): State {
  return {
    open: (frame) => void (frame.ignoresSpace = true),
    child: (_frame, _next, name) =>
      void (
        pending.session.skipped < CLOSE_LOOKS &&
        noteMiss(pending, container, name, false, outer.local)
      ),
    text: () => undefined,
    close: () => undefined,
  };
}

export function refuseChild(session: ReadSession, label: string, name: Name): void {
  const fix = 'Bind a class or @XmlMixed, or take the markup with innerXml: true';
  session.faults.invalid(
    'UNEXPECTED_CONTENT',
    `${label}: it binds text, and found the element <${showName(name)}>. ${fix}`,
  );
}

/** Reports the text that has gathered in an element with no field for it. */
export function skipText(session: ReadSession, container: Container, frame: Frame): void {
  const text = frame.text.take();
  if (isBlank(text)) return;
  const reason = `${container.label} has no @XmlText field for the text ${quote(trim(text))}`;
  session.faults.unknown('UNKNOWN_TEXT', reason, session.cursor.position());
}
