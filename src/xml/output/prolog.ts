import { argumentError } from '../errors.js';
import type { MiscEvent } from '../events.js';
import type { Markup } from './markup.js';
import { doctypeMarkup, refuse } from './misc.js';
import type { OutputOptions } from './options.js';
import { writeComment, writeInstruction } from './tree-writer.js';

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

/** Writes a comment, an instruction or a DOCTYPE, and tells whether it was one. */
export function writeMisc(markup: Markup, event: MiscEvent | undefined): boolean {
  if (event?.type === 'comment') writeComment(markup, event.text);
  else if (event?.type === 'processingInstruction')
    writeInstruction(markup, event.target, event.data);
  else if (event?.type === 'doctype') markup.node(doctypeMarkup(event), 'DOCTYPE');
  else return false;
  return true;
}

/** Writes the `prolog` option. Tells whether it is too late for a DOCTYPE now, as `noDoctype` does before. */
export function writeProlog(
  markup: Markup,
  prolog: OutputOptions['prolog'],
  noDoctype = false,
): boolean {
  for (const event of prolog ? [prolog].flat() : []) {
    if (event?.type === 'doctype') noDoctype = noDoctype ? refuseDoctype() : true;
    if (!writeMisc(markup, event))
      throw argumentError('prolog must list comment, processingInstruction or doctype events');
  }
  return noDoctype;
}
