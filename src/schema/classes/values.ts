import type { Facets, Pattern } from '../../values/facet-types.js';
import { isBytes } from '../../xml/strings.js';
import { builtinSimple, codeNameOf } from '../grammar/builtins.js';
import type { Preset, SimpleDefinition, TypeDefinition } from '../grammar/components.js';
import { parseLexical } from '../grammar/simple.js';
import type { Lexical } from '../load/syntax.js';
import { documentationOf } from './documentation.js';
import type { Source } from './source.js';
import {
  call,
  Call,
  LocalType,
  LongFacets,
  Props,
  ValueSpec,
  type Expr,
  type Spec,
  type TypeExpr,
} from './spec.js';

/** To infer the type of an array of literals, tsc takes time that grows with the square of its length. */
export const LONG = 300;

/** How a simple type is named in code, and the TypeScript type of its values. */
export interface ValueUse {
  readonly value: Expr;
  readonly type: TypeExpr;
}

export type TypeIn = (
  owner: TypeDefinition,
  source: Source,
  declared: SimpleDefinition,
  preset?: Preset,
) => SimpleDefinition;

/** Plans a type that another is made from. */
export type PlanPart = (type: SimpleDefinition) => ValueUse;

/** A JavaScript value as an expression. */
export function literal(value: unknown): Expr {
  if (Array.isArray(value)) return value.map(literal);
  if (typeof value !== 'object' || isBytes(value)) return value as Expr;
  return new Props(
    Object.entries(value as object).map(([key, each]) => [key, literal(each)] as const),
  );
}

/** A string in single quotes, in which nothing can end it or start a line. */
export function quoted(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\"|\\.|'/g, (found) => (found === '\\"' ? '"' : found === "'" ? "\\'" : found));
  return `'${escaped.replace(/[\u2028\u2029\u0085\u202A-\u202E\u2066-\u2069]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`)}'`;
}

export function arrayOf(type: TypeExpr): TypeExpr {
  if (type.length === 1) return [[...type[0]!, '[]']];
  return [
    type.length === 0
      ? ['never[]']
      : ['(', ...type.flatMap((member, i) => (i === 0 ? member : [' | ', ...member])), ')[]'],
  ];
}

export function sameMember(a: TypeExpr[number], b: TypeExpr[number]): boolean {
  return a.length === b.length && a.every((part, i) => part === b[i]);
}

/** A set of the members of types, which may be as many as the values of a code list. */
export class Members {
  private readonly keys = new Set<string>();
  private readonly ids = new Map<Spec, number>();

  constructor(type: TypeExpr = []) {
    for (const member of type) this.add(member);
  }

  has(member: TypeExpr[number]): boolean {
    return this.keys.has(this.keyOf(member));
  }

  /** Says whether it is new. */
  add(member: TypeExpr[number]): boolean {
    return this.keys.size < this.keys.add(this.keyOf(member)).size;
  }

  private keyOf(member: TypeExpr[number]): string {
    const { ids } = this;
    const idOf = (spec: Spec): number => ids.get(spec) ?? ids.set(spec, ids.size).size - 1;
    return JSON.stringify(member.map((part) => (typeof part === 'string' ? part : idOf(part))));
  }
}

export function unionOf(types: readonly TypeExpr[]): TypeExpr {
  const seen = new Members();
  return types.flat().filter((member) => seen.add(member));
}

/** The facet that is in force, from the type itself or the nearest base that has it. */
export function inherited<F extends keyof Facets>(
  type: SimpleDefinition | undefined,
  facet: F,
): Facets[F] {
  return type && (type.facets?.[facet] ?? inherited(type.base, facet));
}

function facetsOf(facets: Facets): Props {
  return new Props(
    Object.entries(facets).map(
      ([name, value]: [string, unknown]) =>
        [
          name,
          name === 'pattern' && value
            ? call('xsdPattern', (value as Pattern).source)
            : literal(value),
        ] as const,
    ),
  );
}

function restriction(base: Expr, facets: Facets, hint: string, type: TypeExpr): ValueUse {
  const props = facetsOf(facets);
  const long = (facets.enumeration?.length ?? 0) > LONG;
  return {
    value: call('xs.restrict', base, long ? new LongFacets(props, hint, type) : props),
    type,
  };
}

