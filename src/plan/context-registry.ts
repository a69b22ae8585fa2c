import { className, isAnnotated, lineage } from '../model/declarations.js';
import { modelOf } from '../model/describe-class.js';
import { isGenerated } from '../model/generated.js';
import { modelError } from '../model/model.js';
import type { Class } from '../model/types.js';
import { simpleTypeOf } from '../values/js-types.js';
import type { SimpleType } from '../values/simple-type.js';
import { describe } from '../xml/errors.js';
import { classFinderIn } from './class-finder.js';
import { Registry, type ClassFinder, type NameMatching, type XmlModule } from './registry.js';

interface ConverterScope {
  readonly converters: ReadonlyMap<unknown, SimpleType>;
  readonly members: readonly Class[];
  /** The scopes of the modules that it joins. */
  readonly inner: readonly ConverterScope[];
  reached?: Set<Class>;
}

/** The registry of an `XmlContext`, with the classes and converters of its modules. */
export class ContextRegistry extends Registry {
  /** Inner modules come first. */
  readonly scopes: ConverterScope[] = [];
  private children: Map<Class, Class[]> | undefined;

  constructor(module: XmlModule) {
    super();
    this.classes = [...new Set(this.gather(module))];
    this.onlyGenerated = this.scopes.length === 0 && this.classes.every(isGenerated);
  }

  override classFinder(matching: NameMatching): ClassFinder {
    return classFinderIn(this, matching);
  }

  override converterFor(owner: Class, holder: Class, type: Class): SimpleType | undefined {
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

  protected override childrenOf(type: Class): readonly Class[] | undefined {
    return (this.children ??= this.indexChildren()).get(type);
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
