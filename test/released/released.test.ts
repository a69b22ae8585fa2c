import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { generateClasses } from 'xmlbind/schema';
import { ROOT, typeCheck } from '../support/compile';
import { folderWith } from '../support/files';
import { importGenerated } from '../support/xsd';
import { exportedNames } from './names';
import { GENERATED, PINNED, pinnedFiles, pinnedText } from './pinned';

const DIALECTS = Object.entries({
  standard: {},
  experimental: { experimentalDecorators: true, emitDecoratorMetadata: true },
});
const STRICTEST = { noImplicitOverride: true, noUnusedLocals: true, verbatimModuleSyntax: true };
const RESULTS = JSON.parse(pinnedText('results.json'));

const program = pinnedFiles('program');
const released = pinnedFiles(...Object.keys(GENERATED));
const regenerated = new Map();

beforeAll(async () => {
  for (const [folder, schema] of Object.entries(GENERATED)) {
    for (const [name, text] of await generateClasses(join(PINNED, schema))) {
      regenerated.set(`${folder}/${name}`, text);
    }
  }
});

const sha256 = (text) => createHash('sha256').update(text).digest('hex');
const resultOf = async (step) => JSON.parse(JSON.stringify(await step(PINNED)));

test('the pinned files are as the release left them', () => {
  const files = pinnedFiles();
  const sums = files.get('SHA256SUMS');
  files.delete('SHA256SUMS');
  expect([...files].map(([name, text]) => `${sha256(text)}  ${name}\n`).join('')).toBe(sums);
  expect(sha256(sums)).toBe('f002e1d42b760fd7164f813acb1c6e0fa87b66ee9a8ce81e7fb35779a0de19b8');
});

test('generating again gives the same names of files, classes and fields', () => {
  const names = exportedNames(released);
  expect(names['order/order.ts']).toContain('Parcel.weightKg');
  expect(exportedNames(regenerated)).toEqual(names);
});

describe.each(DIALECTS)('with %s decorators', (_, dialect) => {
  const load = (classes) =>
    importGenerated(new Map([...classes, ...program]), 'program/index', dialect);

  test('the program compiles, with the released classes and with new ones', () => {
    const paths = Object.entries({ released, regenerated }).flatMap(([title, classes]) => {
      const files = [...classes, ...program].map(([name, text]) => [`${title}/${name}`, text]);
      const at = folderWith(Object.fromEntries(files), join(ROOT, 'out'));
      return files.map(([name]) => at(name));
    });
    expect(typeCheck(paths, { ...STRICTEST, ...dialect })).toEqual([]);
  });

  describe('on the released classes, the program', () => {
    let steps;
    beforeAll(() => void ({ steps } = load(released)));
    // A warning that the release did not give would fill the logs of a program that is right.
    beforeEach(() => void jest.spyOn(console, 'warn'));
    afterEach(() => jest.restoreAllMocks());

    test.each(Object.keys(RESULTS))('%s', async (name) => {
      expect(await resultOf(steps[name])).toEqual(RESULTS[name]);
      expect(console.warn).not.toHaveBeenCalled();
    });
  });

  test('on new classes it does the same, but for the defaults that it writes', async () => {
    const { steps, withDefaults } = load(regenerated);
    for (const [name, expected] of Object.entries(RESULTS)) {
      const result = await resultOf(steps[name]);
      if (!(name in withDefaults)) expect({ [name]: result }).toEqual({ [name]: expected });
    }
  });
});
