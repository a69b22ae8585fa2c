// The choices of a content model, in terms of the fields that hold their elements.

import { expandedName } from '../../xml/names.js';
import { leavesOf, standInsOf, type Particle } from '../grammar/components.js';
import type { Bound } from './inherit.js';
import type { FieldSpec } from './spec.js';

/** One way through a choice: the fields that it may have, each with whether it must. */
export type Branch = ReadonlyMap<FieldSpec, boolean>;

type FieldOf = (leaf: Particle) => FieldSpec | undefined;

/** Choices inside sequences inside a choice multiply. Beyond this many, an inner one is not told apart. */
const MOST_WAYS = 64;

const NOTHING: Branch = new Map();

function fieldFinder({ slots, fields }: Bound): FieldOf {
  const byElement = new Map<string, FieldSpec | undefined>();
  for (const { elements, wildcard, sequence, leaves } of slots) {
    const names = elements.map(({ name }) => expandedName(name));
    const [first] = leaves;
    const grouped = sequence && first?.term.kind === 'element';
    const field = fields.get(grouped ? `(${expandedName(first.term.name)})` : names.join(' '));
    for (const name of wildcard ? [...names, '*'] : names) byElement.set(name, field);
  }
  return ({ term }) => {
    if (term.kind !== 'element') return byElement.get('*');
    const [element] = standInsOf(term);
    return element && byElement.get(expandedName(element.name));
  };
}

function fieldsIn(particle: Particle, fieldOf: FieldOf): FieldSpec[] {
  return [...new Set(leavesOf(particle).flatMap((leaf) => fieldOf(leaf) ?? []))];
}

function anyOf(fields: Iterable<FieldSpec>): Branch {
  return new Map([...fields].map((field) => [field, false]));
}

function joined(a: Branch, b: Branch): Branch {
  const both = new Map(a);
  for (const [field, needed] of b) both.set(field, needed || a.get(field) === true);
  return both;
}

function branchesOf(particle: Particle, fieldOf: FieldOf): Branch[] {
  const { term, min, max } = particle;
  if (max === 0) return [NOTHING];
  if (!('particles' in term)) {
    const field = fieldOf(particle);
    return [field ? new Map([[field, min > 0 && !field.list]]) : NOTHING];
  }
  if (max > 1) return [anyOf(fieldsIn(particle, fieldOf))];
  const parts = term.particles.map((part) => branchesOf(part, fieldOf));
  const branches =
    term.kind === 'choice'
      ? parts.flat()
      : parts.reduce<Branch[]>(
          (before, part) => {
            const many = before.length * part.length > MOST_WAYS && part.length > 1;
            const next = many ? [anyOf(part.flatMap((branch) => [...branch.keys()]))] : part;
            return before.flatMap((a) => next.map((b) => joined(a, b)));
          },
          [NOTHING],
        );
  if (branches.length === 0) return [NOTHING];
  if (min > 0) return branches;
  return branches.length === 1 ? [anyOf(branches[0]!.keys())] : orNothing(branches);
}

/** Also allows none of the branches. That takes no branch of its own where one has a single field. */
export function orNothing(branches: readonly Branch[]): Branch[] {
  const eased = branches.map((branch) => (branch.size === 1 ? anyOf(branch.keys()) : branch));
  const allowed = eased.some((branch) => ![...branch.values()].includes(true));
  return allowed ? eased : [...eased, NOTHING];
}

/** The parts of a content model that do not depend on each other. */
function partsOf(particle: Particle, optional: boolean): Particle[] {
  const { term, min, max } = particle;
  if (max !== 1 || !('particles' in term) || term.kind === 'choice')
    return [optional ? { ...particle, min: 0 } : particle];
  return term.particles.flatMap((part) => partsOf(part, optional || min === 0));
}

/** Without the branches that say the same as another, or nothing more than another. */
function distinct(branches: readonly Branch[]): Branch[] {
  const keyOf = (branch: Branch): string =>
    JSON.stringify([...branch].map(([{ name }, needed]) => [name, needed]));
  const once = [...new Map(branches.map((branch) => [keyOf(branch), branch])).values()];
  const free = once.some((branch) => branch.size > 0 && ![...branch.values()].includes(true));
  return once.filter((branch) => branch.size > 0 || !free);
}

/** Each choice whose branches are different fields. No field is in two of them. */
export function choicesOf(particle: Particle | undefined, bound: Bound): Branch[][] {
  if (!particle || bound.mixed) return [];
  const fieldOf = fieldFinder(bound);
  const parts = partsOf(particle, false);
  const uses = new Map<FieldSpec, number>();
  for (const field of parts.flatMap((part) => fieldsIn(part, fieldOf)))
    uses.set(field, (uses.get(field) ?? 0) + 1);
  return parts
    .map((part) =>
      distinct(
        // A field that also stands elsewhere may be there whichever branch is taken.
        branchesOf(part, fieldOf).map(
          (branch) => new Map([...branch].filter(([field]) => uses.get(field) === 1)),
        ),
      ),
    )
    .filter((branches) => new Set(branches.flatMap((branch) => [...branch.keys()])).size > 1)
    .filter((branches) => branches.length > 1);
}
