// A schema's type with values of another kind. The schema's type judges each text, and the target makes the value.
import { memberReading } from '../../values/compound.js';
import { plainDigits, unrestricted } from '../../values/facets.js';
import { simpleTypeOf, type SimpleTypeLike, type SimpleValue } from '../../values/js-types.js';
import { respellings, respellNumber } from '../../values/respell.js';
import {
  invalid,
  SimpleType,
  trialContext,
  type FormatContext,
  type ParseContext,
  type XmlValueType,
} from '../../values/simple-type.js';
import { quote } from '../../xml/errors.js';
import { exactDay, exactInstant, type MappedDateOptions } from './exact-date.js';
import { exactBigInt, exactNumber } from './exact-number.js';

/** The built-in type that a type restricts, or `''` for a list or a union. */
function builtinOf(type: SimpleType): string {
  const { derivation } = unrestricted(type).definition;
  return derivation.kind === 'builtin' ? derivation.xsd : '';
}

function hasDigits(type: SimpleType): boolean {
  return /^decimal$|(int|integer|long|short|byte)$/i.test(builtinOf(type));
}

function floats(type: SimpleType): boolean {
  return /^(double|float)$/.test(builtinOf(type));
}

/** JavaScript's own types round and guess, so stricter ones take their places. */
function targetFor(schema: SimpleType, target: unknown, options: MappedDateOptions): SimpleType {
  if (target === Number) return floats(schema) ? unrestricted(schema) : exactNumber();
  if (target === BigInt) return exactBigInt();
  if (target === Date) return (builtinOf(schema) === 'date' ? exactDay : exactInstant)(options);
  const type = simpleTypeOf(target);
  return floats(type) && hasDigits(schema) ? new MappedType(type, exactNumber()) : type;
}

/**
 * Reads with a target. In a union the schema says which member a text belongs to: if that member's
 * value cannot hold it, the next member must not get to round it.
 */
function readerFor(target: SimpleType): SimpleType['read'] {
  const { derivation } = target.definition;
  const members = derivation.kind === 'union' ? derivation.members : [];
  const judges = members.map((member) => {
    const plain = unrestricted(member);
    return plain instanceof MappedType ? plain.schema : member;
  });
  return (text, context) => {
    const judge = members.length > 0 ? memberReading(judges, text, context) : undefined;
    return (judge ? members[judges.indexOf(judge)]! : target).parse(text, context);
  };
}

/** Other spellings of a target's text, for a schema that refuses the usual one. */
function* spellings(schema: SimpleType, target: SimpleType, text: string): Iterable<string> {
  yield* respellings(target, text);
  if (!hasDigits(schema) || !/^-?[\d.]+(e[+-]?\d{1,3})?$/.test(text)) return;
  const digits = plainDigits(text);
  yield digits;
  yield* respellNumber(digits);
}

function writerFor(
  schema: SimpleType,
  target: SimpleType,
  read: SimpleType['read'],
): SimpleType['write'] {
  const write = (value: unknown, context: FormatContext, reading: ParseContext): string => {
    const { userContext } = context;
    const check = (text: string, compare: boolean): string => {
      const normal = schema.normalize(text) === text;
      if (!normal) invalid(`reading would change the white space of ${quote(text)}`);
      if (!compare) return (schema.read(text, reading), text);
      const same =
        target.keyOf(read(text, reading), userContext) === target.keyOf(value, userContext);
      return same ? text : invalid(`${quote(text)} would be read back as another value`);
    };
    const usual = target.write(value, context);
    try {
      // Only a converter knows whether its own text is true to its value.
      return check(usual, !target.definition.scoped);
    } catch (error) {
      for (const text of spellings(schema, target, usual)) {
        try {
          if (schema.definition.mayRead?.(text) !== false) return check(text, true);
        } catch {
          // The next spelling may do.
        }
      }
      throw error;
    }
  };
  return (value, context) => {
    const trial = trialContext(context.userContext);
    if (!schema.definition.scoped) return write(value, context, trial);
    // The prefixes of the document cannot be looked up from here, so the check has its own.
    write(value, trial, trial);
    return target.write(value, context);
  };
}

class MappedType extends SimpleType {
  constructor(
    readonly schema: SimpleType,
    private readonly target: SimpleType,
  ) {
    const convert = readerFor(target);
    const read: SimpleType['read'] = (text, context) => {
      schema.read(text, context);
      return convert(text, context);
    };
    super({
      ...target.definition,
      name: schema.name,
      derivation: { kind: 'mapped', schema, target },
      whiteSpace: schema.whiteSpace,
      acceptsEmpty: schema.acceptsEmpty,
      scoped: schema.definition.scoped === true || target.definition.scoped,
      verbatim: false,
      mayRead: (text) => schema.definition.mayRead?.(text) !== false,
      read,
      write: writerFor(schema, target, read),
    });
  }

  /** A string or a converter may tell `1.5` from `1.50`. To a fixed value, they are the same. */
  override keyOf(value: unknown, userContext?: unknown): string {
    const { schema, target } = this;
    if (!target.definition.foreign && !target.definition.verbatim)
      return target.keyOf(value, userContext);
    const trial = trialContext(userContext);
    return schema.keyOf(schema.parse(this.write(value, trial), trial));
  }
}

/**
 * A type that takes the texts of `type`, with all its facets, and has the values of `target`. A text
 * that `Number`, `BigInt` or `Date` cannot hold exactly is an error. Generated code calls it.
 */
export function mapType<S extends SimpleTypeLike>(
  type: SimpleTypeLike,
  target: S,
  options: MappedDateOptions = {},
): XmlValueType<SimpleValue<S>> {
  const schema = simpleTypeOf(type);
  return new MappedType(schema, targetFor(schema, target, options)) as XmlValueType<SimpleValue<S>>;
}
