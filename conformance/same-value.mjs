// Whether two texts spell an equal value of a simple type.
import { baseOf, derivationOf } from './describe.mjs';
import { resolveName } from './libxml2.mjs';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

const SPACE = {
  preserve: (text) => text,
  replace: (text) => text.replace(/[\t\r\n]/g, ' '),
  collapse: (text) =>
    text
      .split(/[ \t\r\n]+/)
      .filter(Boolean)
      .join(' '),
};
export const { collapse } = SPACE;

function decimal(text) {
  const [, sign, whole, fraction = ''] =
    /^([+-]?)(?=\.?\d)0*(\d*)(?:\.(\d*?)0*)?$/.exec(text) ?? [];
  if (sign === undefined) return text;
  return whole + fraction === '' ? '0' : `${sign === '-' ? '-' : ''}${whole}.${fraction}`;
}

const floating = (round) => (text) =>
  NUMBER.test(text)
    ? String(round(Number(text))).replace('Infinity', 'INF')
    : text.replace('+INF', 'INF');

/** One spelling for each value, of the built-in types that have several. Dates must stay as written. */
const CANONICAL = [
  [/^(decimal|\w*[iI]nteger|(unsigned)?(long|int|short|byte))$/i, decimal],
  [/^double$/, floating(Number)],
  [/^float$/, floating(Math.fround)],
  [/^boolean$/, (text) => text.replace(/^1$/, 'true').replace(/^0$/, 'false')],
  [/^hexBinary$/, (text) => (/^[\da-f]*$/i.test(text) ? text.toUpperCase() : text)],
  [/^base64Binary$/, (text) => text.replaceAll(' ', '')],
  [/^(QName|NOTATION)$/, (text, element) => resolveName(text, element)],
];

function spaceOf(builtin) {
  if (/^(string|anySimpleType|anyAtomicType|anyType)$/.test(builtin)) return 'preserve';
  return builtin === 'normalizedString' ? 'replace' : 'collapse';
}

/** `a` and `b` are each a text and the element it stands in, which gives prefixes their meaning. */
export function sameValue(type, a, b, space) {
  if (type.alternatives) return type.alternatives.some((each) => sameValue(each, a, b, space));
  if (type.builtin) {
    const [, canonical = String] = CANONICAL.find(([names]) => names.test(type.builtin)) ?? [];
    const [first, second] = [a, b].map(([text, element]) =>
      canonical(SPACE[space ?? spaceOf(type.builtin)](text), element),
    );
    return first === second;
  }
  const [list, union] = [type.part('list'), type.part('union')];
  if (list) {
    const item = list.resolve('type', list.get('itemType')) ?? list.part('simpleType');
    const [first, second] = [a, b].map(([text, element]) =>
      collapse(text)
        .split(' ')
        .map((token) => [token, element]),
    );
    return (
      first.length === second.length && first.every((each, i) => sameValue(item, each, second[i]))
    );
  }
  if (union) {
    // Only the facets could tell which member took the text, so any of them may excuse a change.
    const names = union.get('memberTypes')?.split(/\s+/).filter(Boolean) ?? [];
    const members = [...names.map((name) => union.resolve('type', name)), ...union.parts];
    return members.some((member) => sameValue(member, a, b));
  }
  const derivation = derivationOf(type);
  // An alternative with element content says nothing of a text.
  if (!derivation) return a[0] === b[0];
  const base = derivation.part('simpleType') ?? baseOf(derivation);
  return sameValue(base, a, b, space ?? derivation.part('whiteSpace')?.get('value').trim());
}
