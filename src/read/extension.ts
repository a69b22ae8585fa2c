import type { Binding, ClassPlan, Destination, NodePlan } from '../plan/plan.js';
import type { SimpleType } from '../values/simple-type.js';
import type { Input } from '../xml/input/input.js';
import type { QName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import type { Attributes, Sink } from '../xml/sink.js';

/** An instance whose element is still open. */
export interface OpenInstance {
  readonly classPlan: ClassPlan;
  /** How its element is read. An item of a group has no element. */
  readonly node: NodePlan | undefined;
  /** By the index of each binding. A symbol stands for an element that gave no value. */
  readonly values: readonly unknown[];
}

/**
 * The seam on which the optional features of reading sit. One is made for each session. Every member
 * may be left out, and during each call the session's cursor is on the element concerned.
 */
export interface ReadExtension {
  /** Whether the cursor should have each token as it was written. */
  readonly needsSource?: boolean;
  /** Puts a sink in front of the states. */
  before?(states: Sink): Sink;
  /** Whether a wildcard takes this element though a field has its name, and whether as a tree. */
  wildcard?(): 'instance' | 'tree' | undefined;
  /** The type name of this element's class, if something other than `xsi:type` has chosen it. */
  chosenType?(): QName | undefined;
  /** A child goes to a field or a wrapper: this element, or else a text of mixed content. */
  child?(
    owner: OpenInstance,
    destination: Destination,
    node: NodePlan | undefined,
    text?: string,
  ): void;
  /** The value that a type gives a text, if that is known already. `index` is that of an attribute, or -1. */
  parsed?(type: SimpleType, text: string, index: number): unknown;
  /** The attribute at an index of the start tag has given a field a value. */
  attribute?(
    owner: OpenInstance,
    binding: Binding,
    value: unknown,
    attributes: Attributes,
    index: number,
  ): void;
  /** This element, or its text, has given a field a value. It is a symbol if the field took none. */
  value?(owner: OpenInstance, binding: Binding, value: unknown, key: string | undefined): void;
  /** The value that this element stands for inside a simple value, if it does. */
  embedded?(node: NodePlan, name: Name, attributes: Attributes): unknown;
  /** An instance has been made and filled. */
  instance?(owner: OpenInstance, instance: object): void;
  /** References have been resolved, and no `afterUnmarshal` has run yet. */
  resolved?(): void;
  /** The input has ended well. */
  finish?(input: Input): void;
}

type Hook = (...args: unknown[]) => unknown;

/** Several extensions as one. They are called in turn, and the first answer counts. */
export function combine(extensions: readonly ReadExtension[]): ReadExtension | undefined {
  if (extensions.length < 2) return extensions[0];
  const all: Record<string, unknown> = {
    needsSource: extensions.some(({ needsSource }) => needsSource),
    before: (states: Sink) =>
      extensions.reduce((next, each) => each.before?.(next) ?? next, states),
  };
  for (const name of [
    'wildcard',
    'chosenType',
    'child',
    'parsed',
    'attribute',
    'value',
    'embedded',
    'instance',
    'resolved',
    'finish',
  ] as const) {
    const hooks = extensions.flatMap((each) => (each[name] as Hook | undefined)?.bind(each) ?? []);
    if (hooks.length === 0) continue;
    all[name] = hooks.reduce((first, second) => (...args) => {
      const answer = first(...args);
      const other = second(...args);
      return answer ?? other;
    });
  }
  return all;
}
