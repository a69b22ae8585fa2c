import { list, union } from '../../values/compound.js';
import type { Facets } from '../../values/facet-types.js';
import { restrict, unrestricted } from '../../values/facets.js';
import type { ParseContext, SimpleType } from '../../values/simple-type.js';
import { xs } from '../../values/xs.js';
import { XmlError, XmlModelError } from '../../xml/errors.js';
import { partsOf } from '../../xml/reason-parts.js';
import { trim } from '../../xml/strings.js';
import { xsdPattern } from '../pattern.js';
import { xs11 } from '../xs11.js';
import { asText, needsAssertions } from './asserted-unions.js';
import { ANY_SIMPLE_TYPE, builtinsOf } from './builtins.js';
import type { SimpleDefinition } from './components.js';
import type { Identity, Place } from './place.js';
import { asserted } from './tests.js';
import type * as syntax from '../load/syntax.js';

export function contextOf({ namespaces }: syntax.Lexical): ParseContext {
  return { resolveNamespace: (prefix) => namespaces.get(prefix), userContext: undefined };
}

export function parseLexical(type: SimpleType, lexical: syntax.Lexical): unknown {
  return type.parse(lexical.text, contextOf(lexical));
}

export function simpleType(
  place: Place,
  node: syntax.SimpleType,
  identity: Identity,
): SimpleDefinition {
  const common = { kind: 'simple', syntax: node, namespace: place.namespace, ...identity } as const;
  const inner = (nested: syntax.SimpleType): SimpleDefinition =>
    simpleType(place, nested, anonymous(identity.hint));
  const { restriction } = node;
  if (restriction) {
    const { base, simpleType: nested } = restriction;
    const from = base
      ? place.simple(node, base, true)
      : nested
        ? inner(nested)
        : place.fail(node, 'A restriction needs a base');
    return { ...restricted(place, restriction, from), ...common };
  }
  const members =
    node.list ??
    node.union ??
    place.fail(node, 'A simpleType needs a restriction, a list or a union');
  const names = members.itemType ? [members.itemType] : members.memberTypes;
  const parts = [
    ...names.map((name) => place.simple(members, name)),
    ...members.simpleTypes.map(inner),
  ];
  const [item] = parts;
  if (!item) place.fail(members, 'A list or a union needs a type');
  const base = ANY_SIMPLE_TYPE;
  if (node.list) return { ...common, base, item, type: list(item.type) };
  const type = union(parts.map((part) => part.type));
  if (!needsAssertions(parts)) return { ...common, base, members: parts, type };
  return { ...common, base, members: parts, type: asText(type), keepsText: true };
}

export function anonymous(hint: string): Identity {
  return { name: undefined, hint };
}

/** A base with the facets of a restriction. */
export function restricted(
  place: Place,
  node: syntax.Derivation,
  base: SimpleDefinition,
): SimpleDefinition {
  return asserted(place, node, withFacets(place, node, base));
}

function withFacets(
  place: Place,
  node: syntax.Derivation,
  base: SimpleDefinition,
): SimpleDefinition {
  const { item, members, hint, namespace } = base;
  const common = {
    kind: 'simple',
    name: undefined,
    syntax: node,
    hint,
    namespace,
    base,
    item,
    members,
  } as const;
  try {
    const facets = facetsOf(node, unrestricted(base.type));
    const limited =
      Object.keys(facets).length === 0
        ? { ...common, type: base.type }
        : { ...common, facets, type: restrict(base.type, facets) };
    const timezone = timezoneOf(place, node, base);
    if (!timezone) return limited;
    return {
      ...limited,
      timezone,
      type: xs11.explicitTimezone(limited.type, timezone) as SimpleType,
    };
  } catch (error) {
    if (!(error instanceof XmlError) || error.code === 'INVALID_SCHEMA') throw error;
    // A schema's author has not called `xs.restrict`, whose name its errors start with.
    const reason = error instanceof XmlModelError ? partsOf(error).problem : error.reason;
    return place.fail(node, `A facet is wrong: ${reason}`);
  }
}

/** What a restriction's `explicitTimezone` adds to its base. */
function timezoneOf(
  place: Place,
  node: syntax.Derivation,
  base: SimpleDefinition,
): SimpleDefinition['timezone'] {
  const facet = node.facets.find(({ name }) => name === 'explicitTimezone')?.value;
  if (!facet) return undefined;
  const given = xs.enumeration(['required', 'prohibited', 'optional']).parse(facet.value.text);
  if (!builtinsOf(base).some((name) => /^(date|time|g[A-Z])/.test(name)))
    place.fail(facet, 'explicitTimezone applies only to dates and times');
  let settled: SimpleDefinition | undefined = base;
  while (settled && !settled.timezone) settled = settled.base;
  if (settled && settled.timezone !== given)
    place.fail(facet, `explicitTimezone is ${settled.timezone} in the base, and must stay so`);
  return settled || given === 'optional' ? undefined : given;
}

function facetsOf(node: syntax.Derivation, type: SimpleType): Facets {
  const facets: Record<string, unknown> = {};
  const patterns: string[] = [];
  for (const { name, value: facet } of node.facets) {
    const { text } = facet.value;
    if (name === 'explicitTimezone') continue;
    if (name === 'pattern') patterns.push(text);
    else if (name === 'enumeration')
      ((facets.enumeration ??= []) as unknown[]).push(parseLexical(type, facet.value));
    else if (name === 'whiteSpace') {
      const given = xs.enumeration(['preserve', 'replace', 'collapse']).parse(trim(text));
      if (given !== 'preserve' && type.definition.js === 'string' && type.acceptsEmpty)
        facets.whiteSpace = given;
    } else if (/clusive$/.test(name)) facets[name] = parseLexical(type, facet.value);
    // A QName has no length, and XML Schema says that any passes.
    else if (type.definition.js !== 'QName')
      facets[name] = Number(xs.nonNegativeInteger.parse(text));
  }
  // The patterns of one restriction are alternatives.
  if (patterns.length > 0)
    facets.pattern = xsdPattern(
      patterns.length === 1 ? patterns[0]! : patterns.map((p) => `(${p})`).join('|'),
    );
  return facets;
}
