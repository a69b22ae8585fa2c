// Runs command lines as a user would type them, with no telemetry and no update checks.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { delimiter } from 'node:path';
import { setTimeout } from 'node:timers/promises';

const QUIET = {
  CI: 'true',
  NO_COLOR: '1',
  DO_NOT_TRACK: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  DENO_NO_UPDATE_CHECK: '1',
  WRANGLER_SEND_METRICS: 'false',
  WRANGLER_SEND_ERROR_REPORTS: 'false',
  WRANGLER_HIDE_BANNER: 'true',
  CLOUDFLARE_CF_FETCH_ENABLED: 'false',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
  // npx is to fail, and not to download, if a command is not installed.
  npm_config_yes: 'false',
};

/** Only a command that hangs takes this long. */
const PATIENCE_MS = 600_000;

const running = new Set();
// Each command has a process group of its own, which an interrupt of the tests does not reach.
process.on('exit', () => running.forEach((stop) => stop()));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

function start(line, { cwd, path = [], env }) {
  // `npm run` puts this repository's tools on the path, and describes it in variables.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_TEST_CONTEXT)/.test(name),
  );
  const outside = process.env.PATH.split(delimiter).filter((each) => !/\.bin$/.test(each));
  const PATH = [...path, ...outside].join(delimiter);
  const child = spawn(line, {
    cwd,
    env: { ...Object.fromEntries(inherited), ...QUIET, ...env, PATH },
    shell: true,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const job = { stdout: '', stderr: '', closed: once(child, 'close') };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (job[name] += text));
  job.stop = () => running.delete(job.stop) && process.kill(-child.pid, 'SIGKILL');
  job.failure = (what, options) =>
    new Error(`"${line}" ${what}:\n${job.stdout}${job.stderr}`, options);
  running.add(job.stop);
  child.once('close', () => running.delete(job.stop));
  return job;
}

/** Runs a command to its end, and gives what it printed. */
export async function run(line, options) {
  const job = start(line, options);
  AbortSignal.timeout(PATIENCE_MS).addEventListener('abort', job.stop);
  const [status, signal] = await job.closed;
  if (status !== 0) throw job.failure(`ended with ${status ?? signal}`);
  return job;
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Runs a server until `use` is done with it. It is ready when it prints its address on loopback. */
export async function serving(line, options, use) {
  const job = start(line, options);
  try {
    for (let waited = 0; running.has(job.stop) && waited < PATIENCE_MS; waited += 50) {
      const [url] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(job.stdout) ?? [];
      if (url) return await use(url);
      await setTimeout(50);
    }
    throw new Error('It printed no address');
  } catch (error) {
    throw job.failure('did not serve as it should, and printed', { cause: error });
  } finally {
    job.stop();
    await job.closed;
  }
}
