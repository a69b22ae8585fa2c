// What a grammar asks of XPath 2.0. The folder `xpath` has the rest, which only some schemas load.
import type { Lexical } from '../load/syntax.js';
import type { Test } from './components.js';

/** What the names in an expression mean. */
export interface StaticContext {
  readonly namespaces: Lexical['namespaces'];
  /** That of elements and types whose names have no prefix. */
  readonly defaultNamespace: string;
  /** Whether there is a `$value`. */
  readonly hasValue: boolean;
  readonly fail: (reason: string) => never;
}

export interface Compiler {
  compile(text: string, context: StaticContext): Test;
}
