import type { OpenElement } from '../../xml/cursor.js';
import { expandedName, type QName } from '../../xml/names.js';
import { passes } from '../../xml/path.js';
import { intern } from '../../xml/strings.js';
import type { IdentityConstraint } from '../grammar/components.js';
import type { XPathBranch } from '../grammar/xpath.js';

/** A constraint, with those branches of its selector that can end at one local name. */
export class Selector {
  readonly isKey: boolean;
  /** The number of the table that it fills, or for a reference, that it looks in. */
  readonly table: number;
  readonly refers: boolean;
  /** Whether any field lies in a child of the selected element. */
  readonly reachesDown: boolean;
  /** If each field is just one attribute of the selected element: their names. Equal lists are one object. */
  readonly attributes: readonly QName[] | undefined;
  /** If it takes an element of its name at any depth, as most do: that name's namespace. */
  readonly anywhereIn: string | undefined;

  constructor(
    readonly constraint: IdentityConstraint,
    readonly branches: readonly XPathBranch[],
    owner: { tableOf(name: string): number; shared(names: QName[]): readonly QName[] },
  ) {
    const { kind, name, refer, fields } = constraint;
    this.isKey = kind === 'key';
    this.table = owner.tableOf(refer ?? name);
    this.refers = refer !== undefined;
    this.reachesDown = fields.some((field) =>
      field.branches.some(({ deep, steps }) => deep || steps.length > 0),
    );
    const names = fields.map(({ branches: [first, second] }) =>
      second ? undefined : first!.attribute,
    );
    const named = names.every((each) => each?.local !== undefined && each.namespace !== undefined);
    this.attributes = named && !this.reachesDown ? owner.shared(names as QName[]) : undefined;
    const simple = branches.find(
      ({ deep, steps, attribute }) => deep && steps.length === 1 && !attribute,
    );
    const namespace = simple?.steps[0]!.namespace;
    this.anywhereIn = namespace === undefined ? undefined : intern(namespace);
  }

  selects(element: OpenElement, distance: number): boolean {
    if (this.anywhereIn === element.name.namespace && distance > 0) return true;
    return leadsTo(this.branches, distance, element, undefined);
  }
}

/** The constraints of one element, by the names that they select. A schema can have thousands. */
export class Selectors {
  /** The keys that its references refer to. */
  readonly referred = new Set<string>();
  /** The name of the constraint that each table is for. */
  readonly tables: string[] = [];
  /** The most steps in a selector. It has no end if a key's selector has branches with and without `.//`. */
  readonly reach: number = 0;
  private readonly numbers = new Map<string, number>();
  private readonly lists = new Map<string, readonly QName[]>();
  /** The constraints by the local names at which their selectors end. `undefined` is any name. */
  private readonly ending = new Map<string | undefined, number[]>();
  private readonly made = new Map<string | undefined, readonly Selector[]>();

  constructor(private readonly constraints: readonly IdentityConstraint[]) {
    for (const [i, { selector, refer }] of constraints.entries()) {
      if (refer) this.referred.add(refer);
      for (const { deep, steps } of selector.branches) {
        const uneven = !refer && deep !== selector.branches[0]!.deep;
        this.reach = Math.max(this.reach, uneven ? Infinity : steps.length);
      }
      for (const local of new Set(selector.branches.map(endOf)))
        if (!this.ending.get(local)?.push(i)) this.ending.set(local, [i]);
    }
  }

  /** Those that may select an element of this name. */
  of({ local }: QName): readonly Selector[] {
    const key = this.ending.has(local) ? local : undefined;
    if (!this.made.has(key)) {
      const found = new Set([key, undefined].flatMap((each) => this.ending.get(each) ?? []));
      const selectors = [...found]
        .sort((a, b) => a - b)
        .map((i) => {
          const constraint = this.constraints[i]!;
          const branches = constraint.selector.branches.filter(
            (branch) => (endOf(branch) ?? key) === key,
          );
          return new Selector(constraint, branches, this);
        });
      this.made.set(key, selectors);
    }
    return this.made.get(key)!;
  }

  tableOf(name: string): number {
    if (!this.numbers.has(name)) this.numbers.set(name, this.tables.push(name) - 1);
    return this.numbers.get(name)!;
  }

  shared(names: QName[]): readonly QName[] {
    const key = names.map(expandedName).join(' ');
    if (!this.lists.has(key))
      this.lists.set(
        key,
        names.map(({ namespace, local }) => ({
          namespace: intern(namespace),
          local: intern(local),
        })),
      );
    return this.lists.get(key)!;
  }
}

function endOf({ steps }: XPathBranch): string | undefined {
  return steps.at(-1)?.local;
}

const known = new WeakMap<readonly IdentityConstraint[], Selectors>();

export function selectorsOf(constraints: readonly IdentityConstraint[]): Selectors {
  if (!known.has(constraints)) known.set(constraints, new Selectors(constraints));
  return known.get(constraints)!;
}

/** Whether a path leads to an element, or to its attribute, from the element that is `distance` above. */
export function leadsTo(
  branches: readonly XPathBranch[],
  distance: number,
  element: OpenElement,
  attribute: QName | undefined,
): boolean {
  for (const { deep, steps, attribute: test } of branches) {
    if (deep ? distance < steps.length : distance !== steps.length) continue;
    if (test && attribute ? !passes(test, attribute) : test !== attribute) continue;
    let i = steps.length - 1;
    for (let at = element; i >= 0 && passes(steps[i]!, at.name); at = at.parent!) i--;
    if (i < 0) return true;
  }
  return false;
}
