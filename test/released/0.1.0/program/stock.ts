// Uses the client and the handler that were generated from stock.wsdl. No socket is opened.
import type { FetchHandler } from 'xmlbind/http';
import { SoapFault, type SoapClientOptions } from 'xmlbind/soap';
import {
  createStockClient,
  createStockHandler,
  OutOfStock,
  Tenant,
  type ReserveResponse,
  type StockServer,
} from '../stock/index.js';
import { describe, type Step } from './data.js';

function connect(options: SoapClientOptions = {}) {
  const seen: unknown[] = [];
  const wire: unknown[] = [];
  const server: StockServer = {
    reserve({ sku, count, depot }, call) {
      seen.push([sku, count, depot, call.version, call.header(Tenant)?.value]);
      if (count <= 5) return { ticket: 2n ** 60n, label: Uint8Array.of(1, 2, 3) };
      const detail = Object.assign(new OutOfStock(), { left: 5 });
      throw new SoapFault('Sender', 'Too few', { detail });
    },
    recount: () => void seen.push('recount'),
  };
  const handler: FetchHandler = createStockHandler(server);
  const client = createStockClient(undefined, {
    ...options,
    async fetch(url, init) {
      const request = new Request(url, init);
      const { headers } = request;
      wire.push([request.url, headers.get('content-type'), headers.get('soapaction')]);
      wire.push(await request.clone().text());
      const response = await handler(request);
      wire.push(response.status, await response.clone().text());
      return response;
    },
  });
  return { client, seen, wire };
}

const order = { sku: 'AB-123', count: 2, depot: 'north' };

export const withDefaults: Record<string, Step> = {
  async 'sends a request that lacks an attribute'() {
    const { client, seen, wire } = connect();
    await client.reserve({ sku: 'AB-123', count: 1 });
    return [seen, wire];
  },
};

export const stock: Record<string, Step> = {
  async 'calls with a header'() {
    const { client, seen, wire } = connect();
    const headers = [Object.assign(new Tenant(), { value: 'shop' })];
    const answer: ReserveResponse = await client.reserve(order, { headers, timeout: 60_000 });
    return [describe(answer), seen, wire];
  },
  async 'calls one way, in SOAP 1.2'() {
    const { client, seen, wire } = connect({ version: '1.2' });
    await client.recount({});
    return [seen, wire];
  },
  async 'gets a typed fault'() {
    const { client, wire } = connect();
    const fault: unknown = await client.reserve({ ...order, count: 6 }).catch((error) => error);
    return fault instanceof SoapFault && [fault.code, fault.message, describe(fault.detail), wire];
  },
  async 'gets an attachment'() {
    const { client } = connect({ attachments: { threshold: 1 } });
    return describe(await client.reserve(order));
  },
};
