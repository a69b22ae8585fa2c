import type { Frame, State } from '../machine/state.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { TreeBuilder, type XmlTree } from '../xml/tree.js';
import type { Binding } from '../plan/plan.js';
import type { PendingInstance } from './pending-instance.js';

/** An element that a wildcard takes and no class describes. Its builder sees all that is inside. */
export class TreeState implements State {
  constructor(private readonly binding: Binding) {}

  open(frame: Frame, attributes: Attributes): Sink {
    const { cursor } = (frame.owner as PendingInstance).session;
    const builder = new TreeBuilder(cursor, true);
    builder.startElement(cursor.element!.name, attributes);
    return (frame.data = builder);
  }

  child(): undefined {
    return undefined;
  }

  text(): void {}

  close(frame: Frame): void {
    const builder = frame.data as TreeBuilder;
    const pending = frame.owner as PendingInstance;
    builder.endElement();
    const tree = builder.top[0] as XmlTree;
    pending.put(this.binding, tree, '*');
  }
}
