import fc from 'fast-check';
import { warnings } from '../support/helpers';
import { load } from '../support/xsd';

const fields = ['a', 'b', 'n'].map((name) => `<xs:field xpath="@${name}"/>`).join('');
const item = (name) => `<xs:element name="${name}"><xs:complexType>
  <xs:attribute name="a" type="xs:string"/><xs:attribute name="b" type="xs:string"/><xs:attribute name="n" type="xs:int"/>
</xs:complexType></xs:element>`;

test('keys of several fields are told apart, however many share their first', async () => {
  const context = await load(`<xs:element name="r">
    <xs:complexType><xs:choice maxOccurs="unbounded">${['k', 'u', 'to'].map(item).join('')}</xs:choice></xs:complexType>
    <xs:key name="keys"><xs:selector xpath="k"/>${fields}</xs:key>
    <xs:unique name="others"><xs:selector xpath="u"/>${fields}</xs:unique>
    <xs:keyref name="links" refer="keys"><xs:selector xpath="to"/>${fields}</xs:keyref>
  </xs:element>`);
  const items = fc.record({
    name: fc.constantFrom('k', 'k', 'u', 'to'),
    a: fc.constantFrom('x', 'x', 'x', 'x1', '', '1 x', 'long'.repeat(60)),
    b: fc.constantFrom('', '1', 'x'),
    n: fc.integer({ min: 1, max: 9 }),
    sign: fc.constantFrom('', '+0'),
  });
  fc.assert(
    fc.property(fc.array(items, { minLength: 40, maxLength: 150, size: 'max' }), (list) => {
      const keysOf = (wanted) =>
        list.filter(({ name }) => name === wanted).map(({ a, b, n }) => JSON.stringify([a, b, n]));
      const repeats = (keys) => keys.length - new Set(keys).size;
      const xml = list.map(
        ({ name, a, b, n, sign }) => `<${name} a="${a}" b="${b}" n="${sign}${n}"/>`,
      );
      const [options, seen] = warnings({ invalid: 'warn' });
      context.unmarshal(`<r>${xml.join('')}</r>`, options);
      const count = (wanted) => seen.filter(({ code }) => code === wanted).length;
      expect(count('DUPLICATE_KEY')).toBe(repeats(keysOf('k')) + repeats(keysOf('u')));
      const dangling = new Set(keysOf('to').filter((key) => !keysOf('k').includes(key)));
      expect(count('DANGLING_REFERENCE')).toBe(dangling.size);
    }),
    { seed: 7, numRuns: 40 },
  );
});
