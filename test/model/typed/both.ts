// Compiled, not run. Each @ts-expect-error is itself an error if the line below it compiles.
import {
  converters,
  handlers,
  marshal,
  marshalStream,
  unmarshal,
  unmarshalEach,
  XmlAnyAttribute,
  XmlAnyElement,
  XmlAttribute,
  XmlChoice,
  XmlContext,
  XmlElement,
  XmlEntries,
  XmlGroup,
  XmlId,
  XmlIdRef,
  XmlMixed,
  XmlReader,
  XmlRoot,
  XmlText,
  xs,
  type Converter,
  type QName,
  type XmlTree,
} from 'xmlbind';

enum Colour {
  Red = 'red',
  Blue = 'blue',
}
declare const url: Converter<URL>;

class Book {
  @XmlId() id!: string;
  @XmlElement({ type: () => Book }) sequel?: Book;
}
class Film {
  @XmlText({ type: Number }) minutes = 0;
}

@XmlRoot('fits', { namespace: 'urn:x' })
export class Fits {
  @XmlElement() a?: string;
  @XmlElement('b', { type: xs.int, default: 1 }) b!: number;
  @XmlElement({ type: String, nillable: true }) c?: string | null;
  @XmlElement({ type: [Date] }) d: readonly Date[] = [];
  @XmlElement({ type: () => [Book] }) e: Iterable<Book> | AsyncIterable<Book> = [];
  @XmlAttribute({ type: xs.enumeration(Colour), default: Colour.Red }) f!: Colour;
  @XmlAttribute({ type: xs.enumeration(['s', 'm']) }) g?: 's' | 'm';
  @XmlAttribute({ type: url }) h?: URL;
  @XmlElement({ type: xs.list(xs.double, Float64Array) }) i?: Float64Array;
  @XmlElement({ type: xs.union(xs.long, Boolean) }) j?: bigint | boolean;
  @XmlElement({ type: [String], collection: Set }) k!: Set<string>;
  @XmlElement({ type: () => [Film], key: 'minutes' }) l!: Map<number, Film>;
  @XmlElement({ type: [Number], key: '@id', when: (found) => found.on === 'y' }) m!: Map<
    string,
    number
  >;
  @XmlChoice({ book: () => Book, film: { type: () => Film, namespace: 'urn:f' } }) n?: Book | Film;
  @XmlChoice([{ in: Number, out: Number }], { tagged: true }) o!: {
    name: 'in' | 'out';
    value: number;
  }[];
  @XmlMixed({ film: () => Film }, { any: true }) p!: (string | Film | XmlTree)[];
  @XmlAnyElement() q!: (XmlTree | Book)[];
  @XmlAnyElement({ list: false }) r?: object;
  @XmlAnyAttribute() s: Record<string, string> = {};
  @XmlEntries({ type: Number }) t!: Map<string, number>;
  @XmlGroup({ type: () => [Book] }) u: Book[] = [];
  @XmlIdRef({ type: () => [Book] }) v: Book[] = [];
  @XmlElement({ type: Uint8Array }) w?: Uint8Array;
  @XmlElement({ type: xs.QName }) x?: QName;
  @XmlElement({ type: xs.restrict(xs.token, { enumeration: ['a'], maxLength: 1 }) }) y?: 'a';
  @XmlElement({ type: converters.rfc822Date }) private z?: Date;
  @XmlElement({ type: Number }) get size(): number {
    return Number(this.z);
  }
}

export class DoesNotFit {
  // @ts-expect-error a number is no string
  @XmlElement({ type: Number }) a?: string;
  // @ts-expect-error a long is a bigint
  @XmlAttribute('b', { type: xs.long }) b?: number;
  // @ts-expect-error a decimal is a string
  @XmlText({ type: xs.decimal }) c?: number;
  // @ts-expect-error a list needs an array
  @XmlElement({ type: [String] }) d?: string;
  // @ts-expect-error an array needs a list
  @XmlElement({ type: () => Book }) e: Book[] = [];
  // @ts-expect-error another class
  @XmlElement({ type: () => [Film] }) f: Book[] = [];
  // @ts-expect-error any string may be read
  @XmlElement({ type: String }) g?: 's' | 'm';
  // @ts-expect-error the field lacks one of the choice's types
  @XmlChoice({ book: () => Book, film: () => Film }) h?: Book;
  // @ts-expect-error the default is of another type
  @XmlElement({ type: Number, default: '1' }) i?: number;
  // @ts-expect-error no such option
  @XmlElement({ requierd: true }) j?: string;
  // @ts-expect-error a set is no array
  @XmlElement({ type: [String], collection: Set }) k!: string[];
  // @ts-expect-error mixed content has text
  @XmlMixed({ film: () => Film }) l!: Film[];
}

export async function calls(
  source: ReadableStream<Uint8Array>,
  books: AsyncIterable<Book>,
): Promise<unknown> {
  const count: number = unmarshal(Fits, '').b + new XmlContext([Fits]).unmarshal(Film, '').minutes;
  const records = unmarshalEach(Book, source, { path: 'a', header: { type: Film, path: 'b' } });
  for await (const book of records) book.id.repeat(records.header?.minutes ?? count);
  marshalStream({ u: books, n: { minutes: 1 } }, { type: Fits });
  // @ts-expect-error plain data is checked against its class
  marshal({ minutes: '1' }, { type: Film });
  const sizes: number[] = new XmlReader('').attribute('a', [Number], []);
  const text: Promise<string> = XmlReader.stream(source).elementText();
  const ids: string[] = handlers<string>('a', (a) =>
    a.bind(Book, (book, node) => node.emit(book.id)),
  ).run('');
  return [sizes, text, ids];
}
