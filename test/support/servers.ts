import { once } from 'node:events';
import { createServer } from 'node:http';

const servers = [];
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections();
});

/** Starts a server, or a listener's, on loopback. Gives its URL. */
export async function listen(served) {
  const server = typeof served === 'function' ? createServer(served) : served;
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

export async function until(holds) {
  for (let tries = 0; !holds() && tries < 1000; tries++)
    await new Promise((resolve) => setTimeout(resolve, 10));
  expect(holds()).toBe(true);
}
