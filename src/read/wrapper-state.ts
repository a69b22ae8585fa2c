import { DISCARD } from '../machine/runner.js';
import type { Frame } from '../machine/state.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { Binding, type Container, type Wrapper } from '../plan/plan.js';
import { bindAttributes } from './attributes.js';
import { ContentState, type StateFor } from './content.js';
import type { PendingInstance } from './pending-instance.js';

/** An element with no class: what is in it goes to the fields of the enclosing instance. */
export class WrapperState extends ContentState {
  private readonly lists: readonly Binding[];

  constructor(
    private readonly wrapper: Wrapper,
    stateFor: StateFor,
  ) {
    super(stateFor);
    this.lists = wrapper.content.members.filter(
      (member): member is Binding => member instanceof Binding && member.many,
    );
  }

  open(frame: Frame, attributes: Attributes): Sink | undefined {
    const pending = frame.owner as PendingInstance;
    const { content } = this.wrapper;
    if (content.text?.binding.kind === 'text' && pending.received(content.text)) {
      pending.tooMany(content.text.binding);
      return DISCARD;
    }
    frame.data = pending;
    for (const list of this.lists) pending.startList(list);
    if (attributes.count > 0) bindAttributes(pending, content, attributes, undefined);
    return this.startContent(frame, pending, content);
  }

  close(frame: Frame): void {
    if (frame.data) this.endContent(frame, frame.data as PendingInstance, this.wrapper.content);
  }

  protected contentOf(): Container {
    return this.wrapper.content;
  }
}
