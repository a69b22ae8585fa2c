import { readFileSync } from 'node:fs';
import {
  events,
  marshal,
  marshalStream,
  unmarshal,
  XmlAttribute,
  XmlContext,
  XmlElement,
  XmlRoot,
  XmlWriter,
  type OutputOptions,
} from 'xmlbind';
import { xmlHandler, xmlResponse } from 'xmlbind/http';
import { marshalFile } from 'xmlbind/node';
import { folderWith } from '../support/files';
import { make, textOf, thrown, write } from '../support/helpers';

@XmlRoot('list')
class List {
  @XmlAttribute() note?: string;
  @XmlElement('item', { type: [String] }) items: string[] = [];
}

const read = (xml) => unmarshal(List, xml, { preserve: true });
const doctype = events.doctype('list', { systemId: 'list.dtd' });
const style = events.processingInstruction('xml-stylesheet', 'href="a.xsl"');

describe('every way out', () => {
  const list = make(List, { note: 'a\nb', items: ['', 'c\nd\re'] });
  const options: OutputOptions = {
    indent: 1,
    standalone: false,
    prolog: [doctype, style, events.comment('x\ny')],
    newline: '\r\n',
    emptyElements: 'expanded',
  };
  const expected = [
    '<?xml version="1.0" encoding="UTF-8" standalone="no"?>',
    '<!DOCTYPE list SYSTEM "list.dtd">',
    '<?xml-stylesheet href="a.xsl"?>',
    '<!--x',
    'y-->',
    '<list note="a&#10;b">',
    ' <item></item>',
    ' <item>c',
    'd&#13;e</item>',
    '</list>',
  ].join('\r\n');
  const post = { method: 'POST', body: '<list/>', headers: { 'content-type': 'text/xml' } };

  test.each<[string, () => unknown]>([
    ['marshal', () => marshal(list, options)],
    ['marshalStream', () => textOf(marshalStream(list, options))],
    ['a context', () => new XmlContext([List], options).marshal(list)],
    ['XmlWriter', () => new XmlWriter(options).instance(list).end()],
    ['xmlResponse', () => xmlResponse(list, options).text()],
    [
      'a route',
      async () =>
        (
          await xmlHandler(List, () => list, options)(new Request('http://localhost/', post))
        ).text(),
    ],
    [
      'marshalFile',
      async () => {
        const path = folderWith({})('list.xml');
        await marshalFile(list, path, options);
        return readFileSync(path, 'utf8');
      },
    ],
  ])('%s', async (_, run) => expect(await run()).toBe(expected));

  test('reads back as the same value', () => {
    expect(unmarshal(List, expected, { onWarning() {} })).toEqual(list);
  });
});

test('a long lazy list has the prolog once, and no bare line feed', async () => {
  async function* items() {
    for (let i = 0; i < 9000; i++) yield 'a\nb';
  }
  const options = { type: List, indent: 2, newline: '\r\n', prolog: [doctype] } as const;
  const xml = await textOf(marshalStream({ items: items() }, options));
  expect(xml.match(/<!DOCTYPE/g)).toHaveLength(1);
  expect(xml.split('\r\n')).toHaveLength(18_004);
  expect(xml).not.toMatch(/[^\r]\n|\r[^\n]/);
});

test.each([
  { standalone: 'yes' },
  { newline: '\r' },
  { emptyElements: true },
  { prolog: '<!--c-->' },
  { prolog: [null] },
  { prolog: [events.text('a')] },
])('%j is refused by name', (options: object) => {
  for (const run of [
    () => marshal(new List(), options),
    () => marshal(read('<list/>'), options),
    () => new XmlWriter(options).element('a'),
  ])
    expect(thrown(run)).toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringContaining(`${Object.keys(options)[0]} must`),
    });
});

test('a prolog cannot make a document malformed', () => {
  for (const run of [
    () => marshal(new List(), { prolog: [doctype, doctype] }),
    () => marshal(new List(), { prolog: [doctype], fragment: true }),
    () => marshal(new List(), { prolog: [events.comment('--><a>')] }),
    () => marshal(new List(), { prolog: [events.processingInstruction('p', '?><a>')] }),
    () => marshal(read('<!DOCTYPE list><list/>'), { prolog: [doctype] }),
    () => new XmlWriter({ prolog: [doctype] }).doctype({ name: 'list' }),
  ])
    expect(thrown(run).code).toBe('MALFORMED');
});

test("a writer's options hold for the events that it is given", () => {
  const writer = new XmlWriter({ standalone: true, prolog: [style], emptyElements: 'expanded' });
  writer
    .write(events.declaration({ standalone: false }))
    .doctype({ name: 'a' })
    .element('a');
  expect(writer.end()).toBe(
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><?xml-stylesheet href="a.xsl"?><!DOCTYPE a><a></a>',
  );
});

describe('a preserved document', () => {
  test.each([
    ["<?xml version='1.0' ?>", "<?xml version='1.0' standalone='yes' ?>"],
    ['<?xml version="1.0" standalone = "no"?>', '<?xml version="1.0" standalone="yes"?>'],
    [
      '<?xml version="1.0" encoding="latin1"?>',
      '<?xml version="1.0" encoding="latin1" standalone="yes"?>',
    ],
    ['', '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'],
  ])('gets standalone in %j', (before, after) => {
    expect(marshal(read(`${before}<list/>`), { standalone: true })).toBe(`${after}<list/>`);
  });

  test('gains the prolog that it lacks, once', () => {
    const options = { prolog: [doctype, style] };
    const once = marshal(read('<!--mine-->\n<list/>\n'), options);
    expect(once).toBe(
      '<!--mine-->\n<!DOCTYPE list SYSTEM "list.dtd"><?xml-stylesheet href="a.xsl"?>\n<list/>\n',
    );
    expect(marshal(read(once), options)).toBe(once);
  });

  test('has all its line ends changed, if that is asked', () => {
    const xml = '<list>\r\n <item>a\nb</item>\r <x/>\r\n</list>';
    expect(marshal(read(xml))).toBe(xml);
    for (const newline of ['\n', '\r\n'] as const)
      expect(marshal(read(xml), { newline })).toBe(
        ['<list>', ' <item>a', 'b</item>', ' <x/>', '</list>'].join(newline),
      );
  });

  test('has all its empty elements changed, if that is asked', () => {
    const list = read("<list><x a='1' /><y></y><z> </z><item></item></list>");
    list.items.push('');
    expect(write(list)).toBe("<list><x a='1' /><y></y><z> </z><item></item><item /></list>");
    expect(write(list, { emptyElements: 'expanded' })).toBe(
      "<list><x a='1'></x><y></y><z> </z><item></item><item></item></list>",
    );
    expect(write(list, { emptyElements: 'short' })).toBe(
      "<list><x a='1' /><y/><z> </z><item/><item /></list>",
    );
  });
});
