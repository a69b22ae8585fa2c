import type { Frame, PartDecoder } from '../machine/state.js';
import { checkFixed, takesNoBytes } from '../plan/checks.js';
import type { NodePlan } from '../plan/plan.js';
import { Base64Decoder } from '../values/base64.js';
import { invalid } from '../values/simple-type.js';
import { quote, reasonOf } from '../xml/errors.js';
import type { Attributes } from '../xml/sink.js';
import { isBlank, trim } from '../xml/strings.js';
import { EMPTY, REFUSED } from './pending-instance.js';
import type { ReadSession } from './session.js';

/** Base64 is decoded as it comes once a part is this long, so that its text is never held whole. */
const LONG = 4096;

/** Adds to the text of an element that has a value. */
export function gatherText(frame: Frame, node: NodePlan | undefined, text: string): void {
  if (frame.decoder !== undefined) return frame.decoder.add(text);
  frame.text.append(text);
  const type = text.length < LONG ? undefined : node?.simple;
  const derivation = type?.definition.derivation;
  if (derivation?.kind !== 'builtin' || derivation.xsd !== 'base64Binary' || isBlank(text)) return;
  const decoder = (frame.decoder = new Base64Decoder(type!.name));
  decoder.add(frame.text.take());
  frame.text.append(decoder.start);
}

/** The value of a text, or the mark of why it has none. `attributes` and `index` say where it stood, unless it is an element's. */
export function readValue(
  session: ReadSession,
  node: NodePlan,
  raw: string,
  attributes?: Attributes,
  index = -1,
  decoder?: PartDecoder,
): unknown {
  const type = node.simple!;
  const { binding, defaultText } = node;
  const known =
    binding.direct && !node.trim && raw !== ''
      ? session.extension?.parsed?.(type, raw, index)
      : undefined;
  if (known !== undefined) return known;
  const trims = node.trim && session.cursor.element?.preserveSpace !== true;
  const text = type.normalize(raw === '' && defaultText ? defaultText : trims ? trim(raw) : raw);
  try {
    if (!type.acceptsEmpty && defaultText !== '' && isBlank(text)) {
      // Where an empty text means that there is no value, zero bytes are written as one space.
      const binary = type.definition.js === 'Uint8Array';
      if (binary ? raw !== ' ' && !takesNoBytes(binding) : !binding.many) return EMPTY;
      if (!binary) invalid(`an item of a list cannot be empty: expected ${type.name}`);
    }
    const value = decoder === undefined ? type.read(text, session) : decoder.end();
    if (!binding.direct) checkFixed(node, value, text, session.userContext);
    return value;
  } catch (error) {
    const { foreign } = type.definition;
    const problem = foreign ? `${quote(text)} was refused: ${reasonOf(error)}` : reasonOf(error);
    const at = session.cursor.position(attributes?.names[index]!.qname);
    session.faults.invalid(
      'INVALID_VALUE',
      `${binding.label}: ${problem}`,
      at,
      foreign ? error : undefined,
    );
    return REFUSED;
  }
}

/** A value that a child element gave takes the place of the text, so there must be none. */
export function besideEmbedded(
  session: ReadSession,
  { binding }: NodePlan,
  value: unknown,
  text: string,
): unknown {
  if (value === REFUSED || isBlank(text)) return value;
  session.faults.invalid(
    'UNEXPECTED_CONTENT',
    `${binding.label}: it has both text and an element that stands for it`,
  );
  return REFUSED;
}
