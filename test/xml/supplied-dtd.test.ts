import { marshal, parseTree, unmarshal, XmlRoot } from 'xmlbind';
import { htmlEntities, parseDtd } from 'xmlbind/entities';
import { thrown } from '../support/helpers';

function read(xml, dtd, more = {}) {
  const { attributes, children } = parseTree(xml, { dtd, ...more });
  return [Object.fromEntries(attributes.map(({ local, value }) => [local, value])), ...children];
}

test('htmlEntities has the names of HTML', () => {
  const xml = '<r a="&eacute;">&nbsp;&mdash;&NotEqualTilde;&LT;b&GT;&Afr;</r>';
  expect(read(xml, undefined, { entities: htmlEntities })).toEqual([
    { a: 'é' },
    '\u00A0—\u2242\u0338<b>\u{1D504}',
  ]);
  const unknown = () => parseTree('<r>&constructor;</r>', { entities: htmlEntities });
  expect(thrown(unknown).code).toBe('UNKNOWN_ENTITY');
});

const MAIN = `<?xml encoding="UTF-8"?>
<!ENTITY % draft "IGNORE"> <!ENTITY % final "INCLUDE">
<!ENTITY % root "r"> <!ENTITY % kinds "a|b"> <!ENTITY % first '"a"'>
<!ENTITY % common "kind (%kinds;) %first; t NMTOKENS #IMPLIED">
<!ELEMENT %root; (#PCDATA|%kinds;)*> <!NOTATION n SYSTEM "n>">
<![%draft;[ <!ATTLIST r state CDATA "draft"> <![INCLUDE[ <!ENTITY stamp "draft"> ]]> ]]>
<![ %final; [ <!ATTLIST %root; %common; state CDATA "100%root;>"> <!ENTITY stamp "final"> ]]>
<!-- %nothing; --> <?pi %nothing;?>
<!ENTITY % signs PUBLIC "-//Signs//EN" "./ent/signs.ent"> %signs;
<!ENTITY % unused SYSTEM "absent.ent"> <!ENTITY outside SYSTEM "outside.xml">
<!ENTITY bold "<b>&uuml;</b>">`;
const FILES = {
  'ent/signs.ent':
    '<!ENTITY % plane "&#38;#38;#x1D"><!ENTITY Afr "%plane;504;"><!ENTITY % l SYSTEM "../latin.ent">%l;',
  'latin.ent': Buffer.from('<?xml encoding="ISO-8859-1"?>\r\n<!ENTITY uuml "\xFC&#37;">', 'latin1'),
  'own.ent': '<![INCLUDE[<!ENTITY own "\'mine\' &#34;&uuml;">]]>',
};
const dtd = parseDtd(MAIN, { files: FILES });

test('a DTD gives entities and defaults, through parameter entities, sections and files', () => {
  for (const doctype of ['', '<!DOCTYPE r SYSTEM "main.dtd">'])
    expect(read(`${doctype}<r t=" x  y ">&stamp; &Afr;&bold;</r>`, dtd)).toEqual([
      { t: 'x y', kind: 'a', state: '100%root;>' },
      'final \u{1D504}',
      expect.objectContaining({ local: 'b', children: ['ü%'] }),
    ]);
  expect(thrown(() => read('<r>&outside;</r>', dtd)).code).toBe('EXTERNAL_ENTITY');
});

test('the internal subset comes first, for that document only', () => {
  const subset = '<!ENTITY uuml "u"><!ATTLIST r kind CDATA #IMPLIED t CDATA " x ">';
  expect(read(`<!DOCTYPE r [${subset}]><r>&bold;</r>`, dtd)).toEqual([
    { t: ' x ', state: '100%root;>' },
    expect.objectContaining({ children: ['u'] }),
  ]);
  const draft = '<!DOCTYPE r [<!ENTITY % draft "INCLUDE">]><r>&stamp;</r>';
  expect(read(draft, dtd)).toEqual([{ state: 'draft', kind: 'a' }, 'draft']);
  expect(read('<r>&stamp;&uuml;</r>', dtd)[1]).toBe('finalü%');
});

