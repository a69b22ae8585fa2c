import { showName, XS_NS, type QName } from '../../xml/names.js';
import { faultAt } from '../load/document.js';
import type { Attribute, Element, Named, Schema, XsdVersion } from '../load/syntax.js';
import { notInVersion1 } from '../load/versions.js';
import { builtinType } from './builtins.js';
import type {
  AttributeUse,
  ElementDeclaration,
  SimpleDefinition,
  TypeDefinition,
} from './components.js';
import { qualified, type Global, type Space, type Table } from './table.js';

/** What a type is called. */
export interface Identity {
  readonly name: QName | undefined;
  readonly hint: string;
  readonly label?: QName;
}

/** Resolves top-level definitions, each once. */
export interface Resolver {
  readonly table: Table;
  readonly version: XsdVersion;
  elementOf(global: Global<Element>): ElementDeclaration;
  attributeOf(global: Global<Attribute>): AttributeUse;
  typeOf(global: Global): TypeDefinition;
  substitutesOf(head: Global): ElementDeclaration[];
  noteUse(user: Global, used: Global): void;
  once<T>(key: object, resolve: () => T, circular?: () => never): T;
}

/** Inside one top-level definition: resolves the names that it refers to, and reports its faults. */
export class Place {
  readonly namespace: string;
  /** The `xs:schema` whose defaults apply. */
  readonly schema: Schema;

  constructor(
    readonly grammar: Resolver,
    readonly owner: Global,
  ) {
    this.namespace = owner.source.namespace;
    this.schema = (owner.original ?? owner).source.document.schema;
  }

  fail(node: object, reason: string): never {
    throw faultAt(this.owner.source.document, node, reason);
  }

  /** A name as it is meant here. */
  qualify(name: QName): QName {
    return qualified(name, this.owner.source);
  }

  /** With `derives`, a redefinition's own name means what it redefines. */
  lookUp<S extends Named>(node: object, space: Space, written: QName, derives = false): Global<S> {
    const { owner, grammar } = this;
    const name = this.qualify(written);
    const itself =
      owner.space === space &&
      owner.name.local === name.local &&
      owner.name.namespace === name.namespace;
    const found =
      (derives && itself ? owner.previous : undefined) ?? grammar.table.find(space, name);
    if (found) {
      grammar.noteUse(owner, found);
      return found as Global<S>;
    }
    if (name.namespace === XS_NS && space === 'type' && builtinType(name.local, '1.1'))
      this.fail(node, notInVersion1(`xs:${name.local}`));
    return this.fail(node, `The ${space} ${showName(name)} is not defined`);
  }

  type(node: object, name: QName, derives = false): TypeDefinition {
    const builtin =
      name.namespace === XS_NS ? builtinType(name.local, this.grammar.version) : undefined;
    return builtin ?? this.grammar.typeOf(this.lookUp(node, 'type', name, derives));
  }

  simple(node: object, name: QName, derives = false): SimpleDefinition {
    const type = this.type(node, name, derives);
    return type.kind === 'simple'
      ? type
      : this.fail(node, `${showName(name)} is a complex type, and a simple one is needed`);
  }
}
