import { aliasOf } from '../machine/name-table.js';
import type { Frame, State } from '../machine/state.js';
import type { Container, Destination } from '../plan/plan.js';
import { XSI_NS } from '../xml/names.js';
import { parseNil } from '../xml/nil.js';
import type { Name } from '../xml/scope.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { detach, isBlank } from '../xml/strings.js';
import { InnerXml } from './inner-xml.js';
import type { PendingInstance } from './pending-instance.js';
import { skipElement, skipText } from './skip.js';
import { besideEmbedded, gatherText, readValue } from './value.js';

/** The state of an element that a destination leads to. */
export type StateFor = (destination: Destination, known: Destination['node']) => State;

/** What the elements of classes and wrappers share: their children and text go to a pending instance's fields. */
export abstract class ContentState implements State {
  constructor(private readonly stateFor: StateFor) {}

  abstract open(frame: Frame, attributes: Attributes): Sink | undefined;
  abstract close(frame: Frame): void;
  protected abstract contentOf(pending: PendingInstance): Container;

  child(frame: Frame, next: Frame, name: Name, attributes: Attributes): State | undefined {
    const pending = frame.data as PendingInstance;
    // Children mostly come in the order they came before, and checking a guess touches few objects.
    const guess = (frame.previous as Container | Destination).follower;
    if (guess?.local !== name.local || guess.namespace !== name.namespace)
      return this.find(frame, next, name, attributes);
    frame.previous = guess;
    return enter(pending, guess, guess.node, next) ? guess.state : undefined;
  }

  private find(frame: Frame, next: Frame, name: Name, attributes: Attributes): State | undefined {
    const pending = frame.data as PendingInstance;
    const { session } = pending;
    const container = this.contentOf(pending);
    const wild = container.wildcards.length > 0 ? session.extension?.wildcard?.() : undefined;
    const { elements } = container;
    let destination = wild
      ? undefined
      : (elements.follow(name) ?? session.findLoosely(elements, name));
    const named = destination !== undefined;
    while (destination?.node?.when?.(attributes) === false) destination = destination.next;
    destination ??= wildcardDestination(pending, container, name);
    if (destination === undefined) {
      if (named || takeEmbedded(pending, container.text, name, attributes)) return undefined;
      return skipElement(pending, container, name);
    }
    const mixed = container.text?.binding.field.mixed;
    if (mixed) flushMixed(frame, pending, container.text!);
    const { binding, wrapper } = destination;
    const node =
      destination.node ??
      (wrapper || wild === 'tree' ? undefined : knownNode(pending, destination, name, attributes));
    if (!enter(pending, destination, node, next)) return undefined;
    const state = (wrapper ?? node)?.state ?? this.stateFor(destination, node);
    // Only where the name alone decides can it be guessed the next time.
    if (!(
      session.loose ||
      mixed ||
      container.wildcards.length ||
      binding.contested ||
      node?.when
    )) {
      destination.local = name.local;
      destination.namespace = name.namespace;
      destination.state = state;
      frame.previous = (frame.previous as Container | Destination).follower = destination;
    }
    return state;
  }

  text(frame: Frame, text: string): void {
    const pending = frame.data as PendingInstance;
    const destination = this.contentOf(pending).text;
    if (destination !== undefined) return gatherText(frame, destination.node, text);
    // Text that nothing binds is kept only to be shown, so the first piece that is not blank will do.
    if (pending.session.faults.reportsUnknown && frame.text.empty && !isBlank(text))
      frame.text.append(text);
  }

  /** Hands the content to a field that takes it as inner XML, if there is one. */
  protected startContent(
    frame: Frame,
    pending: PendingInstance,
    container: Container,
  ): Sink | undefined {
    frame.previous = container;
    frame.ignoresSpace = container.text === undefined;
    if (container.text?.node?.innerXml !== true) return undefined;
    return new InnerXml(pending.session.cursor, frame);
  }

  protected endContent(frame: Frame, pending: PendingInstance, container: Container): void {
    const destination = container.text;
    if (destination === undefined || pending.isNil) {
      if (!frame.text.empty) skipText(pending.session, container, frame);
    } else if (destination.node === undefined) {
      flushMixed(frame, pending, destination);
      pending.enter(destination).startList(destination.binding);
    } else {
      const { node, binding } = destination;
      const text = node.simple ? frame.text.take() : InnerXml.take(frame);
      const target = destination.groups.length === 0 ? pending : pending.enter(destination);
      const part = target.values[binding.index];
      if (part !== undefined)
        target.put(binding, besideEmbedded(pending.session, node, part, text));
      else if (!node.simple) target.put(binding, text);
      else
        target.put(binding, readValue(pending.session, node, text, undefined, -1, frame.decoder));
    }
  }
}

/** Gives a child's frame its owner, unless the field is full. */
function enter(
  pending: PendingInstance,
  destination: Destination,
  node: Destination['node'],
  next: Frame,
): boolean {
  const { session } = pending;
  const { binding } = destination;
  const target = destination.groups.length === 0 ? pending : pending.enter(destination);
  if (destination.wrapper === undefined) {
    if (!target.hasRoom(binding)) {
      target.tooMany(binding);
      return false;
    }
    if (binding.many) session.cursor.element!.repeats = true;
  }
  session.extension?.child?.(target, destination, node);
  next.owner = target;
  return true;
}

function flushMixed(frame: Frame, pending: PendingInstance, destination: Destination): void {
  if (frame.text.empty) return;
  const text = detach(frame.text.take());
  const target = pending.enter(destination);
  pending.session.extension?.child?.(target, destination, undefined, text);
  target.putText(destination.binding, text);
}

/** The first wildcard that admits a name and has room, or else the first that admits it. */
function wildcardDestination(
  pending: PendingInstance,
  { wildcards }: Container,
  name: Name,
): Destination | undefined {
  if (wildcards.length === 0) return undefined;
  const alias = aliasOf(name.namespace, pending.session.options);
  const admitting = wildcards.filter(
    ({ binding: { wildcard } }) =>
      !wildcard || wildcard.admits(name.namespace) || wildcard.admits(alias),
  );
  return (
    admitting.find(
      (destination) => destination.groups.length > 0 || pending.hasRoom(destination.binding),
    ) ?? admitting[0]
  );
}

function knownNode(
  pending: PendingInstance,
  destination: Destination,
  name: Name,
  attributes: Attributes,
): Destination['node'] {
  const { session } = pending;

  const wildcard = destination.binding.wildcard!;
  const node =
    wildcard.known(name) ??
    (session.loose
      ? wildcard.known({ namespace: aliasOf(name.namespace, session.options), local: name.local })
      : undefined);
  // As `null`, a nil element would lose the name that only a tree can keep.
  const nil = parseNil(attributes.get(XSI_NS, 'nil') ?? '', true);
  return nil && !node?.family!.declared.nil ? undefined : node;
}

/** Lets a child stand for the text of an element that also has attributes, if an extension knows how. */
function takeEmbedded(
  pending: PendingInstance,
  text: Destination | undefined,
  name: Name,
  attributes: Attributes,
): boolean {
  if (!text?.node || pending.received(text)) return false;
  const value = pending.session.extension?.embedded?.(text.node, name, attributes);
  if (value !== undefined) pending.enter(text).put(text.binding, value);
  return value !== undefined;
}
