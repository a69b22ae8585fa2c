import type { NameTable } from '../machine/name-table.js';
import type { Frame } from '../machine/state.js';
import { quote } from '../xml/errors.js';
import { showName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import { isBlank, trim } from '../xml/strings.js';
import type { Container, Destination } from '../plan/plan.js';
import type { PendingInstance } from './pending-instance.js';
import type { ReadSession } from './session.js';

/** Remembers a skipped name that is nearly a field's, in case that field stays unset. */
export function noteMiss(
  pending: PendingInstance,
  table: NameTable<Destination>,
  found: Name,
  attribute: boolean,
): void {
  const { session } = pending;
  const near = table.nearMiss(found, session.options);
  if (
    near === undefined ||
    pending.misses?.has(near.value) ||
    session.faults.warned.has(near.value)
  )
    return;
  const miss = { found, expected: showName(near), element: session.cursor.element, attribute };
  (pending.misses ??= new Map()).set(near.value, miss);
}

/** Reports an element that no field takes. */
export function skipElement(pending: PendingInstance, container: Container, name: Name): void {
  const { session } = pending;
  const { text, elements, wildcards, label } = container;
  if (text?.binding.kind === 'text' && elements.entries.length + wildcards.length === 0) {
    return refuseChild(session, text.binding.label, name);
  }
  noteMiss(pending, elements, name, false);
  if (!session.faults.reportsUnknown) return;
  const names = elements.entries.slice(0, 10).map(showName);
  const known =
    names.length === 0
      ? ''
      : `. It binds ${names.join(', ')}${elements.entries.length > 10 ? ', …' : ''}`;
  const reason = `${label} has no field for the element ${showName(name)}${known}`;
  session.faults.unknown('UNKNOWN_ELEMENT', reason, session.cursor.position());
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
