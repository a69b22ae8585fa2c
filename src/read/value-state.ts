import type { Frame, State } from '../machine/state.js';
import type { NodePlan } from '../plan/plan.js';
import type { Name } from '../xml/scope.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { bindAttributes, skipAttributes } from './attributes.js';
import { InnerXml } from './inner-xml.js';
import { keyOf } from './map-key.js';
import { isNil, NilContent } from './nil.js';
import { REFUSED, type PendingInstance } from './pending-instance.js';
import { refuseChild } from './skip.js';
import { besideEmbedded, gatherText, readValue } from './value.js';

/** What sets an element apart from the usual name around a text. */
class ValueExtras {
  key: string | undefined = undefined;
  /** Takes the place of the text's value. */
  value: unknown = undefined;
}

/** An element whose text, or inner XML, is one value. */
export class ValueState implements State {
  constructor(private readonly node: NodePlan) {}

  open(frame: Frame, attributes: Attributes): Sink | undefined {
    const { node } = this;
    if (attributes.count === 0 && node.bare) return undefined;
    const pending = frame.owner as PendingInstance;
    const { session } = pending;
    const key = keyOf(session, node, attributes);
    if (node.extra) bindAttributes(pending, node.extra, attributes, node);
    else if (session.faults.reportsUnknown) skipAttributes(session, node, attributes);
    if (isNil(session, node.binding.label, attributes)) {
      return (frame.data = new NilContent(session, node, key));
    }
    if (key !== undefined) extrasOf(frame).key = key;
    return node.simple ? undefined : new InnerXml(session.cursor, frame);
  }

  child(frame: Frame, _next: Frame, name: Name, attributes: Attributes): undefined {
    const { session } = frame.owner as PendingInstance;
    const state = extrasOf(frame);
    if (state.value === REFUSED) return undefined;
    const part = state.value
      ? undefined
      : session.extension?.embedded?.(this.node, name, attributes);
    if (!part) refuseChild(session, this.node.binding.label, name);
    state.value = part ?? REFUSED;
    return undefined;
  }

  text(frame: Frame, text: string): void {
    gatherText(frame, this.node, text);
  }

  close(frame: Frame): void {
    const { node } = this;
    const pending = frame.owner as PendingInstance;
    const state = frame.data as ValueExtras | NilContent | undefined;
    if (state instanceof NilContent) return state.deliver(pending);
    const text = node.simple ? frame.text.take() : InnerXml.take(frame);
    const value =
      state?.value === undefined
        ? node.simple
          ? readValue(pending.session, node, text, undefined, -1, frame.decoder)
          : text
        : besideEmbedded(pending.session, node, state.value, text);
    pending.put(node.binding, value, node.tag, state?.key);
  }
}

function extrasOf(frame: Frame): ValueExtras {
  return (frame.data ??= new ValueExtras()) as ValueExtras;
}
