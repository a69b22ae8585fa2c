import { reasonOf } from '../../xml/errors.js';
import { expandedName, showName, XSI_NS, type QName } from '../../xml/names.js';
import * as syntax from '../load/syntax.js';
import { ANY_SIMPLE_TYPE, builtinSimple } from './builtins.js';
import { intersect, type AttributeUse, type Preset, type Wildcard } from './components.js';
import { Place } from './place.js';
import { anonymous, parseLexical, simpleType } from './simple.js';
import type { Global } from './table.js';
import { wildcardOf } from './wildcards.js';

/** The attributes that a type or a group lists. A prohibited one is there as `undefined`. */
export interface AttributeSet {
  readonly uses: Map<string, AttributeUse | undefined>;
  wildcard: Wildcard | undefined;
}

/** What a type or a group says itself, with the groups that it refers to left as they are. */
interface Listing {
  readonly entries: readonly (
    { readonly key: string; readonly use: AttributeUse | undefined } | Global<syntax.Attributes>
  )[];
  readonly wildcard: Wildcard | undefined;
}

export function presetOf({ fixed, default: usual }: syntax.Declaration): Preset | undefined {
  const value = fixed ?? usual;
  return value && { fixed: fixed !== undefined, value };
}

export function attributeOf(place: Place, node: syntax.Attribute, global: boolean): AttributeUse {
  const local = node.name ?? place.fail(node, 'An attribute needs a name or a ref');
  const qualified = global || (node.form ?? place.schema.attributeFormDefault) === 'qualified';
  const type = node.type
    ? place.simple(node, node.type)
    : node.simpleType
      ? simpleType(place, node.simpleType, anonymous(local))
      : ANY_SIMPLE_TYPE;
  const name = { namespace: node.targetNamespace ?? (qualified ? place.namespace : ''), local };
  const { inheritable } = node;
  return { name, type, required: false, inheritable, preset: presetOf(node), syntax: node };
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
    inheritable: node.inheritable ?? declared.inheritable,
    preset,
    syntax: node.annotations.length > 0 ? node : declared.syntax,
  };
}

function xsiUseOf(node: syntax.Attribute, name: QName): AttributeUse {
  const type = builtinSimple(
    name.local === 'type' ? 'QName' : name.local === 'nil' ? 'boolean' : 'token',
  )!;
  const preset = node.fixed && { fixed: true, value: node.fixed };
  return { name, type, required: node.use === 'required', preset, syntax: node };
}

function listingOf(place: Place, node: syntax.Attributes, more?: QName): Listing {
  const groupOf = (at: object, name: QName, derives: boolean): Global<syntax.Attributes> =>
    place.lookUp(at, 'attributeGroup', name, derives);
  const entries = node.attributes.flatMap((entry): Listing['entries'] => {
    if (!(entry instanceof syntax.Attribute)) {
      const name = entry.ref ?? place.fail(entry, 'An attributeGroup needs a ref here');
      return [groupOf(entry, name, true)];
    }
    // These are allowed everywhere, and some schemas list them all the same. 1.1 can require or fix one.
    const isXsi = entry.ref?.namespace === XSI_NS;
    const demands = entry.use === 'required' || entry.fixed !== undefined;
    if (isXsi && (place.grammar.version === '1.0' || !demands)) return [];
    const use = isXsi ? xsiUseOf(entry, entry.ref!) : useOf(place, entry);
    return [{ key: expandedName(use.name), use: entry.use === 'prohibited' ? undefined : use }];
  });
  return {
    entries: more ? [...entries, groupOf(node, more, false)] : entries,
    wildcard: node.anyAttribute && wildcardOf(place, node.anyAttribute, 'attribute'),
  };
}

/** The attributes of a type. `defaults` names a group that it has without saying so. */
export function attributeSetOf(
  place: Place,
  node: syntax.Attributes,
  defaults: QName | undefined,
): AttributeSet {
  const { grammar } = place;
  const set: AttributeSet = { uses: new Map(), wildcard: undefined };
  /** The groups so far, each with whether it is finished. */
  const groups = new Map<Global, boolean>();
  const add = ({ entries, wildcard }: Listing, own: boolean): void => {
    if (wildcard) set.wildcard = set.wildcard ? intersect(set.wildcard, wildcard) : wildcard;
    for (const entry of entries) {
      if ('key' in entry) {
        if (entry.use || (own && !set.uses.has(entry.key))) set.uses.set(entry.key, entry.use);
      } else if (!groups.has(entry)) {
        groups.set(entry, false);
        add(
          grammar.once(entry, () => listingOf(new Place(grammar, entry), entry.syntax)),
          false,
        );
        groups.set(entry, true);
      } else if (!groups.get(entry) && grammar.version === '1.0') {
        const reason = `The attributeGroup ${showName(entry.name)} is defined in terms of itself`;
        new Place(grammar, entry).fail(entry.syntax, reason);
      }
    }
  };
  add(listingOf(place, node, defaults), true);
  return set;
}
