// What the validator needs of a type, worked out once, so that no element has to search for it.

import type { QName } from '../../xml/names.js';
import type {
  ElementDeclaration,
  Preset,
  TypeDefinition,
  Wildcard,
} from '../grammar/components.js';
import { Automaton, type ContentState } from './automaton.js';
import { selectorsOf, type Selector, type Selectors } from './selectors.js';
import { tagRulesOf, type TagRules } from './tag-rules.js';
import { valueRulesOf, type ValueRules } from './value-rules.js';

export class TypeRules {
  /** For a simple type, or simple content. */
  readonly value: ValueRules | undefined;
  readonly abstract: boolean;
  readonly mixed: boolean;
  /** Whether it allows elements, and so white space between them. */
  readonly hasElements: boolean;
  readonly tag: TagRules;
  readonly anyAttribute: Wildcard | undefined;
  /** Where its content model starts, unless its content is simple. */
  readonly start: ContentState | undefined;

  constructor(readonly type: TypeDefinition) {
    const complex = type.kind === 'complex' ? type : undefined;
    const simple = type.kind === 'simple' ? type : type.text;
    this.value = simple && valueRulesOf(simple);
    this.abstract = complex?.abstract === true;
    this.mixed = complex?.mixed === true;
    this.hasElements = (complex?.particle ?? complex?.openContent) !== undefined;
    this.tag = tagRulesOf(type);
    this.anyAttribute = complex?.anyAttribute;
    this.start = simple ? undefined : new Automaton(complex!).start;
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

const ofTypes = new WeakMap<TypeDefinition, TypeRules>();

export function rulesOf(type: TypeDefinition): TypeRules {
  let rules = ofTypes.get(type);
  if (rules === undefined) ofTypes.set(type, (rules = new TypeRules(type)));
  return rules;
}

const ofDeclarations = new WeakMap<ElementDeclaration, ChildRules>();

/** For an element that has its declared type. Many content models may hold one declaration. */
export function declaredRules(declaration: ElementDeclaration): ChildRules {
  let rules = ofDeclarations.get(declaration);
  if (rules === undefined)
    ofDeclarations.set(
      declaration,
      (rules = new ChildRules(declaration, rulesOf(declaration.type))),
    );
  return rules;
}
