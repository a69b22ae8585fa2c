import { NameTable } from '../../machine/name-table.js';
import { expandedName, showName, XS_NS, type QName } from '../../xml/names.js';
import { faultAt, type SchemaDocument } from '../load/document.js';
import { attributeOf } from './attributes.js';
import { builtinType } from './builtins.js';
import { complexType, elementOf } from './complex.js';
import type { AttributeUse, ElementDeclaration, TypeDefinition } from './components.js';
import { Place, type Resolver } from './place.js';
import { simpleType } from './simple.js';
import { Table, type Global } from './table.js';
import * as syntax from '../load/syntax.js';

const RESOLVING = Symbol('resolving');

/** A set of schemas. Each component is resolved when it is first needed, and once. */
export class Grammar implements Resolver {
  readonly table: Table;
  /** The top-level definitions that each one has referred to so far. */
  readonly uses = new Map<Global, Set<Global>>();
  private readonly resolved = new Map<object, unknown>();
  /** The global elements that documents have asked for. */
  private readonly elements = new NameTable<ElementDeclaration>();
  private members: Map<string, Global<syntax.Element>[]> | undefined;

  constructor(
    entries: readonly SchemaDocument[],
    readonly version: syntax.XsdVersion,
  ) {
    this.table = new Table(entries);
  }

  element(name: QName): ElementDeclaration | undefined {
    const known = this.elements.get(name);
    if (known) return known;
    const global = this.table.find<syntax.Element>('element', name);
    if (global) this.elements.add(name, this.elementOf(global));
    return global && this.elementOf(global);
  }

  attribute(name: QName): AttributeUse | undefined {
    const global = this.table.find<syntax.Attribute>('attribute', name);
    return global && this.attributeOf(global);
  }

  type(name: QName): TypeDefinition | undefined {
    const global = this.table.find('type', name);
    return (
      (name.namespace === XS_NS ? builtinType(name.local, this.version) : undefined) ??
      (global && this.typeOf(global))
    );
  }

  elementOf(global: Global<syntax.Element>): ElementDeclaration {
    return this.once(global, () => elementOf(new Place(this, global), global.syntax, true));
  }

  attributeOf(global: Global<syntax.Attribute>): AttributeUse {
    return this.once(global, () => attributeOf(new Place(this, global), global.syntax, true));
  }

  typeOf(global: Global): TypeDefinition {
    return this.once(global, () => {
      const place = new Place(this, global);
      const { name, syntax: node, replaced } = global;
      // A type that has been redefined is only the base of the one that has its name now.
      const identity = replaced
        ? { name: undefined, hint: `Original ${name.local}` }
        : { name, hint: name.local };
      return node instanceof syntax.ComplexType
        ? complexType(place, node, identity)
        : simpleType(place, node, identity);
    });
  }

  /** The members of an element's substitution group, at any remove. */
  substitutesOf(head: Global): ElementDeclaration[] {
    this.members ??= this.indexMembers();
    const found = new Set([head as Global<syntax.Element>]);
    for (const { name } of found)
      for (const member of this.members.get(expandedName(name)) ?? []) found.add(member);
    return [...found].slice(1).map((member) => this.elementOf(member));
  }

  noteUse(user: Global, used: Global): void {
    if (!this.uses.get(user)?.add(used)) this.uses.set(user, new Set([used]));
  }

  /** Resolves a thing once, and refuses one that is needed for its own resolution. */
  once<T>(key: object, resolve: () => T, circular?: () => never): T {
    const known = this.resolved.get(key);
    if (known === RESOLVING) {
      circular?.();
      const { source, syntax: node, space, name } = key as Global;
      throw faultAt(
        source.document,
        node,
        `The ${space} ${showName(name)} is defined in terms of itself`,
      );
    }
    if (known !== undefined) return known as T;
    this.resolved.set(key, RESOLVING);
    try {
      const value = resolve();
      this.resolved.set(key, value);
      return value;
    } catch (error) {
      this.resolved.delete(key);
      throw error;
    }
  }

  private indexMembers(): Map<string, Global<syntax.Element>[]> {
    const members = new Map<string, Global<syntax.Element>[]>();
    for (const global of this.table.all<syntax.Element>('element')) {
      for (const written of global.syntax.substitutionGroup) {
        const head = expandedName(
          new Place(this, global).lookUp(global.syntax, 'element', written).name,
        );
        if (!members.get(head)?.push(global)) members.set(head, [global]);
      }
    }
    return members;
  }
}
