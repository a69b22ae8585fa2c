import {
  marshal,
  parseSaxStream,
  parseTree,
  splitRecords,
  unmarshal,
  XmlAnyAttribute,
  XmlAnyElement,
  XmlAttribute,
  XmlElement,
  XmlEntries,
  XmlId,
  XmlIdRef,
  XmlLimitError,
  XmlMixed,
  XmlReader,
  XmlRoot,
  XmlWriter,
  xs,
} from 'xmlbind';
import { collect, endless, rejected, thrown } from '../support/helpers';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');

function expectLimit(error, name) {
  expect(error).toBeInstanceOf(XmlLimitError);
  expect(error.message).toContain(`limits.${name}`);
}

describe('maxNameLength', () => {
  test.each([
    ['an element', (name) => `<${name}/>`],
    ['an attribute', (name) => `<a ${name}=""/>`],
    ['a namespace', (name) => `<a xmlns:p="${name}"/>`],
    ['a namespace from the DTD', (name) => `<!DOCTYPE a [<!ATTLIST a xmlns CDATA "${name}">]><a/>`],
    ['a target', (name) => `<?${name}?><a/>`],
    ['an entity', (name) => `<!DOCTYPE a [<!ENTITY ${name} "">]><a/>`],
    ['a declared attribute', (name) => `<!DOCTYPE a [<!ATTLIST b ${name} ID #IMPLIED>]><a/>`],
    ['an encoding', (name) => `<?xml version="1.0" encoding="${name}"?><a/>`],
  ])('bounds %s', (_, document) => {
    expect(parseTree(document('n'.repeat(8000))).type).toBe('element');
    const long = document('n'.repeat(8001));
    expectLimit(
      thrown(() => parseTree(long)),
      'maxNameLength',
    );
    expect(parseTree(long, { limits: { maxNameLength: 8001 } }).type).toBe('element');
  });

  test.each([
    ['a name', '<', 'n'],
    ['a declaration', '<?xml version="1.', '\r'],
  ])('ends %s that never does', async (_, head, character) => {
    const [source, state] = endless(head, character.repeat(1000));
    expectLimit(await rejected(parseSaxStream(source, {})), 'maxNameLength');
    expect(state.pulled).toBeLessThan(100);
  });

  test('bounds the keys of a large map, but not of a small one', () => {
    @XmlRoot('r')
    class Table {
      @XmlElement('e', { type: [String], key: '@k' }) entries;
    }
    const table = (size) =>
      `<r>${times(size, (i) => `<e k="${i}"/>`)}<e k="${'k'.repeat(20_000)}"/></r>`;
    expect(unmarshal(Table, table(10)).entries.size).toBe(11);
    expectLimit(
      thrown(() => unmarshal(Table, table(300))),
      'maxNameLength',
    );
  });
});

test('among many attributes, two prefixes of one namespace do not hide a duplicate', () => {
  const tag = (last) =>
    `<a xmlns:p="u" xmlns:q="u" xmlns:r="v"${times(20, (i) => ` p:a${i}=""`)} ${last}=""/>`;
  expect(parseTree(tag('r:a3')).attributes).toHaveLength(21);
  expect(thrown(() => parseTree(tag('q:a3'))).message).toContain('{u}a3 appears twice');
});

describe('maxRepetition', () => {
  class Open {
    @XmlAnyAttribute() others;
  }
  class Custom {
    readXml() {}
  }
  XmlRoot('custom')(Custom);
  const reading = (mark) => {
    class Root {}
    mark(Root.prototype, 'field');
    XmlRoot('r')(Root);
    return (xml, options) => unmarshal(Root, xml, options);
  };
  const limits = { maxRepetition: 10_000 };

  test.each([
    ['map keys', reading(XmlEntries()), (i) => `<p:a${i}/>`],
    ['attribute keys', reading(XmlElement('i', { type: () => [Open] })), () => '<i p:a=""/>'],
    ['trees', reading(XmlAnyElement()), () => '<p:a/>'],
    ['inner XML', reading(XmlElement('i', { innerXml: true })), () => '', '<p:a/>'],
  ])(
    'charges %s only for the part of a namespace that is unusual',
    (_, read, child, inner = '') => {
      const xml = (length) =>
        `<r xmlns:p="${'u'.repeat(length)}">${inner ? `<i>${inner.repeat(100)}</i>` : times(100, child)}</r>`;
      expect(read(xml(256), { limits: { maxRepetition: 0 } }).field).toBeDefined();
      expect(read(xml(356), { limits }).field).toBeDefined();
      expectLimit(
        thrown(() => read(xml(357), { limits })),
        'maxRepetition',
      );
    },
  );

  const declaring = (count) =>
    `<r${times(count, (i) => ` xmlns:p${i}="urn:example:taxonomy:${i}"`)}>${'<i/>'.repeat(20)}</r>`;
  function readEachAsXml(xml, options) {
    const reader = new XmlReader(xml, options);
    while (reader.skipTo('i')) reader.readXml();
  }

  test.each([
    ['splitRecords', (xml, options) => collect(splitRecords(xml, { path: 'r/i', ...options }))],
    ['readXml of a reader', readEachAsXml],
    ['a class that reads itself', reading(XmlElement('i', { type: () => [Custom] }))],
  ])('charges %s for an unusual number of namespaces in scope', async (_, read) => {
    await read(declaring(500), { limits: { maxRepetition: 0 } });
    expectLimit(await rejected((async () => read(declaring(2000), { limits }))()), 'maxRepetition');
  });

  test('charges splitRecords for the tags around each header', async () => {
    const xml = `<r a="${'x'.repeat(70_000)}">${'<h/><i/>'.repeat(10)}</r>`;
    expect(await collect(splitRecords(xml, { path: 'r/i' }))).toHaveLength(20);
    expectLimit(
      await rejected(collect(splitRecords(xml, { path: 'r/i', limits }))),
      'maxRepetition',
    );
  });
});

