import { reasonOf } from '../../xml/errors.js';
import { expandedName, XSI_NS } from '../../xml/names.js';
import * as syntax from '../load/syntax.js';
import { ANY_SIMPLE_TYPE } from './builtins.js';
import { intersect, type AttributeUse, type Preset, type Wildcard } from './components.js';
import { Place } from './place.js';
import { anonymous, parseLexical, simpleType } from './simple.js';

/** The attributes that a type or a group lists. A prohibited one is there as `undefined`. */
export interface AttributeSet {
  readonly uses: Map<string, AttributeUse | undefined>;
  readonly wildcard: Wildcard | undefined;
}

export function presetOf({ fixed, default: usual }: syntax.Declaration): Preset | undefined {
  const value = fixed ?? usual;
  return value && { fixed: fixed !== undefined, value };
}

export function wildcardOf(
  { namespace: target }: Place,
  { namespace: words, processContents: process }: syntax.Any,
): Wildcard {
  if (words[0] === '##any') return { kind: 'wildcard', except: true, namespaces: [], process };
  if (words[0] === '##other')
    return { kind: 'wildcard', except: true, namespaces: [...new Set([target, ''])], process };
  const namespaces = words.map((word) =>
    word === '##targetNamespace' ? target : word === '##local' ? '' : word,
  );
  return { kind: 'wildcard', except: false, namespaces, process };
}

export function attributeOf(place: Place, node: syntax.Attribute, global: boolean): AttributeUse {
  const local = node.name ?? place.fail(node, 'An attribute needs a name or a ref');
  const qualified = global || (node.form ?? place.schema.attributeFormDefault) === 'qualified';
  const type = node.type
    ? place.simple(node, node.type)
    : node.simpleType
      ? simpleType(place, node.simpleType, anonymous(local))
      : ANY_SIMPLE_TYPE;
  const name = { namespace: qualified ? place.namespace : '', local };
  return { name, type, required: false, preset: presetOf(node), syntax: node };
}

function useOf(place: Place, node: syntax.Attribute): AttributeUse {
  const declared = node.ref
    ? place.grammar.attributeOf(place.lookUp(node, 'attribute', node.ref))
    : attributeOf(place, node, false);
  const preset = presetOf(node) ?? declared.preset;
  try {
    if (preset) parseLexical(declared.type.type, preset.value);
  } catch (error) {
    place.fail(node, `The attribute's default or fixed value is wrong: ${reasonOf(error)}`);
  }
  return {
    ...declared,
    required: node.use === 'required',
    preset,
    syntax: node.annotations.length > 0 ? node : declared.syntax,
  };
}

export function attributeSetOf(place: Place, node: syntax.Attributes): AttributeSet {
  const uses = new Map<string, AttributeUse | undefined>();
  let wildcard = node.anyAttribute && wildcardOf(place, node.anyAttribute);
  for (const entry of node.attributes) {
    if (entry instanceof syntax.Attribute) {
      // These are allowed everywhere, and some schemas list them all the same.
      if (entry.ref?.namespace === XSI_NS) continue;
      const use = useOf(place, entry);
      const key = expandedName(use.name);
      if (entry.use !== 'prohibited') uses.set(key, use);
      else if (!uses.has(key)) uses.set(key, undefined);
      continue;
    }
    const name = entry.ref ?? place.fail(entry, 'An attributeGroup needs a ref here');
    const global = place.lookUp<syntax.Attributes>(entry, 'attributeGroup', name, true);
    const group = place.grammar.once(global, () =>
      attributeSetOf(new Place(place.grammar, global), global.syntax),
    );
    for (const [key, use] of group.uses) if (use) uses.set(key, use);
    if (group.wildcard) wildcard = wildcard ? intersect(wildcard, group.wildcard) : group.wildcard;
  }
  return { uses, wildcard };
}
