import { printable } from '../xml/errors.js';
import { splitQName, type QName } from '../xml/names.js';
import { isTree, type XmlTree } from '../xml/tree.js';
import type { XmlWriter } from '../api/writer.js';
import { DIALECTS, SoapFault, type SoapFaultCode, type SoapVersion } from './envelope.js';
import { replaceIllegal } from '../xml/output/escape.js';

const CODES: Readonly<Record<string, SoapFaultCode>> = {
  Client: 'Sender',
  Sender: 'Sender',
  Server: 'Receiver',
  Receiver: 'Receiver',
  MustUnderstand: 'MustUnderstand',
  VersionMismatch: 'VersionMismatch',
  DataEncodingUnknown: 'DataEncodingUnknown',
};

/** A child with the namespaces in scope there. Servers differ on whether these are qualified. */
function childOf(tree: XmlTree | undefined, local: string): XmlTree | undefined {
  const child = tree?.children.find(
    (node): node is XmlTree => isTree(node) && node.local === local,
  );
  return child && { ...child, namespaces: { ...tree!.namespaces, ...child.namespaces } };
}

function textOf(tree: XmlTree | undefined): string | undefined {
  return tree?.children
    .filter((node) => typeof node === 'string')
    .join('')
    .trim();
}

function nameIn(tree: XmlTree | undefined): QName[] {
  const text = textOf(tree);
  if (!text) return [];
  const [prefix = '', local = text] = splitQName(text) ?? [];
  const { namespaces = {} } = tree!;
  return [{ namespace: Object.hasOwn(namespaces, prefix) ? namespaces[prefix]! : '', local }];
}

/** The fault that a `Fault` element says. Its detail has been read apart. */
export function readFault(tree: XmlTree, details: readonly object[]): SoapFault {
  const codes = nameIn(childOf(tree, 'faultcode'));
  const [faultcode] = codes;
  for (let at = childOf(tree, 'Code'); at; at = childOf(at, 'Subcode'))
    codes.push(...nameIn(childOf(at, 'Value')));
  // SOAP 1.1 refines a code as `Client.Authentication`, or uses one of the application's own.
  const stem = codes[0]?.local.split('.')[0] ?? '';
  const code = Object.hasOwn(CODES, stem) ? CODES[stem] : undefined;
  const subcodes = codes.slice(code && codes[0]!.local === stem ? 1 : 0);
  const reason = textOf(childOf(tree, 'faultstring') ?? childOf(childOf(tree, 'Reason'), 'Text'));
  const role = textOf(childOf(tree, 'faultactor') ?? childOf(tree, 'Role'));
  const detail = details.find((entry) => !isTree(entry)) ?? details[0];
  return new SoapFault(code ?? 'Receiver', reason ?? 'The fault gives no reason', {
    subcodes,
    faultcode,
    detailText: textOf(childOf(tree, 'detail') ?? childOf(tree, 'Detail')) || undefined,
    role,
    detail,
    details,
  });
}

/** The text of a name, whose namespace is declared on the open tag. `soap` is the envelope's prefix. */
export function spell(writer: XmlWriter, { namespace, local }: QName, soap: string): string {
  const prefix = soap === 'code' ? 'c' : 'code';
  writer.namespace(namespace && prefix, namespace);
  return namespace === '' ? local : `${prefix}:${local}`;
}

/** SOAP 1.1 has one name for a code and its subcodes. */
function faultcodeOf({ faultcode, code, subcodes }: SoapFault): QName {
  if (faultcode) return faultcode;
  const stem =
    code === 'Receiver'
      ? 'Server'
      : code === 'MustUnderstand' || code === 'VersionMismatch'
        ? code
        : 'Client';
  const steps = subcodes.map(({ local }) => local);
  // A subcode that was read from SOAP 1.1 has its stem already.
  if (!steps[0]?.startsWith(`${stem}.`)) steps.unshift(stem);
  return { namespace: DIALECTS['1.1'].namespace, local: steps.join('.') };
}

export function writeFault(
  writer: XmlWriter,
  fault: SoapFault,
  version: SoapVersion,
  soap: string,
  writeEntry: (entry: object) => void,
): void {
  const { code, subcodes, role, details, detailText } = fault;
  // The message counts if it was reworded. With this test in a constant of its own, the minifier of
  // webpack 5.114 drops it, and the bundle is no longer JavaScript.
  const text = fault.message === printable(fault.reason) ? fault.reason : fault.message;
  // A reason may quote the very character that made a request malformed.
  const reason = replaceIllegal(text);
  writer.startElement(`${soap}:Fault`);
  if (version === '1.1') {
    const name = faultcodeOf(fault);
    const standard = name.namespace === DIALECTS[version].namespace;
    writer
      .startElement('{}faultcode')
      .text(standard ? `${soap}:${name.local}` : spell(writer, name, soap))
      .endElement()
      .element('{}faultstring', reason);
    if (role !== undefined) writer.element('{}faultactor', role);
  } else {
    writer.startElement(`${soap}:Code`).element(`${soap}:Value`, `${soap}:${code}`);
    for (const subcode of subcodes)
      writer
        .startElement(`${soap}:Subcode`)
        .startElement(`${soap}:Value`)
        .text(spell(writer, subcode, soap))
        .endElement();
    for (let open = subcodes.length + 1; open > 0; open--) writer.endElement();
    writer
      .startElement(`${soap}:Reason`)
      .element(`${soap}:Text`, reason, { 'xml:lang': 'en' })
      .endElement();
    if (role !== undefined) writer.element(`${soap}:Role`, role);
  }
  if (details.length > 0 || detailText) {
    writer.startElement(version === '1.1' ? '{}detail' : `${soap}:Detail`);
    if (detailText) writer.text(replaceIllegal(detailText));
    details.forEach(writeEntry);
    writer.endElement();
  }
  writer.endElement();
}
