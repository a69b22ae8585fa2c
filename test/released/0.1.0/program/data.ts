import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XmlError } from 'xmlbind';

/** Does some work on the files in a folder, and gives a result that JSON can hold. */
export type Step = (folder: string) => unknown;

export const textOf = (folder: string, name: string): string =>
  readFileSync(join(folder, name), 'utf8');

/** What a program can act on in an error. Its wording is free to improve. */
export function faultOf(work: () => unknown): unknown {
  try {
    work();
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return { name: error.name, code: error.code, path: error.path, line: error.line };
  }
  throw new Error('It was not refused');
}

/** Every field of a value, with the name of each class. */
export function describe(value: unknown): unknown {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'number' && !Number.isFinite(value)) return `${value}`;
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return `bytes ${Array.from(value as Uint8Array).join(' ')}`;
  if (Array.isArray(value)) return value.map(describe);
  const fields = Object.entries(value).filter(([, each]) => each !== undefined);
  return Object.fromEntries([
    ['$class', value.constructor?.name ?? 'Object'],
    ...fields.map(([name, each]) => [name, describe(each)]),
  ]);
}
