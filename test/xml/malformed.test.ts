import { handlers, marshal, parseSax, parseTree, splitRecords, unmarshal } from 'xmlbind';
import { unmarshalEach, unmarshalStream, XmlAttribute, XmlContext, XmlElement } from 'xmlbind';
import { XmlReader, XmlRoot, XmlWriter } from 'xmlbind';
import { problemOf, readBody } from 'xmlbind/http';
import { unmarshalFile } from 'xmlbind/node';
import { unmarshalEnvelope } from 'xmlbind/soap';
import { folderWith } from '../support/files';
import { bytes, chunked, collect, endless, rejected, thrown, warnings } from '../support/helpers';
import { outcome } from '../support/outcome';

const latin1 = (text) => Buffer.from(text, 'latin1');
const ignore = { malformed: 'ignore' } as const;
const written = (tree) => new XmlWriter({ declaration: false }).tree(tree).end();

describe.each([
  ['<r>R&D & co</r>', '<r>R&amp;D &amp; co</r>', 'BARE_AMPERSAND', ['1:5', '1:8']],
  ['<r>&\n&;&&amp;</r>', '<r>&amp;\n&amp;;&amp;&amp;</r>', 'BARE_AMPERSAND', ['1:4', '2:1', '2:3']],
  ['<r a="?x=1&y=2&z"/>', '<r a="?x=1&amp;y=2&amp;z"/>', 'BARE_AMPERSAND', ['1:11', '1:15']],
  ['<r>a&b<i/>;</r>', '<r>a&amp;b<i/>;</r>', 'BARE_AMPERSAND', ['1:5']],
  ['<r a="&x;">&nbsp;</r>', '<r a="&amp;x;">&amp;nbsp;</r>', 'UNKNOWN_ENTITY', ['1:7', '1:12']],
  ['<r>1 < 2 <3<<i/></r>', '<r>1 &lt; 2 &lt;3&lt;<i/></r>', 'MALFORMED', ['1:7', '1:11', '1:13']],
  ['<r a="x<y"/>', '<r a="x&lt;y"/>', 'MALFORMED', ['1:8']],
  ['<r a="\x01">\n\x0Bb\uFFFF</r>', '<r a="">\nb</r>', 'ILLEGAL_CHARACTER', ['1:7', '2:1', '2:3']],
  ['<r><![CDATA[a\0]]><!--\x1B--></r>', '<r>a<!----></r>', 'ILLEGAL_CHARACTER', ['1:14', '1:22']],
  ['<r a="&#0;">a&#x1b;</r>', '<r a="">a</r>', 'ILLEGAL_CHARACTER', ['1:10', '1:19']],
  ['<r>&#xZ;</r>', '<r>&amp;#xZ;</r>', 'ILLEGAL_CHARACTER', ['1:8']],
  ['<r>\uD83D😀\uDE00</r>', '<r>😀</r>', 'ILLEGAL_CHARACTER', ['1:4', '1:6']],
  ['<?xml version="1.1"?><r>\x86a</r>', '<r>a</r>', 'ILLEGAL_CHARACTER', ['1:25']],
  [
    '<r><m:a><m:b/></m:a><i n:k="1"/></r>',
    '<r><m:a xmlns:m="urn:undeclared:m"><m:b/></m:a><i xmlns:n="urn:undeclared:n" n:k="1"/></r>',
    'BAD_NAMESPACE',
    ['1:4', '1:21'],
  ],
  ['<r/>\nSent in 2 s & cached', '<r/>', 'MALFORMED', ['1:5']],
  ['<!DOCTYPE r [<!ATTLIST r a CDATA "1"><!ELEMENT>]><r/>', '<r/>', 'BAD_DTD', ['1:47']],
  ['<!DOCTYPE r [<!-- a -- b --->]><r/>', '<r/>', 'BAD_DTD', ['1:23']],
  [latin1('<r>\x93\xC3\xA9\x94\xE9</r>'), '<r>“é”é</r>', 'BAD_ENCODING', ['1:4', '1:6', '1:7']],
  [latin1('<r>\xE2\x82\xC0\xAF</r>'), '<r>â‚À¯</r>', 'BAD_ENCODING', ['1:4', '1:5', '1:6', '1:7']],
])('%j', (input, expected, code, places) => {
  test('is repaired, with a warning for each place', () => {
    const [options, seen] = warnings({ malformed: 'warn' });
    expect(written(parseTree(input, options))).toBe(expected);
    expect(seen.map((each) => `${each.code} ${each.line}:${each.column}`)).toEqual(
      places.map((place) => `${code} ${place}`),
    );
  });

  test('or in silence', () => {
    const [options, seen] = warnings(ignore);
    expect([written(parseTree(input, options)), seen]).toEqual([expected, []]);
  });

  test('however it is cut', async () => {
    const whole = await outcome(input, Infinity, { malformed: 'warn' });
    expect(whole.error).toBeUndefined();
    for (const size of [1, 2, 3])
      expect(await outcome(input, size, { malformed: 'warn' })).toEqual(whole);
  });

  test('and by default is an error that names the option, except to a sender', () => {
    const error = thrown(() => parseTree(input));
    expect(`${error.code} ${error.line}:${error.column}`).toBe(`${code} ${places[0]}`);
    expect(error.reason).toMatch(/, pass malformed: 'warn'$/);
    expect(problemOf(error)!.detail).not.toMatch(/option|pass/);
  });
});

