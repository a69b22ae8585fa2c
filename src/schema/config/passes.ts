import { planClasses, type SchemaPlan } from '../classes/plan.js';
import type { Grammar } from '../grammar/grammar.js';
import { reservedNames } from './identifiers.js';
import { MappedValues } from './map-types.js';
import { aliasNamesakes, renameClasses, scopesOf, spellClasses } from './name-classes.js';
import { renameFields, spellFields } from './name-fields.js';
import { chosenStems, versionedStems } from './name-modules.js';
import { Paths } from './paths.js';
import type { Config } from './read.js';
import { TypeRules } from './type-rules.js';
import { prefixesOfVersions } from './versions.js';

/** Plans the classes of a grammar as a configuration says: types first, then classes, fields and modules. */
export function planConfigured(
  grammar: Grammar,
  roots: readonly string[] | undefined,
  config: Config,
): SchemaPlan {
  const { keepSpelling, separateModules } = config;
  const keeps = (what: string): boolean => keepSpelling === true || keepSpelling === what;

  // Only once the schemas are known to be whole can a name be said to match nothing in them.
  let rules: TypeRules;
  let plan = planClasses(grammar, roots, (add) => {
    rules = new TypeRules(grammar, config);
    return new MappedValues(add, rules);
  });
  if (separateModules) plan = { ...plan, prefixes: prefixesOfVersions(grammar) };

  const paths = new Paths(grammar, plan);
  const reserved = reservedNames(rules!.names);
  const scopes = scopesOf(plan, config);
  spellClasses(plan, scopes, reserved, keeps('classes'));
  renameClasses(scopes, reserved, config, paths);

  if (keeps('fields')) spellFields(plan);
  renameFields(plan, config, paths);

  const stems = new Map([
    ...(separateModules ? versionedStems(plan) : []),
    ...chosenStems(grammar, plan, config),
  ]);
  return { ...plan, stems, names: aliasNamesakes(plan.specs, stems, reserved) };
}
