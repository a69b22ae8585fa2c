import { quote } from '../xml/errors.js';
import { OUTPUT_OPTIONS } from '../xml/output/options.js';
import { Warnings } from '../xml/warnings.js';
import type { MarshalStreamOptions, ValidationOptions } from './options.js';

/** The options of writing that are not those of all output. */
const WRITING: readonly (keyof MarshalStreamOptions)[] = [
  'type',
  'rootName',
  'schemaLocation',
  'validate',
  'userContext',
  'signal',
];

/** Marks options whose names a layer above has checked, because it takes some of its own. */
export const CHECKED = Symbol();

/** Warns of each option that writing would ignore, unless it is one of `others`. */
export function warnOfUnknown(
  options: ValidationOptions,
  others?: readonly string[],
  { onWarning } = options,
): void {
  if (CHECKED in options) return;
  for (const name in options) {
    if (
      OUTPUT_OPTIONS.has(name) ||
      WRITING.includes(name as never) ||
      others?.includes(name) ||
      options[name as never] === undefined
    )
      continue;
    new Warnings(onWarning).warn(
      'INVALID_ARGUMENT',
      `${quote(name)} is not an option for writing`,
      {},
    );
  }
}
