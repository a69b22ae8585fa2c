import { withWriteDefaults, type XmlContext } from '../api/context.js';
import { FEATURES, type Feature, type FeatureOptions } from '../api/extensions.js';
import type { InstanceOptions } from '../api/options.js';
import { XmlWriter } from '../api/writer.js';
import type { Class } from '../model/types.js';
import { WrittenIds } from '../write/ids.js';
import { OutName } from '../xml/output/markup.js';
import type { OutputOptions } from '../xml/output/options.js';
import { isTree } from '../xml/tree.js';
import {
  DIALECTS,
  SoapFault,
  type SoapEnvelope,
  type SoapHeader,
  type SoapVersion,
} from './envelope.js';
import { spell, writeFault } from './fault.js';
import { layoutOf } from './layout.js';
import { outputOf, type SoapOutputOptions } from './output.js';

/** The options of `marshalEnvelope`. */
export interface MarshalEnvelopeOptions extends SoapOutputOptions {
  /** The context to write in. */
  context?: XmlContext;
  /** The class to write the body as. A plain object needs it. */
  type?: Class;
  /** Handed to converters and hooks. */
  userContext?: unknown;
}

function attributesOf(
  { mustUnderstand, role }: SoapHeader,
  version: SoapVersion,
): [OutName, string][] {
  const { namespace, role: roleName } = DIALECTS[version];
  const attributes: [OutName, string][] = [];
  if (mustUnderstand)
    attributes.push([new OutName(namespace, 'mustUnderstand'), version === '1.1' ? '1' : 'true']);
  if (role !== undefined) attributes.push([new OutName(namespace, roleName), role]);
  return attributes;
}

/** The prefix of the envelope. It needs one, as the code of a fault is a prefixed name. */
function prefixFor(namespace: string, prefixes: SoapOutputOptions['prefixes'] = {}): string {
  const chosen = Object.keys(prefixes).find((prefix) => prefix && prefixes[prefix] === namespace);
  let free = 'soap';
  while (Object.hasOwn(prefixes, free)) free += '_';
  return chosen ?? free;
}

/** Writes a SOAP message. The version defaults to 1.1. */
export function marshalEnvelope(
  envelope: Partial<SoapEnvelope>,
  options: MarshalEnvelopeOptions = {},
): string {
  const { version = '1.1', headers = [], body } = envelope;
  const { namespace } = DIALECTS[version];
  const checked = withWriteDefaults(options.context, options, ['context']);
  const soap = prefixFor(namespace, options.prefixes);
  const output = {
    ...outputOf(options),
    prefixes: { [soap]: namespace, ...options.prefixes },
    // What a context has for its other documents must not make a message that is no SOAP.
    prolog: options.prolog ?? [],
    xmlVersion: '1.0',
  } as const;
  const writerWith = (given: OutputOptions): XmlWriter =>
    options.context?.writer(given) ?? new XmlWriter(given);
  const writer = writerWith(output);
  // As in reading, a block may refer to the ids in it and in the blocks before it.
  const ids = new WrittenIds();
  const write = (value: object, type?: Class, attributes: [OutName, string][] = []): void => {
    const block: Feature = {
      write(start) {
        start.writer.session.ids = ids;
        return { attributes, whole: true };
      },
    };
    const features = [...((options as FeatureOptions)[FEATURES] ?? []), block];
    const how: InstanceOptions & FeatureOptions = { ...checked, type, [FEATURES]: features };
    if (!isTree(value)) {
      const layout = layoutOf(type ?? value.constructor);
      if (!layout) writer.instance(value, how);
      else {
        const literal = writerWith({ ...output, indent: 0 })
          .instance(value, how)
          .end();
        layout.write(literal, writer, version);
      }
      return ids.finish();
    }
    const added = attributes.map(([{ local }, text]) => ({ namespace, local, value: text }));
    writer.tree({
      ...value,
      attributes: [...value.attributes.filter((each) => each.namespace !== namespace), ...added],
    });
  };
  const missed = body instanceof SoapFault && version === '1.2' ? body.notUnderstood : [];
  writer.startElement(`${soap}:Envelope`);
  if (headers.length + missed.length > 0) {
    writer.startElement(`${soap}:Header`);
    for (const name of missed)
      writer
        .startElement(`${soap}:NotUnderstood`)
        .attribute('qname', spell(writer, name, soap))
        .endElement();
    for (const header of headers) write(header.value, undefined, attributesOf(header, version));
    writer.endElement();
  }
  writer.startElement(`${soap}:Body`);
  if (body instanceof SoapFault) writeFault(writer, body, version, soap, (entry) => write(entry));
  else if (body) write(body, options.type);
  return writer.endElement().endElement().end();
}
