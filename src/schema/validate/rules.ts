// What the validator needs of an element, worked out once, so that no element has to search for it.

import type { QName } from '../../xml/names.js';
import type {
  ComplexDefinition,
  ElementDeclaration,
  Preset,
  TypeDefinition,
  Wildcard,
} from '../grammar/components.js';
import { Automaton, type ContentState } from './automaton.js';
import { selectorsOf, type Selector, type Selectors } from './selectors.js';
import { tagRulesOf, type TagRules } from './tag-rules.js';
import { valueRulesOf, type ValueRules } from './value-rules.js';

const starts = new WeakMap<ComplexDefinition, ContentState>();

function startOf(type: ComplexDefinition): ContentState {
  if (!starts.has(type)) starts.set(type, new Automaton(type).start);
  return starts.get(type)!;
}

/** The rules of a type, and what a declaration adds to them. */
export class ElementRules {
  /** For a simple type, or simple content. */
  readonly value: ValueRules | undefined;
  /** Where its content model starts, unless its content is simple. */
  readonly start: ContentState | undefined;
  readonly tag: TagRules;
  readonly preset: Preset | undefined;
  readonly constraints: Selectors | undefined;
  readonly mixed: boolean;
  /** Whether it allows elements, and so white space between them. */
  readonly hasElements: boolean;
  private asked: Selectors | undefined = undefined;
  private selectors: readonly Selector[] = [];
  readonly abstract: boolean;
  readonly anyAttribute: Wildcard | undefined;

  constructor(
    declaration: ElementDeclaration | undefined,
    readonly type: TypeDefinition,
  ) {
    const complex = type.kind === 'complex' ? type : undefined;
    const simple = type.kind === 'simple' ? type : type.text;
    this.value = simple && valueRulesOf(simple);
    this.start = simple ? undefined : startOf(complex!);
    this.tag = tagRulesOf(type);
    this.preset = declaration?.preset;
    this.constraints = declaration?.constraints.length
      ? selectorsOf(declaration.constraints)
      : undefined;
    this.mixed = complex?.mixed === true;
    this.hasElements = (complex?.particle ?? complex?.openContent) !== undefined;
    this.abstract = complex?.abstract === true;
    this.anyAttribute = complex?.anyAttribute;
  }

  /** The selectors for its name, which is always the same, among those of an element around it. */
  selectorsIn(all: Selectors, name: QName): readonly Selector[] {
    if (all !== this.asked) [this.asked, this.selectors] = [all, all.of(name)];
    return this.selectors;
  }
}

/** Documents choose an element's type, so the rules of only so many are kept. */
const MOST_TYPES = 16;
const known = new WeakMap<ElementDeclaration, Map<TypeDefinition, ElementRules>>();

/** For an element of its declared type or of another. Many content models may hold one declaration. */
export function rulesOf(
  declaration: ElementDeclaration | undefined,
  type: TypeDefinition,
): ElementRules {
  // Elements with no declaration differ in their names.
  if (!declaration) return new ElementRules(declaration, type);
  let byType = known.get(declaration);
  if (byType === undefined)
    known.set(declaration, (byType = new Map<TypeDefinition, ElementRules>()));
  const rules = byType.get(type) ?? new ElementRules(declaration, type);
  if (byType.size < MOST_TYPES) byType.set(type, rules);
  return rules;
}
