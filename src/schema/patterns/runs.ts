import type { Expression } from './expression.js';

/** Starting a regular expression costs as much as this many steps of a matcher. */
const SHORT = 8;

type Test = (text: string) => boolean;

/**
 * Speeds up the commonest kind of pattern, one class of characters that repeats. The engine's own
 * search for a character outside the class is linear too, and several times as quick as a matcher.
 */
export function withRuns({ kind, parts, min, max }: Expression, test: Test): Test {
  const allows = kind === 'repeat' && parts[0]!.kind === 'character' ? parts[0]!.allows : -1;
  if (typeof allows === 'number') return test;
  let ascii = '';
  for (let code = 0; code < 128; code++)
    if (allows.has(code)) ascii += `\\x${code.toString(16).padStart(2, '0')}`;
  const other = new RegExp(`[^${ascii}]`);
  return (text) => {
    const { length } = text;
    return length <= SHORT || other.test(text) ? test(text) : length >= min && length <= max;
  };
}
