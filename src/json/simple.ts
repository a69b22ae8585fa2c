import { isPlain } from '../write/items.js';
import { quote, reasonOf, XmlBindingError, XmlError } from '../xml/errors.js';
import { simpleTypeOf } from '../values/js-types.js';
import {
  wrongType,
  type FormatContext,
  type ParseContext,
  type SimpleType,
} from '../values/simple-type.js';

/** The types whose values JSON lacks, and which become strings in the form XML Schema gives them. */
const AS_TEXT: Readonly<Record<string, unknown>> = {
  bigint: BigInt,
  Date,
  Uint8Array,
  number: Number,
};

function contextFor(userContext: unknown): ParseContext & FormatContext {
  return { userContext, prefixFor: () => '', resolveNamespace: () => undefined };
}

function isJson(value: unknown, depth = 0): boolean {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  if (typeof value !== 'object') return typeof value === 'string' || typeof value === 'boolean';
  if (value === null) return true;
  const plain = Array.isArray(value) || isPlain(value);
  return (
    plain &&
    depth < 32 &&
    !('$text' in value) &&
    Object.values(value).every((each) => isJson(each, depth + 1))
  );
}

function itemOf({ definition: { derivation, js } }: SimpleType): SimpleType | undefined {
  if (derivation.kind === 'restriction') return itemOf(derivation.base);
  if (derivation.kind === 'mapped') return itemOf(derivation.target);
  if (derivation.kind === 'list') return derivation.item;
  return js === 'Array' ? simpleTypeOf(String) : undefined;
}

/** Runs a type's method. What a user's converter throws becomes the cause of our error, as in XML. */
function converting<T>({ definition }: SimpleType, problem: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!definition.foreign || error instanceof XmlError) throw error;
    throw new XmlBindingError('INVALID_VALUE', `${problem}: ${reasonOf(error)}`, {}, error);
  }
}

/** The text of a value, and the context in which its prefixes can be read back. */
function textOf(type: SimpleType, value: unknown, userContext: unknown): [string, ParseContext] {
  const namespaces: string[] = [];
  const context: ParseContext & FormatContext = {
    userContext,
    prefixFor: (namespace) => namespace && `n${namespaces.push(namespace) - 1}`,
    resolveNamespace: (prefix) => prefix && namespaces[Number(prefix.slice(1))],
  };
  return [converting(type, 'its converter failed', () => type.format(value, context)), context];
}

/** What a value reads back as once it is written. */
function reread(type: SimpleType, value: unknown, userContext: unknown): unknown {
  const [text, context] = textOf(type, value, userContext);
  if (text === '' && !type.acceptsEmpty) return value;
  return converting(type, `${quote(text)} was refused`, () => type.parse(text, context));
}

/** A simple value as JSON can hold it. With `exact`, it shows no more than its text does. */
export function simpleToJson(
  type: SimpleType,
  value: unknown,
  userContext: unknown,
  exact: boolean,
): unknown {
  const text = type.format(value, contextFor(userContext));
  const item = itemOf(type);
  if (item)
    return Array.from(value as unknown[], (each) => simpleToJson(item, each, userContext, exact));
  if (isJson(value)) {
    if (typeof value !== 'object') return value;
    // A converter may write only some of an object's properties.
    const shown = exact && type.definition.foreign ? reread(type, value, userContext) : value;
    if (isJson(shown)) return JSON.parse(JSON.stringify(shown));
  }
  const usual = AS_TEXT[type.definition.js ?? ''];
  // For a union or a converter, a bare string could be a value of its own.
  return usual ? simpleTypeOf(usual).format(value) : { $text: text };
}

/** The value that JSON stands for, checked as if it were written. */
export function simpleFromJson(type: SimpleType, json: unknown, userContext: unknown): unknown {
  const context = contextFor(userContext);
  const { js = '' } = type.definition;
  const item = itemOf(type);
  const spelled = (json as { $text?: unknown } | null | undefined)?.$text;
  let value = json;
  if (item) {
    if (!Array.isArray(json)) return wrongType(json, 'an array');
    value = json.map((each) => simpleFromJson(item, each, userContext));
    if (js !== 'Array') return type.parse(type.format(value, context), context);
  } else if (typeof spelled === 'string')
    value = converting(type, `${quote(spelled)} was refused`, () => type.parse(spelled, context));
  else if (js === 'bigint' && Number.isSafeInteger(json)) value = BigInt(json as number);
  else if (
    typeof json === 'string' &&
    AS_TEXT[js] &&
    (js !== 'number' || /^(-?INF|NaN|-0)$/.test(json))
  ) {
    value = simpleTypeOf(AS_TEXT[js]).parse(json);
  }
  // A converter may leave its checks to `parse`.
  if (type.definition.foreign && value === json) reread(type, value, userContext);
  else converting(type, 'its converter failed', () => type.format(value, context));
  return value;
}
