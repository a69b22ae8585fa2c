// Finds what a key of the configuration names in the schemas.
import { expandedName, parseName, XS_NS, type QName } from '../../xml/names.js';
import type { ElementDeclaration, TypeDefinition } from '../grammar/components.js';
import type { Grammar } from '../grammar/grammar.js';
import type * as syntax from '../load/syntax.js';
import { xs } from '../../values/xs.js';
import { builtinType } from '../grammar/builtins.js';
import { nearest, shown } from './faults.js';

/** Throws the error for the key that is being looked up. */
export type Refuse = (reason: string) => never;

/** Whether a name is the one in a key: `local` in any namespace, or `{uri}local`. */
export function isNamed(name: QName, text: string): boolean {
  const { namespace = name.namespace, local } = parseName(text);
  return name.local === local && name.namespace === namespace;
}

/** The error's ending for a name that is none of these, which are shown as fully as it is. */
export function nearestName(text: string, names: readonly QName[]): string {
  const qualified = text.startsWith('{');
  const { local } = parseName(text);
  const namesakes = names.filter((name) => name.local === local);
  return nearest(
    text,
    (namesakes.length > 0 ? namesakes : names).map((name) =>
      qualified ? `{${name.namespace}}${name.local}` : name.local,
    ),
  );
}

function builtinNamed(
  { version }: Grammar,
  text: string,
  refuse: Refuse,
): TypeDefinition | undefined {
  const { namespace, local } = parseName(text.replace(/^xsd?:/, `{${XS_NS}}`));
  if (namespace !== XS_NS) return undefined;
  const known = Object.keys(xs).filter((name) => builtinType(name, version));
  return (
    builtinType(local, version) ??
    refuse(
      `${shown(text)} is no built-in type${nearest(
        `xs:${local}`,
        known.map((name) => `xs:${name}`),
      )}`,
    )
  );
}

/** The built-in type that a text names, or the types of that name in the schemas. `others` are what else it could have been. */
export function typesNamed(
  grammar: Grammar,
  text: string,
  refuse: Refuse,
  others: readonly string[] = [],
): TypeDefinition[] {
  const builtin = builtinNamed(grammar, text, refuse);
  if (builtin) return [builtin];
  const all = grammar.table.all('type');
  const found = all.filter(({ name }) => isNamed(name, text));
  if (found.length > 0) return found.map((global) => grammar.typeOf(global));
  const bare = text.replace(/^xsd?\./, '');
  const names = [
    ...all.map(({ name }) => name),
    ...others.map((local) => ({ namespace: '', local })),
  ];
  const hint =
    builtinType(bare, grammar.version) && !others.includes(bare)
      ? `. Did you mean "xs:${bare}"?`
      : nearestName(text, names);
  return refuse(`no type of the schemas is named ${shown(text)}${hint}`);
}

/** The types and global elements of a name. A key says `type Name` or `element Name` to have only those. */
export function globalsNamed(
  grammar: Grammar,
  text: string,
  refuse: Refuse,
): (TypeDefinition | ElementDeclaration)[] {
  const [, space, name = ''] = /^(?:(type|element) )?([^]*)$/.exec(text)!;
  const builtin = builtinNamed(grammar, name, refuse);
  if (builtin) return [builtin];
  const types = space === 'element' ? [] : grammar.table.all('type');
  const elements = space === 'type' ? [] : grammar.table.all<syntax.Element>('element');
  const found = [
    ...types.filter((each) => isNamed(each.name, name)).map((each) => grammar.typeOf(each)),
    ...elements.filter((each) => isNamed(each.name, name)).map((each) => grammar.elementOf(each)),
  ];
  if (found.length > 0) return found;
  const what = space === 'type' ? space : space ? 'global element' : 'type or global element';
  const hint = nearestName(
    name,
    [...types, ...elements].map((each) => each.name),
  );
  return refuse(`no ${what} of the schemas is named ${shown(name)}${hint}`);
}

/** A type as a key would name it. */
export function showType({ name, hint }: TypeDefinition): string {
  if (!name) return `the type of ${hint}`;
  return name.namespace === XS_NS ? `xs:${name.local}` : expandedName(name);
}

/** Of two keys that name one thing, the one with more steps and namespaces counts. */
function weightOf(key: string): number {
  return key.replace(/\{[^}]*\}/g, '/').replace(/[^/ ]/g, '').length;
}

/** What keys have said about some things. */
export class Choices<Thing, Value> {
  readonly made = new Map<Thing, { readonly key: string; readonly value: Value }>();

  add(thing: Thing, key: string, value: Value, refuse: Refuse): void {
    const other = this.made.get(thing);
    const lead = other ? weightOf(key) - weightOf(other.key) : 1;
    if (lead > 0) this.made.set(thing, { key, value });
    else if (lead === 0 && JSON.stringify(value) !== JSON.stringify(other!.value))
      refuse(`${shown(other!.key)} says something else about the same thing`);
  }
}
