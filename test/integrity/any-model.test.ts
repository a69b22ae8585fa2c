// What is written reads back as the same value, or is refused. SEED and RUNS make a longer search.

import { inspect } from 'node:util';
import { marshal, unmarshal, XmlError } from 'xmlbind';
import { Models, Random } from '../support/models';

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 600);

const isGroup = (value) => Models.groups.has(value?.constructor);

/** A group with nothing in it leaves no trace, and so is the same as none. */
function isVoid(group) {
  return Object.values(group).every((value) =>
    isGroup(value)
      ? isVoid(value)
      : /^(undefined|(Array|Set|Map)\[\]|Object\{\})$/.test(print(value)),
  );
}

/** A value as text, with its classes and types. */
function print(value, open = []) {
  if (typeof value !== 'object' || value === null) return inspect(value);
  if (open.at(-1)?.to && value.id) return `#${value.id}`;
  if (value.type === 'element') return `<{${value.namespace}}${value.local}>`;
  const { name } = value.constructor ?? Object;
  if (value.toJSON) return `${name}(${value.toJSON()})`;
  if (Symbol.iterator in value)
    return `${name}[${[...value].map((item) => print(item, open)).join(', ')}]`;
  const fields = Object.entries(value)
    .filter(([, item]) => item !== undefined && !(isGroup(item) && isVoid(item)))
    .map(([key, item]) => `${key}: ${print(item, [...open, value])}`);
  return `${name}{${fields.sort().join(', ')}}`;
}

test('a value of any model reads back equal or is refused, and few are refused', () => {
  const counts = { equal: 0, refused: 0, badModels: 0 };
  const wrong = [];
  for (let seed = SEED * 1e6; seed < SEED * 1e6 + RUNS; seed++) {
    const random = new Random(Math.imul(seed, 0x2c1b3c6d));
    const models = new Models(random);
    const { type, value } = models.root();
    for (let i = 0; i < 5; i++) {
      const given = value();
      let xml;
      try {
        xml = marshal(given, { indent: random.pick([undefined, 2]), declaration: false });
      } catch (error) {
        if (!(error instanceof XmlError)) throw error;
        counts[error.code === 'INVALID_MODEL' ? 'badModels' : 'refused']++;
        if (error.code === 'INVALID_MODEL') break;
        continue;
      }
      let read;
      try {
        read = print(unmarshal(type, xml, { unknown: 'error', onWarning: () => undefined }));
      } catch (error) {
        read = String(error);
      }
      if (read === print(given)) counts.equal++;
      else wrong.push([`seed ${seed}`, ...models.outline, xml, print(given), read].join('\n'));
    }
  }
  if (process.env.RUNS) console.log(counts, `wrong: ${wrong.length}`);
  const shortest = wrong.sort((a, b) => a.length - b.length).slice(0, 5);
  expect(shortest.join('\n\n')).toBe('');
  // The names and values are chosen to collide, so far more are refused here than in any real program.
  expect(counts.badModels / RUNS).toBeLessThan(0.07);
  expect(counts.refused / (counts.equal + counts.refused)).toBeLessThan(0.13);
});