describe('text before the declaration', () => {
  const xml = 'Notice: a > b & c\n<?xml version="1.0" encoding="windows-1251"?><r>\xE4\xE0</r>';

  test.each([1, 1000])('is skipped, and the declaration counts (pieces of %d)', async (size) => {
    const { events, warnings } = await outcome(latin1(xml), size, { malformed: 'warn' });
    expect(events).toContainEqual(expect.objectContaining({ text: 'да' }));
    expect(warnings).toEqual([expect.stringMatching(/"Notice.*skip it \(line 1, column 1\)/)]);
  });

  test('is an error that names the option only if XML may follow', () => {
    expect(thrown(() => parseTree(xml)).reason).toMatch(/is not XML.*malformed: 'warn'/);
    expect(thrown(() => parseTree('{"a":1}')).reason).not.toMatch('malformed');
  });
});

test.each([
  ['<r><a></b></r>', 'MALFORMED'],
  ['<r>a <b c</r>', 'MALFORMED'],
  ['<r a=1/>', 'MALFORMED'],
  ['<r a="1" a="2"/>', 'MALFORMED'],
  ['<r/><r/>', 'MALFORMED'],
  ['<r><?xml version="1.0"?></r>', 'MALFORMED'],
  ['<r><a>cut', 'TRUNCATED'],
  ['<r>cut &am', 'TRUNCATED'],
  [bytes('<r>é').subarray(0, 4), 'TRUNCATED'],
  ['Service Unavailable', 'NOT_XML'],
  ['<xmlns:r/>', 'BAD_NAMESPACE'],
  ['<!DOCTYPE r [<!ENTITY e SYSTEM "e">]><r>&e;</r>', 'EXTERNAL_ENTITY'],
  [latin1('<?xml version="1.0" encoding="Shift_JIS"?><r>\x81 </r>'), 'BAD_ENCODING'],
])('%j stays an error', (input, code) => {
  const error = thrown(() => parseTree(input, ignore));
  expect(error.code).toBe(code);
  expect(error.reason).not.toMatch('malformed:');
});

test('a policy that does not exist is refused', () => {
  expect(thrown(() => parseTree('<r/>', { malformed: true })).code).toBe('INVALID_ARGUMENT');
});

test('a callback can stop the reading at a repair', () => {
  const stop = new Error('stop');
  const onWarning = () => {
    throw stop;
  };
  for (const xml of ['<r>&</r>', '<!DOCTYPE r [x]><r/>'])
    expect(thrown(() => parseTree(xml, { malformed: 'warn', onWarning }))).toBe(stop);
});

describe('limits hold', () => {
  test.each([
    ['<r>', '& '],
    ['<r>', '< '],
    ['<r>', 'a\x01'],
    ['<r a="', '<&x;'],
    ['', 'text '],
    ['<r/>', 'text '],
    ['<r/>', '\0'],
  ])('on %j and then %j without end', async (head, piece) => {
    const [source] = endless(head, piece.repeat(100));
    const options = { ...ignore, limits: { maxTokenLength: 1000 } };
    const error = await rejected(collect(XmlReader.stream(source, options)));
    expect(error.reason).toMatch('maxTokenLength');
  });

  test('in a DTD, which is not skipped for breaking one', () => {
    const xml = `<!DOCTYPE r [<!ENTITY e "${'x'.repeat(99)}"><!ATTLIST r a CDATA "&e;">]><r/>`;
    const read = (more) => thrown(() => parseTree(xml, { ...ignore, ...more })).code;
    expect(read({ limits: { maxEntityExpansion: 9 } })).toBe('LIMIT_EXCEEDED');
    expect(read({ doctype: 'reject' })).toBe('DOCTYPE_REJECTED');
  });
});

@XmlRoot('item')
class Item {
  @XmlAttribute() href?: string;
  @XmlElement() title?: string;
}

describe('every way of reading repairs', () => {
  const xml = latin1('<item><m:title>no</m:title><title>R&D\x0B < \xE9</title></item>');
  const title = 'R&D < é';
  const headers = { 'content-type': 'text/xml' };
  const envelope = Buffer.concat([
    bytes('<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body><item xmlns=""'),
    xml.subarray(5),
    bytes('</Body></Envelope>'),
  ]);
  const each = { ...ignore, path: 'item' };

  test.each(
    Object.entries({
      unmarshal: () => unmarshal(Item, xml, ignore).title,
      context: () => new XmlContext([Item]).unmarshal(xml, ignore).title,
      stream: async () => (await unmarshalStream(Item, chunked(xml, 1), ignore)).title,
      records: async () => (await collect(unmarshalEach(Item, xml, each)))[0].title,
      parts: async () => unmarshal(Item, (await collect(splitRecords(xml, each)))[0].xml).title,
      file: async () => (await unmarshalFile(Item, folderWith({ a: xml })('a'), ignore)).title,
      HTTP: async () => (await readBody(Item, new Response(xml, { headers }), ignore)).title,
      SOAP: async () => (await unmarshalEnvelope(envelope, { ...ignore, body: [Item] })).body.title,
      reader: () => [...new XmlReader(xml, ignore)].findLast(({ text }) => text).text,
      SAX() {
        let all = '';
        parseSax(xml, { characters: (text) => (all += text) }, ignore);
        return all.slice(2);
      },
      handlers: () =>
        handlers('item', (item) => {
          item.child('{}title').text().propagate();
          item.onClose((node) => node.emit(node.getAll('title').join()));
        }).run(xml, ignore)[0],
    }),
  )('%s', async (_, read) => expect(await read()).toBe(title));
});

test('an undeclared prefix has a namespace of its own, which an alias can name', () => {
  const xml = '<item m:href="x"><m:title>a</m:title></item>';
  expect(unmarshal(Item, xml, warnings(ignore)[0])).toEqual(new Item());
  const namespaceAliases = { 'urn:undeclared:m': '' };
  expect(unmarshal(Item, xml, { ...ignore, namespaceAliases }).title).toBe('a');
});

test.each([
  [
    "junk<?xml version='1.0'?>\n<item href='a&b'>\n <title>R&D&#1;</title>\n <x  y = '&#65;'>&nbsp;\x01</x><m:z/>\n</item> junk",
    `<?xml version='1.0'?>\n<item href="a&amp;b">\n <title>R&amp;D</title>\n <x  y = '&#65;'>&amp;nbsp;</x><m:z xmlns:m="urn:undeclared:m"/>\n</item>`,
  ],
  ['<!DOCTYPE item [x]><item><title>1 < 2</title></item>', '<item><title>1 &lt; 2</title></item>'],
  ['<!DOCTYPE item><item><x>&y;</x></item>', '<!DOCTYPE item><item><x>&amp;y;</x></item>'],
  [
    '<!DOCTYPE item [<!ENTITY e "&y;">]><item><x>&e;</x><x>&e;</x></item>',
    '<!DOCTYPE item [<!ENTITY e "&y;">]><item><x>&amp;y;</x><x>&amp;y;</x></item>',
  ],
  ['<item><x>&#0;</x>&#0;<!--c--></item>', '<item><x></x><!--c--></item>'],
])('preserve writes %j well-formed, and keeps what needed no repair', (xml, expected) => {
  expect(marshal(unmarshal(Item, xml, { ...ignore, preserve: true }))).toBe(expected);
});

describe('messages', () => {
  test('an unknown entity points to those of HTML', () => {
    const { reason } = thrown(() => parseTree('<r>&mdash;</r>'));
    expect(reason).toMatch('htmlEntities');
    expect(reason).not.toMatch('…');
  });

  test.each([
    '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "x.dtd"><html>',
    `<!DOCTYPE html><html class="${'c'.repeat(200)}" xmlns="http://www.w3.org/1999/xhtml">`,
  ])('XHTML is not called an error page', (start) => {
    expect(thrown(() => parseTree(`${start}&mdash;</html>`)).reason).toMatch(/^The entity/);
    expect(thrown(() => parseTree(`${start}<p></html>`)).code).toBe('MALFORMED');
  });
});
