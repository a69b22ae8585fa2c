import { expandedName, showName, XSI_NS } from '../../xml/names.js';
import type * as syntax from '../load/syntax.js';
import { notInVersion1 } from '../load/versions.js';
import { alternativesOf } from './alternatives.js';
import { attributeSetOf, presetOf } from './attributes.js';
import { ANY_SIMPLE_TYPE, ANY_TYPE } from './builtins.js';
import {
  unite,
  type AttributeUse,
  type ComplexDefinition,
  type ElementDeclaration,
  type IdentityConstraint,
  type ModelGroup,
  type Particle,
  type SimpleDefinition,
  type TypeDefinition,
} from './components.js';
import { findConstraint } from './constraint-refs.js';
import { Place, type Identity } from './place.js';
import { anonymous, restricted, simpleType } from './simple.js';
import { defaultNamespaceOf, testOf } from './tests.js';
import { openContentOf, wildcardOf } from './wildcards.js';
import { parseXPath } from './xpath.js';

function blockOf(place: Place, given: readonly string[] | undefined): readonly string[] {
  const block = given ?? place.schema.blockDefault ?? [];
  return block.includes('#all') ? ['extension', 'restriction', 'substitution'] : block;
}

export function elementOf(
  place: Place,
  node: syntax.Element,
  global: boolean,
  outer = '',
): ElementDeclaration {
  const { grammar } = place;
  const local = node.name ?? place.fail(node, 'An element needs a name or a ref');
  const qualified = global || (node.form ?? place.schema.elementFormDefault) === 'qualified';
  const hint = global ? local : `${outer} ${local}`;
  const resolveType = (): TypeDefinition => {
    if (node.type) return place.type(node, node.type);
    const own = typeInside(place, node, anonymous(hint));
    if (own) return own;
    const [first] = node.substitutionGroup;
    const head = first && place.lookUp<syntax.Element>(node, 'element', first);
    return head ? grammar.elementOf(head).type : ANY_TYPE;
  };
  let substitutes: ElementDeclaration[] | undefined;
  const element: ElementDeclaration = {
    kind: 'element',
    name: { namespace: node.targetNamespace ?? (qualified ? place.namespace : ''), local },
    global,
    alternatives:
      node.alternatives.length > 0 ? alternativesOf(place, node, hint, typeInside) : undefined,
    nillable: node.nillable === true,
    abstract: node.abstract === true,
    block: blockOf(place, node.block),
    preset: presetOf(node),
    constraints: node.constraints.map(({ name, value }) => constraintOf(place, name, value)),
    syntax: node,
    get type() {
      return grammar.once(element, resolveType, () =>
        place.fail(node, `The element ${local} is in its own substitution group`),
      );
    },
    get substitutes() {
      return (substitutes ??= global ? grammar.substitutesOf(place.owner) : []);
    },
  };
  return element;
}

function typeInside(
  place: Place,
  node: syntax.Element | syntax.Alternative,
  identity: Identity,
): TypeDefinition | undefined {
  if (node.complexType) return complexType(place, node.complexType, identity);
  return node.simpleType && simpleType(place, node.simpleType, identity);
}

function constraintOf(
  place: Place,
  kind: IdentityConstraint['kind'],
  node: syntax.Constraint,
): IdentityConstraint {
  if (node.ref) {
    const name = place.qualify(node.ref);
    const found = findConstraint(place.grammar.table, expandedName(name));
    if (found?.kind !== kind) place.fail(node, `The ${kind} ${showName(name)} is not defined`);
    place.grammar.noteUse(place.owner, found.owner);
    return constraintOf(new Place(place.grammar, found.owner), kind, found.node);
  }
  const pathOf = ({ xpath, xpathDefaultNamespace }: syntax.XPath): IdentityConstraint['selector'] =>
    parseXPath(xpath, defaultNamespaceOf(place, xpathDefaultNamespace, xpath), (reason) =>
      place.fail(node, reason),
    );
  if (node.fields.length === 0) place.fail(node, `A ${kind} needs a field`);
  return {
    kind,
    name: expandedName({
      namespace: place.namespace,
      local: node.name ?? place.fail(node, `A ${kind} needs a name`),
    }),
    refer: node.refer && expandedName(place.qualify(node.refer)),
    selector: pathOf(node.selector ?? place.fail(node, `A ${kind} needs a selector`)),
    fields: node.fields.map(pathOf),
  };
}

/** A particle, or nothing for one that may not occur. `outer` is what anonymous types in it are named after. */
function particleOf(
  place: Place,
  child: syntax.Child | undefined,
  outer: string,
): Particle | undefined {
  if (!child || child.value.maxOccurs === 0) return undefined;
  const { minOccurs: min, maxOccurs: max, ref } = child.value;
  if (min > max) place.fail(child.value, `minOccurs ${min} is more than maxOccurs ${max}`);
  const of = (term: Particle['term']): Particle => ({ min, max, term, syntax: child.value });
  if (child.name === 'any') return of(wildcardOf(place, child.value, 'element'));
  if (child.name === 'element') {
    return of(
      ref
        ? place.grammar.elementOf(place.lookUp(child.value, 'element', ref))
        : elementOf(place, child.value, false, outer),
    );
  }
  if (child.name !== 'group') return of(groupOf(place, child.name, child.value, outer));
  const global = place.lookUp<syntax.Group>(
    child.value,
    'group',
    ref ?? place.fail(child.value, 'A group needs a ref here'),
    true,
  );
  const resolve = (): Particle | undefined =>
    particleOf(new Place(place.grammar, global), global.syntax.children[0], global.name.local);
  return of(place.grammar.once(global, resolve)?.term ?? { kind: 'sequence', particles: [] });
}

