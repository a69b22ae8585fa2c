import { quote, reasonOf } from '../xml/errors.js';
import { XOP_NS } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import type { Attributes } from '../xml/sink.js';
import { isBlank } from '../xml/strings.js';
import type { NodePlan } from '../plan/plan.js';
import { REFUSED } from './pending-instance.js';
import type { ReadSession } from './session.js';

/** The bytes that a child element stands for, if it is an `xop:Include` in a message that has parts. */
export function includedPart(
  session: ReadSession,
  node: NodePlan,
  name: Name,
  attributes: Attributes,
): Uint8Array | typeof REFUSED | undefined {
  const { simple, binding } = node;
  const includes = name.local === 'Include' && name.namespace === XOP_NS;
  if (!includes || !session.attachment || simple?.definition.js !== 'Uint8Array') return undefined;
  const href = attributes.get('', 'href') ?? '';
  const part = session.attachment(href);
  if (part) return checked(session, node, part);
  const reason = `${binding.label}: xop:Include refers to ${quote(href)}, which is no part of this message`;
  session.invalid('DANGLING_REFERENCE', reason);
  return REFUSED;
}

function checked(
  session: ReadSession,
  { simple, binding }: NodePlan,
  part: Uint8Array,
): Uint8Array | typeof REFUSED {
  try {
    if (simple!.definition.derivation.kind === 'restriction') simple!.format(part);
    return part;
  } catch (error) {
    session.invalid('INVALID_VALUE', `${binding.label}: ${reasonOf(error)}`);
    return REFUSED;
  }
}

/** A part takes the place of the text, so there must be none. */
export function besidePart(
  session: ReadSession,
  { binding }: NodePlan,
  part: unknown,
  text: string,
): unknown {
  if (part === REFUSED || isBlank(text)) return part;
  session.invalid('UNEXPECTED_CONTENT', `${binding.label}: it has both text and an xop:Include`);
  return REFUSED;
}
