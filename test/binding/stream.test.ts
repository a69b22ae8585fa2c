import { PassThrough, Readable } from 'node:stream';
import { unmarshal, unmarshalEach, unmarshalStream, XmlElement } from 'xmlbind';
import { bytes, chunked, collect, endless, rejected, thrown, warnings } from '../support/helpers';
import { Book, book, Library, library } from '../support/library';

const xml = library(book('Zürich 😀') + book('B'));
const OPEN = '<library xmlns="urn:example:library">';
const path = 'library/book';

test.each([
  ['a string', () => xml],
  ['bytes', () => bytes(xml)],
  ['an ArrayBuffer', () => bytes(xml).buffer],
  ['a Node stream', () => Readable.from(chunked(Buffer.from(xml), 3))],
  ['a web stream', () => new Blob([xml]).stream()],
  ['strings that cut a surrogate pair', () => chunked(xml, 1)],
  ['an array of chunks', () => [xml.slice(0, 9), xml.slice(9)]],
  ['a Response', () => new Response(xml)],
  ['a Request', () => new Request('http://localhost/', { method: 'POST', body: xml })],
  ['a Blob', () => new Blob([xml])],
])('reads from %s', async (_, source) => {
  const expected = unmarshal(Library, xml);
  expect(await unmarshalStream(Library, source())).toEqual(expected);
  expect(await collect(unmarshalEach(Book, source(), { path }))).toEqual(expected.books);
});

test('what is no source is refused by name', async () => {
  expect((await rejected(unmarshalStream(Library, Promise.resolve(xml)))).message).toMatch(
    /Await it/,
  );
  expect((await rejected(unmarshalStream(Library, [1]))).code).toBe('INVALID_ARGUMENT');
  expect(thrown(() => unmarshal(Library, new Blob([xml]))).message).toMatch(/unmarshalStream/);
  const used = new Response(xml);
  await used.text();
  expect((await rejected(unmarshalStream(Library, used))).message).toMatch(/already read/);
});

test("the source's own error keeps its identity, after the records before it", async () => {
  const failure = new Error('connection reset');
  async function* source() {
    yield OPEN + book('A');
    throw failure;
  }
  const titles = [];
  const reading = (async () => {
    for await (const { title } of unmarshalEach(Book, source(), { path })) titles.push(title);
  })();
  expect(await rejected(reading)).toBe(failure);
  expect(titles).toEqual(['A']);
});

test.each([
  ['a bad value', bytes(book('C', '<pages>x</pages>')), 'INVALID_VALUE'],
  ['bad syntax', bytes('<book></bok>'), 'MALFORMED'],
  ['bad bytes', Uint8Array.of(0xff, 0x3c), 'BAD_ENCODING'],
])('every record before %s in the same chunk is delivered first', async (_, fault, code) => {
  const records = unmarshalEach(Book, Buffer.concat([bytes(OPEN + book('A') + book('B')), fault]), {
    path,
  });
  expect((await records.next()).value.title).toBe('A');
  expect((await records.next()).value.title).toBe('B');
  expect((await rejected(records.next())).code).toBe(code);
});

test('a slow consumer slows the source, and break releases it', async () => {
  const [source, state] = endless(OPEN, book('T'));
  let taken = 0;
  for await (const record of unmarshalEach(Book, source, { path })) {
    await new Promise((resolve) => setImmediate(resolve));
    expect(record.title).toBe('T');
    if (++taken === 5) break;
  }
  expect(state).toEqual({ pulled: 5, closed: true });
});

test('an error releases Node streams and web streams', async () => {
  const node = new PassThrough();
  node.write('<wrong>');
  await rejected(unmarshalStream(Library, node));
  expect(node.destroyed).toBe(true);

  const cancel = jest.fn();
  const web = new ReadableStream({ start: (c) => c.enqueue(bytes('<wrong>')), cancel });
  await rejected(unmarshalStream(Library, web));
  expect(cancel).toHaveBeenCalled();
  expect(web.locked).toBe(false);
});

