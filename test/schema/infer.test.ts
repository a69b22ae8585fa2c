import { marshal, unmarshal, XmlContext } from 'xmlbind';
import { fromPlain, toPlain } from 'xmlbind/json';
import { inferClasses } from 'xmlbind/schema';
import { rejected, XSI } from '../support/helpers';
import { importGenerated } from '../support/xsd';

const NS = 'xmlns="urn:example:shop" xmlns:g="urn:geo"';
const samples = [
  `<shop ${NS} open="true"><zip>01067</zip><item n="1"><price currency="EUR">5</price></item><g:at>2024-01-01</g:at></shop>`,
  `<shop ${NS} ${XSI}><zip>50667</zip><phone>+4930</phone><item n="3000000000"><price>5.50</price><item/></item><item/><g:at xsi:nil="true"/><p>a <b>b</b></p><x>1</x><y>a</y><x>2</x></shop>`,
];

test('classes are merged across samples, and codes with leading zeros stay strings', async () => {
  const code = await inferClasses(samples);
  const { Shop } = importGenerated([['index.ts', code]]);
  expect(samples.map((xml) => unmarshal(Shop, xml, { unknown: 'error' }))).toEqual([
    {
      open: true,
      zip: '01067',
      item: [{ n: 1n, price: { currency: 'EUR', value: '5' } }],
      at: '2024-01-01',
      xOrY: [],
    },
    {
      zip: '50667',
      phone: '+4930',
      item: [{ n: 3000000000n, price: { value: '5.50' }, item: {} }, {}],
      at: null,
      p: { content: ['a ', { name: 'b', value: 'b' }] },
      xOrY: [1, 'a', 2],
    },
  ]);
  expect(marshal(unmarshal(Shop, samples[1]), { declaration: false })).toBe(samples[1]);
});

async function inferred(...documents) {
  const classes = importGenerated([['index.ts', await inferClasses(documents)]]);
  const context = new XmlContext(Object.values(classes));
  const read = (xml = documents[0]) => context.unmarshal(xml, { unknown: 'error' });
  const write = (value) => context.marshal(value, { declaration: false });
  return { classes, read, write, copy: (xml = documents[0]) => write(read(xml)) };
}

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');

describe('order', () => {
  test('names have plain fields where one order fits, though no sample shows all of it', async () => {
    const xml = '<r><a>1</a><c>3</c></r>';
    const { classes, read } = await inferred(
      xml,
      '<r><b>2</b><c>3</c></r>',
      '<r><a>1</a><b>2</b></r>',
    );
    expect(Object.keys(new classes.R())).toEqual(['a', 'b', 'c']);
    expect(read(xml)).toEqual({ a: 1, c: 3 });
  });

  test('only the names that no order fits share a list', async () => {
    const { read } = await inferred(
      '<r><head>h</head><a>1</a><b>x</b><foot>f</foot></r>',
      '<r><b>x</b><c>true</c></r>',
      '<r><c>true</c><a>1</a></r>',
    );
    expect(read()).toEqual({ head: 'h', aOrBOrC: [1, 'x'], foot: 'f' });
  });

  const pairs = (first, second) =>
    `<r>${times(60, (i) => times(60, (j) => `<i><${first}${i}/><${second}${j}/></i>`))}</r>`;
  const limits = { maxInferredFields: 125 };

  test('pairs of neighbours count against the limit', async () => {
    const { message } = await rejected(inferClasses([pairs('a', 'b')], { limits }));
    expect(message).toMatch(/pairs of names side by side: limits.maxInferredFields is 125/);
  });

  test('but not those within a choice', async () => {
    const xml = pairs('a', 'a');
    expect(await inferClasses([xml], { limits })).toContain('XmlChoice');
    expect((await inferred(xml)).copy()).toBe(xml);
  });
});

