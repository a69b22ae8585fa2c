import { quote, type XmlErrorCode } from '../../xml/errors.js';
import { sameName, type QName } from '../../xml/names.js';
import { detach } from '../../xml/strings.js';
import type { Key } from './first-keys.js';
import { KeyMemory } from './key-table.js';
import { KeyScope, type Keys } from './keys.js';
import { showOrigin } from './places.js';
import type { ElementRules } from './rules.js';
import { leadsTo, type Selector } from './selectors.js';
import type { TagRules } from './tag-rules.js';
import type { Place, Validation } from './validation.js';
import { FieldValue } from './value-rules.js';

/** What an element or attribute gives a field. */
export type Offer = FieldValue | 'nil' | 'complex' | 'invalid';

type Values = (Offer | undefined)[];

/** An element that a selector has picked, whose fields are being gathered. */
interface Selection {
  readonly scope: KeyScope;
  readonly selector: Selector;
  readonly depth: number;
  readonly values: Values;
}

/** No XML text holds it, nor any identity. A wider character would double the size of each key. */
const BETWEEN_FIELDS = '\0\0\0';

/** Checks `key`, `unique` and `keyref` as a document streams by. */
export class IdentityCheck {
  readonly memory: KeyMemory;
  private readonly scopes: KeyScope[] = [];
  private readonly selections: Selection[] = [];
  /** How many selections have fields below their own element. */
  private reaching = 0;
  /** By depth: the keys that the open element there has from its descendants, by constraint. */
  private readonly risen: (Map<string, Keys> | undefined)[] = [];
  // While a start tag is checked: its attributes, and in turn each scope and selector that needs only those.
  private readonly offered: (QName | Offer)[] = [];
  private readonly ofTag: (KeyScope | Selector)[] = [];
  /** The values of the selector at hand, followed by those of earlier ones. */
  private readonly tagValues: Values = [];
  private offeredCount = 0;
  private ofTagCount = 0;
  private readonly cursor: Validation['cursor'];

