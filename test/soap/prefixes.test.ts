import { XmlElement, XmlRoot } from 'xmlbind';
import { marshalEnvelope, SoapFault, soapHandler, unmarshalEnvelope } from 'xmlbind/soap';
import { clientOf, service, SOAP_11 } from './service';

@XmlRoot('Order', { namespace: 'urn:shop' })
class Order {
  @XmlElement() id = '1';
}

test('prefixes are declared on the envelope, which takes the one for its namespace', () => {
  const prefixes = { soapenv: SOAP_11, shop: 'urn:shop' };
  expect(marshalEnvelope({ body: new Order() }, { prefixes })).toContain(
    `<soapenv:Envelope xmlns:soapenv="${SOAP_11}" xmlns:shop="urn:shop"><soapenv:Body><shop:Order><shop:id>`,
  );
});

test('clients and handlers take them', async () => {
  const texts = [];
  const log = ({ text }) => void texts.push(text);
  const handler = soapHandler(service, { ask: () => ({}) }, { prefixes: { S: SOAP_11 } });
  const plugins = [{ onSendText: log, onReceiveText: log }];
  await clientOf(handler, { prefixes: { C: SOAP_11 }, plugins }).ask({});
  expect(texts.map((text) => /<(\w+):Body/.exec(text)[1])).toEqual(['C', 'S']);
});

describe.each([
  ['1.1', SOAP_11],
  ['1.2', 'http://www.w3.org/2003/05/soap-envelope'],
] as const)('in SOAP %s, a fault reads back', (version, soap) => {
  test.each([
    { e: soap },
    { code: soap },
    { '': soap },
    { soap: 'urn:other' },
    { '': 'urn:other' },
  ])('with %j', async (prefixes) => {
    for (const namespace of ['urn:app', '', undefined]) {
      const faultcode = namespace === undefined ? undefined : { namespace, local: 'Late' };
      const sent = new SoapFault('Receiver', 'No', { faultcode });
      const xml = marshalEnvelope({ version, body: sent }, { prefixes });
      const { body } = await unmarshalEnvelope(xml, { body: [] });
      expect(body).toMatchObject({ code: 'Receiver', reason: 'No', subcodes: sent.subcodes });
    }
  });
});
