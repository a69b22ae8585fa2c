// Plans simple types with the values that the configuration asks for.
import { isDate } from '../../values/calendar.js';
import { list, union } from '../../values/compound.js';
import { simpleTypeOf } from '../../values/js-types.js';
import type { SimpleType } from '../../values/simple-type.js';
import { xs } from '../../values/xs.js';
import { reasonOf } from '../../xml/errors.js';
import { call, Call, Parsed, Props, type Expr, type Spec } from '../classes/spec.js';
import {
  arrayOf,
  inherited,
  literal,
  LONG,
  unionOf,
  Values,
  type PlanPart,
  type TypeIn,
  type ValueUse,
} from '../classes/values.js';
import type { SimpleDefinition } from '../grammar/components.js';
import { parseLexical } from '../grammar/simple.js';
import type { Lexical } from '../load/syntax.js';
import { mapType } from '../mapped/map-type.js';
import { primitiveOf } from '../validate/values.js';
import { shown } from './faults.js';
import { showType } from './keys.js';
import type { Rule, TypeRules } from './type-rules.js';

/** What generated code calls each JavaScript type, and what it gets by that name. */
const JS_TARGETS = {
  string: ['String', String],
  number: ['Number', Number],
  bigint: ['BigInt', BigInt],
  boolean: ['xs.boolean', xs.boolean],
  Date: ['Date', Date],
} as const;

function hasDate(value: unknown): boolean {
  return isDate(value) || (Array.isArray(value) && value.some(hasDate));
}

export class MappedValues extends Values {
  private readonly following = new Set<SimpleDefinition>();
  private readonly made = new Map<SimpleDefinition, SimpleType | undefined>();

  constructor(
    add: (spec: Spec) => void,
    private readonly rules: TypeRules,
  ) {
    super(add);
  }

  override readonly typeIn: TypeIn = (owner, source, declared, preset) => {
    const type = this.rules.typeIn(owner, source, declared);
    // An element's default stays a text in generated code, which would find out only at run time that it does not fit.
    if (preset && !type.type.definition.scoped) this.preset(type, preset.value);
    return type;
  };

  override jsOf(type: SimpleDefinition): string | undefined {
    return this.runtime(type)?.definition.js;
  }

  override preset(type: SimpleDefinition, lexical: Lexical): Expr {
    const rule = this.ruleIn(type);
    if (!rule) return super.preset(type, lexical);
    const { text } = lexical;
    const refuse = (why: string): never =>
      rule.refuse(`the schema's default or fixed value ${shown(text)} cannot be mapped: ${why}`);
    const runtime = this.runtime(type);
    let value: unknown;
    try {
      value = runtime && parseLexical(runtime, lexical);
    } catch (error) {
      refuse(reasonOf(error));
    }
    if (runtime && !hasDate(value)) return literal(value);
    if (type.type.definition.scoped) refuse('a converter would not know its prefixes');
    return new Parsed(this.use(type).value, text);
  }

  protected override define(type: SimpleDefinition): ValueUse {
    if (!this.ruleIn(type)) return super.define(type, this.unmapped);
    const { base, facets, builtin, item, members } = type;
    const rule = this.rules.of(type);
    const onlyRenames =
      !builtin && !facets && !type.timezone && item === base!.item && members === base!.members;
    if (onlyRenames && rule === this.rules.of(base!)) return this.use(base!);
    // This finds a circle of mappings, before planning could go round it.
    this.runtime(type);
    const target = rule ? this.targetOf(rule) : this.fromParts(type);
    const options = new Props(rule?.kind === 'js' ? { ...rule.options } : {});
    const value = call('mapType', this.unmapped(type).value, target.value, options);
    return this.withLiterals(type, { value, type: target.type });
  }

  /** A type as it is with no configuration. The constant of a mapped type cannot serve for that. */
  private readonly unmapped: PlanPart = (type) =>
    this.ruleIn(type) ? super.define(type, this.unmapped) : this.use(type);

