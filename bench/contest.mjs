// Runs contenders in processes of their own, in turns, on the same bytes.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';

const WARM_UP = 3;
export const ROUNDS = Number(process.env.ROUNDS ?? 7);
const JARS = [
  'jaxb-api',
  'jaxb-runtime',
  'jaxb-core',
  'txw2',
  'istack-commons-runtime',
  'javax.activation',
  'woodstox-core',
  'stax2-api',
];

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The command that starts JAXB, or `undefined` without Java and Debian's libjaxb-java and libwoodstox-java. */
export function jaxbCommand(folder) {
  const classPath = [
    folder,
    ...JARS.map((jar) => `/usr/share/java/${jar}.jar`).filter(existsSync),
  ].join(delimiter);
  try {
    execFileSync(
      'javac',
      ['-cp', classPath, '-d', folder, join(import.meta.dirname, 'jaxb/Bench.java')],
      { stdio: 'ignore' },
    );
    return ['java', '-cp', classPath, 'Bench'];
  } catch {
    return undefined;
  }
}

/** Gives each contender's median time and peak memory. `commands` has each one's name and the command that starts it. */
export async function contest(commands, args, expectedSum) {
  const contenders = commands.map(([name, [command, ...first]]) => {
    const child = spawn(command, [...first, args.scenario, name, args.file, String(args.repeats)], {
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    const ask = async (line) => {
      child.stdin.write(`${line}\n`);
      const { value } = await answers.next();
      assert.ok(value, `${name} has died`);
      return value.split(' ').map(Number);
    };
    return { name, child, ask, times: [] };
  });
  // A round of small messages is over so soon that one slow spell could take most of seven.
  const rounds = args.repeats > 1 ? ROUNDS * 5 : ROUNDS;
  for (let round = -WARM_UP; round < rounds; round++) {
    for (const contender of contenders) {
      const last = round === rounds - 1;
      const [ms, peak, sum] = await contender.ask(last ? 'check' : 'run');
      if (round >= 0) contender.times.push(ms);
      if (last) assert.equal(sum, expectedSum, `${contender.name} gave a wrong result`);
      contender.peak = peak;
    }
  }
  for (const { child } of contenders) child.stdin.end();
  return contenders.map(({ name, times, peak }) => ({ name, ms: median(times), peak }));
}