test('an internal subset can include a file that was supplied', () => {
  const xml =
    '<!DOCTYPE r [<!ENTITY % o SYSTEM "own.ent">%o;<!ENTITY after "!">]><r>&own;&after;</r>';
  expect(read(xml, dtd)[1]).toBe(`'mine' "ü%!`);
});

test('a function is asked for the files of the DTD, and for none that a document names', () => {
  const files = jest.fn((path) => FILES[path]);
  const lazy = parseDtd(MAIN, { files });
  expect(read('<!DOCTYPE r [<!ENTITY % o SYSTEM "own.ent">%o;]><r>&uuml;</r>', lazy)[1]).toBe('ü%');
  const steering = `<!DOCTYPE r [<!ENTITY % signs "<!ENTITY &#37; o SYSTEM 'own.ent'>&#37;o;">]><r/>`;
  expect(thrown(() => read(steering, lazy)).code).toBe('EXTERNAL_ENTITY');
  expect(files.mock.calls).toEqual([
    ['ent/signs.ent', '-//Signs//EN'],
    ['latin.ent', undefined],
  ]);
});

describe('limits hold', () => {
  const levels = (prefix, sign) =>
    Array.from(
      { length: 9 },
      (_, i) => `<!ENTITY ${prefix}e${i + 1} "${`${sign}e${i};`.repeat(10)}">`,
    ).join('');

  test('for the DTD itself', () => {
    const bomb = `<!ENTITY % e0 "0123456789">${levels('% ', '%')}`;
    expect(thrown(() => parseDtd(bomb)).code).toBe('LIMIT_EXCEEDED');
  });

  test('for what a document makes of it', () => {
    const bomb = parseDtd(`<!ENTITY e0 "0123456789">${levels('', '&')}`);
    expect(thrown(() => read('<r>&e9;</r>', bomb)).reason).toMatch('maxEntityExpansion');
    const subset = `<!ENTITY % e0 "x">${levels('% ', '&#37;')}<!ENTITY % kinds "&#37;e9;">`;
    const limits = { maxEntityExpansion: 100_000 };
    expect(thrown(() => read(`<!DOCTYPE r [${subset}]><r/>`, dtd, { limits })).reason).toMatch(
      'maxEntityExpansion',
    );
  });
});

test.each([
  ['\n <!ATTLIST r a TEXT #IMPLIED>', /"TEXT" is no attribute type \(line 2, column 2\)/],
  ['<!ENTITY % f SYSTEM "f.ent">\n%f;', /in f\.ent: .*markup declaration.*line 3, column 1/],
  ['<!ENTITY % g SYSTEM "g.ent">%g;', /"g\.ent", which is not among the files/],
  ['<!ENTITY e "%p;">', /%p; is not declared/],
  ['<!ENTITY % p "&#37;p;">%p;', /refers to itself/],
  ['<![MAYBE[]]>', /INCLUDE or IGNORE/],
  ['<![INCLUDE[', /expected "\]\]>"/],
  ['<![IGNORE[<![IGNORE[]]>', /closing \]\]> is missing/],
  ['<!ENTITY e "x"', /closing > is missing/],
  ['<!ENTITY e "\x01">', /U\+0001/],
  [Buffer.from('<!ENTITY e "\xE9">', 'latin1'), /not valid utf-8 \(line 1, column 13\)/],
  ['main.dtd', /expected a markup declaration, found "main\.dtd"/],
])('%j is refused', (text, message) => {
  expect(thrown(() => parseDtd(text, { files: { 'f.ent': '\n\nx' } })).message).toMatch(message);
});

test('the option takes only what parseDtd gives', () => {
  for (const given of [MAIN, Buffer.from(MAIN)])
    expect(thrown(() => read('<r/>', given)).reason).toMatch('parseDtd');
});

test('a preserved document keeps its references only if it names a DTD that may have them', () => {
  @XmlRoot('r')
  class Root {}
  const again = (xml) => marshal(unmarshal(Root, xml, { dtd, preserve: true }));
  const named = '<!DOCTYPE r SYSTEM "main.dtd"><r>&stamp;</r>';
  expect([again(named), again('<!DOCTYPE r><r>&stamp;</r>')]).toEqual([
    named,
    '<!DOCTYPE r><r>final</r>',
  ]);
});
