// Some layers word an error for other readers: the sender of a request, or someone at a shell.
// They take the parts of its reason from here, and never cut up the sentence.

import { printable, reasonOf } from './errors.js';

export interface ReasonParts {
  /** What is wrong, in words that hold for any reader. */
  readonly problem: string;
  /** What the programmer who called the library can do about it. */
  readonly advice?: string;
  /** The option that the advice leads up to. */
  readonly option?: readonly [name: string, value: string];
  /** What `malformed` would do about it. */
  readonly repair?: string;
}

/** Kept beside the errors and warnings, whose own properties are public. */
const known = new WeakMap<object, ReasonParts>();

/** The whole reason. `spell` shows the option, by default as it is written in code. */
export function joinReason(
  { problem, advice, option, repair }: ReasonParts,
  spell = (name: string, value: string): string => `${name}: '${value}'`,
): string {
  const reason = advice ? `${problem}. ${advice}${option ? ` ${spell(...option)}` : ''}` : problem;
  return repair ? `${reason}. To ${repair}, pass ${spell('malformed', 'warn')}` : reason;
}

/** Notes what the reason of an error or a warning was made of. */
export function withParts<T extends object>(fault: T, parts: ReasonParts | undefined): T {
  if (parts) known.set(fault, { ...parts, problem: printable(parts.problem) });
  return fault;
}

/** The parts of the reason of anything thrown. One that was not made of parts is all problem. */
export function partsOf(fault: unknown, reason = reasonOf(fault)): ReasonParts {
  return known.get(fault as object) ?? { problem: reason };
}
