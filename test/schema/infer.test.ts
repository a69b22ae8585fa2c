import { marshal, unmarshal } from 'xmlbind';
import { inferClasses } from 'xmlbind/schema';
import { XSI } from '../support/helpers';
import { importGenerated } from '../support/xsd';

const NS = 'xmlns="urn:example:shop" xmlns:g="urn:geo"';
const samples = [
  `<shop ${NS} open="true"><zip>01067</zip><item n="1"><price currency="EUR">5</price></item><g:at>2024-01-01</g:at></shop>`,
  `<shop ${NS} ${XSI}><zip>50667</zip><phone>+4930</phone><item n="3000000000"><price>5.50</price><item/></item><item/><g:at xsi:nil="true"/><p>a <b>b</b></p><x>1</x><y>a</y><x>2</x></shop>`,
];

test('classes are merged across samples, and codes with leading zeros stay strings', async () => {
  const code = await inferClasses(samples);
  const { Shop } = importGenerated([['index.ts', code]]);
  expect(samples.map((xml) => unmarshal(Shop, xml, { unknown: 'error' }))).toEqual([
    {
      open: true,
      zip: '01067',
      item: [{ n: 1n, price: { currency: 'EUR', value: '5' } }],
      at: '2024-01-01',
      xOrY: [],
    },
    {
      zip: '50667',
      phone: '+4930',
      item: [{ n: 3000000000n, price: { value: '5.50' }, item: {} }, {}],
      at: null,
      p: { content: ['a ', { name: 'b', value: 'b' }] },
      xOrY: [1, 'a', 2],
    },
  ]);
  expect(marshal(unmarshal(Shop, samples[1]), { declaration: false })).toBe(samples[1]);
});
