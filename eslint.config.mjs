import js from '@eslint/js';

import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noCircle } from './scripts/no-circle.mjs';

/** A folder of src/ imports only from those before it. */
const LAYERS =
  'xml values model machine plan read write preserve api build entities json node schema http soap cli'.split(
    ' ',
  );
/** These run in browsers and workers too. */
const PORTABLE = [...LAYERS.slice(0, LAYERS.indexOf('node')), 'soap'];

function layer(name, index) {
  // Reading and writing are each useful alone.
  const apart = name === 'write' ? ['read'] : [];
  const later = [...LAYERS.slice(index + 1), ...apart, 'index\\.js'].join('|');
  const patterns = [
    {
      regex: `^(\\.\\./)+(${later})(/|$)`,
      message: `${name}/ may import only from the layers before it.`,
    },
    { regex: '^saxes$', message: 'Only xml/input/saxes.ts imports saxes.' },
  ];
  const portable = PORTABLE.includes(name);
  if (portable) patterns.push({ regex: '^node:', message: `${name}/ must run in browsers.` });
  return {
    files: [`src/${name}/**`],
    ignores: ['src/xml/input/saxes.ts'],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...(portable ? ['Buffer', 'process', 'require'] : [])],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'out', 'coverage', 'test/released/0.1.0'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { 'no-eval': 'error', 'no-new-func': 'error' },
  },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { 'no-circle': noCircle } } },

    rules: {
      'local/no-circle': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  {
    files: ['src/{xml,machine,read,write,preserve,schema/validate}/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'PropertyDefinition > ArrowFunctionExpression',
          message: 'Wrap it in shortLived, which says why.',
        },
      ],
    },
  },
  LAYERS.map(layer),
);
