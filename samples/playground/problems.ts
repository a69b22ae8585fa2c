// Turns what the library throws and warns of into one list.
import { XmlBindingError, XmlError } from '../../src/index.js';

export interface Problem {
  readonly severity: 'error' | 'warning';
  readonly reason: string;
  readonly line?: number;
  readonly column?: number;
}

/** There is a value unless one of the problems is an error. */
export interface Outcome<T> {
  readonly value?: T;
  readonly problems: Problem[];
}

export type Warn = (warning: Omit<Problem, 'severity'>) => void;

export function attempt<T>(work: (warn: Warn) => T): Outcome<T> {
  const problems: Problem[] = [];
  const add =
    (severity: Problem['severity']): Warn =>
    ({ reason, line, column }) =>
      problems.push({ severity, reason, line, column });
  try {
    return { value: work(add('warning')), problems };
  } catch (error) {
    if (error instanceof XmlBindingError && error.errors) error.errors.forEach(add('error'));
    else add('error')(error instanceof XmlError ? error : { reason: String(error) });
    return { problems };
  }
}
