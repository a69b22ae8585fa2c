import { readFileSync, writeFileSync } from 'node:fs';
import { folderWith } from '../support/files';
import { CLI, node } from '../support/run';

test.each([
  ['model.ts', 'model.ts'],
  ['model', 'model/index.ts'],
])('infer --out %s replaces its own file, until that is edited', (out, file) => {
  const at = folderWith({ 'a.xml': '<r><first/></r>', 'b.xml': '<r><second/></r>' });
  const infer = (sample) => node([CLI, 'infer', sample, '--out', out], { cwd: at() });
  const text = () => readFileSync(at(file), 'utf8');

  expect(infer('a.xml').status).toBe(0);
  writeFileSync(at(file), text().replaceAll('\n', '\r\n'));
  expect([infer('b.xml').status, text()]).toEqual([0, expect.stringContaining('second')]);

  for (const edited of [text().replace('second', 'renamed'), `${text()}// mine\n`, 'mine']) {
    writeFileSync(at(file), edited);
    expect(infer('b.xml')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('was edited'),
    });
    expect(text()).toBe(edited);
  }
});

test('infer --out takes over a file that has just what it would write', () => {
  const at = folderWith({ 'a.xml': '<r/>' });
  const infer = (...flags) => node([CLI, 'infer', 'a.xml', ...flags], { cwd: at() });
  writeFileSync(at('model.ts'), infer().stdout);
  expect(infer('--out', 'model.ts').status).toBe(0);
});
