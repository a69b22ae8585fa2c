// What a name must look like to stand in generated code.
import { Names } from '../classes/naming.js';

/** Only what every compiler takes in a name: letters, marks and digits of the basic plane. */
const NO_NAME_CHARACTER = /[^\p{L}\p{Nd}\p{Mn}\p{Mc}_]|[^\p{ID_Continue}]|[\u{10000}-\u{10FFFF}]/gu;

/** Beside those of `Names.ofTypes`, which only a name that starts with a capital can meet. */
const RESERVED =
  `abstract accessor any arguments as asserts async await bigint boolean break case catch class const continue debugger
  declare default delete do else enum eval export extends false finally for function if implements import in infer
  instanceof interface intrinsic keyof let never new null number object override package private protected public
  readonly return satisfies static string super switch symbol this throw true try type typeof undefined unique unknown
  var void while with yield
  exports globalThis module require then
  context decorate decorateLater mapType soapClient soapEncoding soapHandler soapMessage xs xs11 xsdPattern XmlSchemaAttribute`.split(
    /\s+/,
  );

/** The names that no top-level declaration can have. */
export function reservedNames(more: readonly string[]): Names {
  const names = Names.ofTypes();
  for (const name of [...RESERVED, ...more]) if (!names.has(name)) names.take(name);
  return names;
}

/** A name as the schema spells it, with `_` for each character that JavaScript does not take. */
export function asSpelled(name: string): string {
  // Names that start with two underscores belong to the language and to compilers.
  const text = name.replace(NO_NAME_CHARACTER, '_').replace(/^_+/, '_');
  return /^[\p{ID_Start}_]/u.test(text) ? text : `_${text}`;
}

/** Says why a text cannot be the name of a class or a field, if it cannot. */
export function faultInName(name: string): string | undefined {
  return asSpelled(name) === name
    ? undefined
    : 'is no valid name. Use letters, digits and _, and start with a letter or a single _';
}
