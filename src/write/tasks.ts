import { invalid } from '../values/simple-type.js';
import type { OutName } from '../xml/output/markup.js';
import type { Binding, Container } from '../plan/plan.js';
import { checkCount } from './items.js';
import type { WriteSession } from './session.js';

/** A level of the writer's stack. It stands in for recursion, so that writing can pause anywhere. */
export interface Task {
  /** Works until it has pushed a task or the buffer is full. It pops itself when it is done. */
  step(session: WriteSession): void;
  /** The element that it is inside, for paths. */
  readonly name?: OutName | undefined;
  readonly index?: number;
  /** The instance that the element stands for, for finding cycles. */
  readonly instance?: object | undefined;
  /** Lets go of a list that will not be read to its end. */
  cancel?(): unknown;
}

/** The members of one element, wrapper or group. */
export class ContentTask implements Task {
  /** False for a wrapper that has had nothing to hold so far. */
  opened = true;
  private position = 0;

  constructor(
    readonly container: Container,
    private readonly holder: object,
    readonly name: OutName | undefined,
    readonly index: number,
    readonly instance: object | undefined,
  ) {}

  step(session: WriteSession): void {
    const { members } = this.container;
    const { stack } = session;
    const height = stack.length;
    while (this.position < members.length) {
      session.member(members[this.position++]!, this.holder);
      if (stack.length !== height) return;
    }
    stack.pop();
    if (!this.opened) session.deferred--;
    else if (this.name !== undefined) session.markup.close();
  }
}

/** What all lists share: counting, and keeping the items of a group apart. */
abstract class ListTask implements Task {
  private count = 0;
  private previous: object | undefined = undefined;

  constructor(
    readonly binding: Binding,
    private readonly holder: object,
  ) {}

  abstract step(session: WriteSession): void;

  protected write(session: WriteSession, item: unknown): void {
    const { binding } = this;
    session.at(binding, this.count + 1);
    if (!session.item(binding, item, this.holder)) return;
    if (++this.count > binding.max) checkCount(binding, this.count);
    if (binding.group === undefined) return;
    checkApart(binding, this.previous, item as object);
    this.previous = item as object;
  }

  protected finish(session: WriteSession): void {
    session.stack.pop();
    session.at(this.binding, 0);
    checkCount(this.binding, this.count);
  }
}

export class ArrayTask extends ListTask {
  private position = 0;

  constructor(
    binding: Binding,
    holder: object,
    private readonly items: readonly unknown[],
  ) {
    super(binding, holder);
  }

  step(session: WriteSession): void {
    if (this.position < this.items.length) this.write(session, this.items[this.position++]);
    else this.finish(session);
  }
}

export class IteratorTask extends ListTask {
  constructor(
    binding: Binding,
    holder: object,
    private readonly items: Iterator<unknown>,
  ) {
    super(binding, holder);
  }

  step(session: WriteSession): void {
    const next = this.items.next();
    if (next.done) this.finish(session);
    else this.write(session, next.value);
  }

  cancel(): unknown {
    return this.items.return?.();
  }
}

export class AsyncTask extends ListTask {
  private next: IteratorResult<unknown> | undefined = undefined;

  constructor(
    binding: Binding,
    holder: object,
    private readonly items: AsyncIterator<unknown>,
  ) {
    super(binding, holder);
  }

  step(session: WriteSession): void {
    const { next } = this;
    this.next = undefined;
    if (next === undefined) session.waiting = this;
    else if (next.done) this.finish(session);
    else this.write(session, next.value);
  }

  async pull(): Promise<void> {
    this.next = await this.items.next();
  }

  cancel(): unknown {
    return this.items.return?.();
  }
}

/** Steps that are written as a generator, which yields whenever it may have pushed a task. */
export class GeneratorTask implements Task {
  constructor(
    private readonly steps: Iterator<void, void>,
    readonly name?: OutName,
    readonly index?: number,
    readonly instance?: object,
  ) {}

  step(session: WriteSession): void {
    if (this.steps.next().done) session.stack.pop();
  }
}

/** A group's items have no element around them, so only their order shows where one ends. */
function checkApart({ group }: Binding, previous: object | undefined, item: object): void {
  const filled = (holder: object): Binding[] =>
    group!.bindings.filter((binding) => {
      const value = binding.get(holder) ?? binding.field.fixed;
      if (Array.isArray(value) && binding.many) return value.length > 0;
      return (
        value !== undefined || (binding.get(holder) === null && binding.nodes[0]?.model.nillable)
      );
    });
  const [first] = filled(item);
  if (!first) invalid('an item of the group has nothing to write, and so would be lost');
  const last = previous && filled(previous).at(-1);
  if (!last || first.index < last.index) return;
  const full =
    !last.many ||
    last.field.wrapper.length > 0 ||
    (last.get(previous) as unknown[]).length >= last.max;
  if (first === last && full) return;
  invalid(
    `this item starts with ${first.label} and the one before ends with ${last.label}, so they would be read as one`,
  );
}
