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
app.post('/soap', serve(soap));
app.use((error: Error, _request: Request, response: Response, next: NextFunction) => {
  if (response.headersSent) return next(error);
  response.status(500).json({ message: 'Internal server error' });
});

const server = app.listen(0, '127.0.0.1', () => announce(server));
