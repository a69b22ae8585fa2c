import type { ParseContext } from '../../values/simple-type.js';
import { xs } from '../../values/xs.js';
import type { OpenElement } from '../../xml/cursor.js';
import { quote, shorten } from '../../xml/errors.js';
import type { QName } from '../../xml/names.js';
import { partsOf } from '../../xml/reason-parts.js';
import type { Name } from '../../xml/scope.js';
import { detach } from '../../xml/strings.js';
import type { Preset } from '../grammar/components.js';
import type { Grammar } from '../grammar/grammar.js';
import { contextOf } from '../grammar/simple.js';
import { IdOwners, OWNERS, type Owner } from './id-owners.js';
import type { IdentityCheck } from './identity.js';
import { KeyTable } from './key-table.js';
import { REFERENCES, type Reference } from './places.js';
import type { Validation } from './validation.js';
import { FieldValue, type ValueRules } from './value-rules.js';
import { atomsOf, identityOf, roleOf } from './values.js';

const NO_TEXTS: readonly string[] = [];

/** Checks the texts of one document against their types, and its IDs against their references. */
export class SimpleCheck {
  private readonly context: ParseContext;
  private ids: KeyTable<Owner> | undefined = undefined;
  private owners: IdOwners | undefined = undefined;
  /** Those that came before their IDs. */
  private references: KeyTable<Reference> | undefined = undefined;
  /** What `parse` made of the last text. A string that was just written is its own text. */
  private parsed: unknown = undefined;

  private readonly cursor: Validation['cursor'];
  private readonly report: Validation['report'];

  constructor(
    private readonly validation: Validation,
    private readonly identity: IdentityCheck,
    private readonly grammar: () => Grammar,
  ) {
    ({ cursor: this.cursor, report: this.report } = validation);
    this.context = { resolveNamespace: validation.resolveNamespace, userContext: undefined };
  }

  /** Whether a key may ask for what is checked now. */
  private get gathering(): boolean {
    return this.identity.gatheringAttributes;
  }

  /** Whether a key must be told of absent attributes. One whose fields are all in this tag asks for them. */
  get needsDefaults(): boolean {
    return this.identity.gathering;
  }

  /** Whether the document has had an ID, or a reference to one. */
  get hasIds(): boolean {
    return this.ids !== undefined;
  }

  /** Whether a valid value of this type has any bearing on the rest of the document. */
  matters(rules: ValueRules): boolean {
    return rules.hasIds || this.gathering;
  }

  /** Checks the current element's text, or that of the attribute at an index. */
  check(
    rules: ValueRules,
    text: string,
    preset: Preset | undefined,
    attribute?: Name,
    index = -1,
  ): void {
    const { context } = this;
    const matters = this.matters(rules);
    // The string that a key needs is the one that the field will get, so it is made once for both.
    let problem = rules.takesAnyText && !matters ? undefined : this.parse(rules, text, index);
    if (preset?.fixed) problem ??= notFixed(rules, text, context, preset);
    if (problem !== undefined) this.refuse(problem, attribute);
    else if (matters) {
      const identity = rules.isString ? (this.parsed as string) : undefined;
      this.note(new FieldValue(rules, text, context, identity), attribute, attribute?.qname);
    }
  }

  /** Lets the default stand in for an empty element. */
  supply(rules: ValueRules, { value }: Preset): void {
    const context = contextOf(value);
    try {
      // `xsi:type` can give an element a type that its default does not fit.
      rules.type.parse(value.text, context);
    } catch (error) {
      return this.refuse(problemIn(error), undefined);
    }
    this.note(new FieldValue(rules, value.text, context, undefined), undefined, undefined);
  }

  /** Reports the references to IDs that never came. */
  finish(): void {
    const { ids, references } = this;
    if (ids === undefined) return;
    this.ids = this.references = undefined;
    for (const [id, { place, attribute }] of references?.entries() ?? []) {
      if (!ids.has(id))
        this.report('DANGLING_REFERENCE', `Nothing has the ID ${quote(id)}`, place, attribute);
    }
    ids.release();
    references?.release();
  }

  /** Says what is wrong with a text, if anything. */
  private parse(rules: ValueRules, text: string, index: number): string | undefined {
    const { validation } = this;
    const earlier = validation.checkedBy?.(text, index);
    this.parsed = text;
    if (earlier !== undefined && rules.isLike(earlier)) return undefined;
    try {
      this.parsed = rules.type.parse(text, this.context);
      validation.noteValue?.(rules, text, this.parsed, index);
      return undefined;
    } catch (error) {
      return problemIn(error);
    }
  }

  private refuse(problem: string, attribute: Name | undefined): void {
    const element = this.cursor.element!;
    const what = attribute
      ? `The attribute ${shorten(attribute.qname)}`
      : `<${shorten(element.name.qname)}>`;
    this.report('INVALID_VALUE', `${what}: ${problem}`, element, attribute?.qname);
    this.identity.offer(attribute, 'invalid');
  }

  /** Takes note of a valid value, for the IDs and keys of the document. */
  note(value: FieldValue, attribute: QName | undefined, qname: string | undefined): void {
    if (value.rules.hasIds) this.noteIds(value, qname);
    if (this.gathering) this.identity.offer(attribute, value);
  }

  private noteIds({ rules, text, context }: FieldValue, attribute: string | undefined): void {
    const { memory } = this.identity;
    const ids = (this.ids ??= new KeyTable(memory, OWNERS));
    const place = this.cursor.element!;
    for (const atom of atomsOf(rules.definition, text, context)) {
      const role = roleOf(atom.type);
      const id = detach(atom.text);
      if (role === 'IDREF' && !this.validation.partial && !ids.has(id)) {
        this.references ??= new KeyTable(memory, REFERENCES);
        this.references.add(id, { place, attribute, texts: NO_TEXTS });
      } else if (role === 'ID' && this.isTaken(ids, id, attribute ? place : place.parent)) {
        this.report('DUPLICATE_KEY', `The ID ${quote(id)} is used twice`, place, attribute);
      } else if (role === 'NOTATION' && !this.isNotation(atom.text, context)) {
        this.report('INVALID_VALUE', `No schema has the notation ${quote(id)}`, place, attribute);
      }
    }
  }

  /** Enters an ID. In 1.1 an element can have the same one several times, in attributes or as the text of children. */
  private isTaken(ids: KeyTable<Owner>, id: string, element: OpenElement | undefined): boolean {
    if (this.grammar().version === '1.0') return ids.add(id, true) !== undefined;
    if (!element) return false;
    const owner = (this.owners ??= new IdOwners()).numberOf(element);
    return (ids.add(id, owner) ?? owner) !== owner;
  }

  private isNotation(text: string, context: ParseContext): boolean {
    const { version, table } = this.grammar();
    return version === '1.0' || !!table.find('notation', xs.NOTATION.parse(text, context));
  }
}

function notFixed(
  { definition }: ValueRules,
  text: string,
  context: ParseContext,
  { value: fixed }: Preset,
): string | undefined {
  // The same text can mean another name under other prefixes.
  if (text === fixed.text && !definition.type.definition.scoped) return undefined;
  try {
    if (
      identityOf(definition, text, context) === identityOf(definition, fixed.text, contextOf(fixed))
    )
      return undefined;
  } catch (error) {
    // Under `xsi:type`, the fixed value itself may not fit.
    return problemIn(error);
  }
  return `${quote(text)} is not its fixed value ${quote(fixed.text)}`;
}

function problemIn(error: unknown): string {
  // The hints about converters are for those who write classes, not for a schema's documents.
  return partsOf(error).problem;
}
