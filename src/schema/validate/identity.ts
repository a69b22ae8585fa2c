import type { ParseContext } from '../../values/simple-type.js';
import type { OpenElement } from '../../xml/cursor.js';
import { quote, type XmlErrorCode } from '../../xml/errors.js';
import type { QName } from '../../xml/names.js';
import type { IdentityConstraint } from '../grammar/components.js';
import type { ValueRules } from './rules.js';
import { leadsTo, selectorsOf, type Selector, type Selectors } from './selectors.js';
import type { Validation } from './validation.js';
import { identityOf } from './values.js';

/** A valid value that a field may ask for. */
export class FieldValue {
  private known: string | undefined = undefined;

  constructor(
    private readonly rules: ValueRules,
    readonly text: string,
    private readonly context: ParseContext,
  ) {}

  /** What it is compared by. It must first be asked while the value's prefixes are in scope. */
  identity(): string {
    const { rules, text } = this;
    return (this.known ??= rules.isText
      ? `string ${rules.definition.type.normalize(text)}`
      : identityOf(rules.definition, text, this.context));
  }
}

/** What an element or attribute gives a field. */
export type Offer = FieldValue | 'nil' | 'complex' | 'invalid';

/** Keys by their values, each with the element that had it first. */
type Keys = Map<string, OpenElement>;

interface Reference {
  readonly element: OpenElement;
  readonly shown: string;
}

/** One element that declares constraints. Tables are made only for those that select anything. */
class Scope {
  /** By the name of the constraint. */
  readonly keys = new Map<string, Keys>();
  /** The references that no key so far has matched. */
  readonly waiting = new Map<IdentityConstraint, Map<string, Reference>>();

  constructor(
    readonly selectors: Selectors,
    readonly depth: number,
  ) {}
}

/** An element that a selector has picked, whose fields are being gathered. */
interface Selection {
  readonly scope: Scope;
  readonly selector: Selector;
  readonly depth: number;
  readonly values: (FieldValue | 'nil' | undefined)[];
  faulty: boolean;
}

/** No XML text holds this character. */
const BETWEEN_FIELDS = '\uFFFF';

/** Checks `key`, `unique` and `keyref` as a document streams by. */
export class IdentityCheck {
  private readonly scopes: Scope[] = [];
  private readonly selections: Selection[] = [];
  /** How many selections have fields below their own element. */
  private reaching = 0;
  /** By depth: the keys that the open element there has from its descendants, by constraint. */
  private readonly risen: (Map<string, Keys> | undefined)[] = [];
  private readonly cursor: Validation['cursor'];

  constructor(private readonly validation: Validation) {
    this.cursor = validation.cursor;
  }

  get active(): boolean {
    return this.scopes.length > 0;
  }

  /** Whether the current element, or an attribute of it, may be a field. */
  get gathering(): boolean {
    const { selections } = this;
    if (selections.length === 0) return false;
    return this.reaching > 0 || selections[selections.length - 1]!.depth === this.cursor.depth;
  }

  start(constraints: readonly IdentityConstraint[] | undefined): void {
    const { depth, element } = this.cursor;
    if (constraints?.length) this.scopes.push(new Scope(selectorsOf(constraints), depth));
    for (const scope of this.scopes) {
      for (const selector of scope.selectors.of(element!.name)) {
        if (!leadsTo(selector.branches, depth - scope.depth, element!, undefined)) continue;
        this.selections.push({ scope, selector, depth, values: [], faulty: false });
        if (selector.reachesDown) this.reaching++;
      }
    }
  }

  /** Offers an attribute of the current element, or with no name the element itself, to the fields. */
  offer(attribute: QName | undefined, value: Offer): void {
    const { depth, element } = this.cursor;
    for (const selection of this.selections) {
      const { constraint, reachesDown } = selection.selector;
      if (selection.depth !== depth && !reachesDown) continue;
      const { fields } = constraint;
      for (let i = 0; i < fields.length; i++) {
        if (leadsTo(fields[i]!.branches, depth - selection.depth, element!, attribute))
          this.fill(selection, i, value);
      }
    }
  }

