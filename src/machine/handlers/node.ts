import type { Class } from '../../model/types.js';
import type { Cursor, OpenElement } from '../../xml/cursor.js';
import type { XmlPosition } from '../../xml/errors.js';
import { attributeKey } from '../../xml/names.js';
import type { Attributes, Sink } from '../../xml/sink.js';
import { detach } from '../../xml/strings.js';
import type { HandlerNode, Rule } from './builder.js';

/** Thrown through the parser to end a run early. */
export const STOP = new Error('The handlers stopped the run');

/** Makes the sink that reads one element as a class. The binding layer supplies it. */
export type Binder = (type: Class, deliver: (instance: object) => void) => Sink;

/** What the nodes of one run share. */
export interface Run {
  readonly cursor: Cursor;
  readonly emitted: unknown[];
  readonly userContext: unknown;
  readonly bind: Binder;
  stopped: boolean;
}

/** A rule at one element. It is made anew for each, so nothing can leak from a sibling. */
export class ActiveNode implements HandlerNode {
  readonly namespace: string;
  readonly local: string;
  text = '';
  private readonly element: OpenElement;
  private values: Map<string, string[]> | undefined;

  constructor(
    readonly rule: Rule,
    readonly parent: ActiveNode | undefined,
    private readonly run: Run,
    attributes: Attributes,
  ) {
    this.element = run.cursor.element!;
    this.namespace = this.element.name.namespace;
    this.local = this.element.name.local;
    const wanted = rule.attributes;
    for (let i = 0; wanted && i < attributes.count; i++) {
      run.cursor.repeat(attributes.names[i]!.namespace.length);
      const key = attributeKey(attributes.names[i]!);
      if (wanted === 'all' || wanted.has(key)) this.add(`@${key}`, detach(attributes.values[i]!));
    }
  }

  get position(): XmlPosition {
    return this.element.position();
  }

  get userContext(): unknown {
    return this.run.userContext;
  }

  get(path: string): string | undefined {
    return this.values?.get(path)?.[0];
  }

  getAll(path: string): string[] {
    return [...(this.values?.get(path) ?? [])];
  }

  emit(value: unknown): void {
    this.run.emitted.push(value);
  }

  stop(): void {
    this.run.stopped = true;
  }

  /** Calls one of the user's functions, and ends the run if that asked for it. */
  call<T>(callback: (node: HandlerNode) => T): T {
    const result = callback(this);
    if (this.run.stopped) throw STOP;
    return result;
  }

  close(text: string): void {
    const { rule, parent, local } = this;
    if (rule.takesText) this.text = text;
    if (rule.propagates && parent) {
      if (rule.takesText) parent.add(local, text);
      for (const [path, values] of this.values ?? []) {
        for (const value of values) parent.add(`${local}/${path}`, value);
      }
    }
    for (const callback of rule.closing) this.call(callback);
  }

  private add(path: string, value: string): void {
    this.values ??= new Map();
    if (!this.values.get(path)?.push(value)) this.values.set(path, [value]);
  }
}
