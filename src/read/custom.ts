import { modelError } from '../model/model.js';
import { EventSink } from '../xml/event-sink.js';
import type { XmlStartElementEvent } from '../xml/events.js';
import type { Attributes } from '../xml/sink.js';
import { finishInstance } from './finish.js';
import type { PendingInstance } from './pending-instance.js';

/** Records an element for a class that reads it itself, which it can then do synchronously. */
export class CustomElement extends EventSink {
  constructor(
    readonly pending: PendingInstance,
    attributes: Attributes,
  ) {
    const { cursor } = pending.session;
    super(cursor, {});
    this.startElement(cursor.element!.name, attributes);
    (this.events[0] as XmlStartElementEvent).namespaces = cursor.inScope();
  }

  finish(): object {
    const { session, classPlan } = this.pending;
    this.endElement(session.cursor.element!.name);
    const instance = finishInstance(this.pending) as { readXml?(reader: unknown): void };
    if (!instance.readXml)
      throw modelError(classPlan.model.name, 'it has writeXml, so reading it needs readXml too');
    instance.readXml(session.setup.readerFor(this.events, session));
    return instance;
  }
}
