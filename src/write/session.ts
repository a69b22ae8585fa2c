import type { InstanceOptions } from '../api/options.js';
import { ADD_PART, type PartOptions } from '../api/parts.js';
import type { XmlWriter } from '../api/writer.js';
import type { Class } from '../model/types.js';
import { checkFixed } from '../plan/checks.js';
import type { Binding, Member, NodePlan } from '../plan/plan.js';
import type { IdContext } from '../plan/reference.js';
import type { SourceDocument } from '../preserve/source.js';
import { invalid } from '../values/simple-type.js';
import { reasonOf, XmlBindingError, XmlError, XmlModelError } from '../xml/errors.js';
import type { Markup, OutName } from '../xml/output/markup.js';
import { ElementWriter } from './element.js';
import { idOf, WrittenIds } from './ids.js';
import { checkCount, isAsync, isPresent, itemsOf, missing, resolveItem, valueOf } from './items.js';
import type { ModelNamespaces } from './namespaces.js';
import { ArrayTask, AsyncTask, IteratorTask, type Task } from './tasks.js';

/** The writing of one instance and all that it holds, in steps that can pause for a consumer or a source. */
export class WriteSession implements IdContext {
  readonly stack: Task[] = [];
  readonly elements = new ElementWriter(this);
  readonly userContext: unknown;
  readonly addPart: PartOptions[typeof ADD_PART];
  /** The list whose next item must be awaited before the session can go on. */
  waiting: AsyncTask | undefined = undefined;
  /** How many wrappers on the stack are not opened yet. */
  deferred = 0;
  /** The preserved document that is being written whole, if any. */
  document: SourceDocument | undefined = undefined;
  /** The last instance whose own field said that it is nil. */
  nil: object | undefined = undefined;
  // What is being written, for errors.
  node: NodePlan | undefined = undefined;
  index = 0;
  private binding: Binding | undefined = undefined;
  private ids: WrittenIds | undefined = undefined;
  private cycleCheckAt = 32;

  constructor(
    readonly markup: Markup,
    private readonly namespaces: ModelNamespaces,
    options: InstanceOptions,
    /** Makes the writer that a class with `writeXml` is given. */
    readonly newWriter: () => XmlWriter,
  ) {
    this.userContext = options.userContext;
    this.addPart = (options as PartOptions)[ADD_PART];
  }

  /** The field that is being written, as `Class.field`. */
  get label(): string {
    return this.binding?.label ?? '';
  }

  get done(): boolean {
    return this.stack.length === 0;
  }

  /** Writes until the buffer has about `limit` characters, an item must be awaited, or all is done. */
  run(limit: number): void {
    const { stack, markup } = this;
    try {
      while (stack.length > 0 && this.waiting === undefined && markup.length < limit) {
        stack[stack.length - 1]!.step(this);
      }
    } catch (error) {
      const placed = this.placed(error);
      void this.cancel();
      throw placed;
    }
    // The root's start tag is about to leave, so it must declare all that may yet be needed.
    if (stack.length > 0 && markup.canHoist && !this.document) {
      for (const namespace of this.namespaces.namespaces) markup.hoist(namespace);
    }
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

  /** Writes a field or a wrapper of an instance. */
  member(member: Member, holder: object): void {
    if (member.kind === 'wrapper') return this.elements.wrapper(member, holder);
    this.at(member, 0);
    if (holder === this.nil) return refuseContent(member, holder);
    if (member.many) return this.list(member, member.get(holder), holder);
    const value = member.direct ? member.get(holder) : valueOf(member, holder);
    if (this.item(member, value, holder)) return;
    if (member.min > 0) missing(member);
    const node = member.nodes[0];
    if (node?.extra !== undefined) this.elements.attributesOnly(node, holder);
  }

  /** Writes one value of a field, and tells whether that made an item. */
  item(binding: Binding, value: unknown, holder: object): boolean {
    const { elements } = this;
    if (value === undefined || (value === null && !isPresent(binding, value))) return false;
    if (binding.kind === 'text') elements.text(binding.nodes[0]!, value);
    else if (binding.direct) elements.element(binding.nodes[0]!, value, holder, undefined);
    else if (binding.group) elements.group(binding.group, value);
    else {
      const item = resolveItem(binding, value);
      if (!item.node) return elements.node(item.value);
      if (!isPresent(binding, item.value) && !binding.field.tagged) return false;
      elements.element(item.node, item.value, holder, item);
    }
    return true;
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
    if (!node.binding.direct) this.account(node, value, text);
    return text === node.usualText ? node.model.defaultText! : text;
  }

  /** Checks a value against `fixed`, and notes it if it is an id. */
  account(node: NodePlan, value: unknown, text: string): void {
    checkFixed(node, value, text, this.userContext);
    if (node.binding.field.id) (this.ids ??= new WrittenIds()).define(text);
  }

  readonly prefixFor = (namespace: string): string =>
    this.markup.prefixFor(this.document?.drift.get(namespace) ?? namespace);

  idOf(value: unknown, target: Class): string {
    const id = idOf(value, target);
    (this.ids ??= new WrittenIds()).refer(id, () => this.where());
    return id;
  }

  list(binding: Binding, value: unknown, holder: object): void {
    if (Array.isArray(value)) {
      if (value.length > 0) this.push(new ArrayTask(binding, holder, value));
      else checkCount(binding, 0);
    } else if (isAsync(value)) {
      this.push(new AsyncTask(binding, holder, value[Symbol.asyncIterator]()));
    } else {
      this.push(new IteratorTask(binding, holder, itemsOf(binding, value)[Symbol.iterator]()));
    }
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

  private where(tasks: readonly Task[] = this.stack): { label: string; path: string } {
    const step = (name: OutName, index = 0): string =>
      `/${name.local}${index > 0 ? `[${index}]` : ''}`;
    let path = tasks.map(({ name, index }) => (name ? step(name, index) : '')).join('');
    const { binding } = this;
    const node = this.node ?? (binding?.nodes.length === 1 ? binding.nodes[0] : undefined);
    if (node && tasks === this.stack) {
      const { kind } = node.binding;
      if (kind === 'attribute') path += `/@${node.name.local}`;
      else if (kind === 'element') path += step(node.name, this.index);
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

function refuseContent(binding: Binding, holder: object): void {
  const value = binding.get(holder);
  if (value === undefined || value === null || (value as ArrayLike<unknown>).length === 0) return;
  invalid('the element is nil, so this field must have no value');
}
