import fc from 'fast-check';

/** A pattern, with a way to make texts that match it or nearly do. */
export interface Sample {
  source: string;
  /** `roll(n)` gives a number below n. */
  text(roll: (n: number) => number): string;
}

// All are assigned, and have kept their category since Unicode 15, where xspattern's tables stop.
export const CHARACTERS = [...'abcA19 -^$._:\n\r\t[\\éΩ٣中\u0301\u00a0€😀𝐀'];

const of = (source: string, characters: string[]): Sample => ({
  source,
  text: (roll) => characters[roll(characters.length)],
});

const escapes = [
  ...[...'sSdDwWiIcCnrt-.[]\\^'].map((letter) => `\\${letter}`),
  ...[
    'L',
    'Lu',
    'Nd',
    'M',
    'P',
    'Zs',
    'So',
    'Cc',
    'IsBasicLatin',
    'IsGreek',
    'IsEmoticons',
  ].flatMap((name) => [`\\p{${name}}`, `\\P{${name}}`]),
];

const members = fc.constantFrom(...escapes, ...'abc19$.é😀', 'a-c', '0-9', ' -~', 'é-😀', '\\--a');
const classes = fc
  .array(
    fc.tuple(
      fc.constantFrom('', '', '^', '-', '^-'),
      fc.array(members, { minLength: 1, maxLength: 3 }),
      fc.constantFrom('', '', '-', '^'),
    ),
    { minLength: 1, maxLength: 3 },
  )
  .map((groups) => {
    const bodies = groups.map(([before, list, after]) => `[${before}${list.join('')}${after}`);
    return bodies.join('-') + ']'.repeat(groups.length);
  });

export const anyAtom = fc.oneof(
  fc.constantFrom(...'ab1 -^$é😀').map((char) => of(char, [char])),
  fc.oneof(fc.constantFrom('.', '[\\s\\S]', ...escapes), classes).map((set) => of(set, CHARACTERS)),
);

/** With two letters, most patterns can match a text in many ways. */
export const plainAtom = fc.constantFrom(
  of('a', ['a']),
  of('a', ['a']),
  of('b', ['b']),
  of('[ab]', ['a', 'b']),
  of('[\\s\\S]', ['a', 'b']),
);

type Quantifier = [source: string, min: number, max: number];

function quantifiers(largest: number): fc.Arbitrary<Quantifier> {
  const count = fc.oneof(fc.nat(3), fc.nat(largest));
  return fc.oneof(
    fc.constantFrom<Quantifier>(['?', 0, 1], ['*', 0, 3], ['+', 1, 3]),
    count.map((n): Quantifier => [`{${n}}`, n, n]),
    count.map((n): Quantifier => [`{${n},}`, n, n + 2]),
    fc.tuple(count, count).map(([n, more]): Quantifier => [`{${n},${n + more}}`, n, n + more]),
  );
}

const repeated = ([part, [source, min, max]]: [Sample, Quantifier]): Sample => ({
  source: `(${part.source})${source}`,
  text(roll) {
    const rounds = [min, max, min + roll(max - min + 1), min, max, min - 1, max + 1][roll(7)];
    return Array.from({ length: rounds }, () => part.text(roll)).join('');
  },
});

export function samples(
  atom: fc.Arbitrary<Sample>,
  depth: number,
  largest: number,
): fc.Arbitrary<Sample> {
  if (depth === 0) return atom;
  const part = samples(atom, depth - 1, largest);
  const piece = fc.oneof(part, fc.tuple(part, quantifiers(largest)).map(repeated));
  const branch = fc.array(piece, { maxLength: 3 }).map((pieces): Sample => ({
    source: pieces.map(({ source }) => source).join(''),
    text: (roll) => pieces.map((one) => one.text(roll)).join(''),
  }));
  return fc.array(branch, { minLength: 1, maxLength: 2 }).map((branches) => ({
    source: `(${branches.map(({ source }) => source).join('|')})`,
    text: (roll) => branches[roll(branches.length)].text(roll),
  }));
}

/** Seeded dice: `roll(n)` gives a number below n. */
export function dice(seed: number): (n: number) => number {
  return (n) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * n);
  };
}
