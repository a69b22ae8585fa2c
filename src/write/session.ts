import type { Class } from '../model/types.js';
import { checkFixed } from '../plan/checks.js';
import type { Binding, Container, NodePlan } from '../plan/plan.js';
import type { IdContext } from '../plan/reference.js';
import { invalid, type SimpleType } from '../values/simple-type.js';
import { reasonOf, XmlBindingError, XmlError, XmlModelError } from '../xml/errors.js';
import type { Markup, OutName } from '../xml/output/markup.js';
import { shortLived } from '../xml/short-lived.js';
import { emptyText } from './empty.js';
import { idOf, WrittenIds } from './ids.js';

const MOST_NESTED_STEPS = 64;
/** Each reference that waits for its id keeps a path, so that has at most so many steps at either end. */
const AWAITED_STEPS = 64;

/** A level of the writer's stack. It stands in for recursion, so that writing can pause anywhere. */
export interface Task {
  /** Works until it has pushed a task or the buffer is full. It pops itself when it is done. */
  step(): void;
  /** The element that it is inside, for paths. */
  readonly name?: OutName | undefined;
  readonly index?: number;
  readonly container?: Container;
  /** The instance that the element stands for, for finding cycles. */
  readonly instance?: object | undefined;
  /** Lets go of a list that will not be read to its end. */
  cancel?(): unknown;
}

/** The writing of one instance and all that it holds, in steps that can pause for a consumer or a source. */
export class WriteSession implements IdContext {
  readonly stack: Task[] = [];
  /** The list whose next item must be awaited before the session can go on. */
  waiting: { readonly binding: Binding; pull(): Promise<void> } | undefined = undefined;
  /** What the root is to declare if its start tag has to leave before the rest is written. */
  namespaces: Iterable<string> = [];
  /** Goes up wherever the user's code may have changed the data: at a hook, a lazy list or a pause. */
  turn = 0;
  // What is being written, for errors.
  node: NodePlan | undefined = undefined;
  index = 0;
  /** The value that was formatted last: its type, which has checked it, and its text. */
  formattedBy: SimpleType | undefined = undefined;
  formatted = '';
  /** A message format sets this, so that its parts can refer to each other. */
  ids: WrittenIds | undefined = undefined;
  private binding: Binding | undefined = undefined;
  private cycleCheckAt = 32;
  private limit = 0;

  constructor(
    readonly markup: Markup,
    readonly userContext: unknown,
  ) {}

  /** The field that is being written, as `Class.field`. */
  get label(): string {
    return this.binding?.label ?? '';
  }

  get done(): boolean {
    return this.stack.length === 0;
  }

  /** Whether the task on top may step at once, inside the step of the one below. Most never need the loop in `run`. */
  get hasRoom(): boolean {
    return this.stack.length < MOST_NESTED_STEPS && this.markup.length < this.limit;
  }

  /** Writes until the buffer has about `limit` characters, an item must be awaited, or all is done. */
  run(limit: number): void {
    const { stack, markup } = this;
    this.turn++;
    this.limit = limit;
    try {
      while (stack.length > 0 && this.waiting === undefined && markup.length < limit) {
        stack[stack.length - 1]!.step();
      }
    } catch (error) {
      const placed = this.placed(error);
      void this.cancel();
      throw placed;
    }
    // The root's start tag is about to leave, so it must declare all that may yet be needed.
    if (stack.length > 0 && markup.canHoist)
      for (const namespace of this.namespaces) markup.hoist(namespace);
  }

  /** Checks that every reference has its target. A part of a document need not. */
  checkReferences(): void {
    this.ids?.finish();
  }

  /** Closes the lists that are being read. Their own failures must not hide why we stopped. */
  async cancel(): Promise<void> {
    const closing = this.stack
      .splice(0)
      .reverse()
      .map(async (task) => await task.cancel?.());
    await Promise.allSettled(closing);
  }

  push(task: Task): void {
    if (this.stack.push(task) >= this.cycleCheckAt) this.checkCycle();
  }

  at(binding: Binding, index: number): void {
    this.binding = binding;
    this.node = undefined;
    this.index = index;
  }

