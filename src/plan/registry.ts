import type { NameTable } from '../machine/name-table.js';
import { isAnnotated, lineage } from '../model/declarations.js';
import { modelOf } from '../model/describe-class.js';
import { isAnyType } from '../model/model.js';
import type { Class } from '../model/types.js';
import type { SimpleTypeLike } from '../values/js-types.js';
import type { SimpleType } from '../values/simple-type.js';
import type { OpenElement } from '../xml/cursor.js';
import type { QName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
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

/** Tells the class of an element that no caller has named one for. */
export type ClassFinder = (element: OpenElement) => Class | undefined;

/** How one reading matches the names of its document. */
export interface NameMatching {
  find<T>(table: NameTable<T>, name: Name): T | undefined;
  modelName(name: QName): QName;
}

/**
 * What one context knows. Nothing in it is shared with another. This class has no classes or converters:
 * those are in `ContextRegistry`, which a program with no context does not bundle.
 */
export class Registry implements KnownClasses {
  readonly compiler: Compiler = new Compiler(this);
  /** The context itself, and all that it joins. */
  readonly modules = new Set<XmlModule>();
  /** Each class as its own root element. Every message starts by asking for one. */
  readonly rootNodes = new WeakMap<Class, NodePlan>();
  onlyGenerated = true;
  protected classes: readonly Class[] = [];
  private rootsByName: NameTable<Class> | undefined;

  get roots(): NameTable<Class> {
    return (this.rootsByName ??= rootTable(this.classes, 'XmlContext'));
  }

  /** A class and its subtypes: those it declares, and those of the context that extend it. */
  familyOf(type: Class): Class[] {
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
      for (const subtype of this.childrenOf?.(member) ?? []) family.add(subtype);
    }
    return [...family];
  }

  converterFor?(owner: Class, holder: Class, type: Class): SimpleType | undefined;
  classFinder?(matching: NameMatching): ClassFinder;
  /** The classes of the context that extend one. */
  protected childrenOf?(type: Class): readonly Class[] | undefined;
}

/** What the plain functions use: it knows no classes beyond those that a model declares. */
export const NO_CONTEXT = new Registry();
