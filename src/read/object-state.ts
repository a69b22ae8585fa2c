import { DISCARD } from '../machine/runner.js';
import type { Frame } from '../machine/state.js';
import type { Attributes, Sink } from '../xml/sink.js';
import type { Container, NodePlan } from '../plan/plan.js';
import { noteElement } from '../plan/memory.js';
import { bindAttributes, skipAttributes } from './attributes.js';
import { build } from './build.js';
import { ContentState, type StateFor } from './content.js';
import { CustomElement } from './custom.js';
import { Draft, REFUSED, type Receiver } from './draft.js';
import { keyOf } from './map-key.js';
import { NilContent } from './nil.js';
import { chooseClass } from './subtype.js';
import { isNil } from './value.js';

/** The element of a class. */
export class ObjectState extends ContentState {
  constructor(
    private readonly node: NodePlan,
    stateFor: StateFor,
  ) {
    super(stateFor);
  }

  open(frame: Frame, attributes: Attributes): Sink | undefined {
    const { node } = this;
    const { session, draft: parent } = frame.owner as Receiver;
    const { binding, family } = node;
    const key = binding.direct ? undefined : keyOf(session, node, attributes);
    if (
      attributes.qualified &&
      !family!.declared.nil &&
      isNil(session, binding.label, attributes)
    ) {
      skipAttributes(session, node, attributes);
      return (frame.data = new NilContent(session, node, key));
    }
    const classPlan = chooseClass(session, node, attributes);
    if (classPlan === undefined) return DISCARD;
    const draft = new Draft(classPlan, session, parent);
    draft.key = key;
    if (classPlan.custom) return (frame.data = new CustomElement(draft, attributes));
    frame.data = draft;
    if (attributes.count > 0) bindAttributes(draft, classPlan.content, attributes, node);
    return this.startContent(frame, draft, classPlan.content);
  }

  close(frame: Frame): void {
    const receiver = frame.owner as Receiver;
    const { binding, defaultText, tag } = this.node;
    const { data } = frame;
    if (data === undefined) return receiver.put(binding, REFUSED);
    if (data instanceof NilContent) return data.deliver(receiver);
    const draft = data instanceof Draft ? data : (data as CustomElement).draft;
    if (defaultText !== undefined && frame.text.empty && !draft.isNil)
      frame.text.append(defaultText);
    if (draft === data) this.endContent(frame, draft, draft.classPlan.content);
    const instance = draft === data ? build(draft) : (data as CustomElement).finish();
    if (draft === data) draft.session.recorder?.remember(instance, draft.classPlan, this.node);
    if (!binding.direct) noteElement(this.node, draft.classPlan, instance);
    receiver.put(binding, instance, tag ?? '*', draft.key);
  }

  protected contentOf(draft: Draft): Container {
    return draft.classPlan.content;
  }
}
