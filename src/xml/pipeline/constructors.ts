import type {
  XmlCdataEvent,
  XmlCommentEvent,
  XmlDeclarationEvent,
  XmlDoctypeEvent,
  XmlEndElementEvent,
  XmlProcessingInstructionEvent,
  XmlStartElementEvent,
  XmlTextEvent,
} from '../events.js';
import { parseName, type XmlName } from '../names.js';
import type { XmlNameLike } from '../writer.js';

/** Makes events. A name is `local`, which is in no namespace, `{uri}local`, or its parts. */
export interface XmlEventConstructors {
  startElement(
    name: XmlNameLike,
    attributes?: Readonly<Record<string, string>>,
    namespaces?: Readonly<Record<string, string>>,
  ): XmlStartElementEvent;
  endElement(name: XmlNameLike): XmlEndElementEvent;
  text(text: string): XmlTextEvent;
  cdata(text: string): XmlCdataEvent;
  comment(text: string): XmlCommentEvent;
  processingInstruction(target: string, data?: string): XmlProcessingInstructionEvent;
  doctype(name: string, parts?: Omit<XmlDoctypeEvent, 'type' | 'name'>): XmlDoctypeEvent;
  declaration(parts?: Partial<Omit<XmlDeclarationEvent, 'type'>>): XmlDeclarationEvent;
}

function nameOf(name: XmlNameLike): XmlName {
  if (typeof name === 'string') return { namespace: '', ...parseName(name) };
  const { namespace, local, prefix } = name;
  return prefix === undefined ? { namespace, local } : { namespace, local, prefix };
}

/** Makes events. A name is `local`, which is in no namespace, `{uri}local`, or its parts. */
export const events: XmlEventConstructors = {
  startElement: (name, attributes = {}, namespaces) => ({
    type: 'startElement',
    ...nameOf(name),
    attributes: Object.entries(attributes).map(([key, value]) => ({ ...nameOf(key), value })),
    ...(namespaces && { namespaces: { ...namespaces } }),
  }),
  endElement: (name) => ({ type: 'endElement', ...nameOf(name) }),
  text: (text) => ({ type: 'text', text }),
  cdata: (text) => ({ type: 'cdata', text }),
  comment: (text) => ({ type: 'comment', text }),
  processingInstruction: (target, data = '') => ({ type: 'processingInstruction', target, data }),
  doctype: (name, parts) => ({ type: 'doctype', name, ...parts }),
  declaration: (parts) => ({ type: 'declaration', version: '1.0', ...parts }),
};