test('a very long path keeps its start and its end', () => {
  @XmlRoot('top')
  class Level {
    @XmlElement({ type: () => Level }) level;
    @XmlElement({ type: () => [Level] }) last;
    @XmlAttribute({ type: xs.int }) n;
  }
  const pathsAt = (depth) => {
    const xml = `<top>${'<level>'.repeat(depth)}<last n="x"/><last n="y"/>${'</level>'.repeat(depth)}</top>`;
    return thrown(() => unmarshal(Level, xml, { collectErrors: true })).errors.map(
      ({ path }) => path,
    );
  };
  expect(pathsAt(300)[1]).toBe(`/top${'/level'.repeat(300)}/last[2]/@n`);
  const [first, second] = pathsAt(990);
  expect(first).toMatch(/^\/top(\/level)+\/…(\/level)+\/last\[1\]\/@n$/);
  expect(second).toBe(first.replace('[1]', '[2]'));
  expect(first.length).toBeLessThan(2100);
});

test('so does the path of a written reference that never finds its id', () => {
  @XmlRoot('top')
  class Level {
    @XmlId() id;
    @XmlIdRef({ type: () => Level }) to;
    @XmlElement({ type: () => Level }) level;
  }
  let value: object = { to: { id: 'absent' } };
  for (let depth = 0; depth < 900; depth++) value = { level: value };
  const { code, path } = thrown(() => marshal(value, { type: Level }));
  expect(code).toBe('DANGLING_REFERENCE');
  expect(path).toMatch(/^\/top(\/level){1,64}\/…(\/level){1,64}\/@to$/);
});

test('a long text is escaped as a short one is, wherever its surrogate pairs fall', () => {
  for (const lead of ['', 'x', 'xx']) {
    const writer = new XmlWriter({ declaration: false, encoding: 'us-ascii' });
    const xml = writer.element('a', lead + '😀&'.repeat(50_000)).end();
    expect(xml).toBe(`<a>${lead}${'&#128512;&amp;'.repeat(50_000)}</a>`);
  }
});

test('white space in a long text is normalized as in a short one, wherever its runs fall', () => {
  for (const text of ['ab \n\t'.repeat(80_000), `a${'\n'.repeat(200_000)}b`]) {
    expect(xs.token.parse(text)).toBe(text.trim().split(/\s+/).join(' '));
    expect(xs.normalizedString.parse(text)).toBe(text.split(/\s/).join(' '));
  }
});

test('a writer that outgrows the longest string says how to go on', () => {
  const text = 'x'.repeat(2 ** 22);
  const writer = new XmlWriter().startElement('a');
  const error = thrown(() => {
    for (let i = 0; i < 130; i++) writer.text(text);
  });
  expect(error).toBeInstanceOf(XmlLimitError);
  expect(error.message).toContain('take()');
});

test('long mixed content counts its elements, and not its texts', () => {
  @XmlRoot('p')
  class Paragraph {
    @XmlMixed({ n: xs.int }, { minOccurs: 100, maxOccurs: 100 }) content;
  }
  const read = (count) => unmarshal(Paragraph, `<p>${'text<n>1</n>'.repeat(count)}</p>`);
  expect(read(100).content).toHaveLength(200);
  expect([99, 101].map((count) => thrown(() => read(count)).code)).toEqual([
    'MISSING_REQUIRED',
    'TOO_MANY',
  ]);
});
