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

/** The reason and the place of a problem, with nothing in them that is false of the whole file. */
export function restated(
  { reason, line, column, path }: XmlWarning,
  { start, before }: XmlPartition,
): [reason: string, at: XmlPosition] {
  const steps = path?.split('/');
  // The first step is empty. How many siblings came before the record and its ancestors is not known.
  const known = steps?.map((step, i) =>
    i > before!.depth + 1 ? step : step.replace(/\[\d+\]$/, ''),
  );
  const where =
    line === undefined ? '' : `, at line ${line}, column ${column} counted from byte ${start}`;
  return [reason + where, { path: known?.join('/') }];
}

/** The same for an error. The first `ofLead` of its `errors` are in the lead, whose places are known. */
export function restatedError(error: XmlError, partition: XmlPartition, ofLead: number): XmlError {
  const { errors } = error as XmlBindingError;
  if (!errors) {
    const kind = error.constructor as typeof XmlError;
    return new kind(error.code, ...restated(error, partition), error.cause);
  }
  const all = errors.map((each, i) => (i < ofLead ? each : restatedError(each, partition, 0)));
  const summary = new XmlBindingError(all[0]!.code, all[0]!.reason, all[0]);
  const lines = all.slice(0, 20).map((each) => `\n  ${withPlace(each.reason, each)}`);
  summary.message = `The partition has these problems:${lines.join('')}${all.length > 20 ? '\n  …' : ''}`;
  summary.errors = all;
  return summary;
}
