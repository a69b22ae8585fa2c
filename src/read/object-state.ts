import { DISCARD } from '../machine/runner.js';
import type { Frame } from '../machine/state.js';
import type { Attributes, Sink } from '../xml/sink.js';
import type { Container, Particle } from '../plan/plan.js';
import { noteElement } from '../plan/memory.js';
import { bindAttributes, skipAttributes } from './attributes.js';
import { build } from './build.js';
import { ContentState, type StateFor } from './content.js';
import { CustomElement } from './custom.js';
import { Draft, REFUSED, type Receiver } from './draft.js';
import { keyOf } from './map-key.js';
import { NilContent } from './nil.js';
import { chooseShape } from './subtype.js';
import { isNil } from './value.js';

/** The element of a class. */
export class ObjectState extends ContentState {
  constructor(
    private readonly particle: Particle,
    stateFor: StateFor,
  ) {
    super(stateFor);
  }

  open(frame: Frame, attributes: Attributes): Sink | undefined {
    const { particle } = this;
    const { session, draft: parent } = frame.owner as Receiver;
    const { binding, variants } = particle;
    const key = binding.direct ? undefined : keyOf(session, particle, attributes);
    if (
      attributes.qualified &&
      !variants!.declared.nil &&
      isNil(session, binding.label, attributes)
    ) {
      skipAttributes(session, particle, attributes);
      return (frame.data = new NilContent(session, particle, key));
    }
    const shape = chooseShape(session, particle, attributes);
    if (shape === undefined) return DISCARD;
    const draft = new Draft(shape, session, parent);
    draft.key = key;
    if (shape.custom) return (frame.data = new CustomElement(draft, attributes));
    frame.data = draft;
    if (attributes.count > 0) bindAttributes(draft, shape.content, attributes, particle);
    return this.startContent(frame, draft, shape.content);
  }

  close(frame: Frame): void {
    const receiver = frame.owner as Receiver;
    const { binding, defaultText, tag } = this.particle;
    const { data } = frame;
    if (data === undefined) return receiver.put(binding, REFUSED);
    if (data instanceof NilContent) return data.deliver(receiver);
    const draft = data instanceof Draft ? data : (data as CustomElement).draft;
    if (defaultText !== undefined && frame.text.empty && !draft.isNil)
      frame.text.append(defaultText);
    if (draft === data) this.endContent(frame, draft, draft.shape.content);
    const instance = draft === data ? build(draft) : (data as CustomElement).finish();
    if (draft === data) draft.session.recorder?.remember(instance, draft.shape, this.particle);
    if (!binding.direct) noteElement(this.particle, draft.shape, instance);
    receiver.put(binding, instance, tag ?? '*', draft.key);
  }

  protected contentOf(draft: Draft): Container {
    return draft.shape.content;
  }
}
