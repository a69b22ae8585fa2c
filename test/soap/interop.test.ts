import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as soap from 'soap';
import { serve } from 'xmlbind/express';
import { generateClasses } from 'xmlbind/schema';
import { SoapFault } from 'xmlbind/soap';
import { make, rejected } from '../support/helpers';
import { listen } from '../support/servers';
import { importGenerated } from '../support/xsd';

const wsdl = join(__dirname, 'shop.wsdl');
const photo = Buffer.from(Array.from({ length: 3000 }, (_, i) => i));
let shop;

beforeAll(async () => (shop = importGenerated(await generateClasses(wsdl))));

describe.each(['1.1', '1.2'])('with the soap package, in SOAP %s', (version) => {
  const forceSoap12Headers = version === '1.2';

  test('our client calls its server', async () => {
    const GetPrice = ({ sku }, _callback, headers) => {
      if (sku === '007') return { price: `${headers.Session}.50` };
      const detail = {
        $xml: `<UnknownSku xmlns="urn:example:shop"><sku>${sku}</sku></UnknownSku>`,
      };
      const old = { faultcode: 'soap:Client', faultstring: 'No such article', detail };
      throw {
        Fault: {
          ...(forceSoap12Headers
            ? { Code: { Value: 'soap:Sender' }, Reason: { Text: old.faultstring }, Detail: detail }
            : old),
          statusCode: 500,
        },
      };
    };
    const server = createServer();
    const url = await listen(server);
    const options = {
      path: '/shop',
      services: { Shop: { ShopPort: { GetPrice } } },
      xml: readFileSync(wsdl, 'utf8'),
      forceSoap12Headers,
    };
    await new Promise((callback) => soap.listen(server, { ...options, callback }));

    const client = shop.createShopClient(`${url}/shop`, {
      version,
      headers: [make(shop.Session, { value: '10' })],
    });
    expect((await client.getPrice({ sku: '007' })).price).toBe('10.50');
    const fault = await rejected(client.getPrice({ sku: '1' }));
    expect([fault.code, fault.message, fault.detail]).toStrictEqual([
      'Sender',
      'No such article',
      make(shop.UnknownSku, { sku: '1' }),
    ]);
  });

  function ourServer() {
    const getPrice = ({ sku, photo }, { header }) => {
      if (sku === '007') return { price: `${header(shop.Session)?.value ?? 1}.25`, photo };
      throw new SoapFault('Sender', 'No such article', { detail: make(shop.UnknownSku, { sku }) });
    };
    return listen(serve(shop.createShopHandler({ getPrice, ping() {} })));
  }

  test('its client calls our server', async () => {
    const client = await soap.createClientAsync(wsdl, {
      endpoint: await ourServer(),
      forceSoap12Headers,
    });
    client.addSoapHeader({ Session: '10' }, '', 'tns', 'urn:example:shop');
    expect(Number((await client.GetPriceAsync({ sku: '007' }, { proxy: false }))[0].price)).toBe(
      10.25,
    );
    const { Fault } = (await rejected(client.GetPriceAsync({ sku: '1' }, { proxy: false }))).root
      .Envelope.Body;
    expect((Fault.detail ?? Fault.Detail).UnknownSku.sku).toBe('1');
  });

  test('its client sends MTOM to our server, and reads ours', async () => {
    // In a process of its own, as the package reads MTOM with a dynamic import, which Jest refuses.
    const script = join(__dirname, 'mtom-client.mjs');
    const { stdout } = await promisify(execFile)(process.execPath, [
      script,
      wsdl,
      await ourServer(),
      version,
      photo.toString('hex'),
    ]);
    expect(stdout.trim()).toBe(photo.toString('hex'));
  });
});
