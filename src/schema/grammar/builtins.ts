import type { SimpleType } from '../../values/simple-type.js';
import { xs } from '../../values/xs.js';
import { XS_NS } from '../../xml/names.js';
import type { XsdVersion } from '../load/syntax.js';
import { xs11 } from '../xs11.js';
import type {
  ComplexDefinition,
  SimpleDefinition,
  TypeDefinition,
  Wildcard,
} from './components.js';

/** The types that derive from each, beside the primitive ones, which derive from anySimpleType. */
const DERIVED: Readonly<Record<string, string>> = {
  string: 'normalizedString',
  normalizedString: 'token',
  token: 'language Name NMTOKEN',
  Name: 'NCName',
  NCName: 'ID IDREF ENTITY',
  decimal: 'integer',
  integer: 'nonPositiveInteger long nonNegativeInteger',
  nonPositiveInteger: 'negativeInteger',
  long: 'int',
  int: 'short',
  short: 'byte',
  nonNegativeInteger: 'unsignedLong positiveInteger',
  unsignedLong: 'unsignedInt',
  unsignedInt: 'unsignedShort',
  unsignedShort: 'unsignedByte',
  dateTime: 'dateTimeStamp',
  duration: 'dayTimeDuration yearMonthDuration',
};
const ITEMS: Readonly<Record<string, string>> = {
  NMTOKENS: 'NMTOKEN',
  IDREFS: 'IDREF',
  ENTITIES: 'ENTITY',
};

const ANYTHING: Wildcard = { kind: 'wildcard', except: true, namespaces: [], process: 'lax' };

export const ANY_TYPE: ComplexDefinition = {
  kind: 'complex',
  name: { namespace: XS_NS, local: 'anyType' },
  namespace: XS_NS,
  hint: 'AnyType',
  syntax: undefined,
  base: undefined,
  derivation: 'restriction',
  abstract: false,
  block: [],
  mixed: true,
  text: undefined,
  particle: { min: 0, max: Infinity, term: ANYTHING },
  added: undefined,
  attributes: [],
  anyAttribute: ANYTHING,
  version: '1.0',
};

const made = new Map<SimpleType, SimpleDefinition>();

function typeIn(types: object, local: string): SimpleType | undefined {
  const type = Object.hasOwn(types, local) && (types as Record<string, unknown>)[local];
  return typeof type === 'object' ? (type as SimpleType) : undefined;
}

export function builtinSimple(
  local: string,
  version: XsdVersion = '1.0',
): SimpleDefinition | undefined {
  const type = (version === '1.1' ? typeIn(xs11, local) : undefined) ?? typeIn(xs, local);
  if (!type) return undefined;
  if (!made.has(type)) {
    const parent = Object.keys(DERIVED).find((base) => DERIVED[base]!.split(' ').includes(local));
    made.set(type, {
      kind: 'simple',
      name: { namespace: XS_NS, local },
      namespace: XS_NS,
      hint: local,
      syntax: undefined,
      base:
        local === 'anySimpleType' ? undefined : builtinSimple(parent ?? 'anySimpleType', version),
      type,
      builtin: local,
      item: builtinSimple(ITEMS[local] ?? ''),
      timezone: local === 'dateTimeStamp' ? 'required' : undefined,
    });
  }
  return made.get(type);
}

export function builtinType(local: string, version?: XsdVersion): TypeDefinition | undefined {
  return local === 'anyType' ? ANY_TYPE : builtinSimple(local, version);
}

export const ANY_SIMPLE_TYPE = builtinSimple('anySimpleType')!;

/** The built-in types that a type derives from, nearest first. */
export function builtinsOf(type: SimpleDefinition): string[] {
  const names: string[] = [];
  for (let at: SimpleDefinition | undefined = type; at; at = at.base)
    if (at.builtin) names.push(at.builtin);
  return names;
}

/** What generated code calls a built-in type. */
export function codeNameOf({ builtin, type }: SimpleDefinition): string {
  if (builtin === 'string') return 'String';
  return `${typeIn(xs11, builtin!) === type ? 'xs11' : 'xs'}.${builtin}`;
}
