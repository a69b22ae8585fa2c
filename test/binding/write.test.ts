import {
  marshal,
  marshalStream,
  parseTree,
  unmarshal,
  XmlAttribute,
  XmlElement,
  XmlRoot,
  XmlText,
  XmlType,
  xs,
} from 'xmlbind';
import { make, rejected, textOf, thrown, write, XSI } from '../support/helpers';
import { Book, book, Library, library } from '../support/library';

const shelf = (...books) => make(Library, { books });

test('writes a document, indented on request', () => {
  const value = shelf(make(Book, { language: 'en', title: ' T ', tags: ['a', ''] }));
  expect(marshal(value, { indent: 2 })).toBe(
    [
      '<?xml version="1.0" encoding="UTF-8"?>',
      '<library xmlns="urn:example:library">',
      '  <book language="en">',
      '    <title> T </title>',
      '    <tags>',
      '      <tag>a</tag>',
      '      <tag/>',
      '    </tags>',
      '  </book>',
      '</library>',
    ].join('\n'),
  );
});

test('plain objects are written by naming their class, and nest', () => {
  expect(write({ books: [{ title: 'T' }] }, { type: Library })).toBe(library(book('T')));
  expect(thrown(() => marshal({ books: [] })).message).toMatch(/type: Class/);
});

test('fragment, rootName and prefixes', () => {
  expect(marshal(make(Book, { title: 'T' }), { fragment: true, rootName: 'book' })).toBe(book('T'));
  expect(
    write(shelf({ title: 'T' }), { rootName: 'shelf', prefixes: { l: 'urn:example:library' } }),
  ).toBe('<l:shelf xmlns:l="urn:example:library"><l:book><l:title>T</l:title></l:book></l:shelf>');
  expect(thrown(() => marshal(make(Book, { title: 'T' }))).message).toMatch(
    /Book.*@XmlRoot.*rootName/,
  );
});

test('inherited fields come first, and one declared again keeps its place', () => {
  class Base {
    @XmlElement() a: string = '1';
    @XmlElement() b: string = '2';
  }
  @XmlRoot('r')
  class Derived extends Base {
    @XmlElement() c: string = '3';
    @XmlElement('A') a: string = '4';
  }
  expect(write(new Derived())).toBe('<r><A>4</A><b>2</b><c>3</c></r>');
});

describe('namespaces', () => {
  @XmlType({ namespace: 'urn:b', prefix: 'p' })
  class Inner {
    @XmlElement() v: string = 'b';
    @XmlElement('v', { namespace: 'urn:c', prefix: 'p' }) clash: string = 'c';
    @XmlElement({ namespace: 'urn:unused', prefix: 'u' }) unused?: string;
  }
  @XmlRoot('r', { namespace: 'urn:a', schemaLocation: 'a.xsd' })
  class Root {
    @XmlElement('i', { type: () => [Inner] }) items: Inner[] = [new Inner(), new Inner()];
  }

  test('are declared once, on the root, with clashes resolved and none that is unused', () => {
    const item = '<i><p:v>b</p:v><p1:v>c</p1:v></i>';
    expect(write(new Root())).toBe(
      `<r xmlns="urn:a" ${XSI} xmlns:p="urn:b" xmlns:p1="urn:c" xsi:schemaLocation="urn:a a.xsd">${item}${item}</r>`,
    );
  });

  test('are on the root of a long stream too, though first used at its end', async () => {
    const items = [
      ...Array.from({ length: 3000 }, () => new Inner()),
      make(Inner, { unused: 'x' }),
    ];
    const text = await textOf(marshalStream(make(Root, { items })));
    expect(text.match(/xmlns[:=]/g)).toHaveLength(5);
    expect(parseTree(text).namespaces.u).toBe('urn:unused');
    expect(text).toBe(marshal(make(Root, { items })));
  });

  test('unqualified children leave the default namespace free', () => {
    @XmlRoot('r', { namespace: 'urn:a', elementForm: 'unqualified' })
    class Unqualified {
      @XmlElement() v: string = '1';
      @XmlAttribute({ namespace: 'urn:a' }) k: string = '2';
    }
    expect(write(new Unqualified())).toBe('<ns1:r xmlns:ns1="urn:a" ns1:k="2"><v>1</v></ns1:r>');
  });

  test.each(['', 'urn:a', 'urn:z'])('a QName in the namespace "%s" reads back', (namespace) => {
    @XmlRoot('r', { namespace: 'urn:a' })
    class Names {
      @XmlAttribute({ type: xs.QName }) a = { namespace, local: 'x' };
      @XmlElement({ type: [xs.QName] }) e = [this.a, this.a];
      @XmlElement() after: string = '1';
    }
    const blank = { a: undefined, e: [], after: '' };
    expect({ ...blank, ...unmarshal(Names, marshal(make(Names, { after: '2' }))) }).toEqual({
      ...new Names(),
      after: '2',
    });
    expect(parseTree(marshal(new Names())).children).toHaveLength(3);
  });
});

