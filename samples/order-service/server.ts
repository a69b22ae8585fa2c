import express, { type Express } from 'express';
import { serve, xmlRoute } from 'xmlbind/express';
import { SoapFault, soapHandler } from 'xmlbind/soap';
import { Order, orderService, Receipt, UnknownArticle } from './model.js';

const CENTS = new Map([
  ['0042', 1050],
  ['0107', 210],
]);

export function createApp(): Express {
  let count = 0;
  function place({ lines }: Order): Receipt | UnknownArticle {
    const unknown = lines.find(({ sku }) => !CENTS.has(sku));
    if (unknown) return Object.assign(new UnknownArticle(), { sku: unknown.sku });
    const cents = lines.reduce((sum, { sku, quantity }) => sum + CENTS.get(sku)! * quantity, 0);
    return Object.assign(new Receipt(), {
      number: String(++count).padStart(6, '0'),
      total: (cents / 100).toFixed(2),
    });
  }

  const rest = xmlRoute(Order, (order, _request, response) => {
    const result = place(order);
    response.statusCode = result instanceof Receipt ? 201 : 409;
    return result;
  });
  const soap = soapHandler(orderService, {
    placeOrder(order) {
      const result = place(order);
      if (result instanceof Receipt) return result;
      throw new SoapFault('Sender', 'There is no such article', { detail: result });
    },
  });
  return express().post('/orders', rest).post('/soap', serve(soap));
}
