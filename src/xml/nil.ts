import { trim } from './strings.js';

/** What the text of an `xsi:nil` attribute says, or `undefined` if it is no boolean. */
export function parseNil(text: string, anyCase = false): boolean | undefined {
  const word = anyCase ? trim(text).toLowerCase() : trim(text);
  return word === 'true' || word === '1'
    ? true
    : word === 'false' || word === '0'
      ? false
      : undefined;
}
