// Follows a key such as `Order/line/@id` through the classes of a plan.
import { splitPath, type QName } from '../../xml/names.js';
import type { UnnamedField } from '../classes/fields.js';
import type { SchemaPlan } from '../classes/plan.js';
import type { Source } from '../classes/source.js';
import { ClassSpec, specsIn, type FieldSpec, type Spec } from '../classes/spec.js';
import { leavesOf, type ElementDeclaration, type TypeDefinition } from '../grammar/components.js';
import type { Grammar } from '../grammar/grammar.js';
import { nearest, shown } from './faults.js';
import { globalsNamed, isNamed, nearestName, showType, type Refuse } from './keys.js';

/** A field as the planner leaves it. */
export type Field = FieldSpec & UnnamedField;

/** What a path has reached. */
export interface Reached {
  readonly spec: Spec;
  /** The type whose local elements a further step can name. */
  readonly type?: TypeDefinition;
}

export function fieldsOf(spec: Spec | undefined): Field[] {
  return spec instanceof ClassSpec ? (spec.fields as Field[]) : [];
}

/** A class and its bases, nearest first. */
export function lineOf(spec: Spec | undefined): ClassSpec[] {
  return spec instanceof ClassSpec ? [spec, ...lineOf(spec.base)] : [];
}

/** The class of a repeating sequence, if that is what a field holds. */
function groupIn({ sources, type }: Field): Spec | undefined {
  return sources[0]?.kind === 'group' ? specsIn(type)[0] : undefined;
}

/** The last step of a key that names this. */
export function stepOf({ kind, local }: Source): string {
  return { element: local, attribute: `@${local}`, group: `(${local})`, text: 'text()' }[kind];
}

export function isStep(source: Source, step: string): boolean {
  if (source.kind === 'text' || step === 'text()') return stepOf(source) === step;
  const [, attribute, group] = /^@([^]*)$|^\(([^]*)\)$/.exec(step) ?? [];
  const kind = attribute !== undefined ? 'attribute' : group !== undefined ? 'group' : 'element';
  return source.kind === kind && isNamed(source, attribute ?? group ?? step);
}

/** The fields of a class and then those of its groups, for it and each of its bases. */
export function fieldsInReach(spec: Spec): Field[][] {
  return lineOf(spec).map((each) =>
    fieldsOf(each).flatMap((field) => [field, ...fieldsOf(groupIn(field))]),
  );
}

export function nearestStep(step: string, fields: readonly Field[]): string {
  return nearest(
    step,
    fields.flatMap(({ sources }) => sources.map(stepOf)),
  );
}

export class Paths {
  constructor(
    private readonly grammar: Grammar,
    private readonly plan: SchemaPlan,
  ) {}

  /** Splits off the last step of a key. */
  static split(key: string): [owner: string | undefined, last: string] {
    const steps = splitPath(key);
    const last = steps.pop()!;
    return [steps.length > 0 ? steps.join('/') : undefined, last];
  }

  /**
   * The declarations that a path names. There are none if `roots` has left them out. With `own`, the
   * class of an element's named type does not stand in for an element that has none itself.
   */
  follow(path: string, refuse: Refuse, own = false): Reached[] {
    const [first, ...steps] = splitPath(path);
    const globals = globalsNamed(this.grammar, first!, refuse);
    let reached = globals.flatMap((each) => this.start(each, own && steps.length === 0));
    const [only] = globals;
    if (reached.length === 0 && only?.kind === 'simple' && only.builtin)
      refuse(`${showType(only)} is built in, and has no class`);
    if (reached.length === 0 && only?.kind === 'element' && this.plan.selection.elements.has(only))
      refuse(
        `the element ${shown(first!)} has no class of its own. Its type is ${showType(only.type)}`,
      );
    for (const step of steps) if (reached.length > 0) reached = this.step(reached, step, refuse);
    return reached;
  }

  private start(global: TypeDefinition | ElementDeclaration, own: boolean): Reached[] {
    const { roots, planner, selection } = this.plan;
    if (global.kind === 'complex')
      return selection.types.has(global) ? [{ spec: planner.classOf(global), type: global }] : [];
    if (global.kind === 'simple') {
      const spec = planner.values.specOf(global);
      return spec ? [{ spec }] : [];
    }
    if (!selection.elements.has(global)) return [];
    const { type } = global;
    const root = roots.get(global);
    if (root) return [{ spec: root, type }];
    return own && type.name ? [] : this.start(type, own);
  }

  private step(from: readonly Reached[], step: string, refuse: Refuse): Reached[] {
    const found = step.startsWith('(')
      ? from.flatMap((at) => this.groups(at, step))
      : from.flatMap((at) => this.children(at, step, refuse));
    if (found.length > 0) return found;
    const hint = step.startsWith('(')
      ? nearestStep(step, from.flatMap(({ spec }) => fieldsInReach(spec).flat()).filter(groupIn))
      : nearestName(
          step,
          from.flatMap(({ type }) => elementsIn(type).map(nameOf)),
        );
    return refuse(`${from[0]!.spec.name} has no ${shown(step)}${hint}`);
  }

  private groups({ spec, type }: Reached, step: string): Reached[] {
    return lineOf(spec)
      .flatMap(fieldsOf)
      .filter((field) => groupIn(field) && isStep(field.sources[0]!, step))
      .slice(0, 1)
      .map((field) => ({ spec: groupIn(field)!, type }));
  }

  private children({ type }: Reached, step: string, refuse: Refuse): Reached[] {
    const named = elementsIn(type).filter(({ name }) => isNamed(name, step));
    return [...new Set(named.map((element) => element.type))].map((own) => {
      // Otherwise a key would seem to rename something in one place, and do so wherever the type is used.
      if (own.name) refuse(`${shown(step)} has the type ${showType(own)}. Start the key with that`);
      if (own.kind === 'simple') return refuse(`${shown(step)} has a simple type, and so no class`);
      return { spec: this.plan.planner.classOf(own), type: own };
    });
  }
}

function nameOf({ name }: ElementDeclaration): QName {
  return name;
}

export function elementsIn(type: TypeDefinition | undefined): ElementDeclaration[] {
  return leavesOf(type?.kind === 'complex' ? type.particle : undefined).flatMap(({ term }) =>
    term.kind === 'element' ? [term] : [],
  );
}
