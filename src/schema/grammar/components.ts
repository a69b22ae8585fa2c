// A schema's components with every reference resolved: what validation and class planning work on.
import type { Facets } from '../../values/facet-types.js';
import type { ParseContext, SimpleType } from '../../values/simple-type.js';
import { sameName, type QName } from '../../xml/names.js';
import type { Annotated, Lexical, XsdVersion } from '../load/syntax.js';
import type { XPath } from './xpath.js';

interface Definition {
  /** Anonymous types have none. */
  readonly name: QName | undefined;
  /** The namespace of the schema that defines it. */
  readonly namespace: string;
  /** What to name its class or constant after. */
  readonly hint: string;
  readonly syntax: Annotated | undefined;
  readonly base: TypeDefinition | undefined;
}

export interface SimpleDefinition extends Definition {
  readonly kind: 'simple';
  readonly base: SimpleDefinition | undefined;
  readonly type: SimpleType;
  /** Its name in `xs`, if it is built in. */
  readonly builtin?: string;
  readonly facets?: Facets;
  /** What it adds to its base by `explicitTimezone`. */
  readonly timezone?: 'required' | 'prohibited';
  /** Whether it adds `assertion` facets to its base. */
  readonly asserts?: true;
  /** Set for a union whose values are its texts, as only assertions tell which member reads one. */
  readonly keepsText?: true;
  /** Those of a restriction are its base's. */
  readonly item?: SimpleDefinition;
  readonly members?: readonly SimpleDefinition[];
}

export interface ComplexDefinition extends Definition {
  readonly kind: 'complex';
  readonly derivation: 'extension' | 'restriction';
  readonly abstract: boolean;
  readonly block: readonly string[];
  readonly mixed: boolean;
  /** For simple content. */
  readonly text: SimpleDefinition | undefined;
  /** All of its content model, with what it inherits. */
  readonly particle: Particle | undefined;
  /** What an extension adds to that. */
  readonly added: Particle | undefined;
  readonly attributes: readonly AttributeUse[];
  /** What it demands of `xsi:` attributes. Their values have no fields. */
  readonly xsiAttributes?: readonly AttributeUse[];
  readonly anyAttribute: Wildcard | undefined;
  readonly openContent?: OpenContent;
  /** Its own and those of its bases, if there are any. */
  readonly assertions?: readonly Test[];
  /** The type name of its class, if it is anonymous and an alternative chooses it. */
  readonly label?: QName;
  /** Whose rules its content follows. */
  readonly version: XsdVersion;
}

/** Elements that may stand anywhere among those of a content model, or after them. */
export interface OpenContent {
  readonly mode: 'interleave' | 'suffix';
  readonly wildcard: Wildcard;
}

export type TypeDefinition = SimpleDefinition | ComplexDefinition;

/** The compiled `test` of an assertion or an alternative. */
export interface Test {
  /** Says how a valid text of a type fails it, if it does. */
  failureOf(type: SimpleDefinition, text: string, context: ParseContext): string | undefined;
}

export interface Alternative {
  /** The last one may have none. */
  readonly test: Test | undefined;
  /** Resolved when it is first asked for, as an element's type is. */
  readonly type: TypeDefinition;
}

/** A default or fixed value. */
export interface Preset {
  readonly fixed: boolean;
  readonly value: Lexical;
}

export interface AttributeUse {
  readonly name: QName;
  readonly type: SimpleDefinition;
  readonly required: boolean;
  /** Whether the alternatives of the elements inside see it as their own. */
  readonly inheritable?: boolean;
  readonly preset: Preset | undefined;
  readonly syntax: Annotated;
}

export interface IdentityConstraint {
  readonly kind: 'key' | 'unique' | 'keyref';
  /** Expanded. */
  readonly name: string;
  readonly refer: string | undefined;
  readonly selector: XPath;
  readonly fields: readonly XPath[];
}

export interface ElementDeclaration {
  readonly kind: 'element';
  readonly name: QName;
  readonly global: boolean;
  /** Resolved when it is first asked for, as types and elements refer to each other in cycles. */
  readonly type: TypeDefinition;
  /** If it has any, the first whose test holds gives it another type. */
  readonly alternatives?: readonly Alternative[];
  readonly nillable: boolean;
  readonly abstract: boolean;
  readonly block: readonly string[];
  readonly preset: Preset | undefined;
  readonly constraints: readonly IdentityConstraint[];
  readonly syntax: Annotated;
  /** The elements that may stand in its place, at any remove. */
  readonly substitutes: readonly ElementDeclaration[];
}