  /** A rule that changes a type, or else one of its items or members. */
  private ruleIn(type: SimpleDefinition): Rule | undefined {
    if (this.rules.keeps(type)) return undefined;
    const parts = type.item ? [type.item] : (type.members ?? []);
    return this.rules.of(type) ?? parts.map((part) => this.ruleIn(part)).find(Boolean);
  }

  private targetOf(rule: Rule): ValueUse {
    if (rule.kind === 'type') return this.use(rule.type);
    if (rule.kind === 'js') return { value: new Call(JS_TARGETS[rule.js][0]), type: [[rule.js]] };
    return { value: rule.converter, type: [['ValueOf', `<typeof ${rule.converter.name}>`]] };
  }

  /** The list of a mapped item, or the union of mapped members. */
  private fromParts(type: SimpleDefinition): ValueUse {
    if (type.item) {
      const item = this.use(type.item);
      return { value: call('xs.list', item.value), type: arrayOf(item.type) };
    }
    const uses = type.members!.map((member) =>
      this.staysText(member, type) ? this.unmapped(member) : this.use(member),
    );
    return {
      value: call('xs.union', ...uses.map(({ value }) => value)),
      type: unionOf(uses.map((use) => use.type)),
    };
  }

  /** As `Date`s, a day and the instant that starts it are the same, so one would be written as the other. */
  private staysText(member: SimpleDefinition, union: SimpleDefinition): boolean {
    const dates = (type: SimpleDefinition): string[] =>
      this.jsOf(type) === 'Date' ? [primitiveOf(type)] : (type.members ?? []).flatMap(dates);
    const [own, all] = [dates(member), union.members!.flatMap(dates)];
    return own.includes('date') && all.some((each) => each !== 'date' && !own.includes(each));
  }

  /** An enumeration of numbers keeps a type of literals. */
  private withLiterals(type: SimpleDefinition, use: ValueUse): ValueUse {
    const runtime = this.runtime(type);
    const listed = inherited(type, 'enumeration');
    if (!listed || listed.length > LONG || !/^(number|bigint)$/.test(runtime?.definition.js ?? ''))
      return use;
    const values = listed.flatMap((each) => {
      try {
        return [runtime!.parse(type.type.format(each)) as number | bigint];
      } catch {
        // Reading refuses it too.
        return [];
      }
    });
    if (values.some((each) => typeof each === 'number' && !Number.isFinite(each))) return use;
    const enumeration = [...new Set(values)];
    return {
      value: call('xs.restrict', use.value, new Props({ enumeration })),
      type: enumeration.map((each) => [`${each}${typeof each === 'bigint' ? 'n' : ''}`]),
    };
  }

  /** The type that generated code will have, unless a converter of the user's is part of it. */
  private runtime(type: SimpleDefinition): SimpleType | undefined {
    const rule = this.ruleIn(type);
    if (!rule) return type.type;
    if (this.made.has(type)) return this.made.get(type);
    if (this.following.has(type)) rule.refuse(`it leads back to ${showType(type)}`);
    this.following.add(type);
    const own = this.rules.of(type);
    const target = own ? this.runtimeOf(own) : this.runtimeOfParts(type);
    const options = own?.kind === 'js' ? own.options : {};
    this.made.set(type, target && simpleTypeOf(mapType(type.type, target, options)));
    return this.made.get(type);
  }

  private runtimeOf(rule: Rule): Parameters<typeof mapType>[1] | undefined {
    if (rule.kind === 'converter') return undefined;
    return rule.kind === 'js' ? JS_TARGETS[rule.js][1] : this.runtime(rule.type);
  }

  private runtimeOfParts(type: SimpleDefinition): SimpleType | undefined {
    const parts = type.item
      ? [this.runtime(type.item)]
      : type.members!.map((each) => (this.staysText(each, type) ? each.type : this.runtime(each)));
    if (!parts.every((part) => part !== undefined)) return undefined;
    return type.item ? list(parts[0]!) : union(parts);
  }
}
