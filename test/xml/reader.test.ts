import { parseTree, unmarshalStream, XmlReader, xs } from 'xmlbind';
import { bytes, chunked, collect, endless, rejected, thrown } from '../support/helpers';
import { Book, Library } from '../support/library';

const xml = `<?xml version="1.0" standalone="yes"?>
<r xmlns="urn:r" xmlns:p="urn:p" n="007" list="1 2" empty="" p:q="p:x">
  <!-- c --><a>x<![CDATA[<]]>&amp;</a>
  <skipped><a>no</a></skipped>
  <book><title>T</title></book>
  <p:n>12</p:n>
</r>`;

// The two readers have the same methods, so `await` lets one body test both.
describe.each([
  ['text', (input, options?) => new XmlReader(input, options)],
  ['a stream', (input, options?) => XmlReader.stream(chunked(bytes(input), 3), options)],
])('over %s', (_, open) => {
  const failure = async (run) => rejected((async () => run())());

  test('walks with next, peek, nextTag, require and the skips', async () => {
    const reader = open(xml);
    expect((await reader.peek()).type).toBe('declaration');
    expect([reader.event, reader.depth]).toEqual([undefined, 0]);
    expect(await reader.nextTag()).toMatchObject({
      local: 'r',
      line: 2,
      column: 1,
      namespaces: { p: 'urn:p' },
    });
    expect(reader.declaration).toMatchObject({ version: '1.0', standalone: true });
    await reader.nextTag();
    expect(reader.require('startElement', '{urn:r}a').local).toBe('a');
    expect(await reader.elementText()).toBe('x<&');
    expect([reader.event.type, reader.depth]).toEqual(['endElement', 2]);
    await reader.nextTag();
    await reader.skipElement();
    expect(await reader.skipTo('n')).toMatchObject({ prefix: 'p' });
    expect(reader.position).toEqual({ line: 6, column: 3, path: '/r/p:n' });
    expect([reader.resolveNamespace(''), reader.prefixOf('urn:p')]).toEqual(['urn:r', 'p']);
    expect((await reader.skipToEvent('text')).text).toBe('12');
    expect(await reader.skipTo('a')).toBeUndefined();
    expect([await reader.next(), reader.depth, reader.resolveNamespace('p')]).toEqual([
      undefined,
      0,
      undefined,
    ]);
  });

  test('reads typed attributes and text', async () => {
    const reader = open(xml);
    await reader.nextTag();
    expect([
      reader.attribute('n'),
      reader.attribute('n', xs.int),
      reader.attribute('list', [Number]),
      reader.attribute('empty', Number, 5),
      reader.attribute('missing', Boolean),
      reader.attribute('{urn:p}q', xs.QName),
    ]).toEqual(['007', 7, [1, 2], 5, undefined, { namespace: 'urn:p', local: 'x' }]);
    expect(thrown(() => reader.attribute('list', Date))).toMatchObject({
      code: 'INVALID_VALUE',
      path: '/r/@list',
    });
    await reader.skipTo('n');
    expect(await reader.elementText(BigInt)).toBe(12n);
  });

  test('reads the current element as an instance, a tree, XML or a recording', async () => {
    const at = async (name) => {
      const reader = open(xml);
      await reader.skipTo(name);
      return reader;
    };
    const reader = await at('book');
    expect(await reader.readInstance(Book)).toEqual({ title: 'T', tags: [] });
    expect((await reader.nextTag()).local).toBe('n');
    expect(await (await at('n')).readTree()).toMatchObject({
      children: ['12'],
      namespaces: { p: 'urn:p' },
    });
    expect(await (await at('n')).readXml()).toBe('<p:n xmlns="urn:r" xmlns:p="urn:p">12</p:n>');
    const recording = await (await at('book')).record();
    for (let i = 0; i < 2; i++) {
      const replay = new XmlReader(recording);
      replay.next();
      expect([replay.resolveNamespace('p'), replay.readInstance(Book).title]).toEqual([
        'urn:p',
        'T',
      ]);
    }
  });

  test('joins text and CDATA unless asked not to', async () => {
    const texts = async (options) =>
      (await collect(open('<a>x<![CDATA[y]]>z</a>', options)))
        .slice(1, -1)
        .map((e) => e.type + e.text);
    expect([await texts({}), await texts({ separateCdata: true })]).toEqual([
      ['textxyz'],
      ['textx', 'cdatay', 'textz'],
    ]);
  });

  test('says what it found in place of what was asked for', async () => {
    const reader = open('<a>text<b/></a>');
    await reader.next();
    expect(thrown(() => reader.require('startElement', 'b')).message).toMatch(
      /Expected startElement b, found startElement a/,
    );
    expect((await failure(() => reader.nextTag())).message).toMatch(/found the text "text"/);
    expect((await failure(() => reader.skipElement())).code).toBe('UNEXPECTED_CONTENT');
    const other = open('<a><b/></a>');
    await other.next();
    expect((await failure(() => other.elementText())).path).toBe('/a/b');
  });

  test('gives every event before a fault, and then the fault each time', async () => {
    const reader = open('<a><b/></c>');
    for (let i = 0; i < 3; i++) expect(await reader.next()).toBeDefined();
    expect((await failure(() => reader.next())).code).toBe('MALFORMED');
    expect((await failure(() => reader.peek())).code).toBe('MALFORMED');
  });
});

test('leaving the loop over a stream releases it', async () => {
  const [source, state] = endless('<r>', '<a/>');
  for await (const event of XmlReader.stream(source)) if (event.local === 'a') break;
  expect(state).toEqual({ pulled: 1, closed: true });
});

test('a call that was not awaited is refused, not interleaved', async () => {
  const reader = XmlReader.stream(chunked('<r/>', 1));
  const first = reader.next();
  expect((await rejected(reader.next())).message).toMatch(/busy/);
  expect((await first).local).toBe('r');
});

test('events that end early are no document', async () => {
  const events = [...new XmlReader('<library xmlns="urn:example:library"/>')];
  expect((await rejected(unmarshalStream(Library, events.slice(0, 1)))).code).toBe('TRUNCATED');
});

test('a document knows nothing of the prefixes or the numbering of the one before', () => {
  const pathIn = (xml) => thrown(() => parseTree(xml)).path;
  parseTree('<a xmlns="urn:a" xmlns:p="urn:p"><b/><b><p:c/></b></a>');
  expect(parseTree('<a><b/></a>').children[0].namespace).toBe('');
  expect(pathIn('<a><b><p:c/></b></a>')).toBe('/a/b');
  parseTree('<a><b/><b/></a>');
  expect(pathIn('<a><b/><b>&</b></a>')).toBe('/a/b[2]');
});
