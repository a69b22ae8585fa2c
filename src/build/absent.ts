// What a field gets that a literal leaves out.

import { isOfSchema } from '../model/generated.js';
import type { ClassModel, FieldModel } from '../model/model.js';
import { freshDefault } from '../read/defaults.js';
import { XSI_NS } from '../xml/names.js';
import { emptyRecord } from '../xml/strings.js';
import type { Given } from './literal.js';
import { classOf, simpleOf } from './simple.js';

/** The text that a schema gives to a required element. A QName's would need the schema's prefixes. */
export function presetText({ kind, min, collection, nodes }: FieldModel): string | undefined {
  const [node, other] = nodes;
  const needed = kind === 'text' || (kind === 'element' && min > 0 && collection === 'one');
  if (!needed || other || node?.defaultText === undefined) return undefined;
  const simple = simpleOf(node);
  if (simple?.definition.js === 'QName') return undefined;
  // An empty one may only say that no bytes are a value.
  return node.defaultText !== '' || simple?.acceptsEmpty ? node.defaultText : undefined;
}

/** The default of a field, for one instance to own. */
export function defaultOf(field: FieldModel): unknown {
  const [node] = field.nodes;
  if (field.default !== undefined) {
    const nodes = [{ simple: node && simpleOf(node) }];
    const many = field.collection === 'array';
    return freshDefault({ default: field.default, many, nodes }, undefined);
  }
  const text = presetText(field);
  return text === undefined || classOf(node!) ? undefined : simpleOf(node!)?.parse(text);
}

/** Whether a default stays out of the document. A `fixed` of the user's own is there to be written. */
export function isLeftToReader({ kind, min, fixed, implicit, owner }: FieldModel): boolean {
  if (kind !== 'attribute' || min > 0) return false;
  return implicit || fixed === undefined || isOfSchema(owner);
}

/** The value with no items, for a field that can have many. */
export function emptyOf(field: FieldModel): object | undefined {
  const { kind, collection, nodes, min } = field;
  if (kind === 'anyAttribute') return emptyRecord();
  if (collection === 'one') return nodes[0]?.spaced && min === 0 ? [] : undefined;
  return collection === 'set' ? new Set() : collection === 'map' ? new Map() : [];
}

/** Whether an instance is nil by a field of its own. Then it has attributes and no content. */
export function isNil({ fields }: ClassModel, given: Given): boolean {
  return fields.some(
    ({ key, kind, nodes: [node] }) =>
      kind === 'attribute' &&
      node!.name.namespace === XSI_NS &&
      node!.name.local === 'nil' &&
      given.get(key) === true,
  );
}

/** Whether a field has nothing to fall back on but an initializer. Lists are counted when they are written. */
export function mustBeGiven(field: FieldModel, nil: boolean): boolean {
  const { min, collection, kind, set } = field;
  if (min === 0 || collection !== 'one' || !set || (nil && kind !== 'attribute')) return false;
  return field.default === undefined && presetText(field) === undefined;
}
