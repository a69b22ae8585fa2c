import { argumentError } from '../errors.js';
import type { Markup } from './markup.js';
import { doctypeMarkup, refuse } from './misc.js';
import type { OutputOptions } from './options.js';
import { writeMisc } from './tree-writer.js';

/** Writes the XML declaration. The `xmlVersion` option wins over `version`. */
export function writeDeclaration(
  markup: Markup,
  standalone: boolean | undefined,
  version?: string,
): void {
  const { escape, encoding } = markup;
  escape.useVersion(version);
  const flag = standalone === undefined ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
  markup.node(`<?xml version="${escape.version}" encoding="${encoding.label}"${flag}?>`);
}

export function refuseDoctype(): never {
  refuse('A DOCTYPE can only come once, before the root element of a document');
}

/** Writes the `prolog` option. Tells whether it is too late for a DOCTYPE now, as `noDoctype` does before. */
export function writeProlog(
  markup: Markup,
  prolog: OutputOptions['prolog'],
  noDoctype = false,
): boolean {
  for (const event of prolog ? [prolog].flat() : []) {
    if (event?.type === 'doctype') {
      if (noDoctype) refuseDoctype();
      noDoctype = true;
      markup.node(doctypeMarkup(event), 'DOCTYPE');
    } else if (!writeMisc(markup, event))
      throw argumentError('prolog must be comments, instructions or a DOCTYPE');
  }
  return noDoctype;
}
