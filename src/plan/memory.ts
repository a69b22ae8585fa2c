import type { Refinement } from '../xml/cursor.js';
import type { Binding, NodePlan, ClassPlan } from './plan.js';

// What a document said that no field can hold, kept out of sight so that writing can say it again.
// The tables are made on first use: most programs never need them, and then nothing is looked up.

let elements: WeakMap<object, NodePlan> | undefined;

/** Notes the element of an instance whose class does not imply it, as with `xsi:type` on a root. */
export function noteElement(node: NodePlan, classPlan: ClassPlan, instance: object): void {
  const { binding, family, name } = node;
  const { declared } = family!;
  const named = binding.nodes.includes(node);
  const standsForRoot = !named && declared.model.root?.name.local === name.local;
  const unclear =
    classPlan === declared ? standsForRoot && binding.nodes.length > 0 : named || standsForRoot;
  if (unclear) rememberElement(instance, node);
}

export function rememberElement(instance: object, node: NodePlan): void {
  (elements ??= new WeakMap()).set(instance, node);
}

export function rememberedElement(value: unknown): NodePlan | undefined {
  return elements?.get(value as object);
}

/** The refinements of an instance's elements: by field and place in its list, with the value each belongs to. */
export type Refinements = Map<Binding, Map<number, readonly [value: unknown, Refinement]>>;

let refinements: WeakMap<object, Refinements> | undefined;

export function rememberRefinements(instance: object, found: Refinements): void {
  (refinements ??= new WeakMap()).set(instance, found);
}

/** The refinement of a value, for as long as that value is in the place where it was read. */
export function refinementOf(
  holder: object,
  binding: Binding,
  index: number,
  value: unknown,
): Refinement | undefined {
  const found = refinements?.get(holder)?.get(binding)?.get(index);
  return found && Object.is(found[0], value) ? found[1] : undefined;
}

/** What the element of an instance had or lacked, which its fields cannot show. */
export interface Facts {
  /** The keys of the fields that have a schema's default because their attributes were absent. */
  defaulted: string[] | undefined;
  /** Its `xsi:schemaLocation` and `xsi:noNamespaceSchemaLocation`, where no field took them. */
  locations: readonly (readonly [local: string, value: string])[] | undefined;
}

let facts: WeakMap<object, Facts> | undefined;

export function factsOf(instance: object): Readonly<Facts> | undefined {
  return facts?.get(instance);
}

/** The facts about an instance, to add to. */
export function remember(instance: object): Facts {
  let known = facts?.get(instance);
  if (known === undefined)
    (facts ??= new WeakMap()).set(
      instance,
      (known = { defaulted: undefined, locations: undefined }),
    );
  return known;
}
