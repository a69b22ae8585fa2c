import { XmlModelError } from '../xml/errors.js';
import { METADATA } from './metadata.js';
import { findTransformerStores } from './transformer-storage.js';
import type { Class } from './types.js';

/** A registered symbol, so that two copies of the package read each other's classes. */
export const DECLARATIONS = Symbol.for('xmlbind.declarations');

export type Options = Readonly<Record<string, unknown>>;

/** A decorator's arguments, unchecked: checks wait for first use, when all classes exist. */
export interface Declaration {
  readonly decorator: string;
  readonly name: string | undefined;
  readonly options: Options;
  /** Whether its `default` or `fixed` is a schema's, which whoever reads the document knows too. */
  readonly fromSchema?: boolean;
}

export interface Access {
  get?(object: object): unknown;
  set?(object: object, value: unknown): void;
}

export interface FieldDeclaration extends Declaration {
  readonly key: string | symbol;
  readonly dialect: 'standard' | 'legacy';
  /** Only for a `#private` member, which nothing else can reach. */
  readonly access?: Access;
  /** When its decorator was written, if it was applied out of turn. */
  readonly turn: number;
  readonly early: boolean;
}

export interface ClassDeclarations {
  name?: string;
  readonly fields: FieldDeclaration[];
  readonly marks: Declaration[];
}

type Holder = Record<symbol, unknown>;

interface StandardContext {
  kind: string;
  name?: string | symbol;
  static?: boolean;
  private?: boolean;
  access?: Access;
  metadata?: object;
}

/** The one argument of a decorator in the proposal of 2018, which Next.js emits by default. */
interface Descriptor {
  kind?: string;
  key: string | symbol;
  placement?: string;
  descriptor?: PropertyDescriptor;
  /** Is called with the class, once that exists. */
  finisher?(type: Class): void;
}

let turns = 0;

function own(holder: object | null | undefined, key: symbol): object | undefined {
  return holder && Object.hasOwn(holder, key) ? ((holder as Holder)[key] as object) : undefined;
}

function declarationsIn(holder: object | undefined): ClassDeclarations {
  if (!holder) {
    const reason =
      'This compiler gives decorators no metadata. Use TypeScript 5.2 or later, or experimentalDecorators';
    throw new XmlModelError('INVALID_MODEL', reason);
  }
  if (!own(holder, DECLARATIONS))
    Object.defineProperty(holder, DECLARATIONS, { value: { fields: [], marks: [] } });
  return own(holder, DECLARATIONS) as ClassDeclarations;
}

/** What the decorators on this very class said, without its bases. */
export function declarationsOf(type: Class): ClassDeclarations | undefined {
  return (own(type, DECLARATIONS) ?? own(own(type, METADATA), DECLARATIONS)) as
    ClassDeclarations | undefined;
}

/** A class and its bases, base first. */
export function lineage(type: Class): Class[] {
  const classes: Class[] = [];
  for (let at: unknown = type; typeof at === 'function'; at = Object.getPrototypeOf(at)) {
    if (at !== Function.prototype) classes.unshift(at as Class);
  }
  return classes;
}

export function isAnnotated(type: unknown): type is Class {
  if (typeof type !== 'function') return false;
  return declarationsOf(type as Class) !== undefined || isAnnotated(Object.getPrototypeOf(type));
}

export function className(type: Class): string {
  // esbuild renames a class that refers to itself, as `_Book`.
  return declarationsOf(type)?.name ?? type.name.replace(/^_(?=\p{Lu})/u, '');
}

function isDescriptor(value: unknown): boolean {
  return (value as Holder | undefined)?.[Symbol.toStringTag] === 'Descriptor';
}

export function needsParentheses(decorator: string): XmlModelError {
  return new XmlModelError(
    'INVALID_MODEL',
    `Write @${decorator}() with parentheses, and any name or options`,
  );
}

/** Sorts out the arguments `(name?, options?)` and `(options?)`. */
export function declare(decorator: string, first: unknown, second?: unknown): Declaration {
  const named = typeof first === 'string' || first === undefined;
  const options = ((named ? second : first) ?? {}) as Options;
  // With no parentheses, these are the arguments that a compiler gives to a decorator.
  if (
    typeof first === 'function' ||
    (!named && second !== undefined) ||
    options.addInitializer ||
    isDescriptor(first)
  )
    throw needsParentheses(decorator);
  return { decorator, name: named ? first : undefined, options };
}

export function classDecorator(
  declaration: Declaration,
): (target: Class, context?: object) => void {
  return (target, context) => {
    if (isDescriptor(target)) {
      (target as Class & Descriptor).finisher = classDecorator(declaration);
      return;
    }
    const standard = context as StandardContext | undefined;
    const declarations = declarationsIn(standard ? standard.metadata : target);
    if (typeof standard?.name === 'string') declarations.name = standard.name;
    declarations.marks.push(declaration);
  };
}

export function fieldDecorator(declaration: Declaration): (target: unknown, key: unknown) => void {
  const turn = turns++;
  return function apply(target: unknown, key: unknown): void {
    if (isDescriptor(target)) {
      const { kind, key: name, placement, descriptor } = target as Descriptor;
      // The class itself holds what the standard dialect keeps in its metadata.
      (target as Descriptor).finisher = (metadata) =>
        apply(undefined, {
          name,
          metadata,
          static: placement === 'static',
          kind: descriptor?.value ? kind : 'field',
        });
      return;
    }
    const context = typeof key === 'object' ? (key as StandardContext) : undefined;
    const name = context ? context.name! : (key as string | symbol);
    if (context ? context.static || context.kind === 'method' : typeof target === 'function') {
      const reason = `@${declaration.decorator} on ${String(name)}: only instance fields and accessors can be bound`;
      throw new XmlModelError('INVALID_MODEL', reason);
    }
    // By the time the type is inferred, a test runner may have reset its modules, and `@Type`'s store.
    if (!context && declaration.options.type === undefined) findTransformerStores();
    const { fields } = declarationsIn(context ? context.metadata : (target as object).constructor);
    const field: FieldDeclaration = {
      ...declaration,
      key: name,
      dialect: context ? 'standard' : 'legacy',
      access: context?.private ? context.access : undefined,
      turn,
      early: context !== undefined && context.kind !== 'field',
    };
    // Standard decorators reach accessors before fields, but elements go in the order written.
    const later = field.early ? -1 : fields.findIndex((other) => other.early && other.turn > turn);
    fields.splice(later < 0 ? fields.length : later, 0, field);
  };
}
