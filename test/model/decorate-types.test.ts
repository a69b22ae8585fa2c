import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/compile';
import { folderWith } from '../support/files';
import { node } from '../support/run';

const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: 'es2022',
  module: 'node16',
  types: [],
  paths: { xmlbind: [join(ROOT, 'dist/cjs/index.d.ts')] },
};
const at = folderWith({
  'tsconfig.json': JSON.stringify({ compilerOptions }),
  'typed.ts': readFileSync(join(__dirname, 'typed/decorate.ts'), 'utf8'),
  'wrong.ts': `import { decorate, XmlElement } from 'xmlbind';
    class Book { title?: string; pages?: number }
    decorate(Book, { pages: XmlElement() });
    decorate(Book, { title: XmlElement({ type: Number }) });
    decorate(Book, { titel: XmlElement() });`,
});

test.each(['typescript5', 'typescript', 'typescript7'])('%s checks a call of decorate', (name) => {
  const { stdout } = node([join(ROOT, 'node_modules', name, 'bin/tsc'), '-p', '.'], { cwd: at() });
  expect(stdout.split(/^(?=\S)/m)).toEqual([
    expect.stringMatching(/^wrong\.ts\(3,[^]*Add \{ type: Number \}/),
    expect.stringMatching(/^wrong\.ts\(4,[^]*does not fit this field/),
    expect.stringMatching(/^wrong\.ts\(5,[^]*no public field of this name/),
  ]);
});
