// One contender. For each line on its input it runs once, and prints the time, the result's sum and its peak memory.
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import * as scenarios from './scenarios/orders.js';

const [scenario, name, file, repeats] = process.argv.slice(2);
const { run, sum } = scenarios[scenario as 'read' | 'write'][name](readFileSync(file));

async function once(check: boolean): Promise<string> {
  let result: unknown;
  const start = performance.now();
  for (let i = 0; i < Number(repeats); i++) {
    result = run();
    if (result instanceof Promise) result = await result;
    // A string may still be a tree of pieces, and nothing can be sent until it is flat.
    if (typeof result === 'string') Buffer.byteLength(result);
  }
  const ms = performance.now() - start;
  const peak = process.resourceUsage().maxRSS / 1024;
  return `${ms} ${peak} ${check ? sum(result as never) : 0}`;
}

for await (const line of createInterface({ input: process.stdin })) {
  const answer = await once(line === 'check');
  // So that no contender collects its garbage during another's turn.
  globalThis.gc!();
  console.log(answer);
}
