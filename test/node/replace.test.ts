import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { readFile } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { marshal, XmlElement, XmlRoot } from 'xmlbind';
import { marshalFile } from 'xmlbind/node';
import { folderWith } from '../support/files';
import { make, rejected } from '../support/helpers';
import { CLI, node } from '../support/run';

@XmlRoot('list')
class List {
  @XmlElement('item', { type: [String] }) items: unknown = ['a'];
}

const input = folderWith({
  'good.xml': marshal(new List()),
  'bad.xml': '<list><item>a</item><other/></list>',
  's.xsd':
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="list"><complexType><sequence><element name="item" type="string"/></sequence></complexType></element></schema>',
});
const convert = (name, out, options) =>
  node([CLI, 'convert', input(name), '-s', input('s.xsd'), '--to', 'xml', '--out', out], options);

/** Each tells whether it has written. */
const WRITERS = {
  marshalFile: (path, good = true) =>
    marshalFile(make(List, { items: good ? ['a'] : ['a', 1] }), path).then(
      () => true,
      () => false,
    ),
  '--out': (path, good = true) => convert(good ? 'good.xml' : 'bad.xml', path).status === 0,
};

const NEW = expect.stringContaining('<item>a</item>');
const text = (path) => fs.readFileSync(path, 'utf8');
const onUnix = process.platform === 'win32' ? describe.skip : describe;
const asRoot = process.getuid?.() === 0 ? test : test.skip;

onUnix.each(Object.keys(WRITERS))('%s', (name) => {
  const write = WRITERS[name];

  test.each([true, false])('follows a chain of links; its end exists: %s', async (exists) => {
    const at = folderWith({ 'deep/er/keep': '', ...(exists && { 'deep/real': 'old' }) });
    fs.symlinkSync('deep/er', at('folder'));
    // `..` leaves the folder that the link leads to, and not the link.
    fs.symlinkSync('folder/../real', at('second'));
    fs.symlinkSync(at('second'), at('first'));
    expect(await write(at('first'))).toBe(true);
    expect([fs.readlinkSync(at('first')), fs.readlinkSync(at('second'))]).toEqual([
      at('second'),
      'folder/../real',
    ]);
    expect([text(at('deep/real')), fs.readdirSync(at('deep')).sort()]).toEqual([
      NEW,
      ['er', 'real'],
    ]);
  });

  test('leaves a link that goes round, or into no folder', async () => {
    const at = folderWith();
    fs.symlinkSync('round', at('round'));
    fs.symlinkSync('none/file', at('astray'));
    expect([await write(at('round')), await write(at('astray'))]).toEqual([false, false]);
    expect(
      fs
        .readdirSync(at())
        .map((each) => fs.readlinkSync(at(each)))
        .sort(),
    ).toEqual(['none/file', 'round']);
  });

  test('keeps hard links together, and whole after a failure', async () => {
    const at = folderWith({ one: 'old'.repeat(100) });
    fs.linkSync(at('one'), at('two'));
    expect([await write(at('one'), false), text(at('two'))]).toEqual([false, 'old'.repeat(100)]);
    expect([await write(at('one')), text(at('two'))]).toEqual([true, NEW]);
    expect([text(at('one')).includes('old'), fs.readdirSync(at()).sort()]).toEqual([
      false,
      ['one', 'two'],
    ]);
  });

  test('keeps the mode, and gives a new file the usual one', async () => {
    const at = folderWith({ old: '', usual: '' });
    fs.chmodSync(at('old'), 0o666);
    await write(at('old'));
    await write(at('new'));
    const mode = (each) => fs.statSync(at(each)).mode & 0o7777;
    expect([mode('old'), mode('new')]).toEqual([0o666, mode('usual')]);
  });

  asRoot('keeps the owner and the group', async () => {
    const at = folderWith({ old: '' });
    fs.chownSync(at('old'), 1234, 5678);
    fs.chmodSync(at('old'), 0o2750);
    await write(at('old'));
    const { uid, gid, mode } = fs.statSync(at('old'));
    expect([uid, gid, mode & 0o7777, text(at('old'))]).toEqual([1234, 5678, 0o2750, NEW]);
  });
});

onUnix('special files', () => {
  test('a named pipe is written to, and stays', async () => {
    const at = folderWith();
    execFileSync('mkfifo', [at('pipe')]);
    const [got] = await Promise.all([
      readFile(at('pipe'), 'utf8'),
      marshalFile(new List(), at('pipe')),
    ]);
    expect([got, fs.statSync(at('pipe')).isFIFO()]).toEqual([NEW, true]);
  });

  test('a file that is open as a descriptor is added to', async () => {
    const at = folderWith({ log: 'old' });
    const descriptor = fs.openSync(at('log'), 'a');
    await marshalFile(new List(), `/dev/fd/${descriptor}`);
    fs.writeSync(descriptor, 'end');
    fs.closeSync(descriptor);
    expect(text(at('log'))).toBe(`old${marshal(new List())}end`);
  });
});

test('a file whose owner cannot be given away is written in place', async () => {
  const at = folderWith({ old: 'old' });
  const before = fs.statSync(at('old')).ino;
  const handle = await fs.promises.open(at('old'));
  await handle.close();
  const refusal = Object.assign(new Error('Not permitted'), { code: 'EPERM' });
  const chmod = jest.spyOn(Object.getPrototypeOf(handle), 'chmod').mockRejectedValue(refusal);
  await marshalFile(new List(), at('old')).finally(() => chmod.mockRestore());
  expect([text(at('old')), fs.statSync(at('old')).ino, fs.readdirSync(at())]).toEqual([
    NEW,
    before,
    ['old'],
  ]);
});

describe('gzip', () => {
  test('takes a lazy list no faster than the file grows', async () => {
    const at = folderWith();
    let lead = 0;
    function* items() {
      for (let size = 0; size < 12e6; size += 30_000) {
        const written = fs.readdirSync(at()).map((each) => fs.statSync(at(each)).size)[0] ?? 0;
        lead = Math.max(lead, size - written);
        yield randomBytes(30_000).toString('base64');
      }
    }
    await marshalFile(make(List, { items: items() }), at('list.gz'));
    expect(lead).toBeLessThan(2e6);
    expect(
      gunzipSync(fs.readFileSync(at('list.gz')))
        .toString()
        .split('<item>'),
    ).toHaveLength(401);
  });

  test("keeps a list's own error, and leaves nothing", async () => {
    const at = folderWith();
    const error = new Error('The query failed');
    async function* items() {
      yield 'a'.repeat(1e5);
      throw error;
    }
    expect(await rejected(marshalFile(make(List, { items: items() }), at('list.gz')))).toBe(error);
    expect(fs.readdirSync(at())).toEqual([]);
  });
});
