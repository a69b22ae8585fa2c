// The first element of a kind is written by the general path, and later ones by a shorter one.
import { marshalStream, XmlAttribute, XmlElement, XmlRoot, XmlText, XmlType, xs } from 'xmlbind';
import { make, textOf, thrown, write, XSI } from '../support/helpers';

@XmlType('amount', { subtypes: () => [Taxed] })
class Amount {
  @XmlAttribute({ type: String }) unit: string | undefined = undefined;
  @XmlText({ type: xs.int, required: true }) value: number = 0;
}

@XmlType('taxed')
class Taxed extends Amount {}

@XmlRoot('sum')
class Sum {
  @XmlElement('amount', { type: () => [Amount] }) amounts: Amount[] = [];
  @XmlElement('sum', { type: () => Sum }) inner: Sum | undefined = undefined;
  @XmlElement({ type: String }) note: string | undefined = undefined;
}

const after = (second) => make(Sum, { amounts: [make(Amount, { value: 1 }), second] });
const FIRST = '<amount>1</amount>';

test.each([
  ['text alone', make(Amount, { value: 2 }), '<amount>2</amount>'],
  ['an attribute', make(Amount, { unit: '"', value: 2 }), '<amount unit="&quot;">2</amount>'],
  ['a key that is no field', make(Amount, { value: 2, other: 3 }), '<amount>2</amount>'],
  ['plain data', { value: 2, unit: 'm' }, '<amount unit="m">2</amount>'],
])('a later element is written like the first: %s', (_, second, expected) => {
  expect(write(after(second))).toBe(`<sum>${FIRST}${expected}</sum>`);
});

test('a later element has its subtype, and its keys may be in another order', () => {
  expect(write(after(make(Taxed, { value: 2 })))).toBe(
    `<sum ${XSI}>${FIRST}<amount xsi:type="taxed">2</amount></sum>`,
  );
  const moved = make(Amount, { value: 2 });
  delete moved.unit;
  moved.unit = 'm';
  expect(write(after(moved))).toBe(`<sum>${FIRST}<amount unit="m">2</amount></sum>`);
});

test.each([
  ['x', 'INVALID_VALUE'],
  [null, 'MISSING_REQUIRED'],
  [undefined, 'MISSING_REQUIRED'],
])('a fault in a later element has its field and path: %s', (value, code) => {
  expect(thrown(() => write(after(make(Amount, { value }))))).toMatchObject({
    code,
    path: '/sum/amount[2]',
    message: expect.stringContaining('Amount.value'),
  });
});

test('any depth is written whole, in a string and in a stream', async () => {
  const depth = 20_000;
  let value = new Sum();
  for (let i = 0; i < depth; i++) value = make(Sum, { inner: value, note: 'n' });
  const expected = `${'<sum>'.repeat(depth)}<sum/>${'<note>n</note></sum>'.repeat(depth)}`;
  for (const text of [write(value), await textOf(marshalStream(value, { declaration: false }))])
    expect(text.replace(` ${XSI}`, '') === expected).toBe(true);
});
