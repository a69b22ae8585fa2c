import type { XmlWriter } from '../../api/writer.js';
import type { Class } from '../../model/types.js';
import { rootNameOf } from '../../plan/wildcard.js';
import { Cursor } from '../../xml/cursor.js';
import { argumentError } from '../../xml/errors.js';
import { readInput } from '../../xml/input/pump.js';
import { LIMIT_NAMES } from '../../xml/limits.js';
import { parseName, sameName, type QName } from '../../xml/names.js';
import type { SoapVersion } from '../envelope.js';
import { layouts } from '../layout.js';
import type { Encoding, Form, SoapMessageForm } from './form.js';
import { play, type Piece } from './pieces.js';
import { elementsIn, Recording, type Recorded } from './recording.js';
import { EnvelopeTranslation } from './translation.js';

const forms = /* @__PURE__ */ new WeakMap<Class, () => Form>();

function nameOf(text: string): QName {
  const { namespace = '', local } = parseName(text);
  return { namespace, local };
}

function resolve(owner: Class, given: SoapMessageForm): Form {
  const root = rootNameOf(owner);
  if (!root) throw argumentError(`${owner.name} needs @XmlRoot to be a SOAP message`);
  return {
    kind: given.kind,
    root,
    name: given.name === undefined ? root : nameOf(given.name),
    parts: (given.parts ?? []).map(nameOf),
    result: given.result === undefined ? undefined : nameOf(given.result),
    encoding: given.encoding as Encoding | undefined,
    type: given.type ?? '',
  };
}

/** Reads what was just written, which no limit on input is meant for. */
function record(xml: string): Recorded {
  const options = { limits: Object.fromEntries(LIMIT_NAMES.map((name) => [name, Infinity])) };
  const cursor = new Cursor(options);
  const sink = new Recording(cursor);
  return readInput(xml, { cursor, sink, options, finish: () => sink.root! });
}

function piecesOf(form: Form, literal: Recorded, version: SoapVersion): Piece[] {
  // A subclass may be the root of another element.
  if (!sameName(literal, form.root)) return [literal];
  if (form.encoding) return form.encoding.encode(form, literal, version);
  const namespaces = { ...literal.namespaces };
  delete namespaces[''];
  if (form.kind === 'parts')
    return elementsIn(literal).map((part) => ({
      ...part,
      namespaces: { ...namespaces, ...part.namespaces },
    }));
  // With a prefix, the parts need no xmlns="", which some older servers stumble on.
  const { namespace } = form.name;
  const bound = { ...namespaces, ...literal.mentions };
  let prefix =
    namespace && (Object.keys(bound).find((each) => each && bound[each] === namespace) ?? 'm');
  while (prefix && (bound[prefix] ?? namespace) !== namespace) prefix += '_';
  return [{ ...literal, ...form.name, prefix, namespaces }];
}

/** Says how a class is sent in SOAP, if not as one literal element. Generated code calls it. */
export function soapMessage(type: Class, form: SoapMessageForm): void {
  let resolved: Form | undefined;
  const formOf = (): Form => (resolved ??= resolve(type, form));
  forms.set(type, formOf);
  layouts.set(type, {
    translation: (cursor, expected) =>
      new EnvelopeTranslation(cursor, expected, (each) => forms.get(each)?.()),
    write(xml: string, writer: XmlWriter, version: SoapVersion): void {
      for (const piece of piecesOf(formOf(), record(xml), version))
        play(piece, (event) => writer.write(event));
    },
  });
}
