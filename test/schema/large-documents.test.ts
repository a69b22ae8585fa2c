import { XmlContext, XmlLimitError } from 'xmlbind';
import { inferClasses } from 'xmlbind/schema';
import { CacheRoom } from '../../src/schema/validate/cache-room';
import { PackedKeys } from '../../src/schema/validate/packed-keys';
import { collect, rejected, thrown, warnings } from '../support/helpers';
import { load, root } from '../support/xsd';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');

function faultsOf(context, xml, options = {}) {
  const [all, seen] = warnings({ invalid: 'warn', ...options });
  context.unmarshal(xml, all);
  return seen;
}

const keyed = (keys, references = keys) => `
  <xs:element name="r"><xs:complexType><xs:choice minOccurs="0" maxOccurs="unbounded">
    <xs:element ref="r"/>
    <xs:element name="i"><xs:complexType>
      <xs:attribute name="k"/><xs:attribute name="to"/>
      <xs:attribute name="id" type="xs:ID"/><xs:attribute name="ref" type="xs:IDREF"/>
    </xs:complexType></xs:element>
  </xs:choice></xs:complexType>
    <xs:unique name="keys"><xs:selector xpath="${keys}"/><xs:field xpath="@k"/></xs:unique>
    <xs:keyref name="links" refer="keys"><xs:selector xpath="${references}"/><xs:field xpath="@to"/></xs:keyref>
  </xs:element>`;

describe('packed keys', () => {
  test('give back every key and note, in any characters', () => {
    const table = new PackedKeys(() => undefined);
    const entries = Array.from({ length: 5000 }, (_, i): [string, string] => [
      `${i}\0ÿ\uFFFF😀${'x'.repeat(i === 7 ? 40_000 : i % 9)}`,
      i % 2 ? '' : `é${i}`,
    ]);
    for (const [key, note] of entries) table.add(key, note);
    expect([...table.entries()]).toEqual(entries);
    expect(entries.map(([key]) => table.get(key))).toEqual(entries.map(([, note]) => note));
    expect(table.get('7\0ÿ')).toBeUndefined();
  });

  test('tell keys apart that hash alike', () => {
    const table = Object.assign(new PackedKeys(() => undefined), {
      hashOf: () => 2,
    }) as never as PackedKeys;
    for (let i = 0; i < 300; i++) table.add(`k${i}`, `n${i}`);
    expect(['k0', 'k299', 'k300', 'k'].map((key) => table.get(key))).toEqual([
      'n0',
      'n299',
      undefined,
      undefined,
    ]);
  });
});

describe('keys that no longer fit on the heap', () => {
  // So long a key is packed at once, and so is all that comes after it in its table.
  const long = 'k'.repeat(17_000);
  let context;
  beforeAll(async () => (context = await load(keyed('i'))));

  test('are reported as others are', () => {
    const body =
      '\n<i k="a" id="a" to="b" ref="b"/>\n<i k="a" id="a" to="c" ref="c"/>\n<i k="b" id="b"/>';
    const plain = faultsOf(context, `<r><i/><i/>${body}</r>`);
    expect(plain.map(({ message }) => message)).toEqual([
      'The ID "a" is used twice (line 3, column 1, at /r/i[4]/@id)',
      'The unique keys: "a" is used twice, first on line 2 (line 3, column 1, at /r/i[4])',
      'The keyref links: "c" matches no key of keys (line 3, column 1, at /r/i[4])',
      'Nothing has the ID "c" (line 3, column 1, at /r/i[4]/@ref)',
    ]);
    const head = `<i to="${long}" ref="${long}"/><i k="${long}" id="${long}"/>`;
    expect(faultsOf(context, `<r>${head}${body}</r>`)).toEqual(plain);
  });

  test('are reported as others are in writing', () => {
    const reported = (key) => {
      const xml = `<r><i to="${key}"/><i k="${key}"/><i k="a" to="c"/><i k="a"/></r>`;
      const [options, seen] = warnings();
      context.marshal(context.unmarshal(xml, { invalid: 'ignore' }), options);
      return seen;
    };
    expect(reported('k').map(({ code }) => code)).toEqual(['DUPLICATE_KEY', 'DANGLING_REFERENCE']);
    expect(reported(long)).toEqual(reported('k'));
  });

  test('are bounded by maxKeyMemory, which counts only what is still needed', async () => {
    const limits = { maxKeyMemory: 20_000 };
    const items = (count) => times(count, (i) => `<i k="${i}"/>`);
    const error = await rejected(
      collect(context.unmarshalEach(`<r>${items(1000)}</r>`, { path: 'r/i', limits })),
    );
    expect(error).toBeInstanceOf(XmlLimitError);
    expect(error.message).toContain('limits.maxKeyMemory');
    const value = context.unmarshal(`<r>${items(1000)}</r>`);
    expect(thrown(() => new XmlContext([context], { limits }).marshal(value)).message).toContain(
      'limits.maxKeyMemory',
    );
    expect(faultsOf(context, `<r>${`<r>${items(100)}</r>`.repeat(50)}</r>`, { limits })).toEqual(
      [],
    );
  });
});

