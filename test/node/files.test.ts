import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { marshal, unmarshal, unmarshalEach } from 'xmlbind';
import { fileSource, marshalFile, unmarshalFile } from 'xmlbind/node';
import { folderWith } from '../support/files';
import { collect, rejected } from '../support/helpers';
import { Book, book, Library, library } from '../support/library';

const xml = library(book('é').repeat(5000));
const value = unmarshal(Library, xml);

test('reads a file, gzipped or not whatever its name, with progress', async () => {
  const at = folderWith({ plain: xml, packed: gzipSync(xml), empty: '' });
  let progress;
  expect(await unmarshalFile(Library, at('plain'), { onProgress: (p) => (progress = p) })).toEqual(
    value,
  );
  expect(progress).toEqual({
    bytesRead: Buffer.byteLength(xml),
    totalBytes: Buffer.byteLength(xml),
  });
  expect(await unmarshalFile(Library, pathToFileURL(at('packed')))).toEqual(value);
  expect(
    await collect(unmarshalEach(Book, fileSource(at('packed')), { path: '*/book' })),
  ).toHaveLength(5000);
  expect((await rejected(unmarshalFile(Library, at('empty')))).code).toBe('EMPTY_INPUT');
  expect((await rejected(unmarshalFile(Library, at('missing')))).code).toBe('ENOENT');
});

test('gzip that is cut off says so, and maxBytes counts what is inflated', async () => {
  const at = folderWith({
    cut: gzipSync(xml).subarray(0, -20),
    bomb: gzipSync(library(' '.repeat(20e6))),
  });
  expect((await rejected(unmarshalFile(Library, at('cut')))).code).toBe('TRUNCATED');
  expect(
    (await rejected(unmarshalFile(Library, at('bomb'), { limits: { maxBytes: 1e6 } }))).message,
  ).toMatch(/maxBytes/);
});

test('writes a file, through a link and with its mode, and gzips by the name', async () => {
  const at = folderWith({ real: 'old' });
  chmodSync(at('real'), 0o640);
  symlinkSync(at('real'), at('link'));
  await marshalFile(value, at('link'));
  await marshalFile(value, at('new.xml.gz'));
  expect([
    readFileSync(at('real'), 'utf8'),
    gunzipSync(readFileSync(at('new.xml.gz'))).toString(),
  ]).toEqual([marshal(value), marshal(value)]);
  expect([lstatSync(at('link')).isSymbolicLink(), statSync(at('real')).mode & 0o777]).toEqual([
    true,
    0o640,
  ]);
});

test('a failure leaves the old file whole, and nothing beside it', async () => {
  const at = folderWith({ 'a.xml': 'old' });
  const error = await rejected(
    marshalFile({ books: [...value.books, {}] }, at('a.xml'), { type: Library }),
  );
  expect(error.path).toBe('/library/book[5001]/title');
  expect([readFileSync(at('a.xml'), 'utf8'), readdirSync(at())]).toEqual(['old', ['a.xml']]);
});