describe('values', () => {
  @XmlRoot('r')
  class Root {
    @XmlAttribute() a?: string;
    @XmlElement() e?: string;
    @XmlElement({ cdata: true }) c?: string;
    @XmlElement({ type: Number, nillable: true }) n?: number | null;
    @XmlElement({ type: Number }) m?: number | null;
  }

  test.each(['a\r\nb\rc\td\n', '<&>"\'', ']]>', ']]]>]]', '\u0085\u2028 😀', '  '])(
    '%j survives everywhere',
    (text) => {
      const value = make(Root, { a: text, e: text, c: text });
      for (const encoding of ['utf-8', 'us-ascii']) {
        expect(unmarshal(Root, marshal(value, { indent: 2, encoding }))).toEqual(value);
      }
    },
  );

  test('null is left out unless nillable', () => {
    expect(write(make(Root, { n: null, m: null, a: null }))).toBe(
      `<r ${XSI}><n xsi:nil="true"/></r>`,
    );
  });

  test.each([
    ['utf-16', [0xff, 0xfe, 0x3c, 0], 'UTF-16'],
    ['utf-16be', [0xfe, 0xff, 0, 0x3c], 'UTF-16'],
    ['iso-8859-1', [0x3c, 0x3f], 'ISO-8859-1'],
    ['us-ascii', [0x3c, 0x3f], 'US-ASCII'],
  ])('bytes in %s', async (encoding, start, label) => {
    const value = make(Root, { a: 'é€😀', c: 'é€😀' });
    const written = new Uint8Array(
      await new Response(marshalStream(value, { encoding })).arrayBuffer(),
    );
    expect([...written.subarray(0, start.length)]).toEqual(start);
    expect(Buffer.from(written).toString('latin1').replaceAll('\0', '')).toContain(
      `encoding="${label}"`,
    );
    expect(unmarshal(Root, written, { strict: true })).toEqual(value);
  });

  test('what the encoding lacks is a reference, and an error in a name', () => {
    expect(write(make(Root, { e: 'é€' }), { encoding: 'iso-8859-1' })).toBe(
      '<r><e>é&#8364;</e></r>',
    );
    expect(thrown(() => write(new Root(), { encoding: 'us-ascii', rootName: 'é' })).code).toBe(
      'ILLEGAL_CHARACTER',
    );
  });

  test('an element with text is not indented, though it has children', () => {
    @XmlRoot('p')
    class Paragraph {
      @XmlElement() b: string = 'bold';
      @XmlText() text: string = 'plain';
    }
    expect(write(new Paragraph(), { indent: 2 })).toBe('<p><b>bold</b>plain</p>');
  });
});

test.each([
  ['a control character', { title: 'a\0' }, 'ILLEGAL_CHARACTER', /Book\.title.*U\+0000/, '/title'],
  [
    'half a surrogate pair',
    { title: 'T', language: '\uD800' },
    'ILLEGAL_CHARACTER',
    /Book\.language/,
    '/@language',
  ],
  [
    'a wrong type',
    { title: 'T', pages: '3' },
    'INVALID_VALUE',
    /Book\.pages.*integer.*string "3"/,
    '/pages',
  ],
  ['a wrong item', { title: 'T', tags: ['a', 1] }, 'INVALID_VALUE', /Book\.tags/, '/tags/tag[2]'],
  ['a string for a list', { title: 'T', tags: 'abc' }, 'INVALID_VALUE', /array/, '/tags/tag'],
  ['a missing required', {}, 'MISSING_REQUIRED', /Book\.title/, '/title'],
  ['no object', 'T', 'INVALID_VALUE', /Library\.books.*instance of Book/, ''],
  ['another class', new Library(), 'INVALID_VALUE', /instance of Book.*instance of Library/, ''],
])('%s is an error with its path', (_, bad, code, message, tail) => {
  const error = thrown(() => marshal(shelf({ title: 'fine' }, bad)));
  expect(error).toMatchObject({ name: 'XmlBindingError', code, path: `/library/book[2]${tail}` });
  expect(error.message).toMatch(message);
});

