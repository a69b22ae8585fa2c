import { quote } from '../xml/errors.js';
import { isName, isNCName, isNmtoken, joinQName, splitQName, type QName } from '../xml/names.js';
import { codeAt, collapse, detach, replaceBreaks } from '../xml/strings.js';
import {
  builtin,
  invalid,
  notValid,
  wrongType,
  type SimpleType,
  type WhiteSpace,
} from './simple-type.js';

export function isString(value: unknown): value is string {
  return typeof value === 'string';
}

export function asString(value: unknown): string {
  return typeof value === 'string' ? value : wrongType(value, 'a string');
}

function countCharacters(text: string): number {
  const { length } = text;
  let count = length;
  for (let i = 0; i < length; i++) if ((codeAt(text, i) & 0xfc00) === 0xdc00) count--;
  return count;
}

const STRING = { holds: isString, js: 'string', verbatim: true, size: countCharacters };

export function anyText(name: string, xsd: string): SimpleType<string> {
  const parts = { whiteSpace: 'preserve', acceptsEmpty: true } as const;
  return builtin(name, xsd, { ...STRING, ...parts, read: detach, write: asString });
}

/** A string whose white space is changed on reading, so a value with any to change is refused. */
export function spacedText(xsd: string, whiteSpace: WhiteSpace): SimpleType<string> {
  const name = `xs.${xsd}`;
  const write = (value: unknown): string => {
    const text = asString(value);
    const stable =
      whiteSpace === 'replace' ? replaceBreaks(text) === text : collapse(text) === text;
    return stable ? text : notValid(text, name, 'reading would change its white space');
  };
  return builtin(name, xsd, { ...STRING, whiteSpace, acceptsEmpty: true, read: detach, write });
}

export const token = /* @__PURE__ */ spacedText('token', 'collapse');

function nameLike(
  xsd: string,
  test: (text: string) => boolean,
  expected: string,
): SimpleType<string> {
  const name = `xs.${xsd}`;
  const check = (text: string): string => (test(text) ? text : notValid(text, name, expected));
  return builtin(name, xsd, {
    ...STRING,
    mayRead: test,
    read: (text) => detach(check(text)),
    write: (value) => check(asString(value)),
  });
}

export function ncName(xsd: string): SimpleType<string> {
  return nameLike(xsd, isNCName, 'expected an XML name with no colon');
}

export const name = /* @__PURE__ */ nameLike('Name', isName, 'expected an XML name');
export const nmtoken = /* @__PURE__ */ nameLike(
  'NMTOKEN',
  isNmtoken,
  'expected letters, digits, ".", "-", "_" or ":"',
);
export const language = /* @__PURE__ */ nameLike(
  'language',
  (text) =>
    text.split('-').every((part, i) => (i ? /^[a-z\d]{1,8}$/i : /^[a-z]{1,8}$/i).test(part)),
  'expected a language tag such as en-GB',
);

function isQName(value: unknown): value is QName {
  const name = value as Partial<QName> | null | undefined;
  return typeof name?.namespace === 'string' && typeof name.local === 'string';
}

export function qualifiedName(xsd: string): SimpleType<QName> {
  const name = `xs.${xsd}`;
  return builtin(name, xsd, {
    scoped: true,
    holds: isQName,
    js: 'QName',
    read(text, context) {
      const [prefix, local] = splitQName(text) ?? notValid(text, name, 'expected prefix:local');
      const namespace = context.resolveNamespace(prefix) ?? (prefix === '' ? '' : undefined);
      if (namespace === undefined) invalid(`the prefix of ${quote(text)} is not declared`);
      return { namespace, local: detach(local) };
    },
    write(value, context) {
      if (!isQName(value)) return wrongType(value, '{ namespace, local }');
      if (!isNCName(value.local)) notValid(value.local, name, 'expected a name with no colon');
      return joinQName(context.prefixFor(value.namespace), value.local);
    },
  });
}
