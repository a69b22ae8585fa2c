import {
  positionOf,
  unmarshal,
  XmlAttribute,
  XmlBindingError,
  XmlElement,
  XmlRoot,
  XmlText,
  XmlType,
  xs,
} from 'xmlbind';
import { bytes, thrown, warnings, XSI } from '../support/helpers';
import { Book, book, Library, library } from '../support/library';

test('reads the first-screen model into typed instances', () => {
  const xml = library(
    '<book language="en"><title>007</title><pages> 12 </pages><tags><tag>a</tag></tags></book>',
  );
  for (const input of [xml, bytes(xml)]) {
    const [read] = unmarshal(Library, input).books;
    expect(read).toBeInstanceOf(Book);
    expect(read).toEqual({ language: 'en', title: '007', pages: 12, tags: ['a'] });
  }
});

test('text arrives whole across entities, comments, instructions and CDATA', () => {
  const xml = library(book(' a&amp;<!-- x -->b<![CDATA[<c>]]><?p?>&#x1F600; '));
  expect(unmarshal(Library, xml).books[0].title).toBe(' a&b<c>😀 ');
});

describe('namespaces', () => {
  @XmlType({ namespace: 'urn:b' })
  class Inner {
    @XmlElement() v?: string;
  }
  @XmlRoot('r', { namespace: 'urn:a', elementForm: 'unqualified', namespaces: { c: 'urn:c' } })
  class Root {
    @XmlElement({ type: () => Inner }) inner?: Inner;
    @XmlElement('c:v') c?: string;
    @XmlElement('v', { namespace: 'urn:a' }) a?: string;
    @XmlElement('v') none?: string;
    @XmlAttribute('xml:lang') lang?: string;
    @XmlAttribute('k', { namespace: 'urn:c' }) qualified?: string;
    @XmlAttribute('k') plain?: string;
  }

  test('names match by URI and local name, whatever the prefix', () => {
    const xml = `<x:r xmlns:x="urn:a" xmlns:y="urn:c" xml:lang="de" y:k="1" k="2"><v>n</v><x:v>a</x:v>
      <x:v xmlns:x="urn:c">c</x:v><inner><v xmlns="urn:b">b</v></inner></x:r>`;
    expect(unmarshal(Root, xml)).toEqual({
      inner: { v: 'b' },
      c: 'c',
      a: 'a',
      none: 'n',
      lang: 'de',
      qualified: '1',
      plain: '2',
    });
  });

  test('a wrong root shows both expanded names, whatever the policy', () => {
    const error = thrown(() => unmarshal(Root, '<r xmlns="urn:z"/>', { invalid: 'ignore' }));
    expect(error).toMatchObject({ name: 'XmlBindingError', code: 'WRONG_ROOT' });
    expect(error.message).toMatch(/\{urn:a\}r.*\{urn:z\}r/);
  });

  test('one model reads other versions, no namespace and other cases on request', () => {
    const body = book('T');
    const title = (xml, options) => unmarshal(Library, xml, options).books[0].title;
    const namespaceAliases = { 'urn:v2': 'urn:example:library', '': 'urn:example:library' };
    expect(title(`<library xmlns="urn:v2">${body}</library>`, { namespaceAliases })).toBe('T');
    expect(title(`<library>${body}</library>`, { namespaceAliases })).toBe('T');
    expect(title(`<library xmlns="urn:v3">${body}</library>`, { ignoreNamespaces: true })).toBe(
      'T',
    );
    expect(title(library('<BOOK><Title>T</Title></BOOK>'), { ignoreCase: true })).toBe('T');
    expect(thrown(() => title(`<library xmlns="urn:v3"/>`, { namespaceAliases })).code).toBe(
      'WRONG_ROOT',
    );
  });
});

