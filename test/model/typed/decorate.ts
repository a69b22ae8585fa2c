// Compiled, not run. Each @ts-expect-error is itself an error if the line below it compiles.
import {
  decorate,
  XmlAnyAttribute,
  XmlAnyElement,
  XmlAttribute,
  XmlChoice,
  XmlElement,
  XmlEntries,
  XmlGroup,
  XmlId,
  XmlIdRef,
  XmlMixed,
  XmlRoot,
  XmlText,
  XmlType,
  xs,
  type XmlTree,
} from 'xmlbind';

class Book {
  isbn?: string;
  title!: string;
  pages?: number;
  sequel?: Book;
  read(): void {}
}
decorate(
  Book,
  {
    isbn: XmlAttribute(),
    title: XmlElement({ required: true }),
    pages: XmlElement({ type: xs.int }),
    sequel: XmlElement({ type: () => Book }),
  },
  XmlRoot('book'),
);

abstract class Medium {
  id!: string;
}
class Film extends Medium {
  minutes = 0;
}
decorate(Medium, { id: XmlId() }, XmlType({ abstract: true, subtypes: () => [Film] }));
decorate(Film, { id: XmlId('key'), minutes: XmlText({ type: Number }) }, XmlRoot(), XmlType('f'));
decorate(class {}, {}, XmlRoot('empty'));

class Shelf {
  a?: string | null;
  b: readonly Date[] = [];
  c?: 's' | 'm';
  d!: Set<string>;
  e!: Map<number, Film>;
  f?: Book | Film;
  g!: { name: 'in' | 'out'; value: number }[];
  h!: (string | Film | XmlTree)[];
  i!: (XmlTree | Book)[];
  j?: XmlTree;
  k: Record<string, string> = {};
  l!: Map<string, number>;
  m: Book[] = [];
  n: Film[] = [];
  constructor(private hidden: number) {}
  get size(): number {
    return this.hidden;
  }
}
decorate(Shelf, {
  a: XmlElement({ type: String, nillable: true }),
  b: XmlElement({ type: [Date] }),
  c: XmlAttribute({ type: xs.enumeration(['s', 'm']), default: 's' }),
  d: XmlElement({ type: [String], collection: Set }),
  e: XmlElement({ type: () => [Film], key: 'minutes', when: (found) => found.on === 'y' }),
  f: XmlChoice({ book: () => Book, film: { type: () => Film, namespace: 'urn:f' } }),
  g: XmlChoice([{ in: Number, out: Number }], { tagged: true }),
  h: XmlMixed({ film: () => Film }, { any: true }),
  i: XmlAnyElement(),
  j: XmlAnyElement({ list: false }),
  k: XmlAnyAttribute(),
  l: XmlEntries({ type: Number }),
  m: XmlGroup({ type: () => [Book] }),
  n: XmlIdRef({ type: () => [Film] }),
  size: XmlElement({ type: Number }),
});

decorate(Shelf, {
  // @ts-expect-error a number is no string
  a: XmlElement({ type: Number }),
  // @ts-expect-error an array needs a list
  b: XmlElement({ type: Date }),
  // @ts-expect-error any string may be read
  c: XmlAttribute(),
  // @ts-expect-error an array is no set
  d: XmlElement({ type: [String] }),
  // @ts-expect-error the field lacks one of the choice's types
  f: XmlChoice({ book: () => Book, n: Number }),
  // @ts-expect-error mixed content has text
  n: XmlMixed({ film: () => Film }),
  // @ts-expect-error a group needs its class
  m: XmlGroup(),
  // @ts-expect-error an accessor is checked too
  size: XmlElement({ type: xs.long }),
});
// @ts-expect-error with no type, a field is a string
decorate(Book, { pages: XmlElement() });
// @ts-expect-error no such field
decorate(Book, { titel: XmlElement() });
// @ts-expect-error no such field, beside one that is there
decorate(Book, { title: XmlElement(), author: XmlElement({ type: String }) });
// @ts-expect-error a method is no field
decorate(Book, { read: XmlElement() });
// @ts-expect-error no parentheses
decorate(Book, { title: XmlElement });
// @ts-expect-error a class decorator on a field
decorate(Book, { title: XmlRoot('title') });
// @ts-expect-error a field decorator on the class
decorate(Book, {}, XmlElement());
// @ts-expect-error no parentheses
decorate(Book, {}, XmlRoot);
// @ts-expect-error the fields are left out
decorate(Book, XmlRoot('book'));
// @ts-expect-error no such option
decorate(Book, { title: XmlElement({ requierd: true }) });
