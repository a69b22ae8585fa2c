import { DISCARD } from '../machine/runner.js';
import type { Frame } from '../machine/state.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { Binding, type Container, type Wrapper } from '../plan/plan.js';
import { bindAttributes } from './attributes.js';
import { ContentState, type StateFor } from './content.js';
import type { Draft } from './draft.js';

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
    const draft = frame.owner as Draft;
    const { content } = this.wrapper;
    if (content.text?.binding.kind === 'text' && draft.received(content.text)) {
      draft.tooMany(content.text.binding);
      return DISCARD;
    }
    frame.data = draft;
    for (const list of this.lists) draft.startList(list);
    if (attributes.count > 0) bindAttributes(draft, content, attributes, undefined);
    return this.startContent(frame, draft, content);
  }

  close(frame: Frame): void {
    if (frame.data) this.endContent(frame, frame.data as Draft, this.wrapper.content);
  }

  protected contentOf(): Container {
    return this.wrapper.content;
  }
}
