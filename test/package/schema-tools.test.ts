import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../support/compile';

test('importing xmlbind/schema loads the generator only when it is called', () => {
  const script = `
    const loaded = () => Object.keys(require.cache).some((file) => file.endsWith('tools.js'));
    const { inferClasses } = require('xmlbind/schema');
    const before = loaded();
    inferClasses(['<a/>']).then((code) => console.log(before, loaded(), code.includes('class A')));`;
  expect(String(execFileSync(process.execPath, ['-e', script], { cwd: ROOT }))).toBe(
    'false true true\n',
  );
});

test('it stays with the same core when a test runner resets its modules', async () => {
  const { XmlError } = jest.requireActual(join(ROOT, 'dist/cjs/index.js'));
  const { inferClasses } = jest.requireActual(join(ROOT, 'dist/cjs/schema/index.js'));
  jest.resetModules();
  await expect(inferClasses(['<a>'])).rejects.toBeInstanceOf(XmlError);
});
