import { DISCARD } from '../machine/runner.js';
import type { Frame } from '../machine/state.js';
import type { ClassPlan, Container, NodePlan } from '../plan/plan.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { bindAttributes, skipAttributes } from './attributes.js';
import { finishInstance } from './finish.js';
import { ContentState, type StateFor } from './content.js';
import { CustomElement } from './custom.js';
import { noteElement } from './element-fact.js';
import { keyOf } from './map-key.js';
import { isNil, NilContent } from './nil.js';
import { PendingInstance, REFUSED, type Receiver } from './pending-instance.js';
import { chooseClass } from './subtype.js';

/** The element of a class. */
export class ObjectState extends ContentState {
  /** The class of an element that asks for none. */
  private usual: ClassPlan | undefined = undefined;

  constructor(
    private readonly node: NodePlan,
    stateFor: StateFor,
  ) {
    super(stateFor);
  }

  open(frame: Frame, attributes: Attributes): Sink | undefined {
    const { node } = this;
    const { session, pending: parent } = frame.owner as Receiver;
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
    const asked = attributes.qualified || session.extension?.chosenType !== undefined;
    const classPlan = (asked ? undefined : this.usual) ?? chooseClass(session, node, attributes);
    if (!asked && this.usual === undefined && !family!.discriminator) this.usual = classPlan;
    if (classPlan === undefined) return DISCARD;
    const pending = new PendingInstance(classPlan, session, parent, node);
    pending.key = key;
    if (classPlan.custom) return (frame.data = new CustomElement(pending, attributes));
    frame.data = pending;
    if (attributes.count > 0) bindAttributes(pending, classPlan.content, attributes, node);
    return this.startContent(frame, pending, classPlan.content);
  }

  close(frame: Frame): void {
    const receiver = frame.owner as Receiver;
    const { binding, defaultText, tag } = this.node;
    const { data } = frame;
    if (data === undefined) return receiver.put(binding, REFUSED);
    if (data instanceof NilContent) return data.deliver(receiver);
    const pending = data instanceof PendingInstance ? data : (data as CustomElement).pending;
    if (defaultText !== undefined && frame.text.empty && pending === data && awaitsText(pending))
      frame.text.append(defaultText);
    if (pending === data) this.endContent(frame, pending, pending.classPlan.content);
    const instance = pending === data ? finishInstance(pending) : (data as CustomElement).finish();

    if (!binding.direct) noteElement(this.node, pending.classPlan, instance);
    receiver.put(binding, instance, tag ?? '*', pending.key);
  }

  protected contentOf(pending: PendingInstance): Container {
    return pending.classPlan.content;
  }
}

/** Whether a field will take the frame's text, and has nothing yet. Left there, a text would go to the next sibling. */
function awaitsText(pending: PendingInstance): boolean {
  const { text } = pending.classPlan.content;
  return text !== undefined && !text.node?.innerXml && !pending.isNil && !pending.received(text);
}
