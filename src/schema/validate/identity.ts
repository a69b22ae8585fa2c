import type { Validation } from '../../binding/plan/validator.js';
import type { OpenElement } from '../../xml/cursor.js';
import { quote, type XmlErrorCode } from '../../xml/errors.js';
import type { QName } from '../../xml/names.js';
import { passes } from '../../xml/path.js';
import type { IdentityConstraint } from '../grammar/components.js';
import type { XPath } from '../grammar/xpath.js';

/** A field's value: what it is compared by, and how it was written. */
export interface FieldValue {
  readonly identity: string;
  readonly text: string;
}

/** What an element or attribute gives a field. It is worked out only if some field asks. */
export type Offer = () => FieldValue | 'nil' | 'complex' | undefined;

interface Row {
  readonly element: OpenElement;
  readonly text: string;
}

/** One constraint, inside one element that declares it. */
interface Scope {
  readonly constraint: IdentityConstraint;
  readonly depth: number;
  readonly rows: Map<string, Row>;
}

/** An element that a selector has picked, whose fields are being gathered. */
interface Selection {
  readonly scope: Scope;
  readonly depth: number;
  readonly values: (FieldValue | 'nil' | undefined)[];
  faulty: boolean;
}

/** Checks `key`, `unique` and `keyref` as a document streams by. */
export class IdentityCheck {
  private readonly scopes: Scope[] = [];
  private readonly selections: Selection[] = [];
  /** By depth: the keys that are known to the open element there, by constraint. */
  private readonly tables: (Map<string, Set<string>> | undefined)[] = [];

  private readonly cursor: Validation['cursor'];

  constructor(private readonly validation: Validation) {
    this.cursor = validation.cursor;
  }

  get active(): boolean {
    return this.scopes.length > 0;
  }

  start(constraints: readonly IdentityConstraint[]): void {
    const { depth } = this.cursor;
    for (const constraint of constraints) this.scopes.push({ constraint, depth, rows: new Map() });
    for (const scope of this.scopes) {
      if (this.matches(scope.constraint.selector, scope.depth, undefined)) {
        this.selections.push({ scope, depth, values: [], faulty: false });
      }
    }
  }

  /** Offers an attribute of the current element, or with no name the element itself, to the fields. */
  offer(attribute: QName | undefined, offer: Offer): void {
    for (const selection of this.selections) {
      const { constraint } = selection.scope;
      for (const [i, field] of constraint.fields.entries()) {
        if (!this.matches(field, selection.depth, attribute)) continue;
        const value = offer();
        const problem =
          value === 'complex'
            ? 'has no simple value'
            : selection.values[i]
              ? 'is there twice'
              : undefined;
        if (problem) this.fail(constraint, 'INVALID_VALUE', `its field ${field.text} ${problem}`);
        if (problem || value === undefined) selection.faulty = true;
        else selection.values[i] = value as FieldValue;
      }
    }
  }

  end(): void {
    const { selections, scopes, tables } = this;
    const { depth } = this.cursor;
    while (selections.at(-1)?.depth === depth) this.enter(selections.pop()!);
    const ending: Scope[] = [];
    while (scopes.at(-1)?.depth === depth) ending.push(scopes.pop()!);
    const known = tables[depth] ?? (ending.length > 0 ? new Map<string, Set<string>>() : undefined);
    tables[depth] = undefined;
    if (!known) return;
    for (const { constraint, rows } of ending)
      if (!constraint.refer) addAll(known, constraint.name, rows.keys());
    for (const { constraint, rows } of ending) {
      for (const [key, { element, text }] of constraint.refer ? rows : []) {
        if (known.get(constraint.refer!)?.has(key)) continue;
        this.fail(
          constraint,
          'DANGLING_REFERENCE',
          `${text} matches no key of ${localOf(constraint.refer!)}`,
          element,
        );
      }
    }
    // Keys go up only as far as some reference wants them.
    for (const [name, keys] of known) {
      if (scopes.some(({ constraint }) => constraint.refer === name))
        addAll((tables[depth - 1] ??= new Map<string, Set<string>>()), name, keys);
    }
  }

  private enter({ scope: { constraint, rows }, values, faulty }: Selection): void {
    if (faulty) return;
    const absent = constraint.fields.find((_, i) => values[i] === undefined || values[i] === 'nil');
    if (absent && constraint.kind === 'key')
      this.fail(constraint, 'MISSING_REQUIRED', `its field ${absent.text} has no value`);
    if (absent) return;
    const key = JSON.stringify(values.map((value) => (value as FieldValue).identity));
    const text = values.map((value) => quote((value as FieldValue).text)).join(', ');
    const first = rows.get(key);
    if (!first) rows.set(key, { element: this.cursor.element!, text });
    else if (!constraint.refer)
      this.fail(
        constraint,
        'DUPLICATE_KEY',
        `${text} is used twice, first ${placeOf(first.element)}`,
      );
  }

  /** Whether a path, from the element at some depth, leads to the current one or its attribute. */
  private matches({ branches }: XPath, from: number, attribute: QName | undefined): boolean {
    const distance = this.cursor.depth - from;
    return branches.some(({ deep, steps, attribute: test }) => {
      if (deep ? distance < steps.length : distance !== steps.length) return false;
      if (test && attribute ? !passes(test, attribute) : test !== attribute) return false;
      let element = this.cursor.element;
      for (let i = steps.length - 1; i >= 0; i--, element = element!.parent)
        if (!passes(steps[i]!, element!.name)) return false;
      return true;
    });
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

function localOf(name: string): string {
  return name.slice(name.lastIndexOf('}') + 1);
}

function addAll(tables: Map<string, Set<string>>, name: string, keys: Iterable<string>): void {
  if (!tables.has(name)) tables.set(name, new Set());
  for (const key of keys) tables.get(name)!.add(key);
}

function placeOf(element: OpenElement): string {
  return element.line === 0 ? `at ${element.position().path}` : `on line ${element.line}`;
}
