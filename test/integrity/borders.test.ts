// Nothing of one instance, element, call or context may show in another.

import {
  converters,
  marshal,
  marshalStream,
  unmarshal,
  unmarshalStream,
  XmlContext,
  XmlReader,
  xs,
} from 'xmlbind';
import {
  XmlAnyElement,
  XmlAttribute,
  XmlChoice,
  XmlElement,
  XmlId,
  XmlIdRef,
  XmlMixed,
  XmlRoot,
  XmlText,
  XmlType,
} from 'xmlbind';
import { marshalEnvelope, soapClient } from 'xmlbind/soap';
import { bytes, chunked, make, rejected, textOf, thrown } from '../support/helpers';
import { load, root } from '../support/xsd';

describe('a default', () => {
  const json = { parse: (text) => JSON.parse(text), format: (value) => JSON.stringify(value) };
  const query = { parse: (text) => new URLSearchParams(text), format: String };
  const NONE = Object.freeze(new (class Level {})());

  test.each([undefined, (values) => values])('belongs to one instance (create: %p)', (create) => {
    @XmlRoot('a')
    @XmlType({ create })
    class A {
      @XmlAttribute({ type: json, default: { sizes: [[1]] } }) nested;
      @XmlAttribute({ type: query, default: new URLSearchParams('a=1') }) instance;
      @XmlElement({ type: [query], default: [new URLSearchParams('b=2')] }) list;
      @XmlAttribute({ type: json, default: NONE }) constant;
    }
    const first = unmarshal(A, '<a/>');
    first.nested.sizes[0].push(2);
    first.instance.set('a', 'x');
    first.list[0].set('b', 'x');
    const { nested, instance, list, constant } = unmarshal(A, '<a/>');
    expect([nested, `${instance}`, list.map(String)]).toEqual([{ sizes: [[1]] }, 'a=1', ['b=2']]);
    expect(constant).toBe(NONE);
  });

  test('of a schema belongs to one instance', async () => {
    const context = await load(
      root(
        '<xs:attribute name="k" type="xs:hexBinary" default="01"/><xs:attribute name="l" type="xs:NMTOKENS"/>',
      ),
    );
    const first = context.unmarshal('<r l="a b"/>');
    first.k[0] = 9;
    first.l.push('c');
    expect(context.unmarshal('<r l="a b"/>')).toEqual({ k: Uint8Array.of(1), l: ['a', 'b'] });
  });
});

describe('defaultText', () => {
  class Inner {
    @XmlText({ innerXml: true }) xml?: string;
  }
  @XmlType()
  class Own {
    readXml() {}
  }
  class Textless {
    @XmlAttribute() k?: string;
  }
  class Mixed {
    @XmlMixed({ b: xs.int }) content = [];
  }

  test.each([
    [Inner, '<first>x</first>', { xml: 'x' }],
    [Own, '<first/>', {}],
    [Textless, '<first/>', {}],
    [Mixed, '<first><b>1</b></first>', { content: [1] }],
    [Mixed, '<first/>', { content: ['usual'] }],
  ])('stays in its own element: %p %s', (type, xml, first) => {
    @XmlRoot('a')
    class A {
      @XmlElement({ type: () => type, defaultText: 'usual' }) first?: object;
      @XmlElement() next?: string;
    }
    const read = unmarshal(A, `<a>${xml}<next>n</next></a>`, { unknown: 'error' });
    expect(read).toEqual({ first, next: 'n' });
  });
});

describe('converters', () => {
  const seconds = [[Date, converters.epochSeconds]];
  const milliseconds = [[Date, converters.epochMilliseconds]];
  class Stamped {
    @XmlAttribute({ type: Date }) at?: Date;
  }
  @XmlRoot('p')
  class P extends Stamped {}
  @XmlRoot('q')
  class Q extends Stamped {}
  @XmlRoot('box')
  class Box {
    @XmlAnyElement({ types: () => [P] }) items = [];
  }

  test("reach the classes of a wildcard's types", () => {
    const context = new XmlContext([Box], { converters: seconds });
    expect(context.unmarshal(Box, '<box><p at="2"/></box>').items[0].at).toEqual(new Date(2000));
  });

  test('come from the module that a class belongs to, in any order', () => {
    const modules = [
      { classes: [Box], converters: [[Date, converters.rfc822Date]] },
      { classes: [P], converters: seconds },
      { classes: [Q], converters: milliseconds },
    ];
    for (const context of [new XmlContext(modules), new XmlContext(modules.toReversed())]) {
      const times = ['<p at="2"/>', '<q at="2"/>'].map((xml) => +context.unmarshal(xml).at);
      expect(times).toEqual([2000, 2]);
    }
  });

  test('do not travel with an instance', () => {
    const one = new XmlContext([Box], { converters: seconds });
    const other = new XmlContext([Box], { converters: milliseconds, declaration: false });
    const box = one.unmarshal(Box, '<box><p at="2"/></box>');
    expect(other.marshal(box)).toBe('<box><p at="2000"/></box>');
    expect(other.marshal(box.items[0])).toBe('<p at="2000"/>');
  });
});

