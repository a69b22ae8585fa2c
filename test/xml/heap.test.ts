import { join } from 'node:path';
import { node } from '../support/run';

// Each runs in a process of its own with a small heap, so spending the memory would be a crash.
const run = (name, megabytes) =>
  node([
    `--max-old-space-size=${megabytes}`,
    '--expose-gc',
    join(__dirname, 'heap.mjs'),
    name,
  ]).stdout.trim();

test.each([
  ['an exponential entity', 'maxEntityExpansion'],
  ['a quadratic entity', 'maxEntityExpansion'],
  ['a quadratic entity of markup', 'maxEntityExpansion'],
  ['a million open tags', 'maxDepth'],
  ['an endless attribute', 'maxTokenLength'],
  ['an endless comment', 'maxTokenLength'],
  ['a gzip bomb', 'maxBytes'],
])('%s is refused with the default limits under a 256 MB heap', (name, limit) => {
  expect(run(name, 256)).toBe(`XmlLimitError limits.${limit}`);
});

test('keeping a field of some records does not keep the input alive', () => {
  expect(run('kept fields', 32)).toBe('3000 kept');
});

test.each([
  ['long base64', '45000000 bytes'],
  ['a skipped text', 'after'],
])('60 MB of text are never held whole: %s', (name, result) => {
  expect(run(name, 32)).toBe(result);
});

test('base64 that comments cut into a million parts fits in a small heap', () => {
  expect(run('base64 in single characters', 32)).toBe('756000 bytes');
});

test('a writer holds its output as text, not as millions of parts', () => {
  expect(run('a long output', 32)).toBe('8000007');
});
