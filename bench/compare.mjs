// The benchmark's own jobs, with the first release and with today's version in turns.
// JOBS=write,shapes picks some groups, and PASSES says how many processes each job gets.
import { copyFileSync, existsSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { contest, median } from './contest.mjs';
import { kilobyteXml, ordersXml, quantityOf } from './orders.mjs';
import { generatedClasses, node } from './processes.mjs';
import { builtRelease, projectWith, RELEASE } from './release.mjs';
import { fixed, table } from './report.mjs';

const PASSES = Number(process.env.PASSES ?? 5);
const READERS = ['', ', unmarshalEach', ', preserve', ', parseTree'];
const WRITERS = ['', ', marshalStream to bytes', ', preserved and unchanged'];

/** Each group gives one pass: for each version, the figures by their names. Less is better in all. */
function groupsOf(versions, out, compile, ublSchema) {
  const copies = (entry) => {
    const built = compile(entry);
    return versions.map(({ project }) => {
      const file = join(project, basename(built));
      copyFileSync(built, file);
      return file;
    });
  };
  const orders = (title, scenario, xml, repeats, suffixes) => async () => {
    const file = join(out, 'orders.xml');
    const text = xml();
    const sum = quantityOf(text);
    writeFileSync(file, text);
    const workers = copies('worker');
    const figures = versions.map(() => ({}));
    for (const suffix of suffixes) {
      const commands = workers.map((worker) => [
        `xmlbind${suffix}`,
        [process.execPath, '--expose-gc', worker],
      ]);
      const results = await contest(commands, { scenario, file, repeats }, sum);
      for (const [i, { ms, peak }] of results.entries())
        Object.assign(figures[i], {
          [`${title}${suffix}, ms`]: ms,
          [`${title}${suffix}, peak MB`]: peak,
        });
    }
    return figures;
  };
  const scenario =
    (name, flags, figuresOf, argumentsOf = () => []) =>
    () =>
      copies(`scenarios/${name}`).map((file, i) =>
        figuresOf(JSON.parse(node(...flags, file, ...argumentsOf(versions[i])))),
      );
  const ubl = (version) =>
    (version.ubl ??= existsSync(ublSchema)
      ? generatedClasses(join(version.project, 'ubl'), [ublSchema], [], version.cli).index
      : '');
  const large = () => ordersXml(40_000);
  return {
    read: orders('reading orders', 'read', large, 1, READERS),
    write: orders('writing orders', 'write', large, 1, WRITERS),
    'read-messages': orders('reading messages', 'read', kilobyteXml, 10_000, ['']),
    'write-messages': orders('writing messages', 'write', kilobyteXml, 10_000, ['']),
    shapes: scenario(
      'shapes',
      [],
      (rows) =>
        Object.fromEntries(
          rows.flatMap(({ title, times }) =>
            Object.entries(times).map(([name, ms]) => [
              `${title}${name.replace('xmlbind', '')}, ms`,
              ms,
            ]),
          ),
        ),
      (version) => [ubl(version), '--alone'],
    ),
    scaling: scenario('scaling', ['--max-old-space-size=8192'], (rows) =>
      Object.fromEntries(rows.map(({ name, large }) => [`${name}, ms`, large])),
    ),
    memory: scenario('memory', ['--max-old-space-size=64'], (result) => ({
      'reading 1 GB, ms': result.readSeconds * 1000,
      'writing 1 GB, ms': result.writeSeconds * 1000,
      'streams of 1 GB, peak MB': result.peak,
    })),
    load: scenario('load', [], ({ seconds }) => ({ 'load on Express, ms': seconds * 1000 })),
  };
}

/** `out` is a folder to work in, and `compile` gives the file that runs an entry of the benchmark. */
export async function compare(out, compile, ublSchema) {
  const versions = [builtRelease(), resolve('.')].map((xmlbind, i) =>
    projectWith(xmlbind, join(out, `version-${i}`)),
  );
  const groups = groupsOf(versions, out, compile, ublSchema);
  const rows = [];
  for (const name of process.env.JOBS?.split(',') ?? Object.keys(groups)) {
    if (!Object.hasOwn(groups, name))
      throw new Error(`${name} is not one of ${Object.keys(groups).join(', ')}`);
    const passes = [];
    while (passes.length < PASSES) passes.push(await groups[name]());
    for (const figure of Object.keys(passes[0][0])) {
      const shares = passes.map(([then, today]) => today[figure] / then[figure]);
      rows.push([
        figure,
        ...versions.map((_, i) => fixed(median(passes.map((pass) => pass[i][figure])))),
        fixed(median(shares), 2),
        `${fixed(Math.min(...shares), 2)} to ${fixed(Math.max(...shares), 2)}`,
      ]);
    }
  }
  table(`Beside ${RELEASE}`, ['figure', RELEASE, 'today', 'share', 'shares of the passes'], rows);
}
