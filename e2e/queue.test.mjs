// The BullMQ sample, with a real Redis and real worker processes. It needs redis-server.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';

const MAIN = join(import.meta.dirname, '../samples/queue/main.ts');
const PATIENCE = { timeout: 300_000 };

function sample(t, files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'xmlbind-queue-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const args = ['--import', import.meta.resolve('tsx'), MAIN, ...Object.keys(files)];
  const child = spawn(process.execPath, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const run = { out: join(cwd, 'out'), lines: createInterface(child.stdout), stderr: '' };
  child.stderr.on('data', (text) => (run.stderr += text));
  // The workers and Redis share its pipes, so these close only when all of them have ended.
  run.closed = once(child, 'close');
  t.after(async () => {
    child.kill();
    await run.closed;
    rmSync(cwd, { recursive: true });
  });
  return run;
}

test('each record comes once, though a worker is killed midway', PATIENCE, async (t) => {
  const run = sample(t);
  let killed;
  let printed = '';
  for await (const line of run.lines) {
    printed += `${line}\n`;
    const [, pid] = /records so far, in process (\d+)/.exec(line) ?? [];
    if (pid && !killed) killed = process.kill(Number(pid), 'SIGKILL');
  }
  assert.deepEqual(await run.closed, [0, null], run.stderr);
  assert.match(printed, /partition-\d: its worker is gone/);
  assert.match(printed, /Wrote 160000 records from 8 partitions/);
  const lines = readFileSync(join(run.out, 'orders.ndjson'), 'utf8').trimEnd().split('\n');
  assert.equal(lines.length, 160_000);
  assert.equal(
    lines.findIndex((line, i) => JSON.parse(line).id !== i + 1),
    -1,
  );
  assert.deepEqual(readdirSync(run.out).sort(), ['orders.ndjson', 'orders.xml']);
});

test('a fault in one partition fails the job, and nothing is written', PATIENCE, async (t) => {
  const orders = Array.from({ length: 40 }, (_, i) => `<order id="${i === 30 ? 'x' : i}"/>\n`);
  const run = sample(t, { 'bad.xml': `<orders>\n${orders.join('')}</orders>` });
  assert.deepEqual(await run.closed, [1, null]);
  assert.match(run.stderr, /line 32, column 1, at \/orders\/order\[31\]/);
  assert.deepEqual(readdirSync(run.out), []);
});
