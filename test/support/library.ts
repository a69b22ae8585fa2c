import { XmlAttribute, XmlElement, XmlRoot, xs } from 'xmlbind';

export class Book {
  @XmlAttribute() language?: string;
  @XmlElement({ required: true }) title!: string;
  @XmlElement({ type: xs.int }) pages?: number;
  @XmlElement('tag', { type: [String], wrapper: 'tags' }) tags: string[] = [];
}

@XmlRoot('library', { namespace: 'urn:example:library' })
export class Library {
  @XmlAttribute() city?: string;
  @XmlElement() name?: string;
  @XmlElement('book', { type: () => [Book] }) books: Book[] = [];
}

export const library = (content, attributes = '') =>
  `<library xmlns="urn:example:library"${attributes}>${content}</library>`;

export const book = (title, more = '') => `<book><title>${title}</title>${more}</book>`;
