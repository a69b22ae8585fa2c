import type { OpenElement } from '../../xml/cursor.js';
import type { QName } from '../../xml/names.js';
import { passes } from '../../xml/path.js';
import type { IdentityConstraint } from '../grammar/components.js';
import type { XPathBranch } from '../grammar/xpath.js';

/** A constraint, with those branches of its selector that can end at one local name. */
export interface Selector {
  readonly constraint: IdentityConstraint;
  readonly branches: readonly XPathBranch[];
  /** Whether any field lies in a child of the selected element. */
  readonly reachesDown: boolean;
}

/** The constraints of one element, by the names that they select. A schema can have thousands. */
export class Selectors {
  /** The keys that its references refer to. */
  readonly referred = new Set<string>();
  private readonly byLocal = new Map<string, Selector[]>();
  private readonly anyName: Selector[] = [];

  constructor(constraints: readonly IdentityConstraint[]) {
    for (const constraint of constraints) {
      const { selector, fields, refer } = constraint;
      if (refer) this.referred.add(refer);
      const reachesDown = fields.some(({ branches }) =>
        branches.some(({ deep, steps }) => deep || steps.length > 0),
      );
      const endOf = ({ steps }: XPathBranch): string | undefined => steps.at(-1)?.local;
      const ends = new Set(selector.branches.map(endOf));
      const add = (list: Selector[], local: string | undefined): void => {
        const branches = selector.branches.filter((branch) => (endOf(branch) ?? local) === local);
        list.push({ constraint, branches, reachesDown });
      };
      for (const local of ends)
        if (local !== undefined && !this.byLocal.has(local))
          this.byLocal.set(local, [...this.anyName]);
      for (const local of ends.has(undefined) ? [...this.byLocal.keys(), undefined] : ends)
        add(local === undefined ? this.anyName : this.byLocal.get(local)!, local);
    }
  }

  /** Those that may select an element of this name. */
  of({ local }: QName): readonly Selector[] {
    return this.byLocal.get(local) ?? this.anyName;
  }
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