  end(): void {
    const { selections, scopes, risen } = this;
    const { depth } = this.cursor;
    while (selections.length > 0 && selections[selections.length - 1]!.depth === depth)
      this.enter(selections.pop()!);
    const below = depth < risen.length ? risen[depth] : undefined;
    if (below !== undefined) risen[depth] = undefined;
    const scope = scopes[scopes.length - 1]!.depth === depth ? scopes.pop() : undefined;
    if (scope !== undefined) this.checkReferences(scope, below);
    if (below !== undefined) this.raise(below, depth - 1);
    if (scope !== undefined) this.raise(scope.keys, depth - 1);
  }

  private fill(selection: Selection, index: number, value: Offer): void {
    const { constraint } = selection.selector;
    const problem =
      value === 'complex'
        ? 'has no simple value'
        : selection.values[index]
          ? 'is there twice'
          : undefined;
    if (problem)
      this.fail(
        constraint,
        'INVALID_VALUE',
        `its field ${constraint.fields[index]!.text} ${problem}`,
      );
    if (problem || value === 'invalid' || value === 'complex') selection.faulty = true;
    else selection.values[index] = value;
    if (value instanceof FieldValue) value.identity();
  }

  private enter({ scope, selector: { constraint, reachesDown }, values, faulty }: Selection): void {
    if (reachesDown) this.reaching--;
    if (faulty) return;
    const { fields, kind, name, refer } = constraint;
    let key = '';
    for (let i = 0; i < fields.length; i++) {
      const value = values[i];
      if (value instanceof FieldValue) key += value.identity() + BETWEEN_FIELDS;
      else if (kind !== 'key') return;
      else
        return this.fail(
          constraint,
          'MISSING_REQUIRED',
          `its field ${fields[i]!.text} has no value`,
        );
    }
    const element = this.cursor.element!;
    if (refer === undefined) {
      const keys = tableIn(scope.keys, name);
      const first = keys.get(key);
      if (first === undefined) keys.set(key, element);
      else
        this.fail(
          constraint,
          'DUPLICATE_KEY',
          `${shown(values)} is used twice, first ${placeOf(first)}`,
        );
    } else if (!scope.keys.get(refer)?.has(key)) {
      const waiting = tableIn(scope.waiting, constraint);
      if (!waiting.has(key)) waiting.set(key, { element, shown: shown(values) });
    }
  }

  private checkReferences({ keys, waiting }: Scope, below: Map<string, Keys> | undefined): void {
    for (const [constraint, references] of waiting) {
      const refer = constraint.refer!;
      for (const [key, { element, shown }] of references) {
        if (keys.get(refer)?.has(key) || below?.get(refer)?.has(key)) continue;
        this.fail(
          constraint,
          'DANGLING_REFERENCE',
          `${shown} matches no key of ${localOf(refer)}`,
          element,
        );
      }
    }
  }

  /** Keys go up only as far as some reference wants them. The smaller table joins the larger. */
  private raise(tables: Map<string, Keys>, depth: number): void {
    for (const [name, keys] of this.scopes.length > 0 ? tables : []) {
      if (!this.scopes.some(({ selectors }) => selectors.referred.has(name))) continue;
      const above = (this.risen[depth] ??= new Map<string, Keys>());
      const other = above.get(name) ?? new Map<string, OpenElement>();
      const [small, large] = other.size < keys.size ? [other, keys] : [keys, other];
      for (const [key, element] of small) large.set(key, element);
      above.set(name, large);
    }
  }

  private fail(
    { kind, name }: IdentityConstraint,
    code: XmlErrorCode,
    problem: string,
    at = this.cursor.element!,
  ): void {
    this.validation.report(code, `The ${kind} ${localOf(name)}: ${problem}`, at);
  }
}

function tableIn<K, V>(tables: Map<K, Map<string, V>>, key: K): Map<string, V> {
  let table = tables.get(key);
  if (table === undefined) tables.set(key, (table = new Map<string, V>()));
  return table;
}

function shown(values: Selection['values']): string {
  return values.map((value) => quote((value as FieldValue).text)).join(', ');
}

function localOf(name: string): string {
  return name.slice(name.lastIndexOf('}') + 1);
}

function placeOf(element: OpenElement): string {
  return element.line === 0 ? `at ${element.position().path}` : `on line ${element.line}`;
}
