// Open content and the wider xs:all, with the other ways to read and write.
import { readFileSync } from 'node:fs';
import { folderWith } from '../../support/files';
import { collect, warnings } from '../../support/helpers';
import { CLI, node } from '../../support/run';
import { load, root, xsd } from '../../support/xsd';
import { element, r, sequence } from './ways';

const OPEN = '<xs:openContent><xs:any processContents="skip"/></xs:openContent>';

test('preserve keeps the order inside xs:all', async () => {
  const members = `${element('a', 'maxOccurs="2"') + element('b')}<xs:any processContents="skip"/>`;
  const context = await load(root(`<xs:all>${members}</xs:all>`));
  expect(context.marshal(context.unmarshal(r('xaba'), { preserve: true }))).toBe(r('xaba'));
});

test('records stream past open content', async () => {
  const record =
    '<xs:element name="i" maxOccurs="2"><xs:complexType><xs:attribute name="n" type="xs:int"/></xs:complexType></xs:element>';
  const context = await load(root(OPEN + sequence(record)));
  const xml = '<r><x/><i n="1"/><y/><i n="2"/></r>';
  expect(await collect(context.unmarshalEach(xml, { path: 'r/i' }))).toEqual([{ n: 1 }, { n: 2 }]);
});

test('writing checks the declared elements among open content', async () => {
  const context = await load(root(OPEN + sequence(element('a') + element('b'))));
  const value = context.unmarshal(r('axb'));
  (value as { content: unknown[] }).content.pop();
  const [options, seen] = warnings();
  context.marshal(value, options);
  expect(seen).toMatchObject([{ reason: expect.stringMatching(/ends too soon: expected b/) }]);
});

test('the commands take --xsd-version', () => {
  const vc = 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"';
  const schema = root(sequence(element('a', 'vc:minVersion="1.1"')));
  const at = folderWith({ 's.xsd': xsd(schema, vc), 'a.xml': r('a') });
  const run = (line) => node([CLI, ...line.split(' ')], { cwd: at() });
  expect(run('check a.xml -s s.xsd').status).toBe(1);
  expect(run('check a.xml -s s.xsd --xsd-version 1.1').status).toBe(0);
  expect(run('convert a.xml -s s.xsd --xsd-version 1.1').stdout).toContain('"a": 0');
  expect(run('generate s.xsd -o out --xsd-version 1.1').status).toBe(0);
  expect(readFileSync(at('out/schemas.ts'), 'utf8')).toContain("xsdVersion: '1.1'");
});
