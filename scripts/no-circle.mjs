// An ESLint rule: no files import each other in a circle. Unlike the usual plugins, it counts type imports.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const known = new Map();

function importsIn(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({
      pos,
      target: resolve(dirname(file), fileName.replace(/\.js$/, '.ts')),
    }));
}

function importsOf(file) {
  if (!known.has(file))
    known.set(file, existsSync(file) ? importsIn(file, readFileSync(file, 'utf8')) : []);
  return known.get(file);
}

/** The shortest chain of imports from one file to another, if there is any. */
function chain(from, to) {
  const ways = new Map([[from, [from]]]);
  for (const [file, way] of ways) {
    if (file === to) return way;
    for (const { target } of importsOf(file))
      if (!ways.has(target)) ways.set(target, [...way, target]);
  }
  return undefined;
}

export const noCircle = {
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const way = chain(target, filename)?.map((file) => relative(cwd, file));
        if (way)
          context.report({
            loc: sourceCode.getLocFromIndex(pos),
            message: `This import leads back here: ${way.join(' → ')}`,
          });
      }
    },
  }),
};
