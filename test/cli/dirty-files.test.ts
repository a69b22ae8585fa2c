import { folderWith } from '../support/files';
import { CLI, node } from '../support/run';

const start = '<?xml version="1.0"?>';
const at = folderWith({
  'dirty.xml': '<r>R&D&nbsp;</r>',
  'named.xml': '<!DOCTYPE r SYSTEM "r.dtd"><r>&co;</r>',
  'r.dtd': '<!ENTITY % names SYSTEM "names.ent">%names;<!ATTLIST r unit CDATA "mm">',
  'default.xml': '<!DOCTYPE r [<!ENTITY e SYSTEM "e"><!ATTLIST r a CDATA "&e;">]><r/>',
  'names.ent': '<!ENTITY co "Müller">',
  'broken.dtd': '<!ENTITY % names SYSTEM "absent.ent">%names;',
  'two.xml': `${start}<r>1</r>\n${start}<r>x</r>\n`,
  'r.xsd':
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r" type="int"/></schema>',
  'dirty.xsd': '<schema xmlns="http://www.w3.org/2001/XMLSchema">&</schema>',
});
const run = (line) => node([CLI, ...line.split(' ')], { cwd: at() });

test.each([
  ['check dirty.xml', /dirty\.xml:1:5: error: A bare.*pass --malformed warn/],
  ['check named.xml', /Supply it with --html-entities or --dtd/],
  ['check two.xml', /Pass --fragment/],
])('%s names the flag that would help', (line, message) => {
  expect(run(line)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

test('a fault in a schema names none, as schemas are never repaired', () => {
  expect(run('check two.xml --schema dirty.xsd').stderr).toMatch(/CDATA section \(at/);
});

test('check counts the repairs, whether or not it prints them', () => {
  const stdout = 'dirty.xml: well-formed after 2 repairs\n';
  expect(run('check dirty.xml --malformed ignore')).toMatchObject({
    status: 0,
    stdout,
    stderr: '',
  });
  const stderr = expect.stringMatching(/^dirty\.xml:1:5: warning: .*\ndirty\.xml:1:7: warning: /);
  expect(run('check dirty.xml --malformed warn')).toMatchObject({ status: 0, stdout, stderr });
});

test.each([
  ['dirty.xml --malformed ignore --html-entities', { $name: 'r', $text: 'R&D\u00A0' }],
  ['named.xml --dtd r.dtd', { $name: 'r', '@unit': 'mm', $text: 'Müller' }],
  ['two.xml --fragment', ['1', 'x'].map(($text) => ({ $name: 'r', $text }))],
])('convert %s', (line, expected) => {
  expect(JSON.parse(run(`convert --to json ${line}`).stdout)).toEqual(expected);
});

test('each document of a fragment is checked against the schema', () => {
  expect(run('check two.xml --fragment --schema r.xsd').stderr).toMatch(/^two\.xml:2:22: error: /);
});

test('a DTD that is skipped counts as a repair, whatever its fault', () => {
  expect(run('check default.xml --malformed ignore').stdout).toContain('after 1 repair\n');
});

test('infer takes the flags too', () => {
  expect(run('infer named.xml --dtd r.dtd').stdout).toContain('unit');
});

test('a DTD that cannot be read is no fault of a document', () => {
  expect(run('check named.xml --dtd broken.dtd')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^xmlbind: broken\.dtd: .*absent\.ent/),
  });
});
