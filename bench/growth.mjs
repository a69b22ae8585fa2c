// The times of the growth check, which itself asserts none.
import { runMatrix } from '../growth/matrix.mjs';
import { fixed, table } from './report.mjs';

/** Below this, a ratio says more about the compiler and the collector than about the work. */
const NOTICEABLE_MS = 100;

/** Prints, for each dimension of a document, the slowest API and the one whose time grows most. */
export async function growth() {
  const runs = await runMatrix({ sizes: [100, 1000], processes: 1 });
  const dimensions = new Map();
  for (let i = 0; i < runs.length; i += 2) {
    const [small, large] = [runs[i], runs[i + 1]];
    const fault = small.fault ?? large.fault;
    if (fault) throw new Error(`${large.dimension} / ${large.api}: ${fault}`);
    const cases = dimensions.get(large.dimension) ?? [];
    dimensions.set(large.dimension, [...cases, { ...large, ratio: large.ms / small.ms }]);
  }
  const most = (cases, key) => cases.toSorted((a, b) => b[key] - a[key])[0];
  const rows = [...dimensions].map(([dimension, cases]) => {
    const slowest = most(cases, 'ms');
    const steepest = most(
      cases.filter(({ ms }) => ms >= NOTICEABLE_MS),
      'ratio',
    );
    return [
      dimension,
      slowest.api,
      fixed(slowest.ms),
      steepest?.api ?? '',
      steepest ? fixed(steepest.ratio, 1) : '',
    ];
  });
  table(
    'Each dimension through each API, at n and 10 n',
    [
      'dimension',
      'slowest at 10 n',
      'CPU ms',
      `grows most, of those over ${NOTICEABLE_MS} ms`,
      '×',
    ],
    rows,
  );
}
