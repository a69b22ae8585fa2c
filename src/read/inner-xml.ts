import type { Frame } from '../machine/state.js';
import type { Cursor } from '../xml/cursor.js';
import { nodesToXml } from '../xml/output/tree-writer.js';
import { TreeBuilder, type XmlNode } from '../xml/tree.js';

const active = new WeakMap<Frame, InnerXml>();

/** Takes the content of an element, to give it back as standalone XML. */
export class InnerXml extends TreeBuilder {
  constructor(cursor: Cursor, frame: Frame) {
    super(cursor, true);
    active.set(frame, this);
  }

  static take(frame: Frame): string {
    const builder = active.get(frame)!;
    active.delete(frame);
    builder.flush();
    return nodesToXml(builder.top as XmlNode[], builder.cursor.xmlVersion);
  }
}