  constructor(private readonly validation: Validation) {
    this.cursor = validation.cursor;
    this.memory = new KeyMemory(this.cursor);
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

  /** Whether the start tag that is being checked may hold a field. */
  get gatheringAttributes(): boolean {
    return this.ofTagCount > 0 || this.gathering;
  }

  /** An element has started. `child` keeps what is found out about its name. */
  start(child: ElementRules): void {
    const { depth, element } = this.cursor;
    const { scopes } = this;
    if (child.constraints !== undefined)
      scopes.push(new KeyScope(child.constraints, depth, scopes.at(-1), this.memory));
    const { watching } = scopes[scopes.length - 1]!;
    for (let i = 0; i < watching.length; i++) {
      const scope = watching[i]!;
      const selectors =
        i === 0
          ? child.selectorsIn(scope.selectors, element!.name)
          : scope.selectors.of(element!.name);
      for (const selector of selectors) {
        if (!selector.selects(element!, depth - scope.depth)) continue;
        if (selector.attributes !== undefined) {
          this.ofTag[this.ofTagCount++] = scope;
          this.ofTag[this.ofTagCount++] = selector;
        } else this.selections.push({ scope, selector, depth, values: [] });
        if (selector.reachesDown) this.reaching++;
      }
    }
  }

  /** Offers an attribute of the current element, or with no name the element itself, to the fields. */
  offer(attribute: QName | undefined, value: Offer): void {
    const { depth, element } = this.cursor;
    if (attribute !== undefined && this.ofTagCount > 0) {
      this.offered[this.offeredCount++] = attribute;
      this.offered[this.offeredCount++] = value;
    }
    for (const selection of this.selections) {
      const { constraint, reachesDown } = selection.selector;
      if (selection.depth !== depth && !reachesDown) continue;
      for (const [i, { branches }] of constraint.fields.entries())
        if (leadsTo(branches, depth - selection.depth, element!, attribute))
          this.fill(selection, i, value);
    }
  }

  /** All attributes have been offered. Several constraints often have the same fields, and so one key. */
  endTag(tag: TagRules): void {
    const { ofTag, ofTagCount } = this;
    let names: readonly QName[] | undefined;
    const values = this.tagValues;
    let key: Key | undefined;
    for (let i = 0; i < ofTagCount; i += 2) {
      const selector = ofTag[i + 1] as Selector;
      if (selector.attributes !== names) {
        names = selector.attributes!;
        for (let j = 0; j < names.length; j++)
          values[j] = this.offeredAs(names[j]!) ?? tag.presetOf(names[j]!);
        key = keyOf(values, names.length);
      }
      this.enter(ofTag[i] as KeyScope, selector, values, key);
    }
    this.ofTagCount = this.offeredCount = 0;
  }

  end(): void {
    const { selections, scopes, risen } = this;
    const { depth } = this.cursor;
    while (selections.length > 0 && selections[selections.length - 1]!.depth === depth) {
      const { scope, selector, values } = selections.pop()!;
      if (selector.reachesDown) this.reaching--;
      this.enter(scope, selector, values, keyOf(values, selector.constraint.fields.length));
    }
    const below = depth < risen.length ? risen[depth] : undefined;
    if (below !== undefined) risen[depth] = undefined;
    const scope = scopes[scopes.length - 1]!.depth === depth ? scopes.pop() : undefined;
    if (scope !== undefined) this.reportDangling(scope, below);
    if (below !== undefined) this.raise(below, depth - 1);
    if (scope === undefined) return;
    const wanted = scopes.at(-1)?.watching.some(({ selectors }) => selectors.referred.size > 0);
    this.raise(scope.handUp(wanted === true), depth - 1);
  }

  private offeredAs(name: QName): Offer | undefined {
    const { offered } = this;
    for (let i = 0; i < this.offeredCount; i += 2)
      if (sameName(offered[i] as QName, name)) return offered[i + 1] as Offer;
    return undefined;
  }

  private fill({ selector, values }: Selection, index: number, value: Offer): void {
    const had = values[index] !== undefined && values[index] !== 'invalid';
    const problem =
      value === 'complex' ? 'has no simple value' : had ? 'is there twice' : undefined;
    if (problem)
      this.fail(
        selector,
        'INVALID_VALUE',
        `its field ${selector.constraint.fields[index]!.text} ${problem}`,
      );
    values[index] = problem || values[index] ? 'invalid' : value;
    if (value instanceof FieldValue) value.identity();
  }

  private enter(scope: KeyScope, selector: Selector, values: Values, key: Key | undefined): void {
    const element = this.cursor.element!;
    if (key === undefined) {
      if (!selector.isKey || valuesOf(selector, values).includes('invalid')) return;
      const absent = selector.constraint.fields.find((_, i) => !(values[i] instanceof FieldValue))!;
      this.fail(selector, 'MISSING_REQUIRED', `its field ${absent.text} has no value`);
    } else if (selector.refers) {
      if (!scope.has(selector, key))
        scope.await(selector, key, {
          place: element,
          attribute: undefined,
          texts: textsOf(selector, values).map(detach),
        });
    } else {
      const first = scope.add(selector, key, element.line || element);
      if (first !== undefined)
        this.fail(
          selector,
          'DUPLICATE_KEY',
          `${shown(textsOf(selector, values))} is used twice, first ${showOrigin(first)}`,
        );
    }
  }

  private reportDangling(scope: KeyScope, below: Map<string, Keys> | undefined): void {
    scope.settle(below, (selector, { texts, place }) => {
      const problem = `${shown(texts)} matches no key of ${localOf(selector.constraint.refer!)}`;
      this.fail(selector, 'DANGLING_REFERENCE', problem, place);
    });
  }

  /** Keys go up only as far as some reference wants them. The smaller table joins the larger. */
  private raise(tables: Iterable<[string, Keys]>, depth: number): void {
    const watching = this.scopes.at(-1)?.watching;
    for (const [name, keys] of tables) {
      if (!watching?.some(({ selectors }) => selectors.referred.has(name))) {
        keys.release();
        continue;
      }
      const above = (this.risen[depth] ??= new Map<string, Keys>());
      const other = above.get(name);
      const [small, large] = !other || other.size < keys.size ? [other, keys] : [keys, other];
      small?.release();
      for (const [key, origin] of small?.entries() ?? []) large.add(key, origin);
      above.set(name, large);
    }
  }

  private fail(
    { constraint: { kind, name } }: Selector,
    code: XmlErrorCode,
    problem: string,
    at: Place = this.cursor.element!,
  ): void {
    this.validation.report(code, `The ${kind} ${localOf(name)}: ${problem}`, at);
  }
}

/** The key of so many fields, if each has a value. */
function keyOf(values: Values, count: number): Key | undefined {
  for (let i = 0; i < count; i++) if (!(values[i] instanceof FieldValue)) return undefined;
  const fields = values as FieldValue[];
  let rest = count > 1 ? fields[1]!.identity() : '';
  for (let i = 2; i < count; i++) rest += BETWEEN_FIELDS + fields[i]!.identity();
  return [fields[0]!.identity(), rest];
}

function valuesOf({ constraint }: Selector, values: Values): Values {
  return values.slice(0, constraint.fields.length);
}

function textsOf(selector: Selector, values: Values): string[] {
  return valuesOf(selector, values).map((value) => (value as FieldValue).text);
}

function shown(texts: readonly string[]): string {
  return texts.map(quote).join(', ');
}

function localOf(name: string): string {
  return name.slice(name.lastIndexOf('}') + 1);
}
