import { join } from 'node:path';
import ts from 'typescript';

export const ROOT = join(__dirname, '../..');

/** Type-checks files under `strict` against the source, and gives the compiler's complaints. */
export function typeCheck(files, options = {}) {
  const program = ts.createProgram([...files, join(ROOT, 'src/model/class-transformer.d.ts')], {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    lib: ['lib.esnext.d.ts', 'lib.dom.d.ts'],
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
    paths: {
      xmlbind: [join(ROOT, 'src/index.ts')],
      'xmlbind/*': [join(ROOT, 'src/*/index.ts'), join(ROOT, 'src/http/*.ts')],
    },
    ...options,
  });
  return files
    .map((file) => program.getSourceFile(file))
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ])
    .map(({ file, start, messageText }) => {
      const { line } = file.getLineAndCharacterOfPosition(start);
      return `${file.fileName}:${line + 1} ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
    });
}
