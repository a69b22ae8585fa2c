import type { Class } from '../../model/types.js';
import { argumentError, describe, type XmlPosition } from '../../xml/errors.js';
import { attributeKey, parseName, type QName } from '../../xml/names.js';
import { parseNameTest, passes } from '../../xml/path.js';

/** Which elements a node takes: `name` in any namespace, `{uri}name`, `{uri}*`, `*`, a pattern for the local name, or a test. */
export type NameMatcher = string | RegExp | ((name: QName) => boolean);

/** One element while it is handled. `E` is the type of the values that the machine emits. */
export interface HandlerNode<E = unknown> extends Readonly<QName> {
  /** The node that this one was declared on. */
  readonly parent: HandlerNode<E> | undefined;
  /** Its own text, if `text()` asked for it. It is complete when the element closes. */
  readonly text: string;
  readonly position: XmlPosition;
  /** The `userContext` option of this run. */
  readonly userContext: unknown;
  /** The first value at a path: `@language`, `author`, `book/author` or `book/@language`. */
  get(path: string): string | undefined;
  /** All the values at a path, in document order. */
  getAll(path: string): string[];
  /** Hands a value to whoever runs the machine. */
  emit(value: E): void;
  /** Ends the run now, with no error, and releases the source. */
  stop(): void;
}

/** Declares what happens at the elements that one node matches. */
export interface HandlerBuilder<E = unknown> {
  /** Declares a node for children, and gives its builder. */
  child(name: NameMatcher, build?: (node: HandlerBuilder<E>) => unknown): HandlerBuilder<E>;
  /** Declares a node for elements at any depth below, and gives its builder. */
  descendant(name: NameMatcher, build?: (node: HandlerBuilder<E>) => unknown): HandlerBuilder<E>;
  /** Takes the element's own text. The callback gets it whole, when the element closes. */
  text(take?: (text: string, node: HandlerNode<E>) => void): this;
  /** Takes these attributes, or all if none is named. Others are skipped. */
  attributes(...names: string[]): this;
  /** Publishes this node's text, attributes and all it was given to its parent, under its local name. */
  propagate(): this;
  /** Skips the whole element unless this holds when it opens. */
  assume(holds: (node: HandlerNode<E>) => boolean): this;
  /** Runs when the element opens. */
  onOpen(run: (node: HandlerNode<E>) => void): this;
  /** Runs when the element closes. */
  onClose(run: (node: HandlerNode<E>) => void): this;
  /** Reads the element as an instance of an annotated class. */
  bind<T extends object>(type: Class<T>, take: (instance: T, node: HandlerNode<E>) => void): this;
}

type Callback = (node: HandlerNode) => unknown;

function testOf(matcher: NameMatcher): (name: QName) => boolean {
  if (typeof matcher === 'function') return matcher;
  if (typeof matcher === 'string') {
    const test = parseNameTest(matcher);
    return (name) => passes(test, name);
  }
  if (typeof (matcher as Partial<RegExp> | undefined)?.source !== 'string') {
    throw argumentError(`Expected a name, a RegExp or a function, not ${describe(matcher)}`);
  }
  // `search` does not move `lastIndex`, as `test` would with the g flag.
  return (name) => name.local.search(matcher) >= 0;
}

/** What was declared for one node. */
export class Rule {
  readonly matches: (name: QName) => boolean;
  readonly children: Rule[] = [];
  readonly descendants: Rule[] = [];
  readonly assumptions: Callback[] = [];
  readonly opening: Callback[] = [];
  readonly closing: Callback[] = [];
  readonly bindings: { type: Class; take: (instance: never, node: HandlerNode) => void }[] = [];
  attributes: Set<string> | 'all' | undefined;
  takesText = false;
  propagates = false;

  constructor(readonly matcher: NameMatcher) {
    this.matches = testOf(matcher);
  }
}

/** A builder that fills a rule, for as long as `isOpen` says that the machine is still being built. */
export function builderOf(rule: Rule, isOpen: () => boolean): HandlerBuilder {
  const change = (apply: () => unknown): HandlerBuilder => {
    if (!isOpen()) throw argumentError('A machine cannot be changed after handlers() has returned');
    apply();
    return builder;
  };
  const declare =
    (into: Rule[]): HandlerBuilder['child'] =>
    (name, build) => {
      const inner = new Rule(name);
      change(() => into.push(inner));
      const made = builderOf(inner, isOpen);
      build?.(made);
      return made;
    };
  const builder: HandlerBuilder = {
    child: declare(rule.children),
    descendant: declare(rule.descendants),
    text: (take) =>
      change(() => {
        rule.takesText = true;
        if (take) rule.closing.unshift((node) => take(node.text, node));
      }),
    attributes: (...names) =>
      change(() => {
        const had = rule.attributes ?? [];
        const keys = names.map((name) => attributeKey({ namespace: '', ...parseName(name) }));
        rule.attributes = had === 'all' || names.length === 0 ? 'all' : new Set([...had, ...keys]);
      }),
    propagate: () => change(() => (rule.propagates = true)),
    assume: (holds) => change(() => rule.assumptions.push(holds)),
    onOpen: (run) => change(() => rule.opening.push(run)),
    onClose: (run) => change(() => rule.closing.push(run)),
    bind: (type, take) => change(() => rule.bindings.push({ type, take })),
  };
  return builder;
}
