// Where the time of one contender goes on the orders document, by the source file that each sample is in.
import { readFileSync } from 'node:fs';
import type { Runtime } from 'node:inspector';
import { Session } from 'node:inspector/promises';
import { SourceMap, type SourceMapping } from 'node:module';
import { fileURLToPath } from 'node:url';
import { ordersXml } from '../orders.mjs';
import * as scenarios from './orders.js';

/** The first that matches a place names its stage. */
const STAGES: [string, RegExp][] = [
  ['garbage collection', /garbage collector/],
  ['decoding the bytes', /node:internal\/encoding|^(decode|encodeInto)|xml\/(ascii|input\/code)/],
  ['finding tokens', /xml\/input\/(tokenizer|runs|recent-names|saxes)|node_modules\/saxes/],
  ['nesting, namespaces and limits', /src\/xml\/(input|cursor|scope|sink)/],
  ['values to and from text', /src\/values\//],
  ['copying and joining strings', /xml\/strings|node:buffer|^$|^byteLength/],
  ['escaping and markup', /xml\/output\/|^RegExp/],
  ['recording the source', /src\/(preserve\/|model\/facts)/],
  ['fields and instances', /src\/|scenarios-profile/],
  ['other', /^/],
];

const maps = new Map<string, SourceMap>();

function placeOf({ url, functionName, lineNumber, columnNumber }: Runtime.CallFrame): string {
  if (!url.includes('/dist/')) return url || functionName;
  if (!maps.has(url))
    maps.set(url, new SourceMap(JSON.parse(readFileSync(`${fileURLToPath(url)}.map`, 'utf8'))));
  const entry = maps.get(url)!.findEntry(lineNumber, columnNumber) as Partial<SourceMapping>;
  return entry.originalSource ?? url;
}

const [direction, name] = process.argv.slice(2) as ['read' | 'write', string];
const { run } = scenarios[direction][name](Buffer.from(ordersXml(40_000)));
const session = new Session();
session.connect();
await session.post('Profiler.enable');

const samples = Object.fromEntries(STAGES.map(([stage]) => [stage, 0]));
for (let round = -3; round < 7; round++) {
  globalThis.gc!();
  await session.post('Profiler.start');
  const result = run();
  if (typeof result === 'string') Buffer.byteLength(result);
  const { profile } = await session.post('Profiler.stop');
  for (const { callFrame, hitCount = 0 } of round < 0 ? [] : profile.nodes) {
    const place = placeOf(callFrame);
    if (place === '(program)' || place.startsWith('node:inspector')) continue;
    samples[STAGES.find(([, pattern]) => pattern.test(place))![0]] += hitCount;
  }
}
console.log(JSON.stringify(samples));