describe('an option that is undefined', () => {
  @XmlRoot('a')
  class A {
    @XmlText() text?: string;
  }

  test("leaves the context's limit, which only Infinity lifts", () => {
    const context = new XmlContext([A], { limits: { maxBytes: 8 } });
    const read = (limits) => context.unmarshal('<a>too long</a>', { limits });
    for (const limits of [undefined, { maxBytes: undefined }, { maxDepth: 5 }])
      expect(thrown(() => read(limits)).code).toBe('LIMIT_EXCEEDED');
    expect(read({ maxBytes: Infinity })).toEqual({ text: 'too long' });
  });

  test("leaves a SOAP client's option", async () => {
    const answer = marshalEnvelope({ body: make(A, { text: 'long' }) });
    const fetch = async () => new Response(answer, { headers: { 'content-type': 'text/xml' } });
    const service = { operations: { get: { output: A } } };
    const client = soapClient(service, 'http://127.0.0.1/', { fetch, limits: { maxBytes: 8 } });
    for (const limits of [undefined, { maxDepth: 9 }])
      expect((await rejected(client.get(undefined, { limits }))).code).toBe('LIMIT_EXCEEDED');
    expect(await client.get(undefined, { limits: { maxBytes: 999 } })).toEqual({ text: 'long' });
  });

  test("leaves a choice's namespace", () => {
    @XmlRoot('r')
    class R {
      @XmlChoice({ n: { type: xs.int, namespace: undefined } }, { namespace: 'urn:n' }) v?: number;
    }
    expect(unmarshal(R, '<r><n xmlns="urn:n">1</n></r>').v).toBe(1);
  });

  test("leaves the reader's option", () => {
    const reader = new XmlContext([A], { unknown: 'error' }).reader('<a b="1"/>');
    reader.next();
    expect(thrown(() => reader.readInstance(A, { unknown: undefined })).code).toBe(
      'UNKNOWN_ATTRIBUTE',
    );
  });
});

describe('a frozen instance', () => {
  test('that has a reference is a fault of the model, and can be frozen later', () => {
    @XmlRoot('n')
    class Late {
      @XmlId() id?: string;
      @XmlIdRef({ type: () => Late }) to?: object;
      afterUnmarshal() {
        Object.freeze(this);
      }
    }
    @XmlType({ create: (values) => Object.freeze(make(Early, values)) })
    class Early extends Late {}
    const late = unmarshal(Late, '<n id="a" to="a"/>');
    expect(late.to).toBe(late);
    const error = thrown(() => unmarshal(Early, '<n id="a" to="a"/>'));
    expect(error.code).toBe('INVALID_MODEL');
    expect(error.message).toContain('Freeze it in afterUnmarshal');
  });

  test('from a constructor is a fault of the model', () => {
    @XmlRoot('n')
    class N {
      @XmlAttribute() k?: string;
      constructor() {
        Object.freeze(this);
      }
    }
    expect(thrown(() => unmarshal(N, '<n k="a"/>')).code).toBe('INVALID_MODEL');
  });
});

