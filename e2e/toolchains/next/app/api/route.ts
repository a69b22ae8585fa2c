import { xmlHandler } from 'xmlbind/http';
import { report } from '../../src/checks.js';
import { Book } from '../../src/model.js';
import { WEB } from '../../src/web.js';

export const GET = async () => new Response(await report(WEB));
export const POST = xmlHandler(Book, (book) => book);
