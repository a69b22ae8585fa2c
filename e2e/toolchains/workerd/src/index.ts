import { xmlHandler } from 'xmlbind/http';
import { report } from './checks.js';
import { Book } from './model.js';
import { WEB } from './web.js';

const echo = xmlHandler(Book, (book) => book);

export default {
  fetch: async (request: Request) =>
    request.method === 'POST' ? echo(request) : new Response(await report(WEB)),
};
