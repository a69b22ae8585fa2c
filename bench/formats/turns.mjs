// Times contenders that take turns in one process, so that a slow spell falls on all of them.
import { median, ROUNDS } from '../contest.mjs';

const ROUND_MS = 100;
const WARM_UP_ROUNDS = 10;

/** Repeats a pass until the round's time is up, and gives the ms of one pass. */
function round(pass) {
  let passes = 0;
  let elapsed = 0;
  const start = performance.now();
  while (elapsed < ROUND_MS) {
    pass();
    passes++;
    elapsed = performance.now() - start;
  }
  return elapsed / passes;
}

/** Gives the median ms of each contender's pass, by name. */
export function takeTurns(passes) {
  const contenders = Object.entries(passes).map(([name, pass]) => ({ name, pass, times: [] }));
  for (let turn = -WARM_UP_ROUNDS; turn < ROUNDS; turn++) {
    for (const { pass, times } of contenders) {
      // So that no contender pays for the garbage of the one before.
      globalThis.gc({ type: 'minor' });
      const ms = round(pass);
      if (turn >= 0) times.push(ms);
    }
  }
  return Object.fromEntries(contenders.map(({ name, times }) => [name, median(times)]));
}