describe('white space', () => {
  test.each([
    '<p><em>one</em> <code>two</code></p>',
    '<p><em>one</em> </p>',
    '<r><t id="1"> </t></r>',
    '<r xml:space="preserve"><p>\n<a/>\n</p></r>',
    '<p>See <a><em>one</em>\n<code>two</code></a></p>',
    '<r><n> 1</n></r>',
  ])('is kept in %j', async (xml) => {
    expect((await inferred(xml)).copy()).toBe(xml);
  });

  test('is layout where it breaks the line, also in a block within text', async () => {
    const { read } = await inferred('<li>Parts<ul>\n <a>1</a> <!-- and -->\n <b>2</b>\n</ul></li>');
    expect(read()).toEqual({ content: ['Parts', { a: 1, b: 2 }] });
  });
});

test('an element that is empty in one place and has a number in another has a string', async () => {
  const xml = '<r><n unit="m">1</n><o><p><n/></p></o></r>';
  expect((await inferred(xml)).read()).toMatchObject({ n: { value: '1' } });
});

test('xsi attributes have fields, and so outlast JSON', async () => {
  const xml = `<r ${XSI} schemaLocation="own" xsi:schemaLocation="urn:a a.xsd"><n xsi:noNamespaceSchemaLocation="n.xsd">1</n><m xsi:nil="false">2</m></r>`;
  const { classes, read, write } = await inferred(xml);
  expect(read()).toMatchObject({ schemaLocation: 'own', m: { xsiNil: false, value: 2 } });
  expect(read(write(fromPlain(classes.R, toPlain(read()))))).toEqual(read());
  expect(write(read())).toContain('xsi:schemaLocation="urn:a a.xsd"');
});

describe('prefixes in values', () => {
  test('stay declared', async () => {
    const xml = '<r xmlns:x="urn:x" xmlns:t="urn:t" skip="x"><a of="t:b"/></r>';
    expect((await inferred(xml)).copy()).toBe(xml);
  });

  test('make a QName where they have several meanings', async () => {
    const { read } = await inferred(
      '<r xmlns:t="urn:1" of="t:b"/>',
      '<r xmlns:t="urn:2" of="t:b"/>',
    );
    expect(read()).toEqual({ of: { namespace: 'urn:1', local: 'b' } });
  });
});

describe('keys and values', () => {
  const unseen =
    '<dict><key>a</key><true/><key>b</key><integer>9007199254740993</integer><key>c</key>' +
    '<array><real>1e3</real><string>x</string><dict/><real>2.0</real><array><false/></array></array>' +
    '<key>d</key><data>AA==</data><key>e</key><string>y</string><key>f</key>' +
    '<dict><key>g</key><date>2024-01-01T00:00:00Z</date></dict></dict>';

  test.each([
    '<dict><key>1</key><string>2</string></dict>',
    '<dict><key>a</key><integer>1</integer><key>b</key><false/></dict>',
    '<dict><key>a</key><array><dict><key>b</key><real>1</real></dict></array></dict>',
    '<dict/>',
    '<array><string>a</string></array>',
  ])('of any property list stay paired, after the sample %s', async (sample) => {
    const plist = (content) => `<plist version="1.0">${content}</plist>`;
    expect((await inferred(plist(sample))).copy(plist(unseen))).toBe(plist(unseen));
  });

  test('stay paired in a dict that is the root', async () => {
    expect((await inferred('<dict><key>a</key><true/></dict>')).copy(unseen)).toBe(unseen);
  });

  test('stay paired under other names', async () => {
    const { copy } = await inferred('<map><key>a</key><int>1</int><key>b</key><no/></map>');
    const xml = '<map><key>b</key><no/><key>a</key><int>1</int></map>';
    expect(copy(xml)).toBe(xml);
  });

  test.each([
    ['<entry><key>a</key><string>b</string></entry>', { key: 'a', string: 'b' }],
    ['<dict><key>a</key><word>b</word></dict>', { key: 'a', word: 'b' }],
    ['<dict><date>a</date><key>b</key></dict>', { date: 'a', key: 'b' }],
  ])('have plain fields in %s, which is no property list', async (xml, value) => {
    expect((await inferred(xml)).read()).toEqual(value);
  });
});

test('text between the elements of a fragment is passed over', async () => {
  expect(await inferClasses(['<a/> <b/>'], { fragment: true })).toMatch(
    /class A[^]*class B|class B[^]*class A/,
  );
});
