// What the validator needs of a type, worked out once, so that no element has to search for it.

import { NameTable } from '../../machine/name-table.js';
import type { ParseContext } from '../../values/simple-type.js';
import type { QName } from '../../xml/names.js';
import { intern } from '../../xml/strings.js';
import type {
  AttributeUse,
  ElementDeclaration,
  Preset,
  TypeDefinition,
  Wildcard,
} from '../grammar/components.js';
import { contextOf } from '../grammar/simple.js';
import { Automaton, type ContentState } from './automaton.js';
import { selectorsOf, type Selector, type Selectors } from './selectors.js';
import { ValueRules } from './value-rules.js';

export interface AttributeRules {
  readonly required: boolean;
  readonly preset: Preset | undefined;
  readonly value: ValueRules;
}

/** An optional attribute with the text that stands in for it. */
interface Absentee {
  readonly name: QName;
  readonly value: ValueRules;
  readonly text: string;
  readonly context: ParseContext;
}

export class TypeRules {
  /** For a simple type, or simple content. */
  readonly value: ValueRules | undefined;
  readonly abstract: boolean;
  readonly mixed: boolean;
  /** Whether it allows elements, and so white space between them. */
  readonly hasElements: boolean;
  readonly attributes = new NameTable<AttributeRules>();
  readonly required: AttributeUse[] = [];
  /** The optional attributes that have a value when they are absent. */
  readonly presets: Absentee[] = [];
  readonly hasIdPresets: boolean;
  readonly anyAttribute: Wildcard | undefined;
  /** Where its content model starts, unless its content is simple. */
  readonly start: ContentState | undefined;

  constructor(readonly type: TypeDefinition) {
    const complex = type.kind === 'complex' ? type : undefined;
    const simple = type.kind === 'simple' ? type : type.text;
    this.value = simple && (simple === type ? new ValueRules(simple) : rulesOf(simple).value);
    this.abstract = complex?.abstract === true;
    this.mixed = complex?.mixed === true;
    this.hasElements = (complex?.particle ?? complex?.openContent) !== undefined;
    this.anyAttribute = complex?.anyAttribute;
    this.start = simple ? undefined : new Automaton(complex!).start;
    for (const use of [...(complex?.attributes ?? []), ...(complex?.xsiAttributes ?? [])]) {
      const rules = { required: use.required, preset: use.preset, value: rulesOf(use.type).value! };
      this.attributes.add(use.name, rules);
      if (use.required) this.required.push(use);
      else if (use.preset) {
        const name = { namespace: intern(use.name.namespace), local: intern(use.name.local) };
        this.presets.push({
          name,
          value: rules.value,
          text: use.preset.value.text,
          context: contextOf(use.preset.value),
        });
      }
    }
    this.hasIdPresets = this.presets.some(({ value }) => value.hasIds);
  }
}

/** What the validator needs of an element: its type's rules and what its declaration adds. */
export class ChildRules {
  readonly preset: Preset | undefined;
  readonly constraints: Selectors | undefined;
  private asked: Selectors | undefined = undefined;
  private selectors: readonly Selector[] = [];

  constructor(
    declaration: ElementDeclaration | undefined,
    readonly type: TypeRules,
  ) {
    this.preset = declaration?.preset;
    this.constraints = declaration?.constraints.length
      ? selectorsOf(declaration.constraints)
      : undefined;
  }

  /** The selectors for its name, which is always the same, among those of an element around it. */
  selectorsIn(all: Selectors, name: QName): readonly Selector[] {
    if (all !== this.asked) [this.asked, this.selectors] = [all, all.of(name)];
    return this.selectors;
  }
}

const known = new WeakMap<TypeDefinition, TypeRules>();

export function rulesOf(type: TypeDefinition): TypeRules {
  let rules = known.get(type);
  if (rules === undefined) known.set(type, (rules = new TypeRules(type)));
  return rules;
}
