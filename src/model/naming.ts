import { describe, quote } from '../xml/errors.js';
import { bindingFault, isNCName, parseName, splitPath, XML_NS } from '../xml/names.js';
import { remembering } from '../xml/strings.js';
import type { Options } from './declarations.js';
import { modelError, type NameModel } from './model.js';

/** What a class says about the names of its fields. */
export interface Naming {
  readonly namespace: string | undefined;
  readonly prefix: string | undefined;
  readonly qualified: boolean;
  readonly namespaces: Readonly<Record<string, string>>;
}

/** A large vocabulary asks for the same few lists thousands of times. */
const wordsOf = remembering((list: string) => list.split(' '));
const STRINGS = wordsOf(
  'name defaultText namespace prefix wrapper key schemaLocation discriminator discriminatorValue',
);
const NUMBERS = wordsOf('minOccurs maxOccurs');

/** Refuses options that mean nothing here: a misspelt `required` must not pass in silence. */
export function checkOptions(where: string, options: Options, known: string): void {
  const names = wordsOf(known);
  for (const [name, value] of Object.entries(options)) {
    if (!names.includes(name)) {
      throw modelError(
        where,
        `${quote(name)} is not an option here. There are ${names.join(', ')}`,
      );
    }
    if (value === undefined) continue;
    const constraint = name === 'namespace' && Array.isArray(value) && !names.includes('prefix');
    if (STRINGS.includes(name) && typeof value !== 'string' && !constraint) {
      throw modelError(where, `${name} must be a string, not ${describe(value)}`);
    }
    if (NUMBERS.includes(name) && !(typeof value === 'number' && value >= 0)) {
      throw modelError(where, `${name} must be a number from 0 up, not ${describe(value)}`);
    }
  }
}

/**
 * Resolves `local`, `prefix:local` or `{uri}local` with the `namespace` and `prefix` options.
 * `fallback` is where a name goes that says nothing.
 */
export function nameOf(
  where: string,
  text: string,
  options: Options,
  naming: Pick<Naming, 'namespaces'>,
  fallback: Pick<NameModel, 'namespace' | 'prefix'>,
): NameModel {
  const parsed = parseName(text);
  const [, written, local = ''] = /^(?:([^:]+):)?([^]*)$/.exec(parsed.local) ?? [];
  if (!isNCName(local)) {
    const fix = /[/]/.test(text)
      ? 'For a path use the wrapper option'
      : 'Give a legal one as the first argument';
    throw modelError(where, `${quote(text)} is not a legal XML name. ${fix}`);
  }
  const prefix = written ?? (options.prefix as string | undefined);
  const mapped = prefix === 'xml' ? XML_NS : ownValue(naming.namespaces, prefix);
  const given = parsed.namespace ?? (options.namespace as string | undefined) ?? mapped;
  if (written !== undefined && given === undefined) {
    const fix = `Write '${local}' with { namespace: '…', prefix: '${written}' }, or list the prefix in the namespaces option of this class's own @XmlType or @XmlRoot`;
    throw modelError(where, `the prefix of ${quote(text)} has no namespace. ${fix}`);
  }
  const namespace = given ?? fallback.namespace;
  const fault = prefix && bindingFault(prefix, namespace ?? 'any');
  if (fault) throw modelError(where, `${fault}. Give another prefix or namespace`);
  const usual = Object.keys(naming.namespaces).find((p) => naming.namespaces[p] === namespace);
  const inherited = namespace === fallback.namespace ? fallback.prefix : undefined;
  return { namespace, local, prefix: prefix ?? inherited ?? usual };
}

function ownValue(
  record: Readonly<Record<string, string>>,
  key: string | undefined,
): string | undefined {
  return key && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** Where a class's child elements go by default. */
export function childNamespace(naming: Naming): Pick<NameModel, 'namespace' | 'prefix'> {
  return naming.qualified ? naming : { namespace: '' };
}

export function wrapperOf(
  where: string,
  path: unknown,
  naming: Naming,
  fallback: Pick<NameModel, 'namespace' | 'prefix'>,
): NameModel[] {
  if (path === undefined) return [];
  return splitPath(path as string).map((step) => nameOf(where, step, {}, naming, fallback));
}
