import { XML_NS, expandedName, showName, type QName } from '../../xml/names.js';
import { faultAt, readFile, type SchemaDocument } from '../load/document.js';
import type { Definitions, Link, Named } from '../load/syntax.js';
import { XML_ATTRIBUTES } from '../load/xml-attributes.js';

export const KINDS = [
  'element',
  'attribute',
  'complexType',
  'simpleType',
  'group',
  'attributeGroup',
  'notation',
] as const;
/** Simple and complex types share their names. */
export type Space = Exclude<(typeof KINDS)[number], 'complexType' | 'simpleType'> | 'type';

export function spaceOf(kind: (typeof KINDS)[number]): Space {
  return kind === 'complexType' || kind === 'simpleType' ? 'type' : kind;
}

/** A document in the namespace it has here. One with none of its own takes that of what includes it. */
export interface Source {
  readonly document: SchemaDocument;
  readonly namespace: string;
}

/** A name as it is meant in a source: in a chameleon include, no namespace is the including schema's. */
export function qualified(name: QName, { document, namespace }: Source): QName {
  return name.namespace === '' && !document.schema.targetNamespace ? { ...name, namespace } : name;
}

/** A top-level definition. */
export interface Global<S extends Named = Named> {
  readonly space: Space;
  readonly name: QName;
  readonly syntax: S;
  readonly source: Source;
  /** What it redefines, and alone can still refer to. */
  readonly previous?: Global<S>;
  replaced?: boolean;
}

let xmlAttributes: SchemaDocument | undefined;

/** Applies includes, imports and redefinitions, and finds top-level definitions by name. */
export class Table {
  readonly sources: Source[] = [];
  /** The links that lead nowhere, each with the namespace that it would have filled. */
  readonly missing: { readonly namespace: string; readonly link: Link }[] = [];
  private readonly globals = new Map<string, Global>();

  constructor(entries: readonly SchemaDocument[]) {
    xmlAttributes ??= readFile('xml.xsd', XML_ATTRIBUTES, '1.0').documents[0]!;
    this.add(xmlAttributes, XML_NS);
    for (const document of entries) this.add(document, document.schema.targetNamespace ?? '');
  }

  all<S extends Named>(space: Space): Global<S>[] {
    return [...this.globals.values()].filter((global) => global.space === space) as Global<S>[];
  }

  find<S extends Named>(space: Space, name: QName): Global<S> | undefined {
    return this.globals.get(`${space} ${expandedName(name)}`) as Global<S> | undefined;
  }

  private add(document: SchemaDocument, namespace: string): void {
    if (this.sources.some((known) => known.document === document && known.namespace === namespace))
      return;
    const source = { document, namespace };
    this.sources.push(source);
    this.define(document.schema, source, false);
    for (const { name: kind, value: link } of document.schema.links) {
      const target = document.links.get(link);
      const imported = kind === 'import';
      const expected = imported ? (link.namespace ?? '') : namespace;
      if (!target) {
        this.missing.push({ namespace: expected, link });
        continue;
      }
      const own = target.schema.targetNamespace ?? '';
      if (own !== expected && (imported || own !== '')) {
        throw faultAt(
          document,
          link,
          `${target.location} has the targetNamespace "${own}", and this ${kind} needs "${expected}"`,
        );
      }
      this.add(target, expected);
      if (kind === 'redefine') this.define(link, source, true);
    }
  }

  private define(definitions: Definitions, source: Source, redefines: boolean): void {
    for (const kind of KINDS) {
      const space = spaceOf(kind);
      for (const syntax of definitions[kind]) {
        if (syntax.name === undefined)
          throw faultAt(source.document, syntax, `A top-level ${kind} needs a name`);
        const name = { namespace: source.namespace, local: syntax.name };
        const previous = this.find(space, name);
        if (redefines ? !previous : previous?.source.document === source.document) {
          const problem = redefines
            ? 'is not in the schema that this redefines'
            : 'is defined twice';
          throw faultAt(source.document, syntax, `The ${kind} ${showName(name)} ${problem}`);
        }
        // Vocabularies often bring their own copies of a common schema. The first one counts.
        if (previous && !redefines) continue;
        if (previous) previous.replaced = true;
        this.globals.set(`${space} ${expandedName(name)}`, {
          space,
          name,
          syntax,
          source,
          previous,
        });
      }
    }
  }
}
