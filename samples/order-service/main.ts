// Starts the service on loopback and runs a client against it. With PORT set, it goes on serving.
import type { AddressInfo } from 'node:net';
import { runClient } from './client.js';
import { createApp } from './server.js';

const { PORT } = process.env;
const server = createApp().listen(Number(PORT ?? 0), '127.0.0.1', async (error) => {
  if (error) throw error;
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  await runClient(url);
  if (PORT) console.log(`Serving ${url}/orders and ${url}/soap`);
  else server.close();
});
