import type { Cursor } from '../xml/cursor.js';
import { XmlBindingError, XmlError, type XmlErrorCode, type XmlPosition } from '../xml/errors.js';
import { policy, type XmlPolicy } from '../xml/policy.js';
import type { ReadOptions } from './options.js';

/** Past this many, a document is not worth reading further, and its errors must not fill the memory. */
export const MAX_COLLECTED = 10_000;

/** Reports what does not fit in one document, by the policies of its options. */
export class Faults {
  readonly reportsUnknown: boolean;
  /** What has had its one warning. */
  readonly warned = new Set<unknown>();
  readonly onInvalid: XmlPolicy;
  private readonly onUnknown: XmlPolicy;
  private readonly collected: XmlError[] | undefined;
  /** The places at which `explain` has said all that there is to say. */
  explained: { has(at: XmlPosition): boolean } | undefined = undefined;

  constructor(
    private readonly cursor: Cursor,
    options: ReadOptions,
  ) {
    this.onInvalid = policy('invalid', options.invalid, 'error');
    this.onUnknown = policy('unknown', options.unknown, 'ignore');
    this.reportsUnknown = this.onUnknown !== 'ignore';
    this.collected = options.collectErrors ? [] : undefined;
  }

  /** How many errors have been collected so far. */
  get count(): number {
    return this.collected?.length ?? 0;
  }

  invalid(code: XmlErrorCode, reason: string, at = this.cursor.position(), cause?: unknown): void {
    if (!this.explained?.has(at)) this.report(this.onInvalid, code, reason, at, cause);
  }

  unknown(code: XmlErrorCode, reason: string, at: XmlPosition): void {
    if (!this.explained?.has(at)) this.report(this.onUnknown, code, reason, at);
  }

  /** Throws what was collected, if anything was. */
  finish(): void {
    if (this.count > 0) throw this.summary();
  }

  /** Throws an error that ended the reading, with those collected before it. */
  abort(error: unknown): never {
    const ours = error instanceof XmlError && !(error as XmlBindingError).errors;
    if (this.count === 0 || !ours) throw error;
    this.collected!.push(error);
    throw this.summary();
  }

  private summary(more = ''): XmlBindingError {
    const errors = this.collected!.splice(0);
    const first = errors[0]!;
    const count = errors.length === 1 ? '1 problem' : `${errors.length} problems`;
    const lines = errors.slice(0, 20).map(({ message }) => `\n  ${message}`);
    const summary = new XmlBindingError(first.code, first.reason, first);
    summary.message = `The document has ${count}${more}:${lines.join('')}${errors.length > 20 ? '\n  …' : ''}`;
    summary.errors = errors;
    return summary;
  }

  report(
    policy: XmlPolicy,
    code: XmlErrorCode,
    reason: string,
    at: XmlPosition,
    cause?: unknown,
  ): void {
    if (policy === 'warn') this.cursor.warn(code, reason, at);
    if (policy !== 'error') return;
    const error = new XmlBindingError(code, reason, at, cause);
    if (!this.collected) throw error;
    if (this.collected.push(error) === MAX_COLLECTED)
      throw this.summary(', and was not read further');
  }
}
