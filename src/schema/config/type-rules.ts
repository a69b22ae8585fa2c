// Which mapping of the configuration applies to each simple type.
import { splitPath } from '../../xml/names.js';
import { camelCase, Names } from '../classes/naming.js';
import { TEXT, type Source } from '../classes/source.js';
import { Imported } from '../classes/spec.js';
import { ANY_SIMPLE_TYPE } from '../grammar/builtins.js';
import type { SimpleDefinition, TypeDefinition } from '../grammar/components.js';
import type { Grammar } from '../grammar/grammar.js';
import type { MappedDateOptions } from '../mapped/exact-date.js';
import { primitiveOf } from '../validate/values.js';
import type { ConverterMapping, TypeMapping } from './config.js';
import { shown } from './faults.js';
import { membersAt, membersOf, sourceKey, type Member } from './field-keys.js';
import { Choices, showType, typesNamed, type Refuse } from './keys.js';
import type { Config } from './read.js';

const JS_TYPES = ['string', 'number', 'bigint', 'boolean', 'Date'] as const;
export type JsType = (typeof JS_TYPES)[number];

/** What the values of a type become. */
export type Target =
  | { readonly kind: 'js'; readonly js: JsType; readonly options: MappedDateOptions }
  | { readonly kind: 'type'; readonly type: SimpleDefinition }
  | { readonly kind: 'converter'; readonly converter: Imported };

export type Rule = Target & { readonly refuse: Refuse };

const TEXTS = ['string', 'anyURI'];
const NUMBERS = ['decimal', 'double', 'float'];
/** The primitive type whose texts each JavaScript type reads. */
const PRIMITIVES = { string: 'string', number: 'decimal', bigint: 'decimal', boolean: 'boolean' };

function simple(type: TypeDefinition, refuse: Refuse): SimpleDefinition {
  if (type.kind === 'simple') return type;
  const fix = type.text ? '. To map its text, make its name the key' : '';
  return refuse(`${showType(type)} is a complex type, and only texts can be mapped${fix}`);
}

/** Whether the texts of a type can be those of a target at all. */
function fits(type: SimpleDefinition, target: Target): boolean {
  if (target.kind === 'converter') return true;
  const from = primitiveOf(type);
  const other = target.kind === 'type' ? target.type : undefined;
  // A name means nothing without the prefixes around it.
  if (type.type.definition.scoped) return other?.type.definition.scoped === true;
  if (target.kind === 'js' && target.js === 'Date')
    return !type.item && [...TEXTS, 'date', 'dateTime'].includes(from);
  const to = other ? primitiveOf(other) : PRIMITIVES[(target as { js: 'string' }).js];
  if (TEXTS.includes(to)) return true;
  if (type.item) return false;
  const numeric = NUMBERS.includes(from) && [...NUMBERS, 'boolean'].includes(to);
  return numeric || from === to || TEXTS.includes(from);
}

/** Whether a type takes on the mapping of its base. */
function follows(type: SimpleDefinition, base: SimpleDefinition): boolean {
  if (base === ANY_SIMPLE_TYPE) return !type.builtin && !type.item && !type.members;
  // Who maps xs:decimal is not thinking of xs:int, whose values are of another kind already.
  return !type.builtin || type.type.definition.js === base.type.definition.js;
}

function leavesAlone(target: Target, type: SimpleDefinition): boolean {
  if (target.kind === 'js') return target.js === type.type.definition.js;
  return target.kind === 'type' && type === target.type;
}

/** An anonymous restriction with no facets, which can have a rule of its own. */
function copyOf(base: SimpleDefinition): SimpleDefinition {
  return { ...base, name: undefined, builtin: undefined, facets: undefined, base };
}

export class TypeRules {
  private readonly rules = new Map<SimpleDefinition, Rule>();
  /** For the fields that keys name: the copy of the type of each, and the reverse. */
  private readonly fields = new Map<TypeDefinition, Map<string, SimpleDefinition>>();
  private readonly members = new Map<SimpleDefinition, Member>();
  private readonly narrowed = new Map<SimpleDefinition, Map<SimpleDefinition, SimpleDefinition>>();
  private readonly imports = new Map<string, Imported>();
  private readonly importNames = new Names();

  constructor(
    private readonly grammar: Grammar,
    config: Config,
  ) {
    const choices = new Choices<SimpleDefinition, TypeMapping>();
    const refuser =
      (key: string): Refuse =>
      (reason) =>
        config.fail(['types', key], reason);
    for (const [key, mapping] of Object.entries(config.types ?? {})) {
      const refuse = refuser(key);
      for (const type of this.typesAt(key, refuse)) choices.add(type, key, mapping, refuse);
    }
    for (const [type, { key, value }] of choices.made) {
      const refuse = refuser(key);
      const target = this.targetOf(value, refuse);
      if (!fits(type, target)) {
        const name = typeof value === 'string' ? value : 'Date';
        const shownType = showType(type.name ? type : type.base!);
        refuse(`the texts of ${shownType} cannot be read as ${name}. Use a converter`);
      }
      this.rules.set(type, { ...target, refuse });
    }
    for (const [own, member] of this.members) {
      const mappingOf = (type: SimpleDefinition | undefined): string | undefined =>
        JSON.stringify(type && choices.made.get(type)?.value);
      this.checkBase(member, own, mappingOf);
    }
  }

