// FUZZ_RUNS and FUZZ_SEED make it longer or different.
import { join } from 'node:path';
import fc from 'fast-check';
import { XmlContext } from 'xmlbind';
import { inferClasses } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../support/compile';
import { contentOf, sampleSets } from '../support/documents';
import { folderWith } from '../support/files';
import { importGenerated } from '../support/xsd';

const runs = {
  seed: Number(process.env.FUZZ_SEED ?? 20_250_412),
  numRuns: Number(process.env.FUZZ_RUNS ?? 80),
};

test('inferred classes compile, read every sample, and write it back with the same content', async () => {
  const modules: string[] = [];
  await fc.assert(
    fc.asyncProperty(sampleSets, fc.boolean(), async (samples, decorators) => {
      const code = await inferClasses(samples, { decorators });
      modules.push(code);
      const context = new XmlContext(Object.values(importGenerated([['index.ts', code]])));
      for (const xml of samples) {
        const written = context.marshal(context.unmarshal(xml, { unknown: 'error' }));
        expect(contentOf(written)).toEqual(contentOf(xml));
      }
    }),
    runs,
  );
  const files = Object.fromEntries(modules.map((code, i) => [`${i}.ts`, code]));
  const paths = Object.keys(files).map(folderWith(files, join(ROOT, 'out')));
  expect(typeCheck(paths, { noUnusedLocals: true })).toEqual([]);
});

const orders = (names: string[]): string[][] =>
  names.length === 0
    ? [[]]
    : names.flatMap((name) =>
        orders(names.filter((other) => other !== name)).map((rest) => [name, ...rest]),
      );

test('there is a choice just where no one order fits all samples', async () => {
  const names = [...'abcd'];
  const rows = fc.array(fc.array(fc.constantFrom(...names), { maxLength: 3 }), {
    minLength: 1,
    maxLength: 4,
  });
  await fc.assert(
    fc.asyncProperty(rows, async (samples) => {
      const fits = orders(names).some((order) =>
        samples.every((row) =>
          row.every((name, i) => i === 0 || order.indexOf(row[i - 1]) <= order.indexOf(name)),
        ),
      );
      const code = await inferClasses(
        samples.map((row) => `<r>${row.map((name) => `<${name}/>`).join('')}</r>`),
      );
      expect(code.includes('XmlChoice')).toBe(!fits);
    }),
    runs,
  );
});
