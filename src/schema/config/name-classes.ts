// The passes that name classes and the constants of simple types.
import { nameSpecs, pascalCase, type Names, type Spelling } from '../classes/naming.js';
import type { SchemaPlan } from '../classes/plan.js';
import type { Spec } from '../classes/spec.js';
import { cyclesOf } from '../emit/modules.js';
import { shown } from './faults.js';
import { asSpelled } from './identifiers.js';
import { Choices, type Refuse } from './keys.js';
import type { Paths } from './paths.js';
import type { Config } from './read.js';

const AS_SPELLED: Spelling = { one: asSpelled, several: asSpelled };

/** The groups of declarations within which names must differ, each in the order in which they pick. */
export function scopesOf({ roots, specs }: SchemaPlan, { separateModules }: Config): Spec[][] {
  const all = [...new Set([...roots.values(), ...specs])];
  if (!separateModules) return [all];
  // Modules that import each other may have to become one file.
  return cyclesOf(specs).map((cycle) => all.filter(({ namespace }) => cycle.includes(namespace)));
}

/** Names the declarations again, within their scopes and in the spelling that is asked for. */
export function spellClasses(
  { prefixes }: SchemaPlan,
  scopes: readonly Spec[][],
  reserved: Names,
  asInSchema: boolean,
): void {
  for (const scope of scopes)
    nameSpecs(scope, prefixes, reserved.copy(), asInSchema ? AS_SPELLED : undefined);
}

function collision(key: string, a: Spec, b: Spec, sameKey: boolean): string {
  if (a.namespace !== b.namespace) {
    const fix = sameKey ? 'Put {uri} before the key' : 'Rename that too';
    return `namespaces ${shown(a.namespace)} and ${shown(b.namespace)} would both have a ${a.name}. ${fix}, or set separateModules`;
  }
  return sameKey
    ? `a type and an element have this name, and each has a class. Start the key with "type " or "element ", as in ${shown(`type ${key}`)}`
    : `${shown(a.name)} is also the name of what is generated for ${shown(b.hint.replaceAll(' ', '/'))}. Rename that too`;
}

/** Gives declarations the names that the configuration has for them. */
export function renameClasses(
  scopes: readonly Spec[][],
  reserved: Names,
  config: Config,
  paths: Paths,
): void {
  const choices = new Choices<Spec, string>();
  for (const [key, name] of Object.entries(config.classes ?? {})) {
    const refuse: Refuse = (reason) => config.fail(['classes', key], reason);
    if (reserved.has(name))
      refuse(`${shown(name)} is a name that the language or generated code needs for itself`);
    for (const { spec } of paths.follow(key, refuse, true)) choices.add(spec, key, name, refuse);
  }
  for (const [spec, { value }] of choices.made) spec.name = value;

  for (const scope of scopes) {
    const holders = new Map<string, Spec>();
    for (const spec of scope) {
      const other = holders.get(spec.name);
      holders.set(spec.name, spec);
      if (!other) continue;
      const [renamed, rival] = choices.made.has(spec) ? [spec, other] : [other, spec];
      const { key } = choices.made.get(renamed)!;
      const sameKey = choices.made.get(rival)?.key === key;
      config.fail(['classes', key], collision(key, renamed, rival, sameKey));
    }
  }
}

/** Gives namesakes the names that other modules import them as. Returns all the names that are then taken. */
export function aliasNamesakes(
  specs: readonly Spec[],
  stems: ReadonlyMap<string, string>,
  reserved: Names,
): Names {
  const names = reserved.copy();
  const shared = new Set<string>();
  for (const { name } of specs) {
    if (names.has(name)) shared.add(name);
    else names.take(name);
  }
  for (const spec of specs)
    if (shared.has(spec.name))
      spec.alias = names.take(pascalCase(stems.get(spec.namespace)!) + spec.name);
  return names;
}
