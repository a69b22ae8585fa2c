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