/** Plans simple types. A named one becomes a constant, and an anonymous one stands where it is used. */
export class Values {
  private readonly planned = new Map<SimpleDefinition, ValueUse>();
  /** By their literals, as two lists of the same values are the same type. */
  private readonly localTypes = new Map<string, LocalType>();

  constructor(private readonly add: (spec: Spec) => void) {}

  use(type: SimpleDefinition): ValueUse {
    let use = this.planned.get(type);
    if (!use) {
      use = this.define(type);
      if (type.name && !type.builtin) {
        const spec = new ValueSpec(type.hint, type.namespace, use.value, use.type);
        spec.doc = documentationOf(type.syntax);
        this.add(spec);
        use = { value: spec, type: [[spec]] };
      }
      this.planned.set(type, use);
    }
    return use;
  }

  /** The constant of a named type, if one has been planned. */
  specOf(type: SimpleDefinition): ValueSpec | undefined {
    const value = this.planned.get(type)?.value;
    return type.name && value instanceof ValueSpec ? value : undefined;
  }

  /** The type to plan one field with. `preset` is what an empty element stands for. */
  readonly typeIn: TypeIn = (_owner, _source, declared) => declared;

  /** The JavaScript type of a type's values, if they have just one. */
  jsOf({ type }: SimpleDefinition): string | undefined {
    return type.definition.js;
  }

  /** A default or fixed value. */
  preset({ type }: SimpleDefinition, lexical: Lexical): Expr {
    return literal(parseLexical(type, lexical));
  }

  protected define(type: SimpleDefinition, part: PlanPart = (each) => this.use(each)): ValueUse {
    const { builtin, base, item, members, facets } = type;
    if (builtin) {
      const { js } = type.type.definition;
      return {
        value: new Call(codeNameOf(type)),
        type: [[js === 'Array' ? 'string[]' : js!]],
      };
    }
    if (item && item !== base!.item) {
      const use = part(item);
      return { value: call('xs.list', use.value), type: arrayOf(use.type) };
    }
    if (type.keepsText)
      return part(builtinSimple(type.type.whiteSpace === 'preserve' ? 'string' : 'token')!);
    if (members && members !== base!.members) {
      const uses = members.map(part);
      return {
        value: new Call(
          'xs.union',
          uses.map(({ value }) => value),
        ),
        type: unionOf(uses.map((use) => use.type)),
      };
    }
    if (type.timezone) {
      const use = this.define({ ...type, timezone: undefined }, part);
      return { ...use, value: call('xs11.explicitTimezone', use.value, type.timezone) };
    }
    if (!facets) return part(base!);
    const listed = item || members ? undefined : inherited(type, 'enumeration');
    if (listed?.every((value) => typeof value !== 'object'))
      return this.enumerated(type, listed, part);
    const use = part(base!);
    return restriction(use.value, facets, type.hint, use.type);
  }

  /** The values that are left of an enumeration say all that its other facets could. */
  private enumerated(type: SimpleDefinition, listed: readonly unknown[], part: PlanPart): ValueUse {
    const enumeration = [...new Set(listed)].filter((value) => type.type.accepts(value));
    let root = type;
    while (!root.builtin) root = root.base!;
    const plain = part(root);
    const facets = {
      enumeration,
      pattern: inherited(type, 'pattern'),
      whiteSpace: inherited(type, 'whiteSpace'),
    };
    // Equal dates can be written in many ways, and are kept as written.
    const dated = /^(date|time|g[A-Z])|[dD]uration$/.test(root.builtin);
    const literals =
      !dated && enumeration.every((value) => typeof value !== 'number' || Number.isFinite(value));
    const spelled = (value: unknown): string =>
      typeof value === 'string'
        ? quoted(value)
        : `${value as number}${typeof value === 'bigint' ? 'n' : ''}`;
    const union = literals ? this.unionFor(type, enumeration.map(spelled)) : plain.type;
    return restriction(plain.value, facets, type.hint, union);
  }

  /** A long union that has no name is spelled out once, and not wherever it is used. */
  private unionFor({ name, hint, namespace }: SimpleDefinition, literals: string[]): TypeExpr {
    const union = literals.map((each) => [each]);
    if (name || literals.length <= LONG) return union;
    const key = literals.join();
    if (!this.localTypes.has(key))
      this.localTypes.set(key, new LocalType(hint, namespace, undefined, union));
    return [[this.localTypes.get(key)!]];
  }
}