describe('documents at the same time', () => {
  // Runs in the middle of every document: in converters and in hooks.
  let interrupt = () => undefined;
  const word = { parse: (text) => (interrupt(), text), format: (text) => (interrupt(), text) };

  class Row {
    @XmlAttribute({ type: word }) first?: string;
    @XmlAttribute({ type: xs.QName }) name?: object;
    @XmlId() id?: string;
    @XmlElement({ type: word }) text?: string;
    @XmlElement({ type: Uint8Array }) data?: Uint8Array;
    @XmlElement({ innerXml: true }) inner?: string;
    @XmlIdRef({ type: () => Row, from: 'element' }) self?: object;
    afterUnmarshal() {
      interrupt();
    }
    beforeMarshal() {
      interrupt();
    }
  }
  @XmlRoot('table', { namespace: 'urn:t' })
  class Table {
    @XmlElement('row', { type: () => [Row] }) rows: Row[] = [];
  }

  /** Each has the same names, ids and prefixes as the others, with other meanings. */
  function table(n, length) {
    const rows = Array.from({ length }, (_, i) => {
      const row = make(Row, {
        first: `é${n}`,
        name: { namespace: `urn:${n}`, local: `n${i}` },
        id: `i${i}`,
        text: `${'😀&'.repeat(n)}${i}`,
        data: new Uint8Array(i === 1 ? 30_000 : 5).fill(n),
        inner: `<p:x xmlns:p="urn:p${n}">${n}</p:x>`,
      });
      return Object.assign(row, { self: row });
    });
    return make(Table, { rows });
  }
  const summary = ({ rows }) =>
    rows.map((row) => ({
      ...row,
      data: Buffer.from(row.data).toString('hex'),
      self: row.self === row,
    }));
  const tables = [1, 2, 3].map((n) => table(n, 12));
  const texts = tables.map((each) => marshal(each));
  afterEach(() => (interrupt = () => undefined));

  /** Calls that end in an error, at every stage, and one that does not. */
  function disturb() {
    const small = table(9, 1);
    const xml = marshal(small);
    thrown(() => unmarshal(Table, xml.slice(0, -30)));
    thrown(() => unmarshal(Table, xml.replace('</data>', '!</data>')));
    thrown(() => unmarshal(Table, Uint8Array.of(...bytes('<table xmlns="urn:t">é'), 0xe2, 0x3c)));
    thrown(() => marshal(make(Table, { rows: [...small.rows, ...small.rows] })));
    new XmlReader('<p:row xmlns:p="urn:abandoned"><p:x/></p:row>').next();
    return unmarshal(Table, xml).rows[0].name;
  }

  test('a converter or a hook reads and writes others, and fails at some', () => {
    const inner = [];
    const once = () => {
      interrupt = () => undefined;
      inner.push(disturb());
      interrupt = once;
    };
    interrupt = once;
    expect(summary(unmarshal(Table, bytes(texts[0])))).toEqual(summary(tables[0]));
    expect(marshal(tables[0])).toBe(texts[0]);
    expect(inner).toEqual(Array(72).fill({ namespace: 'urn:9', local: 'n0' }));
  });

  test('streams are read in turns', async () => {
    async function* disturbed(source) {
      let count = 0;
      for await (const chunk of source) {
        if (count++ % 40 === 0) disturb();
        yield chunk;
      }
    }
    const read = await Promise.all(
      texts.map((text, i) => unmarshalStream(Table, disturbed(chunked(bytes(text), 31 + 6 * i)))),
    );
    expect(read.map(summary)).toEqual(tables.map(summary));
  });

  test('streams are written in turns', async () => {
    async function* slowly(rows) {
      for (const row of rows) yield (disturb(), row);
    }
    const written = await Promise.all(
      tables.map(({ rows }) => textOf(marshalStream(make(Table, { rows: slowly(rows) })))),
    );
    expect(written.map((xml) => summary(unmarshal(Table, xml)))).toEqual(tables.map(summary));
  });

  test("a schema's keys and order are checked for each by itself", async () => {
    const context = await load(
      `<xs:element name="r"><xs:complexType><xs:sequence maxOccurs="9">
        <xs:element name="k" type="xs:int"/><xs:element name="v" type="xs:ID"/></xs:sequence></xs:complexType>
        <xs:unique name="u"><xs:selector xpath="k"/><xs:field xpath="."/></xs:unique></xs:element>`,
    );
    const good = '<r><k>1</k><v>a</v><k>2</k><v>b</v></r>';
    const all = [good, good.replace('2', '1'), good, good.replace('<v>b</v>', ''), good];
    for (const round of [1, 2]) {
      const results = await Promise.allSettled(
        all.map((xml, i) => context.unmarshalStream(chunked(xml, round + i))),
      );
      expect(results.map(({ status }) => status === 'fulfilled')).toEqual(
        all.map((xml) => xml === good),
      );
    }
  });
});
