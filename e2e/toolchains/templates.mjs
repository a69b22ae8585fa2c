// The settings that each tool's own template starts a project with, as far as they bear on us.

const bundled = { module: 'esnext', moduleResolution: 'bundler', noEmit: true, skipLibCheck: true };
const direct = { allowImportingTsExtensions: true, verbatimModuleSyntax: true };

/** From `npm create vite`. */
export const VITE = {
  'package.json': { type: 'module' },
  'tsconfig.json': {
    compilerOptions: {
      ...bundled,
      ...direct,
      target: 'es2023',
      lib: ['ES2023', 'DOM'],
      types: ['vite/client'],
      noUnusedLocals: true,
      noUnusedParameters: true,
      erasableSyntaxOnly: true,
    },
    include: ['src'],
  },
};

/** Vitest has no template. This is a library that is compiled for Node.js. */
export const LIBRARY = {
  'package.json': { type: 'module' },
  'tsconfig.json': { compilerOptions: { target: 'es2022', module: 'nodenext', strict: true } },
};

/** From `create-next-app`. Next.js adds the rest when it first runs. */
export const NEXT = {
  'tsconfig.json': {
    compilerOptions: {
      ...bundled,
      target: 'ES2017',
      lib: ['dom', 'dom.iterable', 'esnext'],
      strict: true,
      isolatedModules: true,
      jsx: 'react-jsx',
    },
    include: ['next-env.d.ts', '**/*.ts', '**/*.tsx'],
  },
};

/** From `bun init`. */
export const BUN = {
  'package.json': { type: 'module', devDependencies: { '@types/bun': 'latest' } },
  'tsconfig.json': {
    compilerOptions: { ...bundled, ...direct, target: 'ESNext', module: 'Preserve', strict: true },
  },
};

/** From `deno init`. */
export const DENO = { 'deno.json': {} };
