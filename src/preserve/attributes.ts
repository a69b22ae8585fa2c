import type { Binding, Container, NodePlan } from '../plan/plan.js';
import type { IdContext } from '../plan/reference.js';
import {
  refuseAttribute,
  visitAttributes,
  visitValue,
  type AttributeVisitor,
} from '../write/attributes.js';
import type { WriteSession } from '../write/session.js';
import { attributeKey, type XmlName } from '../xml/names.js';
import { asRead, printOf } from './print.js';
import { sourceOf, type SourceAttribute, type SourceElement } from './source.js';
import { spells } from './spelling.js';

interface Wanted {
  readonly name: XmlName;
  /** Undefined if it is not to be written. With no `node`, it is the text. */
  readonly value: unknown;
  readonly node?: NodePlan;
  /** The text that it must have for its element to be read into the same place. */
  needed?: string;
}

/** Notes an id or a reference that is written as it was, so that the document's links are still checked. */
export function account(
  session: WriteSession,
  node: NodePlan | undefined,
  value: unknown,
  { document }: SourceElement,
): void {
  const field = node?.binding.field;
  if (!value || !(field?.id || field?.reference)) return;
  session.at(node!.binding, session.index);
  try {
    session.format(node!, value);
  } catch (error) {
    if (!document.repeatedIds.has(value)) throw error;
  }
}

/** The attributes that a start tag is to have, beside those that nothing binds. */
export class WantedAttributes implements AttributeVisitor {
  readonly byKey = new Map<string, Wanted>();
  /** Whether one is a name in no namespace, which no default namespace may be in the way of. */
  unqualified = false;

  constructor(
    private readonly session: WriteSession,
    private readonly context: IdContext,
    /** Whether names that were matched loosely may stay. */
    private readonly loose: boolean,
    private readonly container: Container | undefined,
    holder: object,
  ) {
    if (container) visitAttributes(container, holder, this);
  }

  field(binding: Binding, holder: object): boolean {
    const held = binding.get(holder);
    const read = asRead(sourceOf(holder), binding, held, this.context);
    this.session.at(binding, 0);
    if (!read || read.given !== undefined)
      visitValue(binding, read ? read.given : held, holder, this, this.container!);
    return false;
  }

  attribute(node: NodePlan, value: unknown): void {
    this.unqualified ||= isUnqualified(node, value, this.context);
    this.byKey.set(attributeKey(node.name), { name: node.name, value, node });
  }

  /** Sets an attribute whatever the fields say. With no value, there is none. */
  other(name: XmlName, value: string | undefined): void {
    this.byKey.set(attributeKey(name), { name, value });
  }

  /** Adds an attribute that picks the field, the class or the key. */
  need(name: XmlName, text: string): void {
    const wanted = this.byKey.get(attributeKey(name));
    if (wanted) wanted.needed = text;
    else this.other(name, text);
  }

  find({ name, key }: SourceAttribute): Wanted | undefined {
    return this.byKey.get((this.loose && key) || attributeKey(name));
  }

  /** Whether an attribute that was read is right as it is. */
  stays(attribute: SourceAttribute, element: SourceElement, wanted: Wanted | undefined): boolean {
    if (!wanted) return !attribute.bound;
    const { node, value, needed = attribute.text } = wanted;
    const { text } = attribute;
    if (!node || needed !== text) return value === text && needed === text;
    const { session, context } = this;
    return spells(
      session.markup,
      context,
      node,
      text,
      value,
      attribute.value,
      element.preserveSpace,
    );
  }

  /** The text to write for an attribute, if any. It is wanted no longer. */
  take(wanted: Wanted, element: SourceElement, unchanged?: string): string | undefined {
    const { name, node, value, needed } = wanted;
    const { session } = this;
    this.byKey.delete(attributeKey(name));
    if (node) session.at(node.binding, 0);
    if (unchanged !== undefined) account(session, node, value, element);
    const text = unchanged ?? (node ? session.format(node, value) : (value as string | undefined));
    if (needed === undefined || needed === text) return text;
    return refuseAttribute(name, needed, text!);
  }
}

/** Whether a value is or holds a QName in no namespace. */
export function isUnqualified(
  node: NodePlan | undefined,
  value: unknown,
  context: IdContext,
): boolean {
  return !!node?.simple?.definition.scoped && !!printOf(node, value, context)?.includes('{}');
}