export interface Wildcard {
  readonly kind: 'wildcard';
  /** Whether `namespaces` are those that it does not take. */
  readonly except: boolean;
  readonly namespaces: readonly string[];
  readonly process: 'strict' | 'lax' | 'skip';
  readonly excludes?: Exclusions;
}

/** The names that a wildcard does not take although it takes their namespace (`notQName`). */
export interface Exclusions {
  readonly names: readonly QName[];
  /** For `##defined`: tells the names of global declarations. */
  readonly defined: ((name: QName) => boolean) | undefined;
  /** For `##definedSibling`: the names of the elements in the same content model. */
  readonly siblings: boolean;
}

export interface ModelGroup {
  readonly kind: 'sequence' | 'choice' | 'all';
  readonly particles: readonly Particle[];
}

export interface Particle {
  readonly min: number;
  readonly max: number;
  readonly term: ElementDeclaration | Wildcard | ModelGroup;
  readonly syntax?: Annotated;
}

export function admits({ except, namespaces }: Wildcard, namespace: string): boolean {
  return namespaces.includes(namespace) !== except;
}

function listsName({ excludes }: Wildcard, name: QName): boolean {
  return excludes?.names.some((each) => sameName(each, name)) === true;
}

/** Whether a wildcard takes a name. Only a content model can tell which are its siblings. */
export function admitsName(wildcard: Wildcard, name: QName): boolean {
  return (
    admits(wildcard, name.namespace) &&
    !listsName(wildcard, name) &&
    !wildcard.excludes?.defined?.(name)
  );
}

function namesIn(a: Wildcard, b: Wildcard): QName[] {
  return [a, b].flatMap(({ excludes }) => excludes?.names ?? []);
}

/** What either wildcard takes. The first says how it is processed. */
export function unite(a: Wildcard, b: Wildcard): Wildcard {
  const except = a.except || b.except;
  const named = [...new Set([...a.namespaces, ...b.namespaces])];
  return {
    ...a,
    except,
    namespaces: named.filter((n) => (admits(a, n) || admits(b, n)) !== except),
    excludes: (a.excludes ?? b.excludes) && {
      names: namesIn(a, b).filter((name) =>
        [a, b].every((each) => !admits(each, name.namespace) || listsName(each, name)),
      ),
      defined: a.excludes?.defined && b.excludes?.defined,
      siblings: a.excludes?.siblings === true && b.excludes?.siblings === true,
    },
  };
}

/** What both wildcards take. The first says how it is processed. */
export function intersect(a: Wildcard, b: Wildcard): Wildcard {
  const except = a.except && b.except;
  const named = [...new Set([...a.namespaces, ...b.namespaces])];
  return {
    ...a,
    except,
    namespaces: named.filter((n) => (admits(a, n) && admits(b, n)) !== except),
    excludes: (a.excludes ?? b.excludes) && {
      names: namesIn(a, b),
      defined: a.excludes?.defined ?? b.excludes?.defined,
      siblings: a.excludes?.siblings === true || b.excludes?.siblings === true,
    },
  };
}

/** The element and wildcard particles of a content model, in order. */
export function leavesOf(particle: Particle | undefined): Particle[] {
  if (!particle) return [];
  return 'particles' in particle.term ? particle.term.particles.flatMap(leavesOf) : [particle];
}

/** The elements that can stand where one is declared: itself, unless it is abstract, and its substitutes. */
export function standInsOf(element: ElementDeclaration): ElementDeclaration[] {
  return [element, ...element.substitutes].filter(({ abstract }) => !abstract);
}

/** A declaration that says nothing but its type. */
export function localElement(name: QName, type: TypeDefinition): ElementDeclaration {
  const none = { block: [], constraints: [], substitutes: [], preset: undefined };
  const syntax = { annotations: [] };
  return {
    kind: 'element',
    name,
    type,
    global: false,
    nillable: true,
    abstract: false,
    syntax,
    ...none,
  };
}
