// Classes as data. `instantiate` makes them at run time and `emit` prints them, so the two cannot differ.

/** A value in a decorator's arguments. */
export type Expr =
  | string
  | number
  | bigint
  | boolean
  | undefined
  | Uint8Array
  | readonly Expr[]
  | Props
  | Call
  | Lazy
  | Spec;

/** An object literal. Undefined properties are left out. */
export class Props {
  readonly entries: readonly (readonly [string, Expr])[];

  /** `namespace` adds that option, with the namespace's prefix. */
  constructor(
    entries: Readonly<Record<string, Expr>> | readonly (readonly [string, Expr])[],
    readonly namespace?: string,
  ) {
    const all = (Array.isArray(entries) ? entries : Object.entries(entries)) as [string, Expr][];
    this.entries = all.filter(([, value]) => value !== undefined);
  }

  get empty(): boolean {
    return this.entries.length === 0 && this.namespace === undefined;
  }
}

/** Facets with an enumeration so long that the compiler must be told its type, and not left to infer it. */
export class LongFacets extends Props {
  constructor(
    { entries }: Props,
    /** What to name the values after. */
    readonly hint: string,
    /** The type of each of them. */
    readonly type: TypeExpr,
  ) {
    super(entries);
  }
}

/** A name of the library or the language, such as `xs.int`; with arguments, a call of it. */
export class Call {
  constructor(
    readonly name: string,
    readonly args?: readonly Expr[],
  ) {}
}

/** What a module of the user's exports. Only generated code can have one. */
export class Imported extends Call {
  constructor(
    /** What generated code calls it. */
    name: string,
    readonly exported: string,
    readonly from: string,
  ) {
    super(name);
  }
}

/** `type.parse(text)`, for a value that no literal can give. Only generated code can have one. */
export class Parsed extends Call {
  constructor(type: Expr, text: string) {
    super('parse', [type, text]);
  }
}

/** The class of `xs:anyType`, where the compiler is to know that each value is of one of some others. */
export class Narrowed extends Call {
  constructor(declared: Spec, classes: readonly Spec[]) {
    super('narrowed', [declared, ...classes]);
  }
}

/** `() => value` */
export class Lazy {
  constructor(readonly value: Expr) {}
}

/** A TypeScript type, as the members of a union, each made of text and of names that are given later. */
export type TypeExpr = readonly (readonly (string | Spec)[])[];

/** A top-level declaration. */
export abstract class Spec {
  name = '';
  /** What other modules import it as, if another declaration has its name too. */
  alias: string | undefined;
  doc: string | undefined;

  constructor(
    /** What to name it after. */
    public hint: string,
    readonly namespace: string,
  ) {}
}

/** A simple type: a constant, and a type of the same name. */
export class ValueSpec extends Spec {
  constructor(
    hint: string,
    namespace: string,
    readonly value: Expr,
    readonly type: TypeExpr,
  ) {
    super(hint, namespace);
  }
}

/**
 * The type of a long enumeration that has no name. It is no part of a plan, and so takes no name
 * from anything else: each module that uses it declares it for itself.
 */
export class LocalType extends ValueSpec {}

export class ClassSpec extends Spec {
  base: ClassSpec | undefined;
  abstract = false;
  decorators: Call[] = [];
  fields: FieldSpec[] = [];

  extends(other: ClassSpec): boolean {
    return this === other || this.base?.extends(other) === true;
  }
}

export interface FieldSpec {
  name: string;
  readonly doc?: string;
  readonly decorator: Call;
  /** The type of the value, or of each item. */
  readonly type: TypeExpr;
  readonly list: boolean;
  readonly optional: boolean;
  /** Whether a base class has a field of this name. */
  overrides?: boolean;
}

/** All the classes of a schema set. */
export interface Plan {
  /** Each comes after its base and the values that it is made from. */
  readonly specs: readonly Spec[];
  /** The prefix to write each namespace with, where there is one. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** The file names that were chosen for the modules of some namespaces, with no ending. */
  readonly stems?: ReadonlyMap<string, string>;
}

export function call(name: string, ...args: Expr[]): Call {
  const last = args.at(-1);
  return new Call(
    name,
    last instanceof Props && last.empty && !/Choice|restrict/.test(name) ? args.slice(0, -1) : args,
  );
}

/** The declarations that a value names. With `eager`, only those that are needed to evaluate it. */
export function specsIn(expr: Expr | TypeExpr, eager = false): Spec[] {
  if (expr instanceof LocalType || expr instanceof LongFacets) return [];
  if (expr instanceof Spec) return [expr];
  const inside = (parts: readonly (Expr | TypeExpr)[]): Spec[] =>
    parts.flatMap((part) => specsIn(part, eager));
  if (expr instanceof Lazy) return eager ? [] : specsIn(expr.value);
  if (expr instanceof Call) return inside(expr.args ?? []);
  if (expr instanceof Props) return inside(expr.entries.map(([, value]) => value));
  return Array.isArray(expr) ? inside(expr as Expr[]) : [];
}

/** All the values and types that a declaration holds. */
export function partsOf(spec: Spec): (Expr | TypeExpr)[] {
  if (spec instanceof ValueSpec) return [spec.value, spec.type];
  const { base, decorators, fields } = spec as ClassSpec;
  return [base, decorators, ...fields.flatMap(({ decorator, type }) => [decorator, type])];
}
