import { converters, XmlAttribute, XmlElement, XmlRoot, xs } from 'xmlbind';

export class Book {
  @XmlAttribute() isbn?: string;
  @XmlElement({ required: true }) title!: string;
  @XmlElement({ type: xs.int }) pages?: number;
  @XmlElement({ type: xs.decimal }) price?: string;
  @XmlElement({ type: converters.date('yyyy-MM-dd') }) added?: Date;
  @XmlElement('tag', { type: [String], wrapper: 'tags' }) tags: string[] = [];
}

@XmlRoot('library', { namespace: 'urn:example:library' })
export class Library {
  @XmlElement('book', { type: () => [Book] }) books: Book[] = [];
}