test('a source is released though no record was ever asked for, or the path is wrong', async () => {
  const [unused, misused] = [new PassThrough(), new PassThrough()];
  await unmarshalEach(Book, unused, { path }).return();
  expect(thrown(() => unmarshalEach(Book, misused, { path: 'l:library' })).message).toMatch(
    /Prefixes/,
  );
  expect([unused.destroyed, misused.destroyed]).toEqual([true, true]);
});

test('a signal stops the wait for a source that has stalled', async () => {
  const source = new PassThrough();
  source.write(OPEN);
  const controller = new AbortController();
  const reason = new Error('enough');
  const reading = unmarshalStream(Library, source, {
    signal: controller.signal,
    onProgress: () => setImmediate(() => controller.abort(reason)),
  });
  expect(await rejected(reading)).toBe(reason);
  expect(source.destroyed).toBe(true);
});

test('progress counts bytes against the size', async () => {
  const large = new Blob([library(book('T').repeat(5000))]);
  const seen = [];
  await unmarshalStream(Library, large, { onProgress: (progress) => seen.push(progress) });
  expect(seen.length).toBeGreaterThan(1);
  expect(seen.at(-1)).toEqual({ bytesRead: large.size, totalBytes: large.size });
});

describe('paths', () => {
  const nested = `<a xmlns:x="http://x/y"><b>${book('1')}<c>${book('2')}</c></b>${book('3')}<x:book><x:title>4</x:title></x:book></a>`;

  test.each([
    ['a/book', '34'],
    ['/a/{}book', '3'],
    ['a/{http://x/y}book', '4'],
    ['a/*/book', '1'],
    ['**/book', '1234'],
    ['a/b/**/book', '12'],
  ])('%s', async (path, expected) => {
    const records = await collect(unmarshalEach(Book, nested, { path }));
    expect(records.map(({ title }) => title).join('')).toBe(expected);
  });

  test('one that matches nothing warns with the names that were there', async () => {
    const [options, seen] = warnings({ path: 'library/books' });
    expect(await collect(unmarshalEach(Book, xml, options))).toEqual([]);
    expect(seen).toMatchObject([
      {
        code: 'PATH_NOT_MATCHED',
        message: expect.stringContaining('library/{urn:example:library}book'),
      },
    ]);
  });

  test('a fragment has records at the top', async () => {
    expect(
      await collect(unmarshalEach(Book, book('1') + book('2'), { path: 'book', fragment: true })),
    ).toHaveLength(2);
  });
});

test('each record comes with its own ancestors and the header before it', async () => {
  class Head {
    @XmlElement() by?: string;
  }
  const batch = (n) => `<batch n="${n}"><head><by>H${n}</by></head>${book(`T${n}`)}</batch>`;
  const records = unmarshalEach(Book, `<export v="1">${batch(1)}${batch(2)}</export>`, {
    path: 'export/batch/book',
    header: { type: Head, path: 'export/batch/head' },
  });
  const seen = [];
  for await (const { title } of records) {
    const [root, parent] = records.ancestors;
    seen.push([title, root.attributes.v, parent.local, parent.attributes.n, records.header.by]);
  }
  expect(seen).toEqual([
    ['T1', '1', 'batch', '1', 'H1'],
    ['T2', '1', 'batch', '2', 'H2'],
  ]);
});

test('a header around the records holds what came before them, and not the records', async () => {
  const source = library(`<name>City</name>${book('A')}${book('B')}`, ' city="Leeds"');
  const records = unmarshalEach(Book, source, { path, header: { type: Library, path: 'library' } });
  expect(await collect(records)).toHaveLength(2);
  expect(records.header).toEqual({ city: 'Leeds', name: 'City', books: [] });
});

test('with collectErrors the good records come, and the faults at the end', async () => {
  const records = unmarshalEach(Book, library(`${book('A')}<book/>${book('C')}`), {
    path,
    collectErrors: true,
  });
  expect([(await records.next()).value.title, (await records.next()).value.title]).toEqual([
    'A',
    'C',
  ]);
  expect((await rejected(records.next())).errors).toMatchObject([{ path: '/library/book[2]' }]);
});
