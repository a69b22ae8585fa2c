// Only a schema that has XPath loads fontoxpath. `npm test` has built the package.
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { generateClasses } from 'xmlbind/schema';
import { ROOT } from '../support/compile';
import { folderWith } from '../support/files';
import { CLI, node } from '../support/run';
import { root, xsd } from '../support/xsd';

const ATTRIBUTE = '<xs:attribute name="a" type="xs:dayTimeDuration"/>';
const at = folderWith({
  'without.xsd': xsd(root(ATTRIBUTE)),
  'with.xsd': xsd(root(`${ATTRIBUTE}<xs:assert test="@a"/>`)),
  'r.xml': '<r/>',
});

test.each([
  ['without.xsd', false],
  ['with.xsd', true],
])('loadSchema of %s loads it: %s', (file, expected) => {
  const script = `
    const loaded = () => Object.keys(require.cache).some((file) => file.includes('fontoxpath'));
    const { loadSchema } = require('xmlbind/schema');
    const before = loaded();
    loadSchema(process.argv[1]).then(() => console.log(before, loaded()));`;
  expect(node(['-e', script, at(file)]).stdout).toBe(`false ${expected}\n`);
});

test('check reports an assertion', () => {
  const { status, stdout, stderr } = node([CLI, 'check', '--schema', at('with.xsd'), at('r.xml')]);
  expect(status).toBe(1);
  expect(stdout + stderr).toContain('<r> fails the assertion "@a"');
});

describe.each(['browser', 'node'] as const)('generated code, bundled for %s', (platform) => {
  async function bundled(file) {
    const main = `import { context } from './index.js';
      try { context.unmarshal('<r/>'); console.log('valid'); } catch (error) { console.log(error.reason); }`;
    const files = { ...Object.fromEntries(await generateClasses(at(file))), 'main.ts': main };
    const entryPoints = [folderWith(files, join(ROOT, 'out'))('main.ts')];
    const options = { bundle: true, write: false, target: 'es2022', tsconfigRaw: {} };
    const input = buildSync({ entryPoints, platform, ...options }).outputFiles![0].text;
    const holds = ['XPDY0050', 'XPathValidator'].map((text) => input.includes(text));
    return [holds, node([], { input }).stdout];
  }

  test('holds none of it if its schema has no XPath', async () =>
    expect(await bundled('without.xsd')).toEqual([[false, false], 'valid\n']));

  test('checks assertions otherwise', async () =>
    expect(await bundled('with.xsd')).toEqual([[true, true], '<r> fails the assertion "@a"\n']));
});
