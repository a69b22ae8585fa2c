// WSDL 1.1 with its SOAP bindings, as annotated classes.
import {
  XmlAttribute,
  XmlChoice,
  XmlElement,
  XmlMixed,
  XmlRoot,
  XmlType,
} from '../../model/decorators.js';
import type { Converter } from '../../values/simple-type.js';
import { xs } from '../../values/xs.js';
import { splitQName, type QName } from '../../xml/names.js';
import type { XmlTree } from '../../xml/tree.js';
import { WSDL_NS } from '../load/document.js';

const SOAP = { '1.1': `${WSDL_NS}soap/`, '1.2': `${WSDL_NS}soap12/` };
const MIME = { namespace: `${WSDL_NS}mime/` };

/** What the elements of the two SOAP bindings say. Each has only some of these. */
export class Extension {
  @XmlAttribute() style?: string;
  @XmlAttribute() soapAction?: string;
  @XmlAttribute() use?: string;
  @XmlAttribute() encodingStyle?: string;
  @XmlAttribute() namespace?: string;
  @XmlAttribute() transport?: string;
  @XmlAttribute() location?: string;
  @XmlAttribute({ type: xs.list(String) }) parts?: string[];
  @XmlAttribute({ type: xs.QName }) message?: QName;
  @XmlAttribute() part?: string;
}

export type Versioned = { name: '1.1' | '1.2'; value: Extension };

/** An element of either SOAP binding, tagged with its version. */
function soap(
  name: string,
): Record<'1.1' | '1.2', { name: string; namespace: string; type: typeof Extension }> {
  return {
    '1.1': { name, namespace: SOAP['1.1'], type: Extension },
    '1.2': { name, namespace: SOAP['1.2'], type: Extension },
  };
}

export class Documentation {
  @XmlMixed({}, { any: { trees: true } }) content!: (string | XmlTree)[];
}

@XmlType()
export class Named {
  @XmlAttribute() name?: string;
  @XmlElement({ type: () => [Documentation] }) documentation!: Documentation[];
}

/** A name that is none must spoil only the operations that use it. It is kept as a local name. */
const anyName: Converter<QName> = {
  acceptsEmpty: true,
  format: ({ local }) => local,
  parse(text, { resolveNamespace }) {
    const [prefix, local] = splitQName(text.trim()) ?? [];
    const namespace = prefix === undefined ? undefined : resolveNamespace(prefix);
    return namespace === undefined ? { namespace: '', local: text } : { namespace, local: local! };
  },
};

export class Part extends Named {
  @XmlAttribute({ type: xs.QName }) element?: QName;
  @XmlAttribute({ type: anyName }) type?: QName;
}

export class Message extends Named {
  @XmlElement('part', { type: () => [Part] }) parts!: Part[];
}

export class Multipart {
  @XmlElement('part', { ...MIME, type: () => [Transfer] }) parts!: Transfer[];
}

/** The `input`, `output` or `fault` of an operation, in a port type or in a binding, or a MIME part of one. */
export class Transfer extends Named {
  @XmlAttribute({ type: xs.QName }) message?: QName;
  @XmlAttribute('Action', { namespace: 'http://www.w3.org/2007/05/addressing/metadata' })
  action?: string;
  @XmlAttribute('Action', { namespace: 'http://www.w3.org/2006/05/addressing/wsdl' })
  wsawAction?: string;
  @XmlAttribute('Action', { namespace: 'http://schemas.xmlsoap.org/ws/2004/08/addressing' })
  submissionAction?: string;
  @XmlChoice(soap('body'), { tagged: true }) body?: Versioned;
  @XmlChoice([soap('header')], { tagged: true }) headers!: Versioned[];
  @XmlChoice(soap('fault'), { tagged: true }) fault?: Versioned;
  @XmlElement('multipartRelated', { ...MIME, type: () => Multipart }) multipart?: Multipart;
  @XmlElement('content', { ...MIME, type: () => [Extension] }) contents!: Extension[];
}

export class Operation extends Named {
  @XmlAttribute({ type: xs.list(String) }) parameterOrder?: string[];
  @XmlChoice(soap('operation'), { tagged: true }) soap?: Versioned;
  @XmlElement({ type: () => Transfer }) input?: Transfer;
  @XmlElement({ type: () => Transfer }) output?: Transfer;
  @XmlElement('fault', { type: () => [Transfer] }) faults!: Transfer[];
}

export class PortType extends Named {
  @XmlElement('operation', { type: () => [Operation] }) operations!: Operation[];
}

export class Binding extends PortType {
  @XmlAttribute({ type: xs.QName, required: true }) type!: QName;
  @XmlChoice(soap('binding'), { tagged: true }) soap?: Versioned;
}

export class Port extends Named {
  @XmlAttribute({ type: xs.QName, required: true }) binding!: QName;
  @XmlChoice(soap('address'), { tagged: true }) address?: Versioned;
}

@XmlRoot('definitions', { namespace: WSDL_NS })
export class Definitions {
  @XmlAttribute() targetNamespace?: string;
  @XmlElement({ type: () => [Message] }) message!: Message[];
  @XmlElement({ type: () => [PortType] }) portType!: PortType[];
  @XmlElement({ type: () => [Binding] }) binding!: Binding[];
  @XmlElement('port', { type: () => [Port], wrapper: 'service' }) ports!: Port[];
}
