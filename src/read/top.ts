import { Runner } from '../machine/runner.js';
import type { Frame, State } from '../machine/state.js';
import { modelOf } from '../model/describe-class.js';
import type { Class } from '../model/types.js';
import type { OpenElement } from '../xml/cursor.js';
import { showName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import type { Binding, NodePlan } from '../plan/plan.js';
import type { Receiver } from './pending-instance.js';
import type { ReadSession } from './session.js';
import { stateOf } from './states.js';

/** Reads elements that no field holds, and hands each instance over when its element ends. */
export class TopState implements State, Receiver {
  readonly pending = undefined;
  /** How the current element is read. */
  node: NodePlan | undefined = undefined;

  constructor(
    readonly session: ReadSession,
    private readonly choose: (name: Name) => NodePlan | undefined,
    /** Gets `undefined` for an element that was refused, and `null` for a nil one. */
    private readonly deliver: (instance: object | null | undefined) => void,
  ) {}

  runner(): Runner {
    return new Runner(this);
  }

  open(): undefined {
    return undefined;
  }

  child(_frame: Frame, next: Frame, name: Name): State | undefined {
    const node = (this.node = this.choose(name));
    next.owner = this;
    return node && stateOf(node);
  }

  text(): void {}

  close(): void {}

  put(_binding: Binding, value: unknown): void {
    this.session.settle();
    this.deliver(typeof value === 'object' ? value : undefined);
  }
}

/** Chooses how to read elements of any name as one class, or as those that the context knows. */
export function chooser(
  session: ReadSession,
  type: Class | undefined,
): (name: Name) => NodePlan | undefined {
  const { registry } = session;
  if (type) modelOf(type);
  let last: Name | undefined;
  let lastParent: OpenElement | undefined;
  let node: NodePlan | undefined;
  const classAt = type ? undefined : registry.classFinder?.(session);
  return (name) => {
    const parent = type ? undefined : session.cursor.element!.parent;
    if (name === last && parent === lastParent && node) return node;
    const chosen = type ?? classAt?.(session.cursor.element!);
    if (!chosen) {
      session.faults.invalid(
        'UNKNOWN_ELEMENT',
        `No class of the context stands for ${showName(name)} here`,
      );
      return undefined;
    }
    [last, lastParent] = [name, parent];
    return (node = registry.compiler.top(chosen, session.modelName(name)));
  };
}