  /** The text of a simple value. */
  format(node: NodePlan, value: unknown): string {
    const type = node.simple!;
    let text: string;
    try {
      text = type.write(value, this);
    } catch (error) {
      if (!type.definition.foreign || error instanceof XmlError) throw error;
      const { label, path } = this.where();
      throw new XmlBindingError(
        'INVALID_VALUE',
        `${label}: its converter failed: ${reasonOf(error)}`,
        { path },
        error,
      );
    }
    this.formattedBy = type;
    this.formatted = text;
    if (!node.binding.direct) this.account(node, value, text);
    if (text === node.usualText) return node.model.defaultText!;
    return text.length === 0 ? emptyText(node, this.userContext) : text;
  }

  /** The text of the element that is about to be opened. A fault names the text's own field. */
  formatInside(text: NodePlan, value: unknown): string {
    const { binding } = this;
    this.binding = text.binding;
    const formatted = this.format(text, value);
    this.binding = binding;
    return formatted;
  }

  /** Checks a value against `fixed`, and notes it if it is an id. */
  private account(node: NodePlan, value: unknown, text: string): void {
    checkFixed(node, value, text, this.userContext);
    if (node.binding.field.id) (this.ids ??= new WrittenIds()).define(text);
  }

  readonly prefixFor = shortLived((namespace: string): string =>
    this.markup.valuePrefix(namespace),
  );

  idOf(value: unknown, target: Class): string {
    const id = idOf(value, target);
    (this.ids ??= new WrittenIds()).refer(id, () => this.where(this.stack, AWAITED_STEPS));
    return id;
  }

  /** Refuses to go on where nothing can be awaited. */
  refuseToWait(): void {
    if (!this.waiting) return;
    this.at(this.waiting.binding, 0);
    this.waiting = undefined;
    this.stack.push({
      step: () => invalid('an async iterable cannot be written at once. Use marshalStream'),
    });
    this.run(Infinity);
  }

  protected where(
    tasks: readonly Task[] = this.stack,
    ends = Infinity,
  ): { label: string; path: string } {
    const step = (name: OutName, index = 0): string =>
      `/${name.local}${index > 0 ? `[${index}]` : ''}`;
    const steps = (some: readonly Task[]): string =>
      some.map(({ name, index }) => (name ? step(name, index) : '')).join('');
    let path =
      tasks.length > 2 * ends
        ? `${steps(tasks.slice(0, ends))}/…${steps(tasks.slice(-ends))}`
        : steps(tasks);
    const { binding } = this;
    const node = this.node ?? (binding?.nodes.length === 1 ? binding.nodes[0] : undefined);
    if (node && tasks === this.stack) {
      const { kind } = node.binding;
      // A class that writes itself is on the stack already, and has no fields to move on to.
      const entered = node.family?.declared.custom && tasks.at(-1)?.container?.members.length === 0;
      if (kind === 'attribute') path += `/@${node.name.local}`;
      else if (kind === 'element' && !entered) path += step(node.name, this.index);
    }
    return { label: this.label, path };
  }

  /** Gives our own errors the field and path. Those of the user's code keep their identity. */
  private placed(error: unknown): unknown {
    if (!(error instanceof XmlError) || error instanceof XmlModelError || error.path !== undefined)
      return error;
    const { label, path } = this.where();
    // A line and column here are within a field's inner XML, and belong in the reason.
    const reason = error.line === undefined ? error.reason : error.message;
    return new XmlBindingError(error.code, `${label}: ${reason}`, { path }, error.cause);
  }

  /** Looks only when the stack has doubled, which costs nothing for data of ordinary depth. */
  private checkCycle(): void {
    this.cycleCheckAt *= 2;
    const seen = new Set<object>();
    for (const [i, { instance }] of this.stack.entries()) {
      if (instance === undefined) continue;
      if (seen.has(instance)) {
        const { label, path } = this.where(this.stack.slice(0, i + 1));
        const reason = `${label}: the data holds itself, and so has no end. Use @XmlId and @XmlIdRef for links back`;
        throw new XmlBindingError('CYCLE', reason, { path });
      }
      seen.add(instance);
    }
  }
}
