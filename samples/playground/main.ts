// Bundles the page and serves it on loopback, under a policy that allows no eval.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

const read = (name: string): Buffer => readFileSync(join(__dirname, name));
const [script] = buildSync({
  entryPoints: [join(__dirname, 'page.ts')],
  bundle: true,
  target: 'es2022',
  // classes.ts needs the library's source, and model.ts must use the same copy of it.
  alias: { xmlbind: join(__dirname, '../../src/index.ts') },
  // The sideEffects list in package.json names built files, and would drop the source's one effect.
  ignoreAnnotations: true,
  define: { MODEL_SOURCE: JSON.stringify(String(read('model.ts'))) },
  write: false,
}).outputFiles;
const files = new Map<string | undefined, [string, Uint8Array]>([
  ['/', ['text/html', read('index.html')]],
  ['/style.css', ['text/css', read('style.css')]],
  ['/page.js', ['text/javascript', script.contents]],
]);

const server = createServer((request, response) => {
  const [type = 'text/plain', content] = files.get(request.url) ?? [];
  const headers = {
    'content-type': `${type}; charset=utf-8`,
    'content-security-policy': "default-src 'self'",
  };
  response
    .writeHead(content ? 200 : request.url === '/favicon.ico' ? 204 : 404, headers)
    .end(content);
});
server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  console.log(`Open http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