test('a cycle is an error, while sharing and great depth are not', () => {
  @XmlRoot('n')
  class Node {
    @XmlElement('n', { type: () => [Node] }) nodes: Node[] = [];
  }
  const [root, shared] = [new Node(), new Node()];
  root.nodes = [shared, shared];
  expect(write(root)).toBe('<n><n/><n/></n>');
  let deep = root;
  for (let i = 0; i < 20_000; i++) deep = make(Node, { nodes: [deep] });
  expect(write(deep)).toHaveLength(20_000 * 7 + 15);
  shared.nodes = [root];
  expect(thrown(() => marshal(root))).toMatchObject({ code: 'CYCLE', path: '/n/n[1]/n[1]' });
});

describe('marshalStream', () => {
  function lazyBooks(count, state = { made: 0, closed: false }) {
    async function* generate() {
      try {
        while (state.made < count) yield { title: `T${state.made++}`, tags: new Set(['a']) };
      } finally {
        state.closed = true;
      }
    }
    return [shelf(), generate(), state];
  }

  test('reads lazy lists only as fast as it is read, and closes them when cancelled', async () => {
    const [value, books, state] = lazyBooks(Infinity);
    const reader = marshalStream(Object.assign(value, { books })).getReader();
    await reader.read();
    const { made } = state;
    await new Promise((resolve) => setTimeout(resolve, 20));
    expect(state.made).toBe(made);
    expect(made).toBeLessThan(2000);
    await reader.cancel();
    expect(state.closed).toBe(true);
  });

  test('writes all of a lazy list', async () => {
    const [, books] = lazyBooks(5000);
    const read = unmarshal(Library, await textOf(marshalStream({ books }, { type: Library })));
    expect(read.books).toHaveLength(5000);
    expect(read.books.at(-1)).toEqual({ title: 'T4999', tags: ['a'] });
  });

  test('sends what it has while a source keeps it waiting', async () => {
    let release;
    async function* books() {
      yield { title: 'early' };
      await new Promise((resolve) => (release = resolve));
    }
    const reader = marshalStream({ books: books() }, { type: Library }).getReader();
    expect(new TextDecoder().decode((await reader.read()).value)).toContain('early');
    release();
    expect(new TextDecoder().decode((await reader.read()).value)).toBe('</library>');
  });

  test("a list's own error keeps its identity, and a signal's reason too", async () => {
    const failure = new Error('database gone');
    const books = { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(failure) }) };
    expect(await rejected(marshalStream({ books }, { type: Library }).getReader().read())).toBe(
      failure,
    );
    const signal = AbortSignal.abort(failure);
    expect(await rejected(marshalStream(shelf(), { signal }).getReader().read())).toBe(failure);
  });

  test('marshal sends an async list to marshalStream', () => {
    const [, books] = lazyBooks(1);
    expect(thrown(() => marshal({ books }, { type: Library })).message).toMatch(
      /Library\.books.*marshalStream/,
    );
  });
});

test('in a class with many fields, one that is set while the document is written is not missed', () => {
  class Row {
    owner?: Wide;
    @XmlAttribute({ type: String }) id?: string;
    beforeMarshal() {
      if (this.owner) this.owner.c = 'by a hook';
    }
  }
  @XmlRoot('w')
  class Wide {
    @XmlElement({ type: String }) a?: string;
    @XmlElement({ type: () => [Row] }) row: Iterable<Row> & Row[] = [];
    @XmlElement({ type: String }) b?: string;
    @XmlElement({ type: String }) c?: string;
    @XmlAttribute({ type: String }) d?: string;
  }
  const wide = make(Wide, { a: 'a', d: 'd' });
  expect(write(wide)).toBe('<w d="d"><a>a</a></w>');
  wide.row = [make(Row, { owner: wide })];
  expect(write(wide)).toBe('<w d="d"><a>a</a><row/><c>by a hook</c></w>');
  const lazy = new Wide();
  lazy.row = (function* () {
    yield* [];
    lazy.b = 'by a list';
  })();
  expect(write(lazy)).toBe('<w><b>by a list</b></w>');
  expect(write({ c: 'c', a: 'a' }, { type: Wide })).toBe('<w><a>a</a><c>c</c></w>');
});
