import { once } from 'node:events';
import {
  appendFileSync,
  createReadStream,
  readFileSync,
  renameSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { positionOf, unmarshalEach, unmarshalStream, XmlAttribute, XmlElement, xs } from 'xmlbind';
import { fileSource, partitionFile, partitionSource } from 'xmlbind/node';
import { loadSchema } from 'xmlbind/schema';
import { folderWith } from '../support/files';

class Row {
  @XmlAttribute({ type: xs.int }) id;
  @XmlElement({ type: String }) name;
}

const at = folderWith();
const path = 'rows/row';
const upTo = (count, from = 0) => Array.from({ length: count }, (_, i) => from + i);
const rows = (count, from = 0) =>
  upTo(count, from)
    .map((id) => `<row id="${id}"><name>n</name></row>\n`)
    .join('');
const plain = (count) => `<rows>\n${rows(count)}</rows>\n`;
/** More than a guess looks at. */
const FAR = ' '.repeat(70_000);

let files = 0;
function cut(content, options = {}) {
  const file = at(`${files++}.xml`);
  writeFileSync(file, content);
  return partitionFile(file, { path, count: 4, ...options });
}

async function ids(sources, options = {}) {
  const found = [];
  for (const source of [sources].flat())
    for await (const { id } of unmarshalEach(Row, source, { path, ...options })) found.push(id);
  return found;
}

const job = (partitions, options) => ids(partitions.map(fileSource), options);
const failure = (promise) => promise.catch((error) => error);
const rangeOf = ({ file, start, end }) => readFileSync(file).subarray(start, end);

describe('cutting', () => {
  test.each([true, false])('with scan: %s the shares are even', async (scan) => {
    const partitions = await cut(plain(4000), { scan });
    const shares = await Promise.all(partitions.map((each) => job([each])));
    expect(shares.flat()).toEqual(upTo(4000));
    expect(shares.map(({ length }) => Math.round(length / 100))).toEqual([10, 10, 10, 10]);
  });

  test('a large file is scanned only if a guess would be risky', async () => {
    const wasScanned = async (content, options) =>
      (await cut(content, options)).map(({ checksums }) => 'all' in checksums)[3];
    const padded = rows(3000).replaceAll('\n', ' '.repeat(3000));
    expect(await wasScanned(`<rows>${padded}</rows>`)).toBe(false);
    expect(await wasScanned(`<a><rows>${padded}</rows></a>`, { path: 'a/rows/row' })).toBe(true);
    const nested = rows(3000).replaceAll('</row>', `${' '.repeat(3000)}<row/></row>`);
    expect(await wasScanned(`<rows>${nested}</rows>`)).toBe(true);
  });

  test('there are never more partitions than records', async () => {
    const partitions = await cut(plain(3), { count: 1e9 });
    expect(await Promise.all(partitions.map((each) => job([each])))).toEqual([[0], [1], [2]]);
  });

  test('a file with no records is one partition, which warns', async () => {
    const onWarning = jest.fn();
    expect(await job(await cut('<rows><other/></rows>'), { onWarning })).toEqual([]);
    expect(onWarning.mock.calls).toMatchObject([[{ code: 'PATH_NOT_MATCHED' }]]);
  });

  test.each([
    ['gzip', gzipSync(plain(50))],
    ['ISO-2022-JP', `<?xml version="1.0" encoding="ISO-2022-JP"?>${plain(50)}`],
  ])('%s is one partition', async (_name, content) => {
    const [only, ...others] = await cut(content);
    expect(others).toEqual([]);
    expect(await job([only])).toEqual(upTo(50));
    expect(await ids(partitionSource(only, rangeOf(only)))).toEqual(upTo(50));
  });

  test.each([
    ['', 'EMPTY_INPUT'],
    ['%PDF-1.7', 'NOT_XML'],
    [plain(40).slice(0, -20), 'TRUNCATED'],
    [plain(40) + plain(40), 'MALFORMED'],
    [plain(40).replace('"20"><name>', '"20"><a><name>'), 'MALFORMED'],
  ])('a broken file fails as it does whole (%#)', async (content, code) => {
    const { message } = await failure(ids(Buffer.from(content)));
    expect(await failure(job(await cut(content)))).toMatchObject({ code, message });
  });

  test('the encoding option is kept for reading', async () => {
    const content = Buffer.from(plain(9).replaceAll('>n<', '>é<'), 'latin1');
    expect(await job(await cut(content, { encoding: 'latin1' }))).toEqual(upTo(9));
    expect(await job(await cut(content), { encoding: 'latin1' })).toEqual(upTo(9));
  });

  test('a fragment is cut, and needs its option', async () => {
    const partitions = await cut(rows(4), { path: 'row' });
    expect(partitions).toHaveLength(4);
    expect(await job(partitions, { path: 'row', fragment: true })).toEqual(upTo(4));
    await expect(job(partitions, { path: 'row' })).rejects.toThrow(/fragment: true/);
  });

  test('no cut follows a second DOCTYPE', async () => {
    const document = (id) =>
      `<!DOCTYPE rows [<!ATTLIST row id CDATA "${id}">]><rows><row/><row/></rows>`;
    const partitions = await cut(document(1) + document(2), { count: 99 });
    expect(await job(partitions, { fragment: true })).toEqual([1, 1, 2, 2]);
  });

  test('wrong arguments are refused', async () => {
    for (const count of [0, 1.5, '2', undefined])
      await expect(cut(plain(1), { count })).rejects.toThrow(/^count must be a whole number/);
    await expect(cut(plain(1), { path: 'a//b' })).rejects.toThrow(/For any depth write/);
    await expect(partitionFile(pathToFileURL(at()), { path, count: 2 })).rejects.toThrow(/regular/);
  });
});

describe('a wrong guess', () => {
  const hidden = `${FAR}${FAR}${rows(2, 100)}${FAR}`;
  test.each([
    ['a comment', `<!--${hidden}-->`, /inside a comment/],
    ['CDATA', `<![CDATA[${hidden}]]>`, /inside a comment/],
    ['an instruction', `<?pi ${hidden}?>`, /inside a comment/],
    ['a record', `<row id="7">${hidden}</row>`, /inside a record/],
    ['another element', `<old>${hidden}</old>`, /other elements/],
  ])('in %s fails the job, and a scan avoids it', async (_name, trap, reason) => {
    const content = `<rows>\n${rows(2)}${trap}${rows(2, 2)}</rows>`;
    const guessed = await cut(content, { count: 2, scan: false });
    const error = await failure(job(guessed));
    expect(error).toMatchObject({ code: 'BAD_CUT', message: expect.stringMatching(reason) });
    expect(error.message).toMatch(/scan: true.*line 4,/);
    expect(await job(await cut(content))).toEqual(await ids(content));
  });

  test('is named as the cause of a fault that follows it', async () => {
    const content = `<rows>${rows(2)}<old>${hidden}</old></rows>`;
    const [, second] = await cut(content, { count: 2, scan: false });
    await expect(job([second])).rejects.toThrow(/is not at the start of a record/);
  });

  test.each(['k="2"', 'k="1" xmlns:p="urn:p"'])('under a parent with %s fails', async (second) => {
    const content = `<a><rows k="1">${rows(2)}</rows><rows ${second}>${hidden}</rows></a>`;
    const options = { path: 'a/rows/row' };
    const partitions = await cut(content, { ...options, count: 2, scan: false });
    await expect(job(partitions, options)).rejects.toThrow(/attributes or namespaces/);
  });
});

describe('headers', () => {
  async function namesIn(content, path, headerPath) {
    const partitions = await cut(content, { path, count: 99 });
    const options = { path, header: { type: Row, path: headerPath } };
    const found = [];
    for (const partition of partitions) {
      const records = unmarshalEach(Row, fileSource(partition), options);
      for await (const { id } of records) found.push(`${records.header.name}${id}`);
    }
    expect(partitions).toHaveLength(found.length);
    return found.join(' ');
  }
  const head = (name) => `<head><name>${name}</name></head>`;

  test('each partition has the header of its records', async () => {
    const groups = `<a><g>${head('x')}${rows(2)}</g><g>${head('y')}${rows(2, 2)}</g></a>`;
    expect(await namesIn(groups, 'a/g/row', 'a/g/head')).toBe('x0 x1 y2 y3');
    expect(await namesIn(`<a> <name>x</name> ${rows(3)}</a>`, 'a/row', 'a')).toBe('x0 x1 x2');
  });

  test('one among the records fails the job', async () => {
    const content = `<a>${head('x y')}${rows(1)}${head('xy')}${rows(2, 1)}</a>`;
    await expect(namesIn(content, 'a/row', 'a/head')).rejects.toThrow(/after a header that/);
  });
});

describe('places', () => {
  const content = plain(4000).replace('"3500"', '"x"').replace('"3900"', '"y"');
  const place = { line: 3502, column: 1, path: '/rows/row[3501]/@id' };

  test.each([true, false])('are those of the whole file with scan: %s', async (scan) => {
    const partitions = await cut(content, { scan });
    const seen = [];
    const error = await failure(
      (async () => {
        for await (const { id } of unmarshalEach(Row, fileSource(partitions[3]), { path }))
          seen.push(id);
      })(),
    );
    expect(error).toMatchObject(place);
    expect(seen).toEqual(upTo(3500 - seen[0], seen[0]));
    const { errors } = await failure(job(partitions, { collectErrors: true }));
    expect(errors).toMatchObject([place, { line: 3902 }]);
    const records = unmarshalEach(Row, fileSource(partitions[1]), { path, positions: true });
    const { value } = await records.next();
    await records.return();
    expect(positionOf(value).line).toBe(value.id + 2);
  });

  test('a stream has them after a scan, and otherwise counts from its first byte', async () => {
    const read = (partition, options) =>
      failure(ids(partitionSource(partition, rangeOf(partition)), options));
    expect(await read((await cut(content, { scan: true }))[3])).toMatchObject(place);
    const guessed = (await cut(content, { scan: false }))[3];
    const line = content.slice(guessed.start, content.indexOf('"x"')).split('\n').length;
    const relative = {
      code: 'INVALID_VALUE',
      path: '/rows/row/@id',
      reason: expect.stringContaining(`line ${line}, column 1 counted from byte ${guessed.start}`),
    };
    expect(await read(guessed)).toMatchObject({ ...relative, line: undefined });
    expect((await read(guessed, { collectErrors: true })).errors[0]).toMatchObject(relative);
    const onWarning = jest.fn();
    await read(guessed, { invalid: 'warn', onWarning });
    expect(onWarning.mock.calls[0]).toMatchObject([relative]);
    expect((await read(guessed, { positions: true })).message).toMatch(/scan: true/);
  });

  test('a line that the reason names says too where it is counted from', async () => {
    const read = async (text) => {
      const last = (await cut(text, { scan: false }))[3];
      return [last.start, await failure(ids(partitionSource(last, rangeOf(last))))];
    };
    const unclosed = plain(12_000).replace('"11990"><name>', '$&</b>');
    const [start, { message }] = await read(unclosed);
    const line = unclosed.slice(start, unclosed.indexOf('</b>')).split('\n').length;
    expect(message).toContain(`the tag of line ${line} counted from byte ${start}`);
    const [, ofRoot] = await read(`\n${plain(12_000).replace('</rows>', '</other>')}`);
    expect(ofRoot.message).toMatch(/the tag of line 2(?! counted)\b/);
  });

  test('maxBytes is a limit on the file', async () => {
    const options = { limits: { maxBytes: 100_000 } };
    const { message } = await failure(ids(plain(4000), options));
    expect((await failure(job(await cut(plain(4000)), options))).message).toBe(message);
  });
});

describe('misuse', () => {
  test('a changed file is refused', async () => {
    const grown = await cut(plain(40));
    appendFileSync(grown[0].file, ' ');
    await expect(job([grown[1]])).rejects.toThrow(/has changed since/);

    const edited = await cut(plain(4000));
    const { file, modified } = edited[0];
    writeFileSync(file, plain(4000).replace('"1500"', '"1501"'));
    utimesSync(file, 1, 1);
    await expect(job([edited[0]])).rejects.toMatchObject({ code: 'SOURCE_CHANGED' });
    utimesSync(file, 1, modified / 1000);
    await expect(job([edited[1]])).rejects.toMatchObject({ code: 'SOURCE_CHANGED' });
  });

  test('so is one that changes while it is read', async () => {
    const [first] = await cut(plain(40));
    const onProgress = () => appendFileSync(first.file, ' ');
    await expect(job([first], { onProgress })).rejects.toMatchObject({ code: 'SOURCE_CHANGED' });
  });

  test('and one that is replaced while it is read', async () => {
    const [first] = await cut(plain(40));
    const onProgress = () => {
      writeFileSync(`${first.file}.next`, plain(40));
      renameSync(`${first.file}.next`, first.file);
    };
    await expect(job([first], { onProgress })).rejects.toMatchObject({ code: 'SOURCE_CHANGED' });
  });

  test('another path, version or function is refused', async () => {
    const [, second] = await cut(plain(40));
    await expect(job([second], { path: '**/row' })).rejects.toThrow(/cut for the path "rows\/row"/);
    await expect(job([{ ...second, version: 2 }])).rejects.toThrow(/version "2"/);
    await expect(job([{ ...second, after: undefined }])).rejects.toThrow(/damaged/);
    await expect(job([{}])).rejects.toThrow(/Expected a partition/);
    const whole = unmarshalStream(Row, fileSource(second), { rootName: 'rows' });
    await expect(whole).rejects.toThrow(/to unmarshalEach/);
  });
});

describe('streams', () => {
  test('the answers to HTTP Range requests give the records', async () => {
    const partitions = await cut(plain(400));
    const server = createServer(({ url, headers }, response) => {
      const [start, end] = headers.range?.match(/\d+/g).map(Number) ?? [];
      response.statusCode = url === '/' ? (headers.range ? 206 : 200) : 404;
      createReadStream(partitions[0].file, { start, end }).pipe(response);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const url = `http://127.0.0.1:${server.address().port}`;
    try {
      const sources = [];
      for (const each of partitions) {
        const headers = { range: `bytes=${each.start}-${each.end - 1}` };
        sources.push(partitionSource(each, await fetch(url, { headers })));
      }
      expect(await ids(sources)).toEqual(upTo(400));
      await expect(ids(partitionSource(partitions[0], await fetch(url)))).rejects.toThrow(
        /ignores/,
      );
      await expect(ids(partitionSource(partitions[0], await fetch(`${url}/x`)))).rejects.toThrow(
        /404/,
      );
    } finally {
      server.closeAllConnections();
      server.close();
    }
  });

  test('an answer from a file of another size is refused', async () => {
    const [first] = await cut(plain(40));
    const read = (size) => {
      const headers = { 'content-range': `bytes 0-${first.end - 1}/${size}` };
      return ids(partitionSource(first, new Response(rangeOf(first), { status: 206, headers })));
    };
    for (const size of [first.size, '*']) expect(await read(size)).toEqual(await job([first]));
    await expect(read(first.size + 1)).rejects.toMatchObject({ code: 'SOURCE_CHANGED' });
  });

  test('one that is short, long, shifted or text is refused', async () => {
    const content = Buffer.from(plain(4000));
    const [, second] = await cut(content, { scan: false });
    const { start, end } = second;
    const read = (range) => failure(ids(partitionSource(second, range)));
    const lastRecord = content.lastIndexOf('<row', end - 1);
    expect((await read(content.subarray(start, lastRecord))).code).toBe('TRUNCATED');
    expect((await read([content.subarray(start, end + 1)])).message).toMatch(/too long/);
    expect((await read(content.subarray(start + 1, end + 1))).message).toMatch(/other bytes/);
    expect((await read(content.toString('utf8', start, end))).message).toMatch(/must be bytes/);
  });

  test('it is closed when the loop is left, or never starts', async () => {
    const [first] = await cut(plain(40_000));
    for (const starts of [true, false]) {
      const stream = createReadStream(first.file, { end: first.end - 1 });
      const records = unmarshalEach(Row, partitionSource(first, stream), { path });
      if (starts) await records.next();
      await records.return();
      expect(stream.destroyed).toBe(true);
    }
  });
});

describe('with a schema', () => {
  writeFileSync(
    at('rows.xsd'),
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
      <xs:element name="rows">
        <xs:complexType><xs:sequence>
          <xs:element name="a" type="Row" minOccurs="4" maxOccurs="unbounded"/>
          <xs:element name="b" type="Row"/>
          <xs:element name="c" type="Row" maxOccurs="unbounded"/>
        </xs:sequence><xs:assert test="count(a) gt count(c)"/></xs:complexType>
        <xs:key name="id"><xs:selector xpath="*"/><xs:field xpath="@id"/></xs:key>
        <xs:keyref name="to" refer="id"><xs:selector xpath="*"/><xs:field xpath="@to"/></xs:keyref>
      </xs:element>
      <xs:complexType name="Row">
        <xs:attribute name="id" type="xs:int"/><xs:attribute name="to" type="xs:int"/>
        <xs:attribute name="label" type="xs:ID"/><xs:attribute name="see" type="xs:IDREF"/>
      </xs:complexType>
    </xs:schema>`,
  );
  const valid = `<rows><a id="1" label="x"/><a id="2"/><a id="3"/><a id="4"/><b id="5"/><c id="6"/><c id="7" to="1" see="x"/></rows>`;

  async function validated(content, count) {
    const context = await loadSchema(at('rows.xsd'));
    const found = [];
    for (const partition of await cut(content, { path: 'rows/*', count }))
      for await (const { id } of context.unmarshalEach(fileSource(partition), { path: 'rows/*' }))
        found.push(id);
    return found;
  }

  test('order, number, references and assertions that span partitions give no false errors', async () => {
    expect(await validated(valid, 99)).toEqual(upTo(7, 1));
  });

  test('each record is checked, and so are the keys within a partition', async () => {
    await expect(validated(valid.replace('"6"', '"6" z="1"'), 99)).rejects.toThrow(/attribute z/);
    await expect(validated(valid.replace('<c', '<d'), 99)).rejects.toThrow(/not allowed here/);
    await expect(validated(valid.replace('"6"', '"7"'), 2)).rejects.toThrow(/used twice/);
    await expect(validated(valid.replace('to="1"', 'to="9"'), 1)).rejects.toThrow(/matches no key/);
  });
});
