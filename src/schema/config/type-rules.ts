// Which mapping of the configuration applies to each simple type.
import { camelCase, Names } from '../classes/naming.js';
import { Imported } from '../classes/spec.js';
import { ANY_SIMPLE_TYPE } from '../grammar/builtins.js';
import type { SimpleDefinition, TypeDefinition } from '../grammar/components.js';
import type { Grammar } from '../grammar/grammar.js';
import type { MappedDateOptions } from '../mapped/exact-date.js';
import { primitiveOf } from '../validate/values.js';
import type { ConverterMapping, TypeMapping } from './config.js';
import { shown } from './faults.js';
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
  let { text } = type;
  while (text && !text.name) text = text.base;
  const fix = text ? `. Its text has the type ${showType(text)}` : '';
  return refuse(`${showType(type)} is a complex type, and only simple types can be mapped${fix}`);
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

export class TypeRules {
  private readonly rules = new Map<SimpleDefinition, Rule>();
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
      for (const type of typesNamed(grammar, key, refuse))
        choices.add(simple(type, refuse), key, mapping, refuse);
    }
    for (const [type, { key, value }] of choices.made) {
      const refuse = refuser(key);
      const target = this.targetOf(value, refuse);
      if (!fits(type, target)) {
        const name = typeof value === 'string' ? value : 'Date';
        refuse(`the texts of ${showType(type)} cannot be read as ${name}. Use a converter`);
      }
      this.rules.set(type, { ...target, refuse });
    }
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
