// One family of documents. Prints their size, and each contender's speed in MB/s of that size.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { judge } from '../../conformance/judge.mjs';
import { validatorOf, withDocument } from '../../conformance/libxml2.mjs';
import { takeTurns } from './turns.mjs';

const [classes, peers, cases] = process.argv.slice(2);
const { context } = createRequire(import.meta.url)(classes);
const { PEERS, builder } = await import(pathToFileURL(peers));
const parse = PEERS['fast-xml-parser'];

const documents = JSON.parse(cases).map((found) => {
  const bytes = readFileSync(found.document);
  const validator = found.libxml2 === false ? undefined : validatorOf(found);
  return { found, bytes, validator, value: context.unmarshal(bytes), tree: parse(bytes) };
});
const size = documents.reduce((sum, { bytes }) => sum + bytes.length, 0);

/** A string may still be a tree of pieces, and nothing can be sent until it is flat. */
function flat(text) {
  Buffer.byteLength(text);
  return text;
}

const countsOf = (bytes) =>
  withDocument(bytes, (parsed) => ['count(//*)', 'count(//@*)'].map((path) => parsed.eval(path)));

/** fast-xml-parser groups siblings by name and trims text, so it is held only to losing no node. */
function assertWhole(written, { bytes }) {
  assert.deepEqual(countsOf(Buffer.from(written)), countsOf(bytes), 'elements and attributes');
}

const writing = (options) => ({
  run: ({ value }) => flat(context.marshal(value, options)),
  check: (written, { found, value }) => judge(found, value, written),
});

const read = {
  validating: {
    run: ({ bytes }) => context.unmarshal(bytes),
    check: (value, { found }) => judge(found, value, context.marshal(value)),
  },
  peer: {
    run: ({ bytes }) => parse(bytes),
    check: (tree, document) => assertWhole(builder.build(tree), document),
  },
  ...(documents.every(({ validator }) => validator) && {
    // It gives no data, only a verdict, and throws if that is "invalid".
    libxml2: {
      run: ({ bytes, validator }) => withDocument(bytes, (parsed) => validator.validate(parsed)),
    },
  }),
};
const write = {
  ignoring: writing({ validate: 'ignore' }),
  validating: writing(undefined),
  peer: { run: ({ tree }) => flat(builder.build(tree)), check: assertWhole },
};

function speedsOf(contenders) {
  const passes = Object.entries(contenders).map(([name, { run }]) => [
    name,
    () => documents.forEach(run),
  ]);
  const times = Object.entries(takeTurns(Object.fromEntries(passes)));
  return Object.fromEntries(times.map(([name, ms]) => [name, size / 1000 / ms]));
}

const speeds = { read: speedsOf(read), write: speedsOf(write) };

// After the timing, so that the judge's work and memory are no part of it.
for (const [name, { run, check }] of [read, write].flatMap(Object.entries)) {
  for (const document of documents) {
    try {
      check?.(run(document), document);
    } catch (cause) {
      throw new Error(`${name} gave a wrong result for ${document.found.id}`, { cause });
    }
  }
}
console.log(JSON.stringify({ size, ...speeds }));
