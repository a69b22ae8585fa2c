import type { ParseContext, SimpleType } from '../../values/simple-type.js';
import { detach } from '../../xml/strings.js';
import type { SimpleDefinition } from '../grammar/components.js';
import { isSameType } from './same-type.js';
import { hasRole, identityOf, primitiveOf } from './values.js';

const ANY_TEXT = ['anySimpleType', 'string', 'normalizedString', 'token', 'anyURI'];

const PLAIN_NUMBER = /^[1-9]\d*$/;

/** What the validator needs of a simple type. */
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

const known = new WeakMap<SimpleDefinition, ValueRules>();

/** A type that only gives its base another name has the rules of that. */
export function valueRulesOf(definition: SimpleDefinition): ValueRules {
  let type = definition;
  while (type.base?.type === type.type && !type.builtin && !type.asserts) type = type.base;
  let rules = known.get(type);
  if (rules === undefined) known.set(type, (rules = new ValueRules(type)));
  return rules;
}

/** A valid value that a field may ask for. */
export class FieldValue {
  constructor(
    readonly rules: ValueRules,
    readonly text: string,
    readonly context: ParseContext,
    private known: string | undefined,
  ) {}

  /** What it is compared by. It must first be asked while the value's prefixes are in scope. */
  identity(): string {
    return (this.known ??= detach(this.rules.identityOf(this.text, this.context)));
  }
}
