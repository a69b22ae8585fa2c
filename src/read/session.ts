import type { BindOptions, UnmarshalOptions } from '../api/options.js';
import { FIND_PART, type PartOptions } from '../api/parts.js';
import { isLoose, type NameTable } from '../machine/name-table.js';
import type { XmlHooks } from '../model/types.js';
import type { Registry } from '../plan/registry.js';
import type { Validation } from '../plan/validator.js';
import type { Recorder } from '../preserve/recorder.js';
import type { ParseContext } from '../values/simple-type.js';
import type { Cursor } from '../xml/cursor.js';
import { XmlBindingError, XmlError, type XmlErrorCode, type XmlPosition } from '../xml/errors.js';
import { slipCheck } from '../xml/misspelt.js';
import type { QName } from '../xml/names.js';
import { policy, type XmlPolicy } from '../xml/policy.js';
import { tee, type Sink } from '../xml/sink.js';
import { Ids } from './ids.js';
import type { PendingInstance } from './pending-instance.js';

/** Past this many, a document is not worth reading further, and its errors must not fill the memory. */
const MAX_COLLECTED = 10_000;

const refuseSlips = slipCheck<UnmarshalOptions>([
  'unknown',
  'invalid',
  'collectErrors',
  'positions',
  'userContext',
  'ignoreCase',
  'ignoreNamespaces',
  'namespaceAliases',
  'rootName',
  'preserve',
]);

/** What the states share while one document is bound. */
export class ReadSession implements ParseContext {
  readonly userContext: unknown;
  readonly reportsUnknown: boolean;
  readonly loose: boolean;
  readonly positions: boolean;
  /** Whether a schema's validator goes before the states. */
  readonly validated: boolean;
  readonly attachment: ((href: string) => Uint8Array | undefined) | undefined;
  recorder: Recorder | undefined = undefined;
  ids = new Ids(this);
  /** The instances whose `afterUnmarshal` is due, children first. */
  hooks: PendingInstance[] = [];
  private readonly onInvalid: XmlPolicy;
  private readonly onUnknown: XmlPolicy;
  private refused: Set<string | undefined> | undefined = undefined;

  constructor(
    readonly cursor: Cursor,
    readonly registry: Registry,
    readonly options: BindOptions,
    /** What has had its one warning. */
    readonly warned = new Set<unknown>(),
    private readonly collected: XmlError[] = [],
  ) {
    refuseSlips(options);
    this.onInvalid = policy('invalid', options.invalid, 'error');
    this.onUnknown = policy('unknown', options.unknown, 'ignore');
    this.reportsUnknown = this.onUnknown !== 'ignore';
    this.userContext = options.userContext;
    this.loose = isLoose(options);
    this.validated = registry.validators.length > 0;
    this.positions = options.positions === true;
    this.attachment = (options as PartOptions)[FIND_PART];
  }

  /** How many errors have been collected so far. */
  get faults(): number {
    return this.collected.length;
  }

  /** A session for one part of the same document, with ids and hooks of its own. */
  fork(): ReadSession {
    return new ReadSession(this.cursor, this.registry, this.options, this.warned, this.collected);
  }

  readonly resolveNamespace = (prefix: string): string | undefined =>
    this.cursor.scope.resolve(prefix);

  find<T>(table: NameTable<T>, name: QName): T | undefined {
    return table.get(name) ?? this.findLoosely(table, name);
  }

  findLoosely<T>(table: NameTable<T>, name: QName): T | undefined {
    return this.loose ? table.getLoosely(name, this.options) : undefined;
  }

  invalid(code: XmlErrorCode, reason: string, at = this.cursor.position(), cause?: unknown): void {
    if (!this.schemaSpokeAt(at)) this.report(this.onInvalid, code, reason, at, cause);
  }

  unknown(code: XmlErrorCode, reason: string, at: XmlPosition): void {
    if (!this.schemaSpokeAt(at)) this.report(this.onUnknown, code, reason, at);
  }

  /** Where a schema has found a fault, the binding would only say the same again. */
  private schemaSpokeAt({ path }: XmlPosition): boolean {
    return this.refused?.has(path?.replaceAll('[1]', '')) === true;
  }

  /** Puts the context's schemas, if it has any, in front of a sink. */
  validate(sink: Sink, reportsRoot = false): Sink {
    if (!this.validated) return sink;
    const refused = (this.refused ??= new Set());
    const validation: Validation = {
      cursor: this.cursor,
      resolveNamespace: this.resolveNamespace,
      report: (code, reason, element, attribute) => {
        const at = element.position(attribute);
        if (refused.size > 64) refused.clear();
        refused.add(at.path?.replaceAll('[1]', ''));
        this.report(this.onInvalid, code, reason, at);
      },
      reportsRoot,
      includes: this.attachment !== undefined,
    };
    return this.registry.validators.reduce(
      (next, validator) => tee(validator(validation), next),
      sink,
    );
  }

  /** Resolves references and runs hooks, when a document or a record is complete. */
  settle(): void {
    this.ids.resolve();
    if (this.hooks.length === 0) return;
    for (const { instance, parent } of this.hooks.splice(0)) {
      (instance as XmlHooks).afterUnmarshal!(parent?.instance, this.userContext);
    }
  }

  /** Throws what was collected, if anything was. */
  finish(): void {
    if (this.collected.length > 0) throw this.summary();
  }

  /** Throws an error that ended the reading, with those collected before it. */
  abort(error: unknown): never {
    const ours = error instanceof XmlError && !(error as XmlBindingError).errors;
    if (this.collected.length === 0 || !ours) throw error;
    this.collected.push(error);
    throw this.summary();
  }

  private summary(more = ''): XmlBindingError {
    const errors = this.collected.splice(0);
    const first = errors[0]!;
    const count = errors.length === 1 ? '1 problem' : `${errors.length} problems`;
    const lines = errors.slice(0, 20).map(({ message }) => `\n  ${message}`);
    const summary = new XmlBindingError(first.code, first.reason, first);
    summary.message = `The document has ${count}${more}:${lines.join('')}${errors.length > 20 ? '\n  …' : ''}`;
    summary.errors = errors;
    return summary;
  }

  private report(
    policy: XmlPolicy,
    code: XmlErrorCode,
    reason: string,
    at: XmlPosition,
    cause?: unknown,
  ): void {
    if (policy === 'warn') this.cursor.warn(code, reason, at);
    if (policy !== 'error') return;
    const error = new XmlBindingError(code, reason, at, cause);
    if (!this.options.collectErrors) throw error;
    if (this.collected.push(error) === MAX_COLLECTED)
      throw this.summary(', and was not read further');
  }
}
