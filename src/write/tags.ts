import type { Binding, Container, NodePlan } from '../plan/plan.js';
import { expandedName, XML_NS, XSI_NS, type QName } from '../xml/names.js';
import type { Declarations, OutName } from '../xml/output/markup.js';
import {
  refuseAttribute,
  type AttributeVisitor,
  type ExtraAttribute,
  type Override,
} from './attributes.js';
import type { WriteSession } from './session.js';

/** What a start tag has beside its fields, as a document element does. */
export interface TagExtras {
  readonly declarations: Declarations | undefined;
  /** Each is written unless a field gives it. */
  readonly attributes: readonly ExtraAttribute[];
  readonly overrides: readonly Override[];
}

/** An attribute as it is written. */
export interface WrittenAttribute extends QName {
  readonly value: string;
}

/** A wrapper is opened only when something comes to stand in it. */
interface WaitingWrapper {
  readonly name: OutName | undefined;
  readonly container: Container;
  opened: boolean;
}

/** Writes start tags and their attributes. */
export class TagWriter implements AttributeVisitor {
  /** The attributes of the open tag that did not come from a named field, by expanded name. */
  private written: Map<string, string> | undefined = undefined;
  /** Where to note the attributes of the next tag, and of the open one, if anyone has asked. */
  private toNote: WrittenAttribute[] | undefined = undefined;
  private noted: WrittenAttribute[] | undefined = undefined;
  private readonly wrappers: WaitingWrapper[] = [];

  constructor(private readonly session: WriteSession) {}

  open(name: OutName, declarations?: Declarations): void {
    this.session.markup.open(name, declarations);
    this.started();
  }

  /** A start tag has been opened. Whoever writes one by other means calls this, and then `note`. */
  started(): void {
    this.written = undefined;
    this.noted = this.toNote;
    this.toNote = undefined;
  }

  /** Gives the attributes of the element that `write` opens. */
  attributesOf(write: () => void): readonly WrittenAttribute[] {
    this.openWrappers();
    const attributes = (this.toNote = []);
    write();
    this.toNote = undefined;
    return attributes;
  }

  /** The open tag has been given an attribute. */
  note(name: QName, value: string): void {
    this.noted?.push({ namespace: name.namespace, local: name.local, value });
  }

  xsiType(type: QName): void {
    this.session.markup.xsiType(type);
    // Its prefix is not settled yet, and a filter can rely on none.
    this.noted?.push({ namespace: XSI_NS, local: 'type', value: type.local });
  }

  /** Adds the attributes that no field holds, but that reading needs. */
  addAll(attributes: readonly ExtraAttribute[] | undefined): void {
    if (attributes !== undefined) for (const [name, value] of attributes) this.other(name, value);
  }

  /** Ends a start tag with what was given or remembered for it. The first of each name counts. */
  addExtras(
    content: Container,
    { attributes = [], overrides = [] }: Partial<TagExtras> = {},
    locations: readonly ExtraAttribute[] = [],
  ): void {
    if (attributes.length + overrides.length + locations.length === 0) return;
    const unbound = [...attributes, ...locations].filter(([name]) => !content.attributes.get(name));
    const seen = new Set(this.written?.keys());
    for (const [name, text] of [...overrides, ...unbound]) {
      const key = expandedName(name);
      if (text !== undefined && !seen.has(key)) this.session.markup.attribute(name, text);
      seen.add(key);
    }
  }

  awaitContent(wrapper: WaitingWrapper): void {
    wrapper.opened = false;
    this.wrappers.push(wrapper);
  }

  /** The innermost wrapper has ended with nothing in it. */
  dropWrapper(): void {
    this.wrappers.pop();
  }

  /** Opens the wrappers that have waited to see whether they would hold anything. */
  openWrappers(): void {
    if (this.wrappers.length === 0) return;
    for (const wrapper of this.wrappers) {
      wrapper.opened = true;
      this.open(wrapper.name!);
      if (wrapper.container.text !== undefined) this.session.markup.keepSpace();
    }
    this.wrappers.length = 0;
  }

  field(binding: Binding): boolean {
    this.session.at(binding, 0);
    return true;
  }

  attribute(node: NodePlan, value: unknown): void {
    const { session } = this;
    const { name } = node;
    this.openWrappers();
    if (name.namespace === XSI_NS && name.local === 'type' && session.markup.hasXsiType) return;
    const text = session.format(node, value);
    if (this.written === undefined || !this.isWritten(name, text)) this.put(name, text);
  }

  other(name: OutName, value: string): void {
    this.openWrappers();
    if (this.isWritten(name, value)) return;
    (this.written ??= new Map()).set(expandedName(name), value);
    this.put(name, value);
  }

  put(name: OutName, value: string): void {
    const { markup } = this.session;
    markup.attribute(name, value);
    this.note(name, value);
    if (name.namespace === XML_NS && name.local === 'space' && value === 'preserve')
      markup.keepSpace();
  }

  private isWritten(name: OutName, value: string): boolean {
    const earlier = this.written?.get(expandedName(name));
    if (earlier === undefined || earlier === value) return earlier !== undefined;
    return refuseAttribute(name, earlier, value);
  }
}
