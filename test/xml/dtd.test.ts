import { parseTree } from 'xmlbind';
import { thrown } from '../support/helpers';

const parse = (subset, root, options?) => parseTree(`<!DOCTYPE r [${subset}]>${root}`, options);
const valuesOf = ({ attributes }) =>
  Object.fromEntries(attributes.map(({ local, value }) => [local, value]));

test('entities nest, and work in attributes and namespace declarations', () => {
  const tree = parse(
    '<!ENTITY ns "urn:&v;"><!ENTITY v "x&#38;#60;"><!ENTITY v "second">',
    '<r xmlns="&ns;" a="&ns;">&ns;</r>',
  );
  expect(tree).toMatchObject({
    namespace: 'urn:x<',
    attributes: [{ value: 'urn:x<' }],
    children: ['urn:x<'],
  });
});

test('an entity can hold markup, which takes the namespaces of where it is used', () => {
  const tree = parse(
    `<!ENTITY e "1<p:b k='&#13;'>&#13;&f;</p:b>"><!ENTITY f "<![CDATA[&f;]]>">`,
    '<r xmlns:p="urn:p">0&e;2</r>',
  );
  expect(tree.children).toMatchObject([
    '01',
    { namespace: 'urn:p', attributes: [{ value: ' ' }], children: ['\r&f;'] },
    '2',
  ]);
});

test('attributes get their defaults, and tokens are normalized', () => {
  const subset = `<!ENTITY % more "<!ATTLIST r xmlns CDATA #FIXED 'urn:d' w CDATA 'later'>">
    <!ATTLIST r w (a|b) " a " t NMTOKENS #IMPLIED c CDATA #IMPLIED> %more; <?pi a?b>c?> <!-- ]> -->`;
  const tree = parse(subset, '<r t=" x\n y " c=" x\n y "/>');
  expect([tree.namespace, valuesOf(tree)]).toEqual(['urn:d', { w: 'a', t: 'x y', c: ' x  y ' }]);
});

test('an external DTD is passed over, and its entities can be supplied as text', () => {
  const xml = '<!DOCTYPE r PUBLIC "-//X//Y" "r.dtd"><r>&nbsp;&b;</r>';
  expect(thrown(() => parseTree(xml)).message).toMatch(/external DTD/);
  const tree = parseTree(xml, { entities: { nbsp: '\u00A0', b: '<b>' } });
  expect(tree).toMatchObject({
    prolog: [{ name: 'r', publicId: '-//X//Y', systemId: 'r.dtd' }],
    children: ['\u00A0<b>'],
  });
});

test.each([
  ['<!ENTITY e SYSTEM "secret.txt">', '<r>&e;</r>', 'EXTERNAL_ENTITY'],
  ['<!ENTITY e SYSTEM "secret.txt"><!ENTITY f "&e;">', '<r a="&f;"/>', 'EXTERNAL_ENTITY'],
  ['<!ENTITY a "&b;"><!ENTITY b "&a;">', '<r>&a;</r>', 'BAD_DTD'],
  ['<!ENTITY % a "&#37;a;">%a;', '<r/>', 'BAD_DTD'],
  ['<!ENTITY e "<b>">', '<r>&e;</b></r>', 'MALFORMED'],
  ['<!ENTITY e "</r><r>">', '<r>&e;</r>', 'MALFORMED'],
  ['<!ENTITY e "<b/>">', '<r a="&e;"/>', 'MALFORMED'],
  ['<!ELEMENT r (a,b|c)>', '<r/>', 'BAD_DTD'],
  ['<!ATTLIST r a TEXT #IMPLIED>', '<r/>', 'BAD_DTD'],
  ['', '<r>&constructor;</r>', 'UNKNOWN_ENTITY'],
])('%s %s is refused', (subset, root, code) => {
  expect(thrown(() => parse(subset, root, { entities: {} }))).toMatchObject({
    name: 'XmlSyntaxError',
    code,
    line: 1,
  });
});

describe('a reference to an external parameter entity is passed over', () => {
  const subset = `<!ENTITY early "1"><!ATTLIST r a CDATA "1"><!ENTITY % more SYSTEM "more.ent">%more;
    %unheard; <!ENTITY late "2"><!ATTLIST r b CDATA "2" t NMTOKEN #IMPLIED u CDATA "&unheard;">`;

  test('and the declarations after it do not count', () => {
    const tree = parse(subset, '<r t=" x ">&early;</r>');
    expect([valuesOf(tree), tree.children]).toEqual([{ a: '1', t: ' x ' }, ['1']]);
    expect(thrown(() => parse(subset, '<r>&late;</r>')).code).toBe('UNKNOWN_ENTITY');
    expect(parse(subset, '<r>&late;</r>', { entities: { late: '3' } }).children).toEqual(['3']);
  });

  test('but they are still checked', () => {
    expect(thrown(() => parse(`${subset}<!ENTITY x>`, '<r/>')).code).toBe('BAD_DTD');
  });

  test('unless the document is standalone', () => {
    const read = (more) =>
      parseTree(
        `<?xml version="1.0" standalone="yes"?><!DOCTYPE r [<!ENTITY % e SYSTEM "e">%e;${more}]><r>&late;</r>`,
      );
    const tree = read('<!ENTITY late "2"><!ATTLIST r b CDATA "2">');
    expect([valuesOf(tree), tree.children]).toEqual([{ b: '2' }, ['2']]);
    expect(thrown(() => read('%unheard;')).reason).toMatch(/%unheard; is not declared/);
  });
});

test('a fault in the subset has its own line', () => {
  expect(thrown(() => parse('\n<!ELEMENT r ANY>\n  <!ELEMENT>', '<r/>'))).toMatchObject({
    line: 3,
    column: 12,
  });
});

test("doctype: 'reject' refuses any", () => {
  expect(thrown(() => parseTree('<!DOCTYPE r><r/>', { doctype: 'reject' })).code).toBe(
    'DOCTYPE_REJECTED',
  );
});

test('the names of Object.prototype are plain data', () => {
  const tree = parse(
    '<!ENTITY __proto__ "1"><!ATTLIST toString constructor CDATA "2">',
    '<toString xmlns:__proto__="urn:p" __proto__:valueOf="&__proto__;"/>',
  );
  expect([valuesOf(tree), Object.entries(tree.namespaces)]).toEqual([
    { valueOf: '1', constructor: '2' },
    [['__proto__', 'urn:p']],
  ]);
  expect(thrown(() => parseTree('<constructor:r/>')).code).toBe('BAD_NAMESPACE');
});
