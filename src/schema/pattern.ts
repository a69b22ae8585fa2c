import type { Pattern } from '../values/facet-types.js';
import { detach } from '../xml/strings.js';
import { Matcher } from './patterns/matcher.js';
import { parsePattern } from './patterns/parse.js';
import { withRuns } from './patterns/runs.js';

/** Schemas repeat a few short patterns in many types, which can then share their tables. */
const shared = new Map<string, Pattern['test']>();
const MAX_SHARED = 128;
const MAX_SHARED_LENGTH = 1000;

/**
 * A pattern in XML Schema's syntax, for the `pattern` facet of `xs.restrict`. It takes time linear
 * in the text, as a `RegExp` may not.
 */
export function xsdPattern(source: string): Pattern {
  if (source.length > MAX_SHARED_LENGTH) return { source, test: testOf(source) };
  let test = shared.get(source);
  if (!test) {
    // The source may be a slice of a schema, which must not be kept alive.
    const own = detach(source);
    test = testOf(own);
    if (shared.size >= MAX_SHARED) shared.clear();
    shared.set(own, test);
  }
  return { source, test };
}

function testOf(source: string): Pattern['test'] {
  const expression = parsePattern(source);
  let test: Pattern['test'] | undefined;
  const prepare = (): Pattern['test'] => {
    const matcher = new Matcher(expression);
    return withRuns(expression, (text) => matcher.test(text));
  };
  return (text) => (test ??= prepare())(text);
}
