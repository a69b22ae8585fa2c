import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';

export interface Connection {
  host: string;
  port: number;
  password: string;
}

const host = '127.0.0.1';

async function freePort(): Promise<number> {
  const server = createServer().listen(0, host);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Starts a Redis of our own, on loopback and with nothing on disk. It ends with this process. */
export async function startRedis(): Promise<Connection> {
  const connection = { host, port: await freePort(), password: randomUUID() };
  // The settings go through standard input, as other users can see the arguments of a process.
  const redis = spawn('redis-server', ['-'], { stdio: ['pipe', 'pipe', 'inherit'] });
  process.on('exit', () => redis.kill());
  await new Promise<void>((resolve, reject) => {
    let log = '';
    redis.on('error', () => reject(new Error('This sample needs redis-server on the PATH')));
    redis.on('close', () => reject(new Error(`Redis did not start:\n${log}`)));
    redis.stdout.on('data', (text) => /Ready to accept/.test((log += text)) && resolve());
    redis.stdin.on('error', () => undefined);
    redis.stdin.end(
      `bind ${host}\nport ${connection.port}\nrequirepass ${connection.password}\nsave ""\n`,
    );
  });
  return connection;
}
