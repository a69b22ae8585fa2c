import type { ParseContext } from '../../values/simple-type.js';
import { sameName, type QName } from '../../xml/names.js';
import type { Attributes } from '../../xml/sink.js';
import { admitsName, type AttributeUse, type TypeDefinition } from '../grammar/components.js';
import type { Grammar } from '../grammar/grammar.js';
import { contextOf } from '../grammar/simple.js';

/** An attribute as validation leaves it. */
export interface Assessed {
  readonly name: QName;
  readonly text: string;
  /** Its declaration, if one governs it. */
  readonly use: AttributeUse | undefined;
  /** For a default, which has the prefixes of the schema. */
  readonly context?: ParseContext;
}

/** The attributes of a start tag, and then the defaults of those that it lacks. */
export function assess(
  grammar: Grammar,
  type: TypeDefinition | undefined,
  attributes: Attributes,
): Assessed[] {
  const { attributes: uses = [], anyAttribute } = type?.kind === 'complex' ? type : {};
  const wildcard = anyAttribute?.process === 'skip' ? undefined : anyAttribute;
  const all: Assessed[] = [];
  for (let i = 0; i < attributes.count; i++) {
    const name = attributes.names[i]!;
    const use =
      uses.find((each) => sameName(each.name, name)) ??
      (wildcard && admitsName(wildcard, name) ? grammar.attribute(name) : undefined);
    all.push({ name, text: attributes.values[i]!, use });
  }
  for (const use of uses) {
    const { name, preset } = use;
    if (preset && attributes.get(name.namespace, name.local) === undefined)
      all.push({ name, text: preset.value.text, use, context: contextOf(preset.value) });
  }
  return all;
}