describe('constraints of a recursive element', () => {
  /** Ten levels of `r`, each of which starts with what `at` gives for it. */
  const nested = (at) => times(10, (level) => `<r>${at[level] ?? ''}`) + '</r>'.repeat(10);
  const codes = (context, xml) => [...new Set(faultsOf(context, xml).map(({ code }) => code))];

  test('hold between any two levels', async () => {
    const context = await load(keyed('.//i'));
    for (let a = 0; a < 10; a++) {
      for (let b = 0; b < 10; b++) {
        if (a === b) continue;
        expect(codes(context, nested({ [a]: '<i k="1"/>', [b]: '<i k="1"/>' }))).toEqual([
          'DUPLICATE_KEY',
        ]);
        // A reference must find its key within the innermost element that has the constraint.
        expect(codes(context, nested({ [a]: '<i k="1"/>', [b]: '<i to="1"/>' }))).toEqual(
          a > b ? [] : ['DANGLING_REFERENCE'],
        );
      }
    }
  });

  test('hold for a selector that only a middle level meets', async () => {
    const context = await load(keyed('i|r/r/r/i'));
    expect(codes(context, nested({ 4: '<i k="1"/>', 7: '<i k="1"/>' }))).toEqual(['DUPLICATE_KEY']);
    expect(codes(context, nested({ 4: '<i k="1"/>', 8: '<i k="1"/>' }))).toEqual([]);
  });

  test('do not keep a key once for each level', async () => {
    const xml = '<r>'.repeat(500) + times(100, (i) => `<i k="${i}"/>`) + '</r>'.repeat(500);
    expect(faultsOf(await load(keyed('.//i')), xml, { limits: { maxKeyMemory: 50_000 } })).toEqual(
      [],
    );
  });
});

test('a large xs:all is checked alike when its states are no longer cached', async () => {
  const element = (i) => `<xs:element name="e${i}" type="xs:int" minOccurs="${+(i === 50)}"/>`;
  const context = await load(root(`<xs:all>${times(100, element)}</xs:all>`));
  const from = (start, count = 100) =>
    times(count, (i) => `<e${(start + i) % 100}>1</e${(start + i) % 100}>`);
  for (let start = 0; start < 40; start++)
    expect(faultsOf(context, `<r>${from(start)}</r>`)).toEqual([]);
  expect(faultsOf(context, `<r>${from(51, 99)}</r>`)[0].reason).toBe(
    '<r> ends too soon: expected e50',
  );
  expect(faultsOf(context, `<r>${from(60, 101)}</r>`)[0].reason).toBe(
    '<e60> is not allowed here: expected the end of the element',
  );
});

test('caches that together grow too large are emptied, and small ones are left alone', () => {
  const forgotten = new Set();
  const rooms = Array.from({ length: 10 }, (_, i) => new CacheRoom(() => forgotten.add(i)));
  expect(rooms[0].take(1000)).toBe(true);
  expect(rooms[1].take(100 * 2 ** 20)).toBe(false);
  for (const room of rooms.slice(1)) room.take(5 * 2 ** 20);
  expect(forgotten.has(1)).toBe(true);
  expect(forgotten.has(0)).toBe(false);
});

test('infer counts fields, and not how often they come', async () => {
  const infer = (content) =>
    inferClasses([`<r>${content}</r>`], { limits: { maxInferredFields: 3 } });
  expect(await infer('<a b="1"/>'.repeat(100))).toContain('class R');
  expect((await rejected(infer('<a b="1" c="1"/>'))).message).toContain('limits.maxInferredFields');
});

test('infer finds the names that interleave among very many', async () => {
  const many = times(200, (i) => `<k${i}>1</k${i}>`);
  const code = await inferClasses([`<r>${many}<a>x</a><b>true</b><a>y</a><z>1</z></r>`]);
  expect(code).toMatch(/k199\?: number;\s+@XmlChoice\(\[\{ a: .*b: [^]*aOrB[^]*z\?: number/);
});
