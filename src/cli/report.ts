import { MAX_COLLECTED } from '../read/faults.js';
import {
  isProgramFault,
  printable,
  XmlError,
  type XmlBindingError,
  type XmlErrorCode,
  type XmlWarning,
} from '../xml/errors.js';
import type { InputOptions, XmlProgress } from '../xml/options.js';
import { joinReason, partsOf } from '../xml/reason-parts.js';
import { excerpts } from './excerpt.js';
import type { InputFile } from './io.js';
import { optionsOf, type ReadFlags } from './read-flags.js';

/** A run shorter than this shows no progress. */
const QUIET_MS = 500;

/** The library's advice names its options. This is what it comes to at a shell. */
const ADVICE: Partial<Record<XmlErrorCode, string>> = {
  UNKNOWN_ENTITY: 'Supply it with --html-entities or --dtd',
  MALFORMED: 'Pass --fragment to read a run of elements or documents',
};

/** Only a repair gives a warning with one of these codes. */
const REPAIRS: readonly XmlErrorCode[] = [
  'MALFORMED',
  'BARE_AMPERSAND',
  'UNKNOWN_ENTITY',
  'ILLEGAL_CHARACTER',
  'BAD_NAMESPACE',
  'BAD_DTD',
  'EXTERNAL_ENTITY',
  'BAD_ENCODING',
];

/** Shows how far a long read has come, if someone is watching. */
class Progress {
  private due = Date.now() + QUIET_MS;
  private shown = false;

  constructor(private readonly name: string) {}

  readonly update = ({ bytesRead, totalBytes }: XmlProgress): void => {
    if (!process.stderr.isTTY || Date.now() < this.due) return;
    this.due = Date.now() + 100;
    this.shown = true;
    const share = totalBytes ? ` (${Math.floor((100 * bytesRead) / totalBytes)}%)` : '';
    process.stderr.write(`\r\x1B[K${this.name}: ${(bytesRead / 1e6).toFixed(0)} MB${share}`);
  };

  clear(): void {
    if (this.shown) process.stderr.write('\r\x1B[K');
    this.shown = false;
  }
}

function headline(name: string, kind: string, fault: XmlWarning): string {
  const { line, column, reason, path } = fault;
  const place = line === undefined ? name : `${name}:${line}:${column}`;
  // The library's messages name its options, which are flags here.
  const parts = partsOf(fault, reason);
  const advice = parts.advice && (ADVICE[fault.code] ?? parts.advice);
  const text = joinReason({ ...parts, advice }, (option, value) => `--${option} ${value}`);
  return `${place}: ${kind}: ${text}${path ? ` (at ${printable(path)})` : ''}`;
}

/** Prints problems as `file:line:column`, each with the text at that place. */
export async function printProblems(
  file: InputFile,
  problems: readonly XmlWarning[],
  encoding?: string,
): Promise<void> {
  const shown = await excerpts(file.again(), problems, encoding);
  for (const problem of problems)
    console.error(
      [headline(file.name, 'error', problem), shown.get(problem)].filter(Boolean).join('\n'),
    );
}

/** Runs the reading of one file, prints what is wrong with it, and gives the number of problems. */
export async function reading(
  file: InputFile,
  flags: ReadFlags,
  read: (options: InputOptions) => Promise<unknown>,
  onRepair?: () => void,
): Promise<number> {
  const options = optionsOf(flags);
  const quiet = options.malformed === 'ignore';
  if (quiet && onRepair) options.malformed = 'warn';
  const progress = new Progress(file.name);
  const onWarning = (warning: XmlWarning): void => {
    if (REPAIRS.includes(warning.code)) {
      onRepair?.();
      if (quiet) return;
    }
    progress.clear();
    console.error(headline(file.name, 'warning', warning));
  };
  try {
    await read({ ...options, onWarning, onProgress: progress.update }).finally(() =>
      progress.clear(),
    );
    return 0;
  } catch (error) {
    // A wrong model or argument is no fault of this file.
    if (!(error instanceof XmlError) || isProgramFault(error)) throw error;
    const problems = (error as XmlBindingError).errors ?? [error];
    await printProblems(file, problems, flags.encoding);
    if (problems.length >= MAX_COLLECTED)
      console.error(`${file.name}: stopped after ${problems.length} problems`);
    return problems.length;
  }
}