describe('absent, empty and nil', () => {
  @XmlRoot('r')
  class Root {
    @XmlElement() text: string = 'initial';
    @XmlElement({ type: Number }) count?: number = 7;
    @XmlElement({ type: Boolean, default: true }) flag!: boolean;
    @XmlAttribute({ type: Date, default: new Date(0) }) at!: Date;
    @XmlElement('n', { type: [Number] }) numbers: number[] = [1];
    @XmlElement('w', { type: [String], wrapper: 'ws' }) words: string[] = ['x'];
    @XmlElement('u', { type: [String] }) unset!: string[];
    @XmlElement({ trim: true }) trimmed?: string;
  }
  const read = (content, options?) => unmarshal(Root, `<r ${XSI}>${content}</r>`, options);

  test('an absent value keeps its initializer or takes its default, and a list is an array', () => {
    expect(read('')).toEqual({
      text: 'initial',
      count: 7,
      flag: true,
      at: new Date(0),
      numbers: [1],
      words: ['x'],
      unset: [],
    });
    expect(read('').at).not.toBe(read('').at);
  });

  test('empty is a string, and absent for other types', () => {
    expect(read('<text/><count> </count><flag/>')).toMatchObject({
      text: '',
      count: 7,
      flag: true,
    });
  });

  test('what is read replaces the items of the initializer', () => {
    expect(read('<n>2</n><ws/>')).toMatchObject({ numbers: [2], words: [] });
  });

  test('an empty item of a list is invalid', () => {
    expect(thrown(() => read('<n>1</n><n/>'))).toMatchObject({
      code: 'INVALID_VALUE',
      path: '/r/n[2]',
    });
  });

  test('xsi:nil is null, and cannot have content', () => {
    expect(read('<count xsi:nil="true"/><n xsi:nil="1"/>')).toMatchObject({
      count: null,
      numbers: [null],
    });
    expect(read('<count xsi:nil="false">3</count>').count).toBe(3);
    expect(thrown(() => read('<count xsi:nil="true">3</count>')).code).toBe('UNEXPECTED_CONTENT');
  });

  test('nil does not satisfy required unless the field is nillable', () => {
    const xml = library(`<book><title ${XSI} xsi:nil="true"/></book>`);
    expect(thrown(() => unmarshal(Library, xml)).code).toBe('MISSING_REQUIRED');
  });

  test('trim takes XML white space only, and yields to xml:space', () => {
    expect(read('<trimmed>\n a\u00A0 </trimmed>').trimmed).toBe('a\u00A0');
    expect(read('<trimmed xml:space="preserve"> a </trimmed>').trimmed).toBe(' a ');
  });
});

describe('invalid', () => {
  const cases = [
    [
      'a bad value',
      book('T', '<pages>many</pages>'),
      'INVALID_VALUE',
      /Book\.pages.*"many".*integer/,
      '/pages',
    ],
    ['a missing required', '<book/>', 'MISSING_REQUIRED', /Book\.title.*required/, ''],
    [
      'a second element',
      book('T', '<title>U</title>'),
      'TOO_MANY',
      /Book\.title.*second/,
      '/title[2]',
    ],
    [
      'an element in text',
      book('T', '<pages>1<b/></pages>'),
      'UNEXPECTED_CONTENT',
      /Book\.pages/,
      '/pages/b',
    ],
  ];

  test.each(cases)('%s', (_, bad, code, message, tail) => {
    const xml = library(`${book('1')}${book('2')}\n${bad}`);
    const error = thrown(() => unmarshal(Library, xml));
    expect(error).toBeInstanceOf(XmlBindingError);
    expect(error).toMatchObject({ code, line: 2, path: `/library/book[3]${tail}` });
    expect(error.message).toMatch(message);

    const [options, seen] = warnings({ invalid: 'warn' });
    expect(unmarshal(Library, xml, options).books[2].pages).toBeUndefined();
    expect(seen.map((warning) => warning.code)).toEqual([code]);
    expect(unmarshal(Library, xml, { ...options, invalid: 'ignore' }).books).toHaveLength(3);
    expect(seen).toHaveLength(1);
  });

  test('the column is that of the start tag', () => {
    const xml = library('\n<book>\n  <title/> <pages\n>x</pages></book>');
    expect(thrown(() => unmarshal(Library, xml))).toMatchObject({ line: 3, column: 12 });
  });

  test('collectErrors finds every problem in one pass, and then a syntax error too', () => {
    const xml = library(cases.map(([, bad]) => bad).join(''));
    const codes = (input) =>
      thrown(() => unmarshal(Library, input, { collectErrors: true })).errors.map((e) => e.code);
    expect(codes(xml)).toEqual(cases.map(([, , code]) => code));
    expect(codes(xml.slice(0, -3)).slice(4)).toEqual(['TRUNCATED']);
  });

  test("a converter's error is the cause, and it sees the scope and the user context", () => {
    const failure = new Error('no');
    const type = {
      parse: (text, { resolveNamespace, userContext }) => {
        if (text === 'bad') throw failure;
        return `${userContext} ${resolveNamespace(text)}`;
      },
      format: String,
    };
    @XmlRoot('r')
    class Root {
      @XmlText({ type }) value?: string;
    }
    expect(unmarshal(Root, '<r xmlns:p="urn:p">p</r>', { userContext: 'me' }).value).toBe(
      'me urn:p',
    );
    expect(thrown(() => unmarshal(Root, '<r>bad</r>')).cause).toBe(failure);
  });

  test('a policy that does not exist is refused', () => {
    expect(thrown(() => unmarshal(Library, library(''), { invalid: 'skip' })).code).toBe(
      'INVALID_ARGUMENT',
    );
  });
});

