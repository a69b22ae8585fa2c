import { resolve } from 'node:path';
import { Readable } from 'node:stream';
import express, { type NextFunction, type Request, type Response } from 'express';
import { sendXml, serve, xmlBody, xmlRoute } from 'xmlbind/express';
import { announce, feed, feeds, Order, place, soap } from './orders.js';

const app = express();
app.use(express.json());
app.post('/orders', xmlRoute(Order, place, { status: 201 }));
app.post('/small', xmlBody(Order, { limits: { maxBytes: 40 } }), (request, response) => {
  response.status(201).json(request.body.items);
});
app.post('/json', (request, response) => void response.status(201).json(request.body));
app.get('/feed', (request, response, next) => {
  sendXml(response, feed('failing' in request.query)).catch(next);
});
app.get('/feeds', (_request, response) => void response.json(feeds()));
app.post(
  '/atom',
  xmlRoute(Order, (order, _request, response: Response) => {
    response.type('application/atom+xml');
    return order;
  }),
);
app.post(
  '/stream',
  xmlRoute(Order, (_order, _request, response: Response) => {
    response.type('text/csv');
    return Readable.from(['a,', 'b']);
  }),
);
app.post(
  '/file',
  xmlRoute(Order, (_order, _request, response: Response) =>
    response.sendFile(resolve('tsconfig.json')),
  ),
);
app.get('/one', xmlBody(Order), (_request, response, next) => {
  sendXml(response, Object.assign(new Order(), { id: 7, items: ['é'] })).catch(next);
});
app.all('/soap', serve(soap));
app.use('/api', express.Router().all('/soap', serve(soap)));
const taken = express.Router().use(express.text({ type: '*/*' }));
taken.post('/orders', xmlRoute(Order, place)).post('/soap', serve(soap));
taken.use((error: Error, _request: Request, response: Response, next: NextFunction) =>
  response.headersSent ? next(error) : void response.status(500).send(error.message),
);
app.use('/taken', taken);
app.use((error: Error, _request: Request, response: Response, next: NextFunction) => {
  if (response.headersSent) return next(error);
  response.status(500).json({ message: 'Internal server error' });
});

const server = app.listen(0, '127.0.0.1', () => announce(server));
