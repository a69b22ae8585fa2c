import type { XmlName } from './names.js';

/** An attribute of an event or a tree. Namespace declarations are not attributes. */
export interface XmlAttributeNode extends XmlName {
  value: string;
}

/** Where an event began, if it was read from a document. */
export interface XmlEventPosition {
  line?: number;
  column?: number;
}

/** The XML declaration. */
export interface XmlDeclarationEvent extends XmlEventPosition {
  type: 'declaration';
  version: string;
  encoding?: string;
  standalone?: boolean;
}

/** A document type declaration. */
export interface XmlDoctypeEvent extends XmlEventPosition {
  type: 'doctype';
  name: string;
  publicId?: string;
  systemId?: string;
  /** The text between `[` and `]`. */
  internalSubset?: string;
}

/** A start tag. */
export interface XmlStartElementEvent extends XmlName, XmlEventPosition {
  type: 'startElement';
  attributes: XmlAttributeNode[];
  /** The namespaces that this tag declares, by prefix. */
  namespaces?: Record<string, string>;
}

/** An end tag. An empty-element tag gives a start and an end. */
export interface XmlEndElementEvent extends XmlName, XmlEventPosition {
  type: 'endElement';
}

/** Character data, with references resolved. */
export interface XmlTextEvent extends XmlEventPosition {
  type: 'text';
  text: string;
}

/** A CDATA section. */
export interface XmlCdataEvent extends XmlEventPosition {
  type: 'cdata';
  text: string;
}

/** A comment. */
export interface XmlCommentEvent extends XmlEventPosition {
  type: 'comment';
  text: string;
}

/** A processing instruction. */
export interface XmlProcessingInstructionEvent extends XmlEventPosition {
  type: 'processingInstruction';
  target: string;
  data: string;
}

/** One piece of a document, as a plain object. */
export type XmlEvent =
  | XmlDeclarationEvent
  | XmlDoctypeEvent
  | XmlStartElementEvent
  | XmlEndElementEvent
  | XmlTextEvent
  | XmlCdataEvent
  | XmlCommentEvent
  | XmlProcessingInstructionEvent;

/** The events that are neither tags nor text. */
export type MiscEvent =
  XmlDeclarationEvent | XmlDoctypeEvent | XmlCommentEvent | XmlProcessingInstructionEvent;
