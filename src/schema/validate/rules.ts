// What the validator needs of a type, worked out once, so that no element has to search for it.

import { NameTable } from '../../machine/name-table.js';
import type { ParseContext, SimpleType } from '../../values/simple-type.js';
import type { QName } from '../../xml/names.js';
import { intern } from '../../xml/strings.js';
import type {
  AttributeUse,
  ElementDeclaration,
  Preset,
  SimpleDefinition,
  TypeDefinition,
  Wildcard,
} from '../grammar/components.js';
import { contextOf } from '../grammar/simple.js';
import { Automaton, type ContentState } from './automaton.js';
import { isSameType } from './same-type.js';
import { selectorsOf, type Selector, type Selectors } from './selectors.js';
import { hasRole, identityOf, primitiveOf } from './values.js';

const ANY_TEXT = ['anySimpleType', 'string', 'normalizedString', 'token', 'anyURI'];

const PLAIN_NUMBER = /^[1-9]\d*$/;

export class ValueRules {
  /** Whether every text is valid, so that there is nothing to check. */
  readonly takesAnyText: boolean;
  /** Whether it can hold an ID, or a reference to one or to a notation. */
  readonly hasIds: boolean;
  readonly type: SimpleType;
  /** Whether its values are strings, which are equal just if they are the same. */
  readonly isString: boolean;
  /** The built-in type that it comes from, unless it is a list or a union. */
  private readonly primitive: string | undefined;
  private compared: SimpleType | undefined = undefined;
  private same = false;

  constructor(readonly definition: SimpleDefinition) {
    const { derivation } = (this.type = definition.type).definition;
    this.takesAnyText = derivation.kind === 'builtin' && ANY_TEXT.includes(derivation.xsd);
    this.hasIds = hasRole(definition);
    this.primitive = definition.item || definition.members ? undefined : primitiveOf(definition);
    this.isString = this.primitive === 'string' && this.type.definition.verbatim === true;
  }

  /** What `identityOf` gives for a valid text, sooner for the types that keys mostly have. */
  identityOf(text: string, context: ParseContext): string {
    if (this.primitive === 'string') return this.type.normalize(text);
    if (this.primitive === 'decimal' && PLAIN_NUMBER.test(text)) return `decimal\0${text}`;
    return identityOf(this.definition, text, context);
  }

  /** Whether a field's type checks just what this does, so that one of the two checks can be left out. */
  isLike(type: SimpleType): boolean {
    if (type !== this.compared) [this.compared, this.same] = [type, isSameType(this.type, type)];
    return this.same;
  }
}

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
