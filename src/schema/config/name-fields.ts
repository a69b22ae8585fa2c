// The passes that name fields. They run on planned classes, whose fields have their usual names.
import { XSI_NS } from '../../xml/names.js';
import { Names } from '../classes/naming.js';
import type { SchemaPlan } from '../classes/plan.js';
import type { ClassSpec, Spec } from '../classes/spec.js';
import { shown } from './faults.js';
import { asSpelled } from './identifiers.js';
import { Choices, type Refuse } from './keys.js';
import {
  fieldsInReach,
  fieldsOf,
  isStep,
  lineOf,
  nearestStep,
  Paths,
  stepOf,
  type Field,
} from './paths.js';
import type { Config } from './read.js';

/** For each field, the one that first declared its property. A subclass may declare it again, under the same name. */
function originsOf(specs: readonly Spec[]): Map<Field, Field> {
  const origins = new Map<Field, Field>();
  for (const spec of specs) {
    for (const field of fieldsOf(spec)) {
      const line = field.overrides ? lineOf(spec).flatMap(fieldsOf) : [field];
      origins.set(
        field,
        line.findLast(({ name }) => name === field.name)!,
      );
    }
  }
  return origins;
}

/** Gives fields the new names of their origins. A decorator names the element unless the field does, so it is made again. */
function rename(origins: ReadonlyMap<Field, Field>, names: ReadonlyMap<Field, string>): void {
  for (const [field, origin] of origins) {
    const name = names.get(origin);
    if (name !== undefined) Object.assign(field, { name, decorator: field.decorate(name) });
  }
}

function spelledWishes({ sources, wishes }: Field): readonly string[] {
  const locals = [...new Set(sources.map(({ local }) => local))];
  const { kind, namespace } = sources[0]!;
  // These have no name in the schema.
  if (kind === 'text' || namespace === XSI_NS || locals.join() === '*' || locals.length > 3)
    return wishes;
  const name = asSpelled(locals.map((local) => (local === '*' ? 'any' : local)).join('_or_'));
  if (kind === 'group') return [`${name}Group`];
  return kind === 'attribute' ? [name, `${name}Attribute`] : [name];
}

/** Spells each field as the schema spells its element or attribute. */
export function spellFields({ specs }: SchemaPlan): void {
  const origins = originsOf(specs);
  const spelled = new Map<Field, string>();
  const taken = new Map<Spec, Names>();
  const isAttribute = ({ role }: Field): number => +role.startsWith('@');
  const namesOf = (spec: ClassSpec | undefined): Names => {
    if (!spec) return Names.ofFields();
    if (taken.has(spec)) return taken.get(spec)!;
    const names = namesOf(spec.base).copy();
    // Elements have the first pick, as they have with the usual spelling.
    for (const field of [...fieldsOf(spec)].sort((a, b) => isAttribute(a) - isAttribute(b)))
      if (!field.overrides) spelled.set(field, names.take(...spelledWishes(field)));
    taken.set(spec, names);
    return names;
  };
  for (const spec of specs) namesOf(lineOf(spec)[0]);
  rename(origins, spelled);
}

/** The fields that a key names. */
function fieldsAt(paths: Paths, all: readonly Field[], key: string, refuse: Refuse): Field[] {
  const [owner, step] = Paths.split(key);
  const binds = ({ sources }: Field): boolean => sources.some((source) => isStep(source, step));
  if (owner === undefined) {
    // A field for a choice is not named after any one of its elements.
    const found = all.filter(({ sources }) => sources.every((source) => isStep(source, step)));
    if (found.length > 0) return found;
    const hint = all.some(binds)
      ? ' alone. For a choice, put its type before it, as in "Type/element"'
      : nearestStep(step, all);
    return refuse(`no generated field binds ${shown(step)}${hint}`);
  }
  const owners = paths.follow(owner, refuse).map(({ spec }) => fieldsInReach(spec));
  const found = owners.flatMap((line) => line.find((own) => own.some(binds))?.filter(binds) ?? []);
  if (found.length > 0 || owners.length === 0) return found;
  return refuse(`${shown(owner)} has no ${shown(step)}${nearestStep(step, owners.flat(2))}`);
}

/** Gives fields the names that the configuration has for them. */
export function renameFields({ specs }: SchemaPlan, config: Config, paths: Paths): void {
  const origins = originsOf(specs);
  const all = [...origins.keys()];
  const choices = new Choices<Field, string>();
  for (const [key, name] of Object.entries(config.fields ?? {})) {
    const refuse: Refuse = (reason) => config.fail(['fields', key], reason);
    if (Names.ofFields().has(name))
      refuse(`${shown(name)} is the name of a method of all objects, or of a hook`);
    for (const field of fieldsAt(paths, all, key, refuse))
      choices.add(origins.get(field)!, key, name, refuse);
  }
  rename(origins, new Map([...choices.made].map(([field, { value }]) => [field, value])));

  for (const spec of specs) {
    const holders = new Map<string, Field>();
    for (const field of lineOf(spec).flatMap(fieldsOf)) {
      const [own, other] = [origins.get(field)!, holders.get(field.name)];
      holders.set(field.name, own);
      if (!other || other === own) continue;
      const [renamed, rival] = choices.made.has(own) ? [own, other] : [other, own];
      config.fail(
        ['fields', choices.made.get(renamed)!.key],
        `${spec.name} would have two fields named ${shown(field.name)}. The other binds ${shown(stepOf(rival.sources[0]!))}`,
      );
    }
  }
}
