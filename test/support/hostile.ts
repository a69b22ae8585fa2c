// Seeded documents in which much looks like a place to cut at, and is none.

export function dice(seed) {
  let state = seed * 7919 + 1;
  const roll = (bound) => (state = (state * 48_271) % 2_147_483_647) % bound;
  return Object.assign(roll, { of: (...choices) => choices[roll(choices.length)] });
}

const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) =>
  Buffer.from(Uint32Array.from([...text], (each) => each.codePointAt(0)).buffer);
/** In Shift JIS the second byte of ゾ is that of "]". */
const shiftJis = (text) => Buffer.from(text.replaceAll('ゾ', '\x83\x5D'), 'latin1');

/** The label, a character beyond ASCII, and the encoder. */
const ENCODINGS = [
  [undefined, 'é😀', (text) => Buffer.from(text)],
  ['UTF-8', 'ゾ😀', (text) => Buffer.from(`\uFEFF${text}`)],
  // Taken a byte apart, the units of these two characters are "<".
  ['UTF-16', '㰀Ā😀', (text) => utf16(`\uFEFF${text}`)],
  ['UTF-16BE', 'Ā㰀', (text) => utf16(text).swap16()],
  ['UTF-32', '😀', (text) => utf32(`\uFEFF${text}`)],
  ['ISO-8859-1', 'é', (text) => Buffer.from(text, 'latin1')],
  ['Shift_JIS', 'ゾ', shiftJis],
];

/**
 * A well-formed document with `<r>` elements, and a path to them. `faults` is how many in a hundred
 * have a number that is none. `filler` pads the traps, so that they reach beyond what a guess looks at.
 */
export function hostile(seed, { faults = 0, filler = 0, entities = true } = {}) {
  const roll = dice(seed);
  const [label, odd, encode] = roll.of(ENCODINGS[0], ...ENCODINGS);
  const version = roll.of('1.0', '1.0', '1.1');
  const isUnicode = !label || label.startsWith('UTF');
  const exotic = version === '1.1' && isUnicode ? ['\x85', '\r\x85', '\u2028'] : [];
  const newline = roll.of('\n', '\r\n', '\r', '', ...exotic);
  const hasDtd = roll(3) === 0;
  const traps = roll(4) > 0;
  const depth = roll(3);
  const path = roll.of(['top/r', 'top/g/r', 'top/*/g/r'][depth], '**/r', '**/{urn:a}r');
  let serial = 0;
  const fake = () => `<r id="fake"><n>0</n></r>`;
  const fakes = () => `${' '.repeat(filler)}${fake()}${fake()}${' '.repeat(filler)}`;
  const trap = () =>
    !traps || roll(3) > 0
      ? ''
      : roll.of(
          () => `<!--${fakes()}</g>-->`,
          () => `<![CDATA[${odd}]>${fakes()}]]]>`,
          () => `<?pi ${fakes()} > ? ?>`,
          () => `<other note='"/> &lt;r>'><rr/></other>`,
          () => `text ${odd} --> ?> `,
        )();
  const record = () => {
    const id = ++serial;
    if (hasDtd && entities && roll(8) === 0) return '&record;';
    if (roll(8) === 0) return `<r id="${id}"/>`;
    const [name, declared] = roll.of(
      ['r', ''],
      ['r', ''],
      ['a:r', ''],
      ['z:r', ' xmlns:z="urn:a"'],
    );
    const nested = traps && roll(4) === 0 ? `<in>${fakes()}</in>${roll.of('', fake())}` : '';
    const n = roll(100) < faults ? 'x' : id;
    const text = `${odd}${hasDtd ? '&word;' : ''}${version === '1.1' ? '&#1;' : ''}`;
    return `<${name}${newline || ' '}id="${id}>"${declared}><n>${n}</n>${trap()}${nested}<t>${text}</t><q>b:x</q></${name}>`;
  };
  const many = (most, make) => Array.from({ length: roll(most + 1) }, make).join('');
  const level = (left) => {
    if (left === 0) return many(depth === 0 ? 24 : 8, () => trap() + record() + newline);
    return many(4, () => {
      const rest = roll.of('', '', ` k="${serial}"`, ` xmlns:b="urn:b${serial}"`);
      return `${trap()}<g${rest}>${newline}${level(left - 1)}</g>${newline}`;
    });
  };
  const declaration =
    label || version === '1.1'
      ? `<?xml version="${version}"${label ? ` encoding="${label}"` : ''}?>${newline}`
      : '';
  const dtd = `<!DOCTYPE top [<!-- it's <r> --><!ENTITY word "w]>"><!ENTITY record "<r id='e'/>"><?pi "?><!ATTLIST r kind CDATA "plain">]>`;
  const root = `<top xmlns="urn:a" xmlns:a="urn:a" xmlns:b="urn:b" at="${odd}">`;
  const text = `${declaration}${hasDtd ? dtd : ''}${root}${newline}${level(depth)}</top>${roll.of('', `<!--${fake()}-->`)}`;
  return { bytes: encode(text), path, hasEntityRecords: text.includes('&record;') };
}
