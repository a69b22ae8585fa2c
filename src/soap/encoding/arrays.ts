// What the attributes of an encoded array say: SOAP 1.1, section 5.4.2, and SOAP 1.2 part 2, section 3.1.
import { ANY_ARRAY, isEncoding } from '../../schema/wsdl/type-names.js';
import { COPY_COST } from '../../xml/cursor.js';
import { quote } from '../../xml/errors.js';
import type { QName } from '../../xml/names.js';
import { splitOnSpace, trim } from '../../xml/strings.js';
import { elementsIn, type Recorded } from '../styles/recording.js';
import { attributeIn, typeNameIn } from './names.js';
import type { References } from './references.js';

export interface ArrayContent {
  readonly itemType: QName | undefined;
  /** One for each dimension. */
  readonly sizes: readonly number[];
  /** Row by row, with a hole for each item that was not sent. */
  readonly items: readonly (Recorded | undefined)[];
}

const MAX_DIMENSIONS = 32;

export function saysArray(node: Recorded): boolean {
  return node.attributes.some(
    ({ namespace, local }) =>
      isEncoding(namespace) && /^(arrayType|itemType|arraySize)$/.test(local),
  );
}

export function contentOf(array: Recorded, references: References): ArrayContent {
  const fail = (reason: string, at = array): never => references.fail('INVALID_VALUE', reason, at);
  const numbers = (texts: readonly string[], whole: string, at = array): number[] => {
    if (texts.length > MAX_DIMENSIONS)
      fail(`An array has at most ${MAX_DIMENSIONS} dimensions`, at);
    return texts.map(trim).map((text) => {
      if (!/^(\d{0,15}|\*)$/.test(text))
        fail(`${quote(whole)} is no size or place in an array`, at);
      return /\d/.test(text) ? Number(text) : NaN;
    });
  };
  const arrayType = attributeIn(array, isEncoding, 'arrayType');
  const itemText = attributeIn(array, isEncoding, 'itemType');
  const sizeText = attributeIn(array, isEncoding, 'arraySize');
  let itemType = itemText === undefined ? undefined : typeNameIn(array, itemText);
  let sizes = sizeText ? numbers(splitOnSpace(sizeText), sizeText) : [];
  if (arrayType !== undefined) {
    const text = trim(arrayType);
    const [first, last] = [text.indexOf('['), text.lastIndexOf('[')];
    if (first >= 0)
      sizes = numbers(
        text
          .slice(last + 1)
          .replace(/]$/, '')
          .split(','),
        text,
      );
    itemType =
      first < last ? ANY_ARRAY : typeNameIn(array, first < 0 ? text : text.slice(0, first));
  }
  const sent = elementsIn(array);
  const offset = attributeIn(array, isEncoding, 'offset');
  const sparse = sent.some((item) => attributeIn(item, isEncoding, 'position') !== undefined);
  // Here the items themselves are the better witness, as some servers give a wrong size.
  if (sizes.length <= 1 && offset === undefined && !sparse)
    return { itemType, sizes: [sent.length], items: sent };

  const [rows = NaN, ...inner] = sizes;
  const row = inner.reduce((product, size) => product * size, 1);
  if (Number.isNaN(row)) fail('Only the first size of an array may be left out');
  const indexOf = (text: string, at: Recorded): number => {
    const place = numbers(
      trim(text)
        .replace(/^\[|]$/g, '')
        .split(','),
      text,
      at,
    );
    const fits = place.every((n, i) => (i === 0 ? n >= 0 : n < inner[i - 1]!));
    if (!fits || place.length !== inner.length + 1)
      fail(`The array has no place ${quote(text)}`, at);
    return place.reduce((index, n, i) => index * inner[i - 1]! + n);
  };
  const placed = new Map<number, Recorded>();
  let next = offset === undefined ? 0 : indexOf(offset, array);
  let end = 0;
  for (const item of sent) {
    const position = attributeIn(item, isEncoding, 'position');
    if (position !== undefined) next = indexOf(position, item);
    if (row === 0 || next >= rows * row)
      fail('The array has more items than its size allows', item);
    if (placed.has(next)) fail('Two items have the same place in the array', item);
    placed.set(next, item);
    end = Math.max(end, ++next);
  }
  sizes = [Number.isNaN(rows) ? Math.ceil(end / row) || 0 : rows, ...inner];
  // Rows are made too, even if they are empty.
  let [count, made] = [1, 0];
  for (const size of sizes) made += count = count && count * size;
  references.charge((made - sent.length) * COPY_COST, array);
  if (count >= 2 ** 32) fail('The array is longer than one of JavaScript can be');
  return { itemType, sizes, items: Array.from({ length: count }, (_, i) => placed.get(i)) };
}