  /** The type to plan a field with: one that has its own rule, if a key names the field here or in a base. */
  typeIn(owner: TypeDefinition, source: Source, declared: SimpleDefinition): SimpleDefinition {
    const keyed = this.keyed(owner, source);
    if (!keyed || keyed.base === declared) return keyed ?? declared;
    // A subtype has narrowed the field's type.
    const narrowed = this.narrowed.get(keyed) ?? new Map<SimpleDefinition, SimpleDefinition>();
    this.narrowed.set(keyed, narrowed);
    if (!narrowed.has(declared)) {
      narrowed.set(declared, copyOf(declared));
      this.rules.set(narrowed.get(declared)!, this.rules.get(keyed)!);
    }
    return narrowed.get(declared)!;
  }

  /** The names that generated code needs for the converters. */
  get names(): string[] {
    const names = [...this.imports.values()].map(({ name }) => name);
    return names.length > 0 ? [...names, 'ValueOf'] : [];
  }

  /** The rule for a type or for its nearest base, unless that leaves the values as they are. */
  of(type: SimpleDefinition): Rule | undefined {
    const rule = this.nearest(type);
    return rule && !leavesAlone(rule, type) ? rule : undefined;
  }

  /** Whether a rule says that a type stays as it is, whatever its items or members become elsewhere. */
  keeps(type: SimpleDefinition): boolean {
    const rule = this.nearest(type);
    return rule !== undefined && leavesAlone(rule, type);
  }

  /** What a key maps. For a field, that is a copy of its type which nothing else has. */
  private typesAt(key: string, refuse: Refuse): SimpleDefinition[] {
    const steps = splitPath(key);
    const forField = (member: Member): SimpleDefinition => {
      const byKey = this.fields.get(member.owner) ?? new Map<string, SimpleDefinition>();
      this.fields.set(member.owner, byKey);
      const type = byKey.get(sourceKey(member.source)) ?? copyOf(simple(member.type, refuse));
      byKey.set(sourceKey(member.source), type);
      this.members.set(type, member);
      return type;
    };
    if (steps.length > 1) return membersAt(this.grammar, steps, refuse).map(forField);
    return typesNamed(this.grammar, key, refuse).map((type) =>
      type.kind === 'complex' && type.text
        ? forField({ owner: type, source: TEXT, type: type.text })
        : simple(type, refuse),
    );
  }

  /** The type of the highest class in which a key names a field, so that subclasses find it unchanged. */
  private keyed(owner: TypeDefinition | undefined, source: Source): SimpleDefinition | undefined {
    if (owner?.kind !== 'complex' || this.fields.size === 0) return undefined;
    return this.keyed(owner.base, source) ?? this.fields.get(owner)?.get(sourceKey(source));
  }

  /** TypeScript lets no subclass give an inherited field another type. */
  private checkBase(
    { owner: { base }, source }: Member,
    own: SimpleDefinition,
    mappingOf: (type: SimpleDefinition | undefined) => string | undefined,
  ): void {
    const inherits = membersOf(base).some((each) => sourceKey(each.source) === sourceKey(source));
    if (inherits && mappingOf(this.keyed(base, source)) !== mappingOf(own))
      this.rules.get(own)!.refuse(`this field is inherited from ${showType(base!)}. Map it there`);
  }

  private nearest(type: SimpleDefinition): Rule | undefined {
    const { base } = type;
    return this.rules.get(type) ?? (base && follows(type, base) ? this.nearest(base) : undefined);
  }

  private targetOf(mapping: TypeMapping, refuse: Refuse): Target {
    if (typeof mapping !== 'string') {
      if ('converter' in mapping) return { kind: 'converter', converter: this.imported(mapping) };
      const { timeZone, truncate } = mapping;
      return { kind: 'js', js: 'Date', options: { timeZone, truncate } };
    }
    const js = JS_TYPES.find((each) => each === mapping);
    if (js) return { kind: 'js', js, options: {} };
    const [type, other] = typesNamed(this.grammar, mapping, refuse, JS_TYPES);
    if (other) refuse(`${shown(mapping)} could be ${showType(type!)} or ${showType(other)}`);
    return { kind: 'type', type: simple(type!, refuse) };
  }

  private imported({ converter, from }: ConverterMapping): Imported {
    const key = `${converter} ${from}`;
    if (!this.imports.has(key)) {
      const name = camelCase(`${converter.replace(/converter$/i, '')} converter`);
      this.imports.set(key, new Imported(this.importNames.take(name), converter, from));
    }
    return this.imports.get(key)!;
  }
}
