import { aliasOf } from '../machine/name-table.js';
import { Runner } from '../machine/runner.js';
import type { Frame, State } from '../machine/state.js';
import { modelOf } from '../model/describe-class.js';
import type { Class } from '../model/types.js';
import type { OpenElement } from '../xml/cursor.js';
import { showName, type QName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import type { Binding, Container, NodePlan } from '../plan/plan.js';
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
  let known: WeakMap<OpenElement, ElementMatch> | undefined;
  return (name) => {
    const parent = type ? undefined : session.cursor.element!.parent;
    if (name === last && parent === lastParent && node) return node;
    const chosen = type ?? classAt(session, session.cursor.element!, (known ??= new WeakMap()));
    if (!chosen) {
      session.faults.invalid(
        'UNKNOWN_ELEMENT',
        `No class of the context stands for ${showName(name)} here`,
      );
      return undefined;
    }
    [last, lastParent] = [name, parent];
    return (node = registry.compiler.top(chosen, modelName(session, name)));
  };
}

/** What the model says of an element: its class, and the tables in which its children are found. */
interface ElementMatch {
  readonly type: Class | undefined;
  readonly contents: readonly Container[];
}

/**
 * The class that the fields of the enclosing elements give an element, or else that has it as its
 * root. `known` keeps the answers for those elements, so that a record costs the same at any depth.
 */
function classAt(
  session: ReadSession,
  element: OpenElement,
  known: WeakMap<OpenElement, ElementMatch>,
): Class | undefined {
  const chain: OpenElement[] = [];
  let outer = element.parent;
  for (; outer && !known.has(outer); outer = outer.parent) chain.push(outer);
  let match = outer && known.get(outer);
  for (const open of chain.reverse()) known.set(open, (match = matchOf(session, open.name, match)));
  return matchOf(session, element.name, match).type;
}

function matchOf(session: ReadSession, name: Name, parent: ElementMatch | undefined): ElementMatch {
  const { registry } = session;
  const destination = parent?.contents
    .map(({ elements }) => session.find(elements, name))
    .find(Boolean);
  const root = destination ? undefined : session.find(registry.roots, name);
  const family = (root ? registry.compiler.top(root, modelName(session, name)) : destination?.node)
    ?.family;
  const contents = destination?.wrapper
    ? [destination.wrapper.content]
    : [...(family?.byClass.values() ?? [])].map(({ content }) => content);
  return { type: family?.declared.model.type, contents };
}

function modelName(session: ReadSession, { namespace, local }: QName): QName {
  return { namespace: aliasOf(namespace, session.options), local };
}
