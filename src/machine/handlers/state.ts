import { XmlBindingError } from '../../xml/errors.js';
import { showName } from '../../xml/names.js';
import type { Name } from '../../xml/scope.js';
import { tee, type Attributes, type Sink } from '../../xml/sink.js';
import { detach, TextBuffer } from '../../xml/strings.js';
import { Runner } from '../runner.js';
import type { Frame, State } from '../state.js';
import type { Rule } from './builder.js';
import { ActiveNode, type Run } from './node.js';

/** The nodes at one element. Several can match it, as `*` and a name both do. */
class Level {
  readonly text: TextBuffer | undefined;
  /** The nodes above, and here, that look for descendants. */
  readonly watching: readonly ActiveNode[];
  /** The sinks that read this element as classes. */
  readonly bound: Sink[] = [];

  constructor(
    readonly run: Run,
    readonly nodes: readonly ActiveNode[],
    above: readonly ActiveNode[],
  ) {
    const added = nodes.filter(({ rule }) => rule.descendants.length > 0);
    this.watching = added.length === 0 ? above : [...above, ...added];
    this.text = nodes.some(({ rule }) => rule.takesText) ? new TextBuffer() : undefined;
  }
}

/** Enters an element with the nodes that matched it, unless each of them assumes something false. */
function enter(
  next: Frame,
  run: Run,
  matched: ActiveNode[],
  watching: readonly ActiveNode[],
): State | undefined {
  const nodes = matched.filter((node) => node.rule.assumptions.every((holds) => node.call(holds)));
  if (nodes.length === 0 && (matched.length > 0 || watching.length === 0)) return undefined;
  next.data = new Level(run, nodes, watching);
  return HANDLED;
}

/** The state of every element that handlers are at or are looking into. */
const HANDLED: State = {
  open(frame, attributes) {
    const level = frame.data as Level;
    const { run, bound } = level;
    for (const node of level.nodes) {
      for (const callback of node.rule.opening) node.call(callback);
      for (const { type, take } of node.rule.bindings) {
        const sink = run.bind(type, (instance) => node.call(() => take(instance as never, node)));
        sink.startElement(run.cursor.element!.name, attributes);
        bound.push(sink);
      }
    }
    // The handlers below go on beside the classes, in a runner of their own.
    return bound.length === 0 ? undefined : bound.reduce(tee, new Runner(HANDLED, level));
  },

  child(frame, next, name, attributes) {
    const { run, nodes, watching } = frame.data as Level;
    const matched: ActiveNode[] = [];
    const offer = (parent: ActiveNode, rules: readonly Rule[]): void => {
      for (const rule of rules)
        if (rule.matches(name)) matched.push(new ActiveNode(rule, parent, run, attributes));
    };
    for (const node of nodes) offer(node, node.rule.children);
    for (const node of watching) offer(node, node.rule.descendants);
    return enter(next, run, matched, watching);
  },

  text(frame, text) {
    (frame.data as Level).text?.append(text);
  },

  close(frame) {
    const { run, nodes, bound, text } = frame.data as Level;
    for (const sink of bound) sink.endElement(run.cursor.element!.name);
    const whole = text ? detach(text.take()) : '';
    for (const node of nodes) node.close(whole);
  },
};

/** The sink that runs a machine whose root is this rule. */
export function handlerSink(root: Rule, run: Run): Sink {
  const child = (
    _frame: Frame,
    next: Frame,
    name: Name,
    attributes: Attributes,
  ): State | undefined => {
    if (root.matches(name))
      return enter(next, run, [new ActiveNode(root, undefined, run, attributes)], []);
    const expected =
      typeof root.matcher === 'function' ? 'that their test takes' : String(root.matcher);
    const reason = `The handlers expect the root element ${expected}, but the document has ${showName(name)}`;
    throw new XmlBindingError('WRONG_ROOT', reason, run.cursor.position());
  };
  const nothing = (): undefined => undefined;
  return new Runner({ child, open: nothing, text: nothing, close: nothing });
}
