import { quote } from '../../xml/errors.js';
import { isNCName } from '../../xml/names.js';
import type { NameTest } from '../../xml/path.js';
import type { Lexical } from '../load/syntax.js';

/** One branch of a selector or a field. */
export interface XPathBranch {
  /** Whether it starts with `.//`. */
  readonly deep: boolean;
  readonly steps: readonly NameTest[];
  readonly attribute: NameTest | undefined;
}

/** The small part of XPath that identity constraints may use. */
export interface XPath {
  readonly text: string;
  readonly branches: readonly XPathBranch[];
}

/** `unprefixed` is the namespace of an element whose name has no prefix. */
export function parseXPath(
  { text, namespaces }: Lexical,
  unprefixed: string,
  fail: (reason: string) => never,
): XPath {
  const testOf = (step: string, usual: string): NameTest => {
    const [, prefix, local = ''] = /^(?:([^:]+):)?(.*)$/.exec(step) ?? [];
    const namespace =
      prefix === undefined ? (local === '*' ? undefined : usual) : namespaces.get(prefix);
    if (prefix !== undefined && namespace === undefined)
      fail(`The prefix ${prefix} in ${quote(text)} is not declared`);
    if (local !== '*' && !isNCName(local))
      fail(`${quote(text)} is not a path that XML Schema 1.0 allows`);
    return { namespace, local: local === '*' ? undefined : local };
  };
  const branches = text.split('|').map((written) => {
    const branch = written
      .replace(/\s+/g, '')
      .replaceAll('child::', '')
      .replaceAll('attribute::', '@');
    const deep = branch.startsWith('.//');
    const steps = (deep ? branch.slice(3) : branch).split('/').filter((step) => step !== '.');
    const attribute = steps.at(-1)?.startsWith('@') ? testOf(steps.pop()!.slice(1), '') : undefined;
    return { deep, steps: steps.map((step) => testOf(step, unprefixed)), attribute };
  });
  return { text, branches };
}