describe('unknown', () => {
  const xml = library(
    `<book isbn="1"><title lang="x">T</title>stray<shelf><title>U</title></shelf></book>`,
    ` ${XSI} xsi:schemaLocation="a b"`,
  );

  test('is ignored by default', () => {
    const [options, seen] = warnings();
    expect(unmarshal(Library, xml, options).books[0].title).toBe('T');
    expect(seen).toEqual([]);
  });

  test('can warn or fail', () => {
    const [options, seen] = warnings({ unknown: 'warn' });
    unmarshal(Library, xml, options);
    expect(seen.map(({ code, path }) => [code, path])).toEqual([
      ['UNKNOWN_ATTRIBUTE', '/library/book[1]/@isbn'],
      ['UNKNOWN_ATTRIBUTE', '/library/book[1]/title/@lang'],
      ['UNKNOWN_ELEMENT', '/library/book[1]/shelf'],
      ['UNKNOWN_TEXT', '/library/book[1]'],
    ]);
    expect(thrown(() => unmarshal(Library, xml, { unknown: 'error' })).code).toBe(
      'UNKNOWN_ATTRIBUTE',
    );
  });

  test('the console gets a bounded number of warnings', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
    unmarshal(Library, library('<x/>'.repeat(500)), { unknown: 'warn' });
    expect(warn).toHaveBeenCalledTimes(10);
    expect(warn.mock.lastCall[0]).toMatch(/onWarning/);
    warn.mockRestore();
  });
});

test.each([
  ['<Pages>1</Pages>', /Book\.pages.*ignoreCase/],
  ['<pages xmlns="">1</pages>', /Book\.pages.*ignoreNamespaces/],
  ['<Tags><tag>a</tag></Tags>', /Book\.tags/],
  ['<Pages>1</Pages><pages>2</pages>', undefined],
  ['<pages xmlns="urn:other">1</pages>', undefined],
])('near miss: %s', (content, message) => {
  const [options, seen] = warnings();
  unmarshal(Library, library(book('T', content).repeat(3)), options);
  expect(seen).toEqual(
    message
      ? [expect.objectContaining({ code: 'NEAR_MISS', message: expect.stringMatching(message) })]
      : [],
  );
});

test('wrappers nest, are shared, and hold attributes and text', () => {
  @XmlRoot('r')
  class Root {
    @XmlElement({ wrapper: 'a/b' }) x?: string;
    @XmlElement({ wrapper: 'a' }) y?: string;
    @XmlAttribute({ wrapper: 'a/b' }) k?: string;
    @XmlText({ wrapper: 'note' }) note?: string;
    @XmlElement({ type: xs.decimal }) price?: string;
    @XmlAttribute({ wrapper: 'price' }) currency?: string;
  }
  const xml =
    '<r><a><y>2</y><b k="3"><x>1</x></b></a><note>n</note><price currency="EUR">1.50</price></r>';
  expect(unmarshal(Root, xml)).toEqual({
    x: '1',
    y: '2',
    k: '3',
    note: 'n',
    price: '1.50',
    currency: 'EUR',
  });
});

test('classes can be recursive, and paths count siblings at each depth', () => {
  @XmlRoot('n')
  class Node {
    @XmlAttribute({ type: Number }) v?: number;
    @XmlElement('n', { type: () => [Node] }) nodes!: Node[];
  }
  expect(unmarshal(Node, '<n><n v="1"><n v="2"/></n></n>').nodes[0].nodes[0].v).toBe(2);
  const error = thrown(() => unmarshal(Node, '<n><n><n/><n/><n/></n><n><n/><n v="x"/></n></n>'));
  expect(error.path).toBe('/n/n[2]/n[2]/@v');
});

test('a setter gets its list whole, and a getter alone is not assigned', () => {
  @XmlRoot('r')
  class Root {
    joined = '';
    @XmlElement('i', { type: [String] })
    set items(items: string[]) {
      this.joined = items.join('+');
    }
    @XmlAttribute({ type: Number })
    get size(): number {
      return this.joined.length;
    }
  }
  expect(unmarshal(Root, '<r size="9"><i>a</i><i>b</i></r>')).toMatchObject({
    joined: 'a+b',
    size: 3,
  });
});

test('a fragment is the content of the class, or its own element', () => {
  const run = '<book xmlns="urn:example:library"><title>T</title></book>\n'.repeat(2);
  expect(unmarshal(Library, run, { fragment: true }).books).toHaveLength(2);
  expect(unmarshal(Library, library(book('T')), { fragment: true }).books).toHaveLength(1);
  expect(unmarshal(Book, '<title>T</title><pages>2</pages>', { fragment: true }).pages).toBe(2);
});

test('rootName reads a class that has no root of its own', () => {
  expect(
    unmarshal(Book, '<b xmlns="urn:x"><title>T</title></b>', { rootName: '{urn:x}b' }).title,
  ).toBe('T');
});

test('positions are kept on request', () => {
  const xml = library('\n<book language="en">\n <title>T</title></book>');
  const [read] = unmarshal(Library, xml, { positions: true }).books;
  expect(positionOf(read)).toEqual({ line: 2, column: 1, path: '/library/book[1]' });
  expect(positionOf(read, 'title')).toEqual({ line: 3, column: 2, path: '/library/book[1]/title' });
  expect(positionOf(read, 'language').path).toBe('/library/book[1]/@language');
  expect(positionOf(unmarshal(Library, xml).books[0])).toBeUndefined();
});
