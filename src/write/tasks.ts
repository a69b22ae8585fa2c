import type { Binding, Container, Member } from '../plan/plan.js';
import type { OutName } from '../xml/output/markup.js';
import { checkApart } from './groups.js';
import { checkCount } from './items.js';
import type { Task, WriteSession } from './session.js';
import type { FieldStack } from './scanner.js';
import type { TagWriter } from './tags.js';

/** Who writes the fields and items that the tasks go through. */
export interface FieldWriter {
  readonly session: WriteSession;
  readonly tags: TagWriter;
  readonly scanned: FieldStack;
  /** Writes a field or a wrapper of an instance. */
  member(member: Member, holder: object): void;
  /** Writes a field whose value has been fetched. */
  field(binding: Binding, value: unknown, holder: object): void;
  /** Writes what a list needs when it has turned out to have no items. */
  noItems(binding: Binding): void;
  /** Writes one value of a field, and tells whether that made an item. */
  item(binding: Binding, value: unknown, holder: object): boolean;
}

/** The members of one element, wrapper or group. */
export class ContentTask implements Task {
  /** False for a wrapper that has had nothing to hold so far. */
  opened = true;
  private position = 0;
  // Where the writer's `scanned` has the fields that were seen to be set, and in which turn that was.
  private from = 0;
  private next = 0;
  private to = 0;
  private scannedAt = -1;

  constructor(
    private readonly writer: FieldWriter,
    readonly container: Container,
    readonly holder: object,
    readonly name: OutName | undefined,
    readonly index: number,
    readonly instance: object | undefined,
  ) {}

  /** Goes by a scan, which has pushed its fields from this place on, for as long as nothing can have changed them. */
  follow(from: number): void {
    this.from = this.next = from;
    this.to = this.writer.scanned.top;
    this.scannedAt = this.writer.session.turn;
  }

  step(): void {
    const { writer } = this;
    const { session } = writer;
    if (!(this.scannedAt >= 0 ? this.writeScanned() : this.writeMembers())) return;
    session.stack.pop();
    if (!this.opened) writer.tags.dropWrapper();
    else if (this.name !== undefined) session.markup.close();
  }

  /** Tells whether all is written, or a task has been pushed. */
  private writeMembers(): boolean {
    const { writer, holder } = this;
    const { members } = this.container;
    const { stack } = writer.session;
    const height = stack.length;
    while (this.position < members.length) {
      writer.member(members[this.position++]!, holder);
      if (stack.length !== height) return false;
    }
    return true;
  }

  private writeScanned(): boolean {
    const { writer, holder } = this;
    const { session } = writer;
    const { items } = writer.scanned;
    const { stack } = session;
    const height = stack.length;
    for (;;) {
      if (this.scannedAt !== session.turn) return this.dropScan();
      if (this.next === this.to) break;
      writer.field(items[this.next++] as Binding, items[this.next++], holder);
      if (stack.length !== height) return false;
    }
    writer.scanned.top = this.from;
    return true;
  }

  private dropScan(): false {
    const { scanned } = this.writer;
    if (this.next > this.from)
      this.position = this.container.members.indexOf(scanned.items[this.next - 2] as Binding) + 1;
    scanned.top = this.from;
    this.scannedAt = -1;
    return false;
  }
}

/** What all lists share: counting, and keeping the items of a group apart. */
abstract class ListTask implements Task {
  private count = 0;
  private previous: object | undefined = undefined;

  constructor(
    protected readonly writer: FieldWriter,
    readonly binding: Binding,
    private readonly holder: object,
  ) {}

  abstract step(): void;

  protected write(item: unknown): void {
    const { binding, writer } = this;
    writer.session.at(binding, this.count + 1);
    if (!writer.item(binding, item, this.holder)) return;
    if (++this.count > binding.max) checkCount(binding, this.count);
    if (binding.group === undefined) return;
    checkApart(binding, this.previous, item as object);
    this.previous = item as object;
  }

  protected finish(): void {
    const { session } = this.writer;
    session.stack.pop();
    session.at(this.binding, 0);
    if (this.count === 0) this.writer.noItems(this.binding);
    else checkCount(this.binding, this.count);
  }
}

export class ArrayTask extends ListTask {
  private position = 0;

  constructor(
    writer: FieldWriter,
    binding: Binding,
    holder: object,
    private readonly items: readonly unknown[],
  ) {
    super(writer, binding, holder);
  }

  step(): void {
    const { session } = this.writer;
    const height = session.stack.length;
    while (this.position < this.items.length) {
      this.write(this.items[this.position++]);
      if (session.stack.length !== height || !session.hasRoom) return;
    }
    this.finish();
  }
}

export class IteratorTask extends ListTask {
  constructor(
    writer: FieldWriter,
    binding: Binding,
    holder: object,
    private readonly items: Iterator<unknown>,
  ) {
    super(writer, binding, holder);
  }

  step(): void {
    const next = this.items.next();
    this.writer.session.turn++;
    if (next.done) this.finish();
    else this.write(next.value);
  }

  cancel(): unknown {
    return this.items.return?.();
  }
}

export class AsyncTask extends ListTask {
  private next: IteratorResult<unknown> | undefined = undefined;

  constructor(
    writer: FieldWriter,
    binding: Binding,
    holder: object,
    private readonly items: AsyncIterator<unknown>,
  ) {
    super(writer, binding, holder);
  }

  step(): void {
    const { next } = this;
    this.next = undefined;
    if (next === undefined) this.writer.session.waiting = this;
    else if (next.done) this.finish();
    else this.write(next.value);
  }

  async pull(): Promise<void> {
    this.next = await this.items.next();
  }

  cancel(): unknown {
    return this.items.return?.();
  }
}