function groupOf(
  place: Place,
  kind: ModelGroup['kind'],
  node: syntax.Group,
  outer: string,
): ModelGroup {
  const odd =
    kind === 'all' &&
    place.grammar.version === '1.0' &&
    node.children.find(({ name, value }) => name !== 'element' || value.maxOccurs > 1);
  if (odd)
    place.fail(
      odd.value,
      notInVersion1(
        `${odd.name === 'element' ? 'An element that repeats' : `xs:${odd.name}`} in xs:all`,
      ),
    );
  const particles = node.children.flatMap((child) => particleOf(place, child, outer) ?? []);
  return {
    kind,
    particles: kind === 'all' ? particles.flatMap((each) => membersOfAll(place, each)) : particles,
  };
}

/** An `all` inside another only adds its members. */
function membersOfAll(place: Place, particle: Particle): readonly Particle[] {
  const { term, min, max } = particle;
  if (!('particles' in term)) return [particle];
  if (term.kind === 'all' && min === 1 && max === 1) return term.particles;
  const reason = 'A group in xs:all must be an xs:all itself, and occur exactly once';
  return place.fail(particle.syntax!, reason);
}

/** The content model of an extension that adds to its base's. */
function extended(before: Particle, added: Particle, version: syntax.XsdVersion): Particle {
  if (version === '1.0' || before.term.kind !== 'all' || added.term.kind !== 'all')
    return { min: 1, max: 1, term: { kind: 'sequence', particles: [before, added] } };
  const particles = [...before.term.particles, ...added.term.particles];
  return { min: added.min, max: 1, term: { kind: 'all', particles } };
}

/** Whether a particle as written makes a content type empty. */
function isEmpty(particle: Particle | undefined): boolean {
  if (!particle) return true;
  const { term, min } = particle;
  return (
    'particles' in term && term.particles.length === 0 && (term.kind !== 'choice' || min === 0)
  );
}

function isXsi({ name, syntax: node }: AttributeUse): boolean {
  return name.namespace === XSI_NS && (node as syntax.Attribute).ref !== undefined;
}

export function complexType(
  place: Place,
  node: syntax.ComplexType,
  identity: Identity,
): ComplexDefinition {
  const by = (node.simpleContent ?? node.complexContent)?.by;
  const baseName = by && (by.value.base ?? place.fail(by.value, `An ${by.name} needs a base`));
  const base = baseName ? place.type(node, baseName, true) : ANY_TYPE;
  const inherits = base.kind === 'complex' ? base : undefined;
  const extension = by?.name === 'extension';
  const content = by?.value ?? node;
  const own = particleOf(place, content.particle, identity.hint.split(' ').at(-1)!);
  const added = isEmpty(own) ? undefined : own;
  const before = extension ? inherits?.particle : undefined;
  const defaults =
    node.defaultAttributesApply === false ? undefined : place.schema.defaultAttributes;
  const { uses, wildcard } = attributeSetOf(place, content, defaults);
  const attributes = new Map<string, AttributeUse | undefined>(
    [...(inherits?.attributes ?? []), ...(inherits?.xsiAttributes ?? [])].map((use) => [
      expandedName(use.name),
      use,
    ]),
  );
  for (const [key, use] of uses) if (use || !extension) attributes.set(key, use);
  const used = [...attributes.values()].filter((use) => use !== undefined);
  const outer = extension ? inherits?.anyAttribute : undefined;
  // An extension that adds no particle has its base's kind of content.
  const keepsContent = extension && !added;
  const text = node.simpleContent
    ? textOf(place, by!, base, identity)
    : keepsContent
      ? inherits?.text
      : undefined;
  if (!inherits && !node.simpleContent)
    place.fail(node, 'complexContent cannot derive from a simple type');
  const { version } = place.grammar;
  const mixed =
    !text &&
    ((node.complexContent?.mixed ?? node.mixed) === true ||
      (keepsContent && inherits?.mixed === true));
  const particle = before && added ? extended(before, added, version) : (added ?? before);
  const asserted = content.asserts.map((each) => testOf(place, each, true));
  const inheritedOpen = extension ? inherits?.openContent : undefined;
  return {
    kind: 'complex',
    ...identity,
    namespace: place.namespace,
    syntax: node,
    base,
    derivation: by?.name ?? 'restriction',
    abstract: node.abstract === true,
    block: blockOf(place, node.block),
    mixed,
    text,
    particle,
    added,
    attributes: used.filter((use) => !isXsi(use)),
    xsiAttributes: used.filter(isXsi),
    anyAttribute: wildcard && outer ? unite(wildcard, outer) : (wildcard ?? outer),
    openContent: text
      ? undefined
      : openContentOf(place, content.openContent, inheritedOpen, !particle && !mixed),
    assertions:
      asserted.length > 0 ? [...(inherits?.assertions ?? []), ...asserted] : inherits?.assertions,
    version,
  };
}

function textOf(
  place: Place,
  { name, value: node }: syntax.Derived['by'],
  base: TypeDefinition,
  { hint }: Identity,
): SimpleDefinition {
  const inherited = base.kind === 'simple' ? base : base.text;
  if (name === 'extension')
    return (
      inherited ?? place.fail(node, 'simpleContent cannot extend a type that has no simple content')
    );
  const from = node.simpleType
    ? simpleType(place, node.simpleType, anonymous(hint))
    : (inherited ?? ANY_SIMPLE_TYPE);
  return node.facets.length + node.assertions.length === 0
    ? from
    : { ...restricted(place, node, from), hint: `${hint} value`, namespace: place.namespace };
}
