import type { NameTable } from '../machine/name-table.js';
import { className, isAnnotated, lineage } from '../model/declarations.js';
import { modelOf } from '../model/describe-class.js';
import { isGenerated } from '../model/generated.js';
import { isAnyType, modelError } from '../model/model.js';
import type { Class } from '../model/types.js';
import { simpleTypeOf, type SimpleTypeLike } from '../values/js-types.js';
import type { SimpleType } from '../values/simple-type.js';
import { describe } from '../xml/errors.js';
import { Compiler, type KnownClasses } from './compiler.js';
import type { NodePlan } from './plan.js';
import { rootTable } from './wildcard.js';

/** Pairs of a field type, such as `Date` or a class with no decorators, and its converter. */
export type XmlConverters = Iterable<
  readonly [type: Class<unknown> | BigIntConstructor, converter: SimpleTypeLike]
>;

/** Classes and converters that belong together, as a package exports them. */
export interface XmlModule {
  readonly classes: readonly (Class | XmlModule)[];
  /** They apply to the fields of these classes and of the classes that those lead to. */
  readonly converters?: XmlConverters;
}

interface ConverterScope {
  readonly converters: ReadonlyMap<unknown, SimpleType>;
  readonly members: readonly Class[];
  /** The scopes of the modules that it joins. */
  readonly inner: readonly ConverterScope[];
  reached?: Set<Class>;
}

/** What one context knows. Nothing in it is shared with another. */
export class Registry implements KnownClasses {
  readonly compiler: Compiler = new Compiler(this);
  /** The context itself, and all that it joins. */
  readonly modules = new Set<XmlModule>();
  /** Each class as its own root element. Every message starts by asking for one. */
  readonly rootNodes = new WeakMap<Class, NodePlan>();
  private readonly classes: readonly Class[];
  /** Inner modules come first. */
  readonly scopes: ConverterScope[] = [];
  readonly onlyGenerated: boolean;
  private rootsByName: NameTable<Class> | undefined;
  private children: Map<Class, Class[]> | undefined;

  constructor(module: XmlModule) {
    this.classes = [...new Set(this.gather(module))];
    this.onlyGenerated = this.scopes.length === 0 && this.classes.every(isGenerated);
  }

  get roots(): NameTable<Class> {
    return (this.rootsByName ??= rootTable(this.classes, 'XmlContext'));
  }

  /** A class and its subtypes: those it declares, and those of the context that extend it. */
  familyOf(type: Class): Class[] {
    this.children ??= this.indexChildren();
    const { aliasOf } = modelOf(type);
    if (aliasOf) return [type, ...this.familyOf(aliasOf).slice(1)];
    const family = new Set([type]);
    // Every type derives from xs:anyType, though no class extends the one that stands for it.
    if (isAnyType(modelOf(type))) {
      for (const other of this.classes)
        if (modelOf(other).named && !modelOf(other).aliasOf) family.add(other);
    }
    const above = lineage(type)
      .filter(isAnnotated)
      .flatMap((base) => modelOf(base).subtypes);
    // A base may list its grandchildren, which are then subtypes of the class between them too.
    for (const other of above) if ((other.prototype as object) instanceof type) family.add(other);
    for (const member of family) {
      for (const subtype of modelOf(member).subtypes) family.add(subtype);
      for (const subtype of this.children.get(member) ?? []) family.add(subtype);
    }
    return [...family];
  }

  converterFor(owner: Class, holder: Class, type: Class): SimpleType | undefined {
    const offering = this.scopes.filter(({ converters }) => converters.has(type));
    const reaching = offering.filter((scope) =>
      (scope.reached ??= classesReached(scope.members)).has(owner),
    );
    const innermost = reaching.filter(({ inner }) => !inner.some((one) => reaching.includes(one)));
    // Modules side by side can lead to one class. The one that it belongs to counts, whichever came first.
    const covering =
      innermost.find(({ members }) => members.includes(holder) && members.includes(owner)) ??
      innermost.find(({ members }) => members.includes(owner)) ??
      innermost.find(({ members }) => members.includes(holder)) ??
      innermost.find(({ reached }) => reached!.has(holder)) ??
      innermost[0];
    // A converter for `Date` is one package's habit; one for its own class serves everybody.
    const general = offering.find(({ members }) => members.length === 0 || !isBuiltIn(type));
    return (covering ?? general)?.converters.get(type);
  }

  private gather(module: XmlModule): Class[] {
    if (!Array.isArray((module as Partial<XmlModule> | undefined)?.classes)) {
      const expected = 'classes, contexts or { classes, converters } modules';
      throw modelError(
        'XmlContext',
        `expected a list of ${expected}, but found ${describe(module)}`,
      );
    }
    const before = this.scopes.length;
    const members = module.classes.flatMap((member) => {
      if (typeof member !== 'function') return this.gather(member);
      if (!isAnnotated(member)) throw modelError(className(member), 'it has no XML decorators');
      return [member];
    });
    const converters = new Map<unknown, SimpleType>();
    for (const [type, converter] of module.converters ?? [])
      converters.set(type, simpleTypeOf(converter));
    if (converters.size > 0)
      this.scopes.push({ converters, members, inner: this.scopes.slice(before) });
    this.modules.add(module);

    return members;
  }

  private indexChildren(): Map<Class, Class[]> {
    const children = new Map<Class, Class[]>();
    for (const type of this.classes) {
      if (modelOf(type).aliasOf) continue;
      for (const base of lineage(type).slice(0, -1)) {
        if (!children.get(base)?.push(type)) children.set(base, [type]);
      }
    }
    return children;
  }
}

function isBuiltIn(type: unknown): boolean {
  return [String, Number, Boolean, BigInt, Date, Uint8Array].includes(type as never);
}

/** The classes that some lead to, through bases, fields, wildcards and subtypes. */
function classesReached(classes: readonly Class[]): Set<Class> {
  const reached = new Set(classes);
  for (const type of reached) {
    const { fields, subtypes } = modelOf(type);
    const used = fields.flatMap(({ nodes, wildcard }) => [
      ...nodes.map((node) => node.type),
      ...(wildcard?.types ?? []),
    ]);
    for (const next of [...lineage(type), ...subtypes, ...used])
      if (isAnnotated(next)) reached.add(next);
  }
  return reached;
}

/** What the plain functions use: it knows no classes beyond those that a model declares. */
export const NO_CONTEXT = new Registry({ classes: [] });
