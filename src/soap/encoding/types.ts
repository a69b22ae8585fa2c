import { argumentError, quote } from '../../xml/errors.js';
import { expandedName, XS_NS, type QName } from '../../xml/names.js';
import { xs } from '../../values/xs.js';

/**
 * One type. A text names the built-in type that a simple one derives from. A member is its name
 * and its type, and then any of `optional`, `many` and `nillable`, with spaces between them.
 */
export type SoapEncodedType =
  | string
  | {
      readonly members: readonly string[];
      /** Whether the order of its content has a meaning. */
      readonly ordered?: boolean;
      /** Whether it declares an attribute called `id`. */
      readonly ownId?: boolean;
    }
  | { readonly item: string; readonly dimensions?: number };

/** What SOAP encoding must know of a service's schemas. `xmlbind generate` writes it. */
export interface SoapEncodedTypes {
  /** By prefix. `xsd` needs no entry. */
  readonly namespaces: Readonly<Record<string, string>>;
  /** By `prefix:local`, or by a key that starts with `#` for a type with no name. */
  readonly types: Readonly<Record<string, SoapEncodedType>>;
}

export interface Member {
  readonly name: QName;
  /** The key of its type. */
  readonly type: string;
  readonly index: number;
  readonly optional: boolean;
  readonly many: boolean;
  readonly nillable: boolean;
}

export type Type = { readonly name: QName | undefined } & (
  | { readonly kind: 'any' }
  | { readonly kind: 'simple'; readonly builtin: string }
  | { readonly kind: 'array'; readonly item: Member; readonly dimensions: number }
  | {
      readonly kind: 'struct';
      readonly members: readonly Member[];
      readonly byLocal: ReadonlyMap<string, readonly Member[]>;
      readonly ordered: boolean;
      readonly ownId: boolean;
    }
);
export type Struct = Extract<Type, { kind: 'struct' }>;
export type ArrayType = Extract<Type, { kind: 'array' }>;

export function memberOf({ byLocal }: Struct, { namespace, local }: QName): Member | undefined {
  const namesakes = byLocal.get(local);
  return namesakes?.find(({ name }) => name.namespace === namespace) ?? namesakes?.[0];
}

/** Resolves each type when it is first needed. */
export class Types {
  readonly namespaces: Readonly<Record<string, string>>;
  private readonly resolved = new Map<string, Type>();
  private keys: Map<string, string> | undefined;

  constructor(private readonly table: SoapEncodedTypes) {
    this.namespaces = { ...table.namespaces, xsd: XS_NS };
  }

  get(key: string): Type {
    if (!this.resolved.has(key)) this.resolved.set(key, this.resolve(key));
    return this.resolved.get(key)!;
  }

  named(name: QName | undefined): Type | undefined {
    if (!name) return undefined;
    if (name.namespace === XS_NS && isBuiltin(name.local)) return this.get(`xsd:${name.local}`);
    this.keys ??= new Map(
      Object.keys(this.table.types).map((key) => [expandedName(this.nameOf(key)), key]),
    );
    const key = this.keys.get(expandedName(name));
    return key === undefined ? undefined : this.get(key);
  }

  private nameOf(key: string): QName {
    const [prefix, local] = key.split(':') as [string, string?];
    return local === undefined
      ? { namespace: '', local: prefix }
      : { namespace: this.namespaces[prefix]!, local };
  }

  private resolve(key: string): Type {
    const name = key.startsWith('#') ? undefined : this.nameOf(key);
    if (key === 'xsd:anyType') return { name, kind: 'any' };
    const { types } = this.table;
    const given = Object.hasOwn(types, key) ? types[key]! : key.startsWith('xsd:') && key;
    if (!given) throw argumentError(`The SOAP encoding has no type ${quote(key)}`);
    if (typeof given === 'string') return { name, kind: 'simple', builtin: given.slice(4) };
    if ('item' in given) {
      const { item, dimensions = 1 } = given;
      return { name, kind: 'array', item: this.member(item, 0), dimensions };
    }
    const members = given.members.map((text, i) => this.member(text, i));
    const byLocal = new Map<string, Member[]>();
    for (const member of members)
      if (!byLocal.get(member.name.local)?.push(member)) byLocal.set(member.name.local, [member]);
    const { ordered = false, ownId = false } = given;
    return { name, kind: 'struct', members, byLocal, ordered, ownId };
  }

  private member(text: string, index: number): Member {
    const [name, type, ...flags] = text.split(' ') as [string, string, ...string[]];
    return {
      name: this.nameOf(name),
      type,
      index,
      optional: flags.includes('optional'),
      many: flags.includes('many'),
      nillable: flags.includes('nillable'),
    };
  }
}

function isBuiltin(local: string): boolean {
  return (
    local === 'anyType' ||
    (Object.hasOwn(xs, local) && typeof xs[local as keyof typeof xs] === 'object')
  );
}
