import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { htmlEntities, parseDtd } from '../entities/index.js';
import { XmlError } from '../xml/errors.js';
import type { InputOptions, XmlDtd } from '../xml/options.js';
import type { XmlPolicy } from '../xml/policy.js';
import { UsageError } from './io.js';

/** The options that every command which reads documents has. */
export interface ReadFlags {
  encoding?: string;
  malformed?: XmlPolicy;
  htmlEntities?: boolean;
  dtd?: string;
  fragment?: boolean;
}

/** A DTD is read once, however many documents it serves. */
const dtds = new WeakMap<ReadFlags, XmlDtd>();

function loadDtd(path: string): XmlDtd {
  const files = (name: string): Uint8Array | undefined =>
    /^[a-z][a-z\d+.-]+:/i.test(name) ? undefined : readFileSync(resolve(dirname(path), name));
  try {
    return parseDtd(readFileSync(path), { files });
  } catch (error) {
    // It is no fault of the document that is being read.
    const expected = error instanceof XmlError || (error as NodeJS.ErrnoException).syscall;
    throw expected ? new UsageError(`${path}: ${(error as Error).message}`) : error;
  }
}

export function optionsOf(flags: ReadFlags): InputOptions {
  const { encoding, malformed, fragment, dtd } = flags;
  if (dtd !== undefined && !dtds.has(flags)) dtds.set(flags, loadDtd(dtd));
  const entities = flags.htmlEntities ? htmlEntities : undefined;
  return { encoding, malformed, fragment, entities, dtd: dtds.get(flags) };
}
