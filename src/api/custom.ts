import type { XmlReader } from './reader.js';
import type { XmlWriter } from './writer.js';

/** A class with these methods reads and writes its own element, in place of any field decorators. */
export interface XmlCustom {
  /** Fills a new instance. The reader stands on the element's start, and ends with the element. */
  readXml(reader: XmlReader): void;
  /** Writes the element's attributes and content. Its start and end tags are written for it. */
  writeXml(writer: XmlWriter): void;
}
