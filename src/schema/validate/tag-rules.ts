import { NameTable } from '../../machine/name-table.js';
import { sameName, type QName } from '../../xml/names.js';
import { intern } from '../../xml/strings.js';
import type { AttributeUse, Preset, TypeDefinition } from '../grammar/components.js';
import { contextOf } from '../grammar/simple.js';
import { FieldValue, valueRulesOf, type ValueRules } from './value-rules.js';

interface AttributeRules {
  readonly required: boolean;
  readonly preset: Preset | undefined;
  readonly value: ValueRules;
}

/** An optional attribute with the value that stands in for it. */
interface Absentee extends QName {
  readonly value: FieldValue;
}

/** The attributes that a type declares, by name. */
export class TagRules extends NameTable<AttributeRules> {
  readonly requiredCount: number;
  /** The optional attributes that have a value when they are absent. */
  readonly presets: Absentee[] = [];
  readonly hasIdPresets: boolean;

  constructor(readonly uses: readonly AttributeUse[]) {
    super();
    for (const { name, type, required, preset } of uses) {
      const value = valueRulesOf(type);
      this.add(name, { required, preset, value });
      if (required || !preset) continue;
      this.presets.push({
        namespace: intern(name.namespace),
        local: intern(name.local),
        value: new FieldValue(value, preset.value.text, contextOf(preset.value), undefined),
      });
    }
    this.requiredCount = uses.filter(({ required }) => required).length;
    this.hasIdPresets = this.presets.some(({ value }) => value.rules.hasIds);
  }

  /** The value that an attribute has when it is absent, if any. */
  presetOf(name: QName): FieldValue | undefined {
    return this.presets.find((each) => sameName(each, name))?.value;
  }
}

/** A family with more kinds of start tag than this gains little by sharing, and would be slow to search. */
const MOST_SHARED = 32;
/** By the type from which they all derive. */
const shared = new WeakMap<TypeDefinition, TagRules[]>();
const ofTypes = new WeakMap<TypeDefinition, TagRules>();
let none: TagRules | undefined;

/**
 * Hundreds of a schema's types often have the same attributes. With one table for them all, it stays
 * in the processor's cache.
 */
export function tagRulesOf(type: TypeDefinition): TagRules {
  let rules = ofTypes.get(type);
  if (rules === undefined) ofTypes.set(type, (rules = sharedOrNew(type)));
  return rules;
}

function sharedOrNew(type: TypeDefinition): TagRules {
  const uses = type.kind === 'complex' ? [...type.attributes, ...(type.xsiAttributes ?? [])] : [];
  if (uses.length === 0) return (none ??= new TagRules(uses));
  let first = type;
  while (first.base?.kind === 'complex' && first.base.attributes.length > 0) first = first.base;
  const family = shared.get(first) ?? [];
  const known = family.find(
    (other) =>
      other.uses.length === uses.length && uses.every((use, i) => checkAlike(use, other.uses[i]!)),
  );
  if (known) return known;
  const rules = new TagRules(uses);
  if (family.length < MOST_SHARED) shared.set(first, [...family, rules]);
  return rules;
}

function checkAlike(a: AttributeUse, b: AttributeUse): boolean {
  return (
    sameName(a.name, b.name) &&
    a.required === b.required &&
    valueRulesOf(a.type) === valueRulesOf(b.type) &&
    a.preset?.fixed === b.preset?.fixed &&
    a.preset?.value.text === b.preset?.value.text &&
    // The same text can mean another name under other prefixes.
    (a.preset === b.preset || !a.type.type.definition.scoped)
  );
}
