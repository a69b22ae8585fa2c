import type { ValidationOptions } from '../api/options.js';
import { argumentError } from '../xml/errors.js';
import { checkChoices, type OutputOptions } from '../xml/output/options.js';

/** How the XML of a SOAP message is written. It is always XML 1.0 in UTF-8, and its `prolog` holds only comments. */
export interface SoapOutputOptions
  extends
    ValidationOptions,
    Pick<
      OutputOptions,
      | 'indent'
      | 'standalone'
      | 'prolog'
      | 'newline'
      | 'emptyElements'
      | 'illegalCharacters'
      | 'prefixes'
      | 'defaultNamespaces'
    > {}

const NAMES: readonly (keyof SoapOutputOptions)[] = [
  'indent',
  'standalone',
  'prolog',
  'newline',
  'emptyElements',
  'illegalCharacters',
  'prefixes',
  'defaultNamespaces',
  'validate',
  'onWarning',
];

/** Picks them from options that have others too, and refuses what SOAP does not allow. */
export function outputOf(options: SoapOutputOptions): SoapOutputOptions {
  const { prolog } = options;
  if (prolog && [prolog].flat().some((event) => event?.type !== 'comment'))
    throw argumentError(
      'SOAP forbids a DOCTYPE and processing instructions, so prolog must list only comments',
    );
  const output: SoapOutputOptions = Object.fromEntries(NAMES.map((name) => [name, options[name]]));
  checkChoices(output);
  return output;
}
