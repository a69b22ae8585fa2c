import {
  parseSax,
  parseSaxStream,
  pipeline,
  splitRecords,
  stages,
  unmarshal,
  unmarshalStream,
  XmlReader,
  XmlWriter,
} from 'xmlbind';
import { chunked, collect, endless, rejected } from '../support/helpers';
import { Book, book, Library } from '../support/library';

function written(events) {
  const writer = new XmlWriter({ declaration: false });
  for (const event of events) writer.write(event);
  return writer.end();
}

test('stages compose, and can be used again', () => {
  const lines = [];
  const stage = stages.compose(
    stages.filter((event) => event.type !== 'comment' && event.local !== 'secret'),
    stages.renameNamespaces({ 'urn:old': 'urn:new', 'urn:gone': '' }),
    stages.log((line) => lines.push(line)),
  );
  const xml =
    '<o:r xmlns:o="urn:old" xmlns:g="urn:gone" o:k="1"><!--c--><secret><secret/>x</secret><g:a/></o:r>';
  for (let i = 0; i < 2; i++) {
    expect(written(pipeline(new XmlReader(xml), stage))).toBe(
      '<o:r xmlns:o="urn:new" o:k="1"><a/></o:r>',
    );
  }
  expect(lines.slice(0, 2)).toEqual(['1:1 startElement {urn:new}r', '1:86 startElement a']);
});

test('a pipeline feeds unmarshalStream, with the places of the source', async () => {
  const read = (content) =>
    unmarshalStream(
      Library,
      pipeline(
        XmlReader.stream(chunked(`<library>${content}</library>`, 5)),
        stages.renameNamespaces({ '': 'urn:example:library' }),
      ),
    );
  expect((await read(book('T'))).books[0].title).toBe('T');
  expect(await rejected(read('\n<book/>'))).toMatchObject({ line: 2, path: '/library/book[1]' });
});

test('a SAX handler gets prefix mappings and a locator', async () => {
  const xml = '<?p d?><a xmlns:x="urn:x">\n<x:b k="v">t<![CDATA[c]]></x:b></a>';
  for (const run of [parseSax, (text, handler) => parseSaxStream(chunked(text, 2), handler)]) {
    const calls = [];
    let locator;
    const note =
      (name) =>
      (...args) =>
        calls.push([name, ...args].join(' ').trim());
    await run(xml, {
      setDocumentLocator: (given) => (locator = given),
      startElement: (uri, local, qname, attributes) =>
        note('start')(uri, local, qname, attributes[0]?.value, locator.line, locator.path),
      ...Object.fromEntries(
        'startDocument endDocument startPrefixMapping endPrefixMapping endElement characters startCDATA endCDATA processingInstruction'
          .split(' ')
          .map((name) => [name, note(name)]),
      ),
    });
    expect(calls).toEqual([
      'startDocument',
      'processingInstruction p d',
      'startPrefixMapping x urn:x',
      'start  a a  1 /a',
      'characters',
      'start urn:x b x:b v 2 /a/x:b',
      'characters t',
      'startCDATA',
      'characters c',
      'endCDATA',
      'endElement urn:x b x:b',
      'endElement  a a',
      'endPrefixMapping x',
      'endDocument',
    ]);
  }
});

test('the splitter gives standalone documents, and loses nothing around them', async () => {
  const open = '<l:r xmlns:l="urn:l" xmlns="urn:b" v="1">';
  const xml = `<!DOCTYPE r [<!ENTITY e "E">]>${open}<by>me</by>${book('&e;')}\n${book('2')}<!--mid-->${book('3')}<sum/></l:r>`;
  const parts = await collect(splitRecords(chunked(xml, 4), { path: 'r/book' }));
  const record = (title) => [
    'record',
    `<book xmlns:l="urn:l" xmlns="urn:b"><title>${title}</title></book>`,
  ];
  expect(parts.map(({ type, xml }) => [type, xml])).toEqual([
    ['header', `${open}<by>me</by></l:r>`],
    record('E'),
    record('2'),
    ['header', `${open}<!--mid--></l:r>`],
    record('3'),
    ['trailer', `${open}<sum/></l:r>`],
  ]);
  expect(unmarshal(Book, structuredClone(parts[2]).xml, { rootName: '{urn:b}book' }).title).toBe(
    '2',
  );
});

test('the splitter pulls', async () => {
  const [source, state] = endless('<r>', '<a/>');
  for await (const { type } of splitRecords(source, { path: 'r/a' })) if (type === 'record') break;
  expect(state).toEqual({ pulled: 1, closed: true });
});
