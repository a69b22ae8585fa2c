import { XML_NS, expandedName, showName, type QName } from '../../xml/names.js';
import { faultAt, type SchemaDocument } from '../load/document.js';
import { outlineOf } from '../load/outline.js';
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
  /** What it overrides. It counts as written there, so that schema's defaults apply to it. */
  readonly original?: Written;
}

/** A definition, and where it stands. */
interface Written {
  readonly syntax: Named;
  readonly source: Source;
}

/** By kind and local name, what takes the place of definitions in a schema and in all that it includes. */
type Overrides = ReadonlyMap<string, Written>;

const NO_OVERRIDES: Overrides = /* @__PURE__ */ new Map();

/** The children of an `xs:override`, unless those that reach its own schema replace them in turn. */
function overridesIn(link: Link, source: Source, outer: Overrides): Overrides {
  const own = KINDS.flatMap((kind) =>
    link[kind].map(
      (syntax) => [`${kind} ${nameOf(syntax, kind, source)}`, { syntax, source }] as const,
    ),
  );
  return new Map([...own, ...outer]);
}

function areSame(a: Overrides, b: Overrides): boolean {
  return a.size === b.size && [...a].every(([key, { syntax }]) => b.get(key)?.syntax === syntax);
}

function nameOf(syntax: Named, kind: string, { document }: Source): string {
  if (syntax.name === undefined)
    throw faultAt(document, syntax, `A top-level ${kind} needs a name`);
  return syntax.name;
}

function keyOf(space: Space, name: QName): string {
  return `${space} ${expandedName(name)}`;
}

let xmlAttributes: SchemaDocument | undefined;

/** Applies includes, imports, redefinitions and overrides, and finds top-level definitions by name. */
export class Table {
  readonly sources: Source[] = [];
  /** The links that lead nowhere, each with the namespace that it would have filled. */
  readonly missing: { readonly namespace: string; readonly link: Link }[] = [];
  private readonly globals = new Map<string, Global>();
  /** The overrides that each source has been reached with. Links can lead in a circle. */
  private readonly visits = new Map<Source, Overrides[]>();

  constructor(entries: readonly SchemaDocument[]) {
    xmlAttributes ??= {
      location: 'xml.xsd',
      schema: outlineOf(XML_ATTRIBUTES.replace(/\n */g, '')),
      events: [],
      links: new Map(),
    };
    this.add(xmlAttributes, XML_NS);
    for (const document of entries) this.add(document, document.schema.targetNamespace ?? '');
  }

  all<S extends Named>(space: Space): Global<S>[] {
    return [...this.globals.values()].filter((global) => global.space === space) as Global<S>[];
  }

  find<S extends Named>(space: Space, name: QName): Global<S> | undefined {
    return this.globals.get(keyOf(space, name)) as Global<S> | undefined;
  }

  private add(document: SchemaDocument, namespace: string, overrides = NO_OVERRIDES): void {
    const known = this.sources.find(
      (each) => each.document === document && each.namespace === namespace,
    );
    const source = known ?? { document, namespace };
    const visits = this.visits.get(source) ?? [];
    if (visits.some((earlier) => areSame(earlier, overrides))) return;
    this.visits.set(source, [...visits, overrides]);
    if (!known) {
      this.sources.push(source);
      this.define(document.schema, source, false);
    }
    this.override(document.schema, source, overrides);
    for (const { name: kind, value: link } of document.schema.links) {
      const target = document.links.get(link);
      const imported = kind === 'import';
      const expected = imported ? (link.namespace ?? '') : namespace;
      if (!target) {
        if (!known) this.missing.push({ namespace: expected, link });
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
      if (kind === 'override') this.add(target, expected, overridesIn(link, source, overrides));
      else this.add(target, expected, kind === 'include' ? overrides : NO_OVERRIDES);
      if (kind !== 'redefine') continue;
      if (!known) this.define(link, source, true);
      this.override(link, source, overrides);
    }
  }

  /** An override also wins where its schema is reached a second time without it. Of two, the first counts. */
  private override(definitions: Definitions, source: Source, overrides: Overrides): void {
    if (overrides.size === 0) return;
    for (const kind of KINDS) {
      for (const syntax of definitions[kind]) {
        const replacement = overrides.get(`${kind} ${syntax.name}`);
        const key = keyOf(spaceOf(kind), { namespace: source.namespace, local: syntax.name! });
        const global = this.globals.get(key);
        if (replacement && global && !global.original)
          this.globals.set(key, { ...global, ...replacement, original: { syntax, source } });
      }
    }
  }

  private define(definitions: Definitions, source: Source, redefines: boolean): void {
    for (const kind of KINDS) {
      const space = spaceOf(kind);
      for (const syntax of definitions[kind]) {
        const name = { namespace: source.namespace, local: nameOf(syntax, kind, source) };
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
        this.globals.set(keyOf(space, name), { space, name, syntax, source, previous });
      }
    }
  }
}
