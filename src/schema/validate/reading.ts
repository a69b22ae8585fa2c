import { ON_VALIDATOR, OPEN_TYPES, type FeatureOptions } from '../../api/extensions.js';
import { modelOf } from '../../model/describe-class.js';
import { remember, type DetailsByField, type XsiDetails } from '../../model/facts.js';
import type { Binding } from '../../plan/plan.js';
import { explain } from '../../read/explain.js';
import type { OpenInstance, ReadExtension } from '../../read/extension.js';
import { countOf } from '../../read/pending-instance.js';
import type { ReadSession } from '../../read/session.js';
import type { SimpleType } from '../../values/simple-type.js';
import { keepDetails } from '../../write/details.js';
import { XSI_NIL } from '../../write/names.js';
import type { Cursor, OpenElement } from '../../xml/cursor.js';
import { sameName, type QName } from '../../xml/names.js';
import { bindingsOf } from '../../xml/scope.js';
import { shortLived } from '../../xml/short-lived.js';
import { tee, type Sink } from '../../xml/sink.js';
import { Resumption } from './resumption.js';
import type { Validation } from './validation.js';
import type { ValueRules } from './value-rules.js';
import { engineIn, validatorFor, type Grammars } from './validator.js';

/** Checks a document ahead of the states, and tells them what only a schema knows. */
export class ReadValidation implements ReadExtension, Validation {
  readonly cursor: Cursor;
  readonly resolveNamespace: Validation['resolveNamespace'];
  readonly reportsRoot: boolean;
  /** For the element's text and then each attribute, in threes: the rules, the text and its value. */
  private readonly values: unknown[] = [];
  private wild: OpenElement | undefined = undefined;
  private wildIsSkipped = false;
  readonly chosenType: ReadExtension['chosenType'];
  private chosen: QName | undefined = undefined;
  private chosenFor: OpenElement | undefined = undefined;
  private prefixed: [OpenElement | undefined, Readonly<Record<string, string>>] | undefined =
    undefined;
  private details: XsiDetails | undefined = undefined;
  private detailed: OpenElement | undefined = undefined;
  /** The instance that was made last. */
  private made: object | undefined = undefined;
  private resumption: Resumption | undefined = undefined;
  private byOwner: WeakMap<OpenInstance, DetailsByField> | undefined = undefined;

  constructor(
    private readonly session: ReadSession,
    private readonly grammars: Grammars,
  ) {
    this.cursor = session.cursor;
    this.resolveNamespace = session.resolveNamespace;
    this.reportsRoot = session.purpose === 'records';
    this.chosenType =
      engineIn(grammars) &&
      shortLived(() => (this.chosenFor === this.cursor.element ? this.chosen : undefined));
  }

  get rootType(): QName | undefined {
    const { topClass } = this.session;
    const model = topClass && modelOf(topClass);
    if (!model?.named) return undefined;
    return { namespace: model.typeName.namespace ?? '', local: model.typeName.local };
  }

  /** What has no root element of its own is a part of some document. */
  get partial(): boolean {
    const { topClass } = this.session;
    return topClass !== undefined && !modelOf(topClass).root;
  }

  get openTypes(): boolean | undefined {
    return (this.session.options as FeatureOptions)[OPEN_TYPES];
  }

  get includes(): boolean {
    return this.session.extension!.embedded !== undefined;
  }

  readonly report: Validation['report'] = shortLived((code, reason, element, attribute) => {
    if (this.resumption?.excuses(code)) return;
    explain(this.session.faults, code, reason, element.position(attribute));
  });

  namespaces(): Record<string, string> {
    return bindingsOf(this.cursor.scope.declarations);
  }

  noteClass(type: QName): void {
    this.chosenFor = this.cursor.element;
    this.chosen = type;
  }

  notePrefixes(namespaces: Readonly<Record<string, string>>): void {
    this.prefixed = [this.cursor.element, namespaces];
  }

  noteWildcard(skipped: boolean): void {
    this.wild = this.cursor.element;
    this.wildIsSkipped = skipped;
  }

  noteDetails(details: XsiDetails): void {
    this.detailed = this.cursor.element;
    this.details = details;
  }

  noteValue(rules: ValueRules, text: string, value: unknown, index: number): void {
    const { values } = this;
    const at = (index + 1) * 3;

    while (values.length <= at + 2) values.push(undefined);
    values[at] = rules;
    values[at + 1] = text;
    // A name depends on its place, and the field knows best what an empty list or no bytes mean.
    const kept =
      typeof value !== 'object' ||
      (!rules.type.definition.scoped && (value as ArrayLike<unknown>).length > 0);
    values[at + 2] = kept ? value : undefined;
  }

  parsed(type: SimpleType, text: string, index: number): unknown {
    const { values } = this;
    const at = (index + 1) * 3;
    if (at >= values.length || values[at + 1] !== text || !(values[at] as ValueRules).isLike(type))
      return undefined;
    const value = values[at + 2];
    // Two fields must not share a list or bytes.
    values[at + 2] = undefined;
    return value;
  }

  before(states: Sink): Sink {
    const validator = validatorFor(this.grammars, this);
    const { options, purpose } = this.session;
    if (purpose === 'records')
      (options as FeatureOptions)[ON_VALIDATOR]?.(
        (this.resumption = new Resumption(validator, this.cursor)),
      );
    return tee(validator, states);
  }

  wildcard(): 'instance' | 'tree' | undefined {
    return this.wild !== this.cursor.element ? undefined : this.wildIsSkipped ? 'tree' : 'instance';
  }

  value(owner: OpenInstance, binding: Binding, value: unknown): void {
    if (
      this.detailed !== this.cursor.element ||
      binding.kind !== 'element' ||
      typeof value === 'symbol'
    )
      return;
    // An instance has its type and its attributes itself.
    const { attributes, namespaces } = this.details!;
    const hasNil = attributes.some((attribute) => sameName(attribute, XSI_NIL));
    if (value === this.made && !namespaces && !hasNil) return;
    const byOwner = (this.byOwner ??= new WeakMap<OpenInstance, DetailsByField>());
    if (!byOwner.has(owner)) byOwner.set(owner, new Map());
    const byField = byOwner.get(owner)!;
    if (!byField.has(binding.field)) byField.set(binding.field, new Map());
    const index = binding.many ? countOf(binding, owner.values[binding.index]) : 0;
    byField.get(binding.field)!.set(index, [value, this.details!]);
  }

  instance(owner: OpenInstance, instance: object): void {
    this.made = instance;
    const details = this.byOwner?.get(owner);
    if (details !== undefined) keepDetails(instance, details);
    if (this.prefixed === undefined || this.prefixed[0] !== this.cursor.element) return;
    // The assertion must hold again when the instance is written.
    const bound = Object.entries(this.prefixed[1]).filter(([prefix, uri]) => prefix && uri);
    const facts = remember(instance);
    facts.namespaces = { ...Object.fromEntries(bound), ...facts.namespaces };
  }
}
