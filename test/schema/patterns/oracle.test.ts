import fc from 'fast-check';
import { XmlModelError } from 'xmlbind';
import { xsdPattern } from 'xmlbind/schema';
import { compile } from 'xspattern';
import { anyAtom, CHARACTERS, dice, plainAtom, samples } from './arbitrary';

const seed = Number(process.env.FUZZ_SEED ?? 20_240_229);
const runs = (usual: number) => ({ seed, numRuns: Number(process.env.FUZZ_RUNS ?? usual) });

function expectSameVerdicts(source: string, texts: string[]): boolean[] {
  const verdicts = texts.map(compile(source));
  const { test } = xsdPattern(source);
  expect(texts.filter((text, i) => test(text) !== verdicts[i])).toEqual([]);
  return verdicts;
}

test.each([
  ['every kind of set', samples(anyAtom, 2, 3), CHARACTERS],
  ['nested repeats', samples(plainAtom, 3, 3), ['a', 'b']],
  ['larger counts', samples(plainAtom, 2, 18), ['a', 'b']],
])('generated patterns match what they match in xspattern: %s', (_, patterns, characters) => {
  const verdicts: boolean[] = [];
  fc.assert(
    fc.property(patterns, fc.integer(), (sample, seed) => {
      const roll = dice(seed);
      const any = () => characters[roll(characters.length)];
      const texts = Array.from({ length: 4 }, () => {
        // Longer texts would keep xspattern busy.
        const near = [...sample.text(roll)].slice(0, 45);
        const edited = [...near];
        edited.splice(roll(near.length + 1), roll(2), ...(roll(2) ? [any()] : []));
        return [near, edited, Array.from({ length: roll(8) }, any)].map((text) => text.join(''));
      });
      verdicts.push(...expectSameVerdicts(sample.source, texts.flat()));
    }),
    runs(200),
  );
  const share = verdicts.filter(Boolean).length / verdicts.length;
  expect(share).toBeGreaterThan(0.15);
  expect(share).toBeLessThan(0.85);
});

const soup = (tokens: string[]) =>
  fc.array(fc.constantFrom(...tokens), { maxLength: 7 }).map((list) => list.join(''));

test.each([
  ['anywhere', soup([...'ab1()()|[]{},?*+-^$.\\pdn😀', '{1}', '{2,1}', '{1,', '\\p{L', '\\p{Lu}'])],
  ['in a class', soup([...'ac---^[]', '-[', '-[a]', '\\d', '\\-']).map((body) => `[${body}]`)],
])('the same jumbles of syntax are refused as in xspattern: %s', (_, sources) => {
  const outcomes = new Set<boolean>();
  fc.assert(
    fc.property(sources, (source) => {
      let legal = true;
      try {
        compile(source);
      } catch {
        legal = false;
      }
      outcomes.add(legal);
      if (legal) expectSameVerdicts(source, ['', 'ab', 'aa', source, ...CHARACTERS]);
      else expect(() => xsdPattern(source)).toThrow(XmlModelError);
    }),
    runs(1500),
  );
  expect(outcomes.size).toBe(2);
});

test.each([
  '[a-c]{10,12}',
  '(\\p{IsBasicLatin}{1,11})',
  '[^b]{11}',
  '\\w{9,}',
  '[\\]^\\\\-]+',
  '[é😀]*',
])('a long text is judged as in xspattern by one repeated class: %s', (source) => {
  const texts = [9, 10, 11, 12, 13].flatMap((length) =>
    [...'ab]\\é😀'].flatMap((first) =>
      [...'ab ^é😀'].map((last) => first.repeat(length - 1) + last),
    ),
  );
  expect(new Set(expectSameVerdicts(source, texts)).size).toBe(2);
});
