// The tokenizer tells saxes' faults apart by its state and the character that was read last.
import { parseTree } from 'xmlbind';
import { thrown } from '../support/helpers';

test.each([
  ['<a>&;</a>', 'BARE_AMPERSAND', /bare "&"/],
  ['<a b="&;"/>', 'BARE_AMPERSAND', /bare "&"/],
  ['<a>&#0;</a>', 'ILLEGAL_CHARACTER', /character reference/],
  ['<a b="&#xZ;"/>', 'ILLEGAL_CHARACTER', /character reference/],
  ['<a b="<"/>', 'MALFORMED', /in an attribute value/],
  ['<a><;</a>', 'MALFORMED', /starts no tag/],
  ['<a><\x01</a>', 'ILLEGAL_CHARACTER', /U\+0001/],
  ['<a b="\uFFFE"/>', 'ILLEGAL_CHARACTER', /U\+FFFE/],
  ['<?xml version="1.1"?><a>\x86</a>', 'ILLEGAL_CHARACTER', /U\+0086/],
  ['<a \x86/>', 'MALFORMED', /^Malformed XML/],
  ['<a b=\u{1F600}/>', 'MALFORMED', /^Malformed XML/],
  ['<a;/>', 'MALFORMED', /^Malformed XML/],
  ['<a>]]></a>', 'MALFORMED', /^Malformed XML/],
])('%j', (xml, code, reason) => {
  expect(thrown(() => parseTree(xml))).toMatchObject({
    code,
    reason: expect.stringMatching(reason),
  });
});

// How a piece of input is scanned depends on how much of the one before was beyond ASCII.
describe.each([
  ['Latin', 'plain text '],
  ['Greek', 'απλό κείμενο '],
])('after several pieces of %s text', (_, words) => {
  const before = words.repeat(15_000);
  const textOf = (character, version = '1.0') =>
    parseTree(`<?xml version="${version}"?><a>${before}${character}${words}</a>`).children[0];

  test('a character that XML allows is kept', () => {
    for (const character of '\x7F\x85\xA0\u2028\uD7FF\uE000\uFFFD\u{10000}')
      expect(textOf(character).slice(before.length)).toBe(character + words);
  });

  test('one that it forbids is refused, in its column', () => {
    for (const character of '\x01\uFFFE\uFFFF')
      expect(thrown(() => textOf(character))).toMatchObject({
        code: 'ILLEGAL_CHARACTER',
        column: 25 + before.length,
      });
  });

  test('XML 1.1 has its own line ends and forbidden characters', () => {
    for (const character of '\x85\u2028')
      expect(textOf(character, '1.1').slice(before.length)).toBe(`\n${words}`);
    expect(thrown(() => textOf('\x9F', '1.1')).code).toBe('ILLEGAL_CHARACTER');
  });
});
