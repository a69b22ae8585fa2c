import { join } from 'node:path';
import fc from 'fast-check';
import { build } from 'xmlbind';
import { fromPlain, toPlain } from 'xmlbind/json';
import { generateClasses } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../../support/compile';
import { folderWith } from '../../support/files';
import { XSI } from '../../support/helpers';
import { load, root, xsd } from '../../support/xsd';
import { derived, element, sequence, type } from './ways';

const SETTINGS = {
  seed: Number(process.env.FUZZ_SEED ?? 11),
  numRuns: Number(process.env.FUZZ_RUNS ?? 40),
};

const occurs = fc.constantFrom([1, 1], [0, 1], [0, Infinity], [1, 2]);
/** A part is an element, or with the name `*` a wildcard. */
const parts = (names) =>
  fc
    .tuple(fc.shuffledSubarray(names), occurs, occurs, occurs)
    .map(([chosen, ...counts]) =>
      chosen.map((name, i) => ({ name, min: counts[i][0], max: counts[i][1] })),
    );
const mode = fc.constantFrom(undefined, 'suffix', 'interleave');

/** A type `B` and its extension `D`, with at most one wildcard between them, so that they are deterministic. */
const families = fc
  .record({
    kind: fc.constantFrom('sequence', 'all'),
    base: parts(['a', 'b', '*']),
    added: parts(['c', 'd', '*']),
    modes: fc.tuple(mode, mode),
    process: fc.constantFrom('lax', 'skip'),
    mixed: fc.constantFrom(false, false, true),
  })
  .filter(
    ({ base, added, modes }) =>
      [...base, ...added].filter(({ name }) => name === '*').length < 2 &&
      modes.join() !== 'interleave,suffix',
  );

function schemaOf({ kind, base, added, modes, process, mixed }) {
  const any = (more) => `<xs:any processContents="${process}" ${more}/>`;
  const particle = ({ name, min, max }) => {
    const more = `minOccurs="${min}" maxOccurs="${max === Infinity ? 'unbounded' : max}"`;
    return name === '*' ? any(more) : element(name, more);
  };
  const content = (list, open) =>
    (open ? `<xs:openContent mode="${open}">${any('')}</xs:openContent>` : '') +
    `<xs:${kind}>${list.map(particle).join('')}</xs:${kind}>`;
  return (
    element('a') +
    element('g') +
    type('B', content(base, modes[0]), `mixed="${mixed}"`) +
    type('D', derived('extension', 'B', content(added, modes[1])), `mixed="${mixed}"`) +
    root(sequence(element('e', 'type="B"')))
  );
}

/** Whether children are valid, by the specification's rules for these two kinds of flat model. */
function isValid(kind, model, open, names) {
  const counts = model.map(() => 0);
  const isDone = (from, to = model.length) =>
    model.slice(from, to).every(({ min }, i) => counts[from + i] >= min);
  let at = 0;
  for (const name of names) {
    const takerOf = (wanted) =>
      model.findIndex(
        (part, i) =>
          part.name === wanted &&
          counts[i] < part.max &&
          i >= at &&
          (kind === 'all' || isDone(at, i)),
      );
    const taker = takerOf(name) >= 0 ? takerOf(name) : takerOf('*');
    if (taker >= 0) counts[taker]++;
    if (taker >= 0) at = kind === 'all' ? 0 : taker;
    else if (open === 'suffix' && isDone(at)) at = model.length;
    else if (open !== 'interleave') return false;
  }
  return isDone(at);
}

const children = fc.array(fc.constantFrom(...'aabbcdgx'), { maxLength: 5 });
const childrenIn = (xml) => xml.match(/<\w>\d/g) ?? [];

test('random types take just the valid children, and give them back', async () => {
  const documents = fc.array(fc.tuple(fc.boolean(), children), { minLength: 40, maxLength: 40 });
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(families, documents, async (family, cases) => {
      const { kind, base, added, modes } = family;
      const context = await load(schemaOf(family), '', {}, { xsdVersion: '1.1' });
      for (const [extended, names] of cases) {
        const open = (extended && modes[1]) || modes[0];
        const inside = names.map((name, i) => `<${name}>${i}</${name}>`).join('');
        const xml = `<r ${XSI}><e${extended ? ' xsi:type="D"' : ''}>${inside}</e></r>`;
        const valid = isValid(kind, extended ? [...base, ...added] : base, open, names);
        verdicts.add(valid);
        if (!valid) {
          expect(() => context.unmarshal(xml)).toThrow(/not allowed here|ends too soon/);
          continue;
        }
        const value = context.unmarshal(xml, { unknown: 'error' }) as { e: object };
        const json = JSON.parse(JSON.stringify(toPlain(value, { context })));
        const copies = [
          fromPlain(value.constructor, json, { context }),
          build(value.constructor, { e: build(value.e.constructor, { ...value.e }) }),
        ];
        const written = context.marshal(value, { validate: 'error' });
        for (const copy of copies) expect(context.marshal(copy)).toBe(written);
        expect(context.unmarshal(written)).toEqual(value);
        const ordered = (list) => (kind === 'all' && open !== 'interleave' ? list.sort() : list);
        expect(ordered(childrenIn(written))).toEqual(ordered(childrenIn(xml)));
      }
    }),
    SETTINGS,
  );
  expect(verdicts.size).toBe(2);
});

test('their generated classes compile under strict', async () => {
  const paths = [];
  for (const family of fc.sample(families, { ...SETTINGS, numRuns: SETTINGS.numRuns / 4 })) {
    const main = folderWith({ 'main.xsd': xsd(schemaOf(family)) })('main.xsd');
    const files = await generateClasses(main, { xsdVersion: '1.1' });
    paths.push(...[...files.keys()].map(folderWith(Object.fromEntries(files), join(ROOT, 'out'))));
  }
  expect(typeCheck(paths, { noImplicitOverride: true, noUnusedLocals: true })).toEqual([]);
});
