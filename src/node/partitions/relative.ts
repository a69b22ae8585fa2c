// A partition that was not scanned counts its lines from its own start. Where the file is not at hand
// to count those before it, a problem says so, and has no `line` that could be taken for the file's.

import {
  withPlace,
  XmlBindingError,
  type XmlError,
  type XmlPosition,
  type XmlWarning,
} from '../../xml/errors.js';
import type { XmlPartition } from './partition.js';

/** Such lines are numbered on from here, which tells them from those of the lead, also inside a reason. */
export const UNPLACED_LINES = 1_000_000_000;

/** The reason and the place of a problem, with nothing in them that is false of the whole file. */
export function restated(
  { reason: given, line, column, path }: XmlWarning,
  { start, before }: XmlPartition,
): [reason: string, at: XmlPosition] {
  const from = `counted from byte ${start}`;
  const reason = given.replace(
    /(?<=\bline )1\d{9}\b/g,
    (other) => `${Number(other) - UNPLACED_LINES} ${from}`,
  );
  if (line !== undefined && line <= UNPLACED_LINES) return [reason, { line, column, path }];
  const steps = path?.split('/');
  // The first step is empty. How many siblings came before the record and its ancestors is not known.
  const known = steps?.map((step, i) =>
    i > before!.depth + 1 ? step : step.replace(/\[\d+\]$/, ''),
  );
  const where =
    line === undefined ? '' : `, at line ${line - UNPLACED_LINES}, column ${column} ${from}`;
  return [reason + where, { path: known?.join('/') }];
}

/** The same for an error. */
export function restatedError(error: XmlError, partition: XmlPartition): XmlError {
  const { errors } = error as XmlBindingError;
  if (!errors) {
    const kind = error.constructor as typeof XmlError;
    return new kind(error.code, ...restated(error, partition), error.cause);
  }
  const all = errors.map((each) => restatedError(each, partition));
  const summary = new XmlBindingError(all[0]!.code, all[0]!.reason, all[0]);
  const lines = all.slice(0, 20).map((each) => `\n  ${withPlace(each.reason, each)}`);
  summary.message = `The partition has these problems:${lines.join('')}${all.length > 20 ? '\n  …' : ''}`;
  summary.errors = all;
  return summary;
}
