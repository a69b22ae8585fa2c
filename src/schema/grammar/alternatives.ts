import type { QName } from '../../xml/names.js';
import * as syntax from '../load/syntax.js';
import { ANY_TYPE } from './builtins.js';
import type { Alternative, ElementDeclaration, TypeDefinition } from './components.js';
import type { Identity, Place } from './place.js';
import type { Global } from './table.js';
import { testOf } from './tests.js';

/** The alternatives anywhere inside a part of a schema, always in the same order. */
function alternativesIn(node: unknown): unknown[] {
  if (typeof node !== 'object' || node === null || node instanceof syntax.Annotation) return [];
  const inner = Object.entries(node)
    .sort(([a], [b]) => (Array.isArray(node) ? 0 : a < b ? -1 : 1))
    .flatMap(([, each]) => alternativesIn(each));
  return node instanceof syntax.Alternative ? [node, ...inner] : inner;
}

/** A name for a type that has none, which is the same when generated code reads the schema again. */
function labelOf({ owner, namespace }: Place, node: syntax.Alternative): QName {
  let steps = owner.space === 'element' ? '' : `${owner.space}.`;
  for (let at: Global | undefined = owner.previous; at; at = at.previous) steps += 'redefined.';
  const number = alternativesIn(owner.syntax).indexOf(node) + 1;
  return { namespace, local: `${owner.name.local}.${steps}alternative-${number}` };
}

/** `define` resolves a type that stands inside an alternative, if one does. */
export function alternativesOf(
  place: Place,
  { alternatives }: syntax.Element,
  hint: string,
  define: (
    place: Place,
    node: syntax.Alternative,
    identity: Identity,
  ) => TypeDefinition | undefined,
): Alternative[] {
  return alternatives.map((node, i) => {
    if (!node.test && i < alternatives.length - 1)
      place.fail(node, 'Only the last alternative can have no test');
    const resolve = (): TypeDefinition => {
      if (node.type) return place.type(node, node.type);
      // For `@kind = 'book'`, the class is named after the book.
      const word = /['"](\p{L}[\p{L}\d-]*)['"]/u.exec(node.test?.text ?? '"other"')?.[1];
      const label = labelOf(place, node);
      const identity = { name: undefined, hint: `${hint}-${word ?? `case${i + 1}`}`, label };
      return define(place, node, identity) ?? place.fail(node, 'An alternative needs a type');
    };
    const alternative = {
      test: node.test && testOf(place, node, false),
      get type(): TypeDefinition {
        return place.grammar.once(alternative, resolve);
      },
    };
    return alternative;
  });
}

export function isError(type: TypeDefinition): boolean {
  return type.kind === 'simple' && type.builtin === 'error';
}

/** The type that an element's field is declared with. A simple one has no room for attributes. */
export function boundTypeOf({ type, alternatives }: ElementDeclaration): TypeDefinition {
  const outgrown = type.kind === 'simple' && alternatives?.some((a) => a.type.kind === 'complex');
  return outgrown ? ANY_TYPE : type;
}

/** The type name of the class that an element gets when it has a type, unless that is its field's own class. */
export function classNameOf(element: ElementDeclaration, type: TypeDefinition): QName | undefined {
  if (type.kind === 'simple' || type === boundTypeOf(element)) return undefined;
  return type.name ?? type.label;
}
