import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateClasses } from 'xmlbind/schema';
import { folderWith } from '../support/files';
import { importGenerated } from '../support/xsd';

const SHOP = readFileSync(join(__dirname, 'shop.wsdl'), 'utf8');

async function operationsOf(wsdl) {
  const at = folderWith({ 'shop.wsdl': wsdl });
  return importGenerated(await generateClasses(at('shop.wsdl'))).shopService.operations;
}

test('the action of a request is its SOAPAction, and the others follow the default pattern', async () => {
  const { getPrice, ping } = await operationsOf(SHOP);
  expect(getPrice.addressing).toEqual({
    output: 'urn:example:shop:ShopPortType:GetPriceResponse',
    faults: ['urn:example:shop:ShopPortType:GetPrice:Fault:UnknownSku'],
  });
  expect(ping.addressing).toBeUndefined();
});

test.each(['http://shop.test', 'http://shop.test/'])('the pattern in %s', async (namespace) => {
  const { getPrice, ping } = await operationsOf(
    SHOP.replace(/soapAction="[^"]*"/g, 'soapAction=""')
      .replaceAll('urn:example:shop', namespace)
      .replace('<output message', '<output name="Out" message'),
  );
  expect(getPrice.addressing).toEqual({
    input: 'http://shop.test/ShopPortType/GetPriceRequest',
    output: 'http://shop.test/ShopPortType/Out',
    faults: ['http://shop.test/ShopPortType/GetPrice/Fault/UnknownSku'],
  });
  expect(ping.addressing).toEqual({ input: 'http://shop.test/ShopPortType/Ping' });
});

test.each([
  'http://www.w3.org/2007/05/addressing/metadata',
  'http://www.w3.org/2006/05/addressing/wsdl',
  'http://schemas.xmlsoap.org/ws/2004/08/addressing',
])('an Action attribute in %s wins', async (namespace) => {
  const { getPrice } = await operationsOf(
    SHOP.replace(
      /<(input|output|fault) (?=[^>]*message)/g,
      `$&xmlns:w="${namespace}" w:Action="urn:$1" `,
    ),
  );
  expect(getPrice.addressing).toEqual({
    input: 'urn:input',
    output: 'urn:output',
    faults: ['urn:fault'],
  });
});
