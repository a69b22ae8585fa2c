import { marshal } from 'xmlbind';
import { readBody } from 'xmlbind/http';
import { soapClient, SoapFault } from 'xmlbind/soap';
import { Order, orderService, Receipt, UnknownArticle } from './model.js';

/** Places orders in each way that the service takes them, and prints the answers. */
export async function runClient(url: string): Promise<void> {
  const order = { lines: [{ sku: '0042', quantity: 2 }, { sku: '0107' }] };
  const post = (body: string, accept = 'application/xml'): Promise<Response> =>
    fetch(`${url}/orders`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/xml', accept },
    });
  const xml = marshal(order, { type: Order });

  console.log('REST:', await readBody(Receipt, await post(xml)));
  console.log('REST, as JSON:', await (await post(xml, 'application/json')).text());
  console.log('REST, a bad order:', await (await post(xml.replace('"2"', '"0"'))).text());

  const client = soapClient(orderService, `${url}/soap`);
  console.log('SOAP:', await client.placeOrder(order));
  await client.placeOrder({ lines: [{ sku: '9999' }] }).catch((error: unknown) => {
    if (!(error instanceof SoapFault && error.detail instanceof UnknownArticle)) throw error;
    console.log(`SOAP, a fault: ${error.message}: ${error.detail.sku}`);
  });
}
