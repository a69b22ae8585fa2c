// What must survive when a bundler leaves out all that it can. `npm test` has built the package.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { parseTree } from '../../src/xml/tree';
import { ROOT } from '../support/compile';
import { folderWith } from '../support/files';
import { CLI, node } from '../support/run';

function bundle(source, { legacy = false, ...options } = {}) {
  const compilerOptions = {
    target: 'es2022',
    module: 'esnext',
    experimentalDecorators: legacy,
    emitDecoratorMetadata: legacy,
  };
  const contents = ts.transpileModule(source, { compilerOptions } as never).outputText;
  // With no export, the `this` in tsc's helpers makes it CommonJS to esbuild, which then keeps more.
  const stdin = { contents: `${contents}\nexport {};`, resolveDir: ROOT };
  return buildSync({ stdin, bundle: true, minify: true, write: false, ...options }).outputFiles![0]
    .text;
}

/** Runs a bundle where nothing has set up metadata, and gives its `result`. */
function resultOf(code, globals = { TextDecoder, TextEncoder }) {
  const context = { ...globals, result: undefined };
  runInNewContext(code, context);
  return context.result;
}

const reading = (imports, field) => `
  import { unmarshal, XmlElement, XmlRoot } from 'xmlbind';
  ${imports}
  @XmlRoot('r') class Root { ${field} }
  result = JSON.stringify(unmarshal(Root, '<r><n>1</n></r>'));`;

test('standard decorators get their metadata', () => {
  expect(resultOf(bundle(reading('', '@XmlElement({ type: Number }) n')))).toBe('{"n":1}');
});

test('legacy decorators infer a type', () => {
  const code = bundle(reading('', '@XmlElement() n: number'), { legacy: true });
  expect(resultOf(code)).toBe('{"n":1}');
});

test.each(['main', 'module', 'es2015'])("@Type counts in class-transformer's %s build", (field) => {
  const source = reading(
    "import { Type } from 'class-transformer';",
    '@XmlElement() @Type(() => Number) n: number[]',
  );
  const code = bundle(source, { legacy: true, mainFields: [field, 'main'] } as never);
  expect(resultOf(code)).toBe('{"n":[1]}');
});

test.each(['', '/json', '/schema', '/http', '/soap'])(
  'xmlbind%s, bundled for a browser, loads with no global',
  (entry) => {
    const code = bundle(`import * as all from 'xmlbind${entry}'; result = Object.keys(all).length`);
    expect(resultOf(code, {} as never)).toBeGreaterThan(0);
  },
);

test("Wrangler's conditions get the modules, so generated code brings in nothing of Node.js", () => {
  const source = `import { schemaContext } from 'xmlbind/schema'; result = typeof schemaContext`;
  const options = { conditions: ['workerd', 'worker', 'browser'], external: ['node:*'] };
  expect(resultOf(bundle(source, options as never))).toBe('function');

  // An entry point that got the CommonJS build would bring a second copy of the core.
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const entries = Object.values<{ module?; workerd? }>(exports);
  expect(entries.map(({ workerd }) => workerd)).toEqual(
    entries.map(({ module }) => module?.default ?? module),
  );
});

describe('the reader that readXml gets', () => {
  const lending = (imports, expression) => `
    import { unmarshal, XmlRoot, ${imports} } from 'xmlbind';
    @XmlRoot('r') class Root {
      readXml(reader) { result = ${expression}; }
      writeXml() {}
    }
    unmarshal(Root, '<r>1</r>');`;

  test('works without the code for streams', () => {
    const code = bundle(lending('', 'reader.elementText(Number)'), { minify: false } as never);
    expect(resultOf(code)).toBe(1);
    expect(code).toContain('MemoryReader = class');
    expect(code).not.toMatch(/\b(Pump|XmlStreamReader) = class/);
  });

  test('is an XmlReader to a program that can tell', () => {
    const code = bundle(lending('XmlReader', 'reader.constructor === XmlReader'));
    expect(resultOf(code)).toBe(true);
  });
});

test('the trimmed tokenizer finds the faults that the whole one does', () => {
  const documents = [
    '<a b=c/>',
    '<a b/>',
    '<a b c="d"/>',
    '<a b="c"d="e"/>',
    '<a>&#0;&#xZ;</a>',
    '<a>&b;</a>',
    '<a><!-- -- --></a>',
    '<a>]]></a>',
    '<? a?><a/>',
    '<?xml version=1.0?><a/>',
    '<?xml version="2"?><a/>',
  ];
  const messages = (parse: typeof parseTree, texts: string[]) =>
    texts.map((text) => {
      try {
        return parse(text).local;
      } catch (error) {
        return (error as Error).message;
      }
    });
  const trimmed = resultOf(bundle("import { parseTree } from 'xmlbind'; result = parseTree;"))!;
  expect(messages(parseTree, documents)).not.toContain('a');
  expect(messages(trimmed, documents)).toEqual(messages(parseTree, documents));
});

test('the adapters keep what they set up as they load', () => {
  const source = `
    import { xmlPlugin } from 'xmlbind/fastify';
    import { XmlBody } from 'xmlbind/nest';
    class Controller { post() {} }
    XmlBody(Controller)(Controller.prototype, 'post', 0);
    const [filter] = Reflect.getMetadata('__exceptionFilters__', Controller.prototype.post);
    const caught = Reflect.getMetadata('__filterCatchExceptions__', filter.constructor);
    console.log(xmlPlugin[Symbol.for('skip-override')], caught.length);`;
  const input = bundle(source, { platform: 'node', external: ['@nestjs/*', 'rxjs'] } as never);
  expect(node([], { input })).toEqual({ status: 0, stdout: 'true 1\n', stderr: '' });
});

test("a bundle's source map leads to the line of TypeScript that threw", () => {
  const outfile = folderWith()('bundle.js');
  const stdin = {
    contents: "import { parseTree } from 'xmlbind'; parseTree('<a>&</a>');",
    resolveDir: ROOT,
  };
  buildSync({ stdin, bundle: true, minify: true, sourcemap: true, outfile });
  const { stderr } = node(['--enable-source-maps', outfile]);
  const lines = Array.from(
    stderr.matchAll(/at .*\((.*\.ts):(\d+):\d+\)/g),
    ([, file, line]) => readFileSync(file, 'utf8').split('\n')[Number(line) - 1],
  );
  expect(lines[0]).toContain('new XmlSyntaxError');
  expect(lines[1]).toContain("fault('BARE_AMPERSAND'");
});

test('the command line is not shaken out', () => {
  // It reads its version from the package.json three folders up.
  const at = folderWith({ 'package.json': '{ "version": "1.2.3" }' });
  const stdin = { contents: `import ${JSON.stringify(CLI)};`, resolveDir: ROOT };
  const outfile = join(at(), 'dist/cjs/cli/main.js');
  buildSync({ stdin, bundle: true, platform: 'node', outfile });
  expect(node([outfile, '--version']).stdout).toBe('1.2.3\n');
});

test('build is bundled only where it is imported', () => {
  const has = (names) => bundle(`export { ${names} } from 'xmlbind';`).includes('the literal fits');
  expect([has('marshal, unmarshal, XmlContext'), has('build')]).toEqual([false, true]);
});
