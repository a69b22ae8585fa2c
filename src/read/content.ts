import { aliasOf } from '../machine/name-table.js';
import type { Frame, State } from '../machine/state.js';
import { XSI_NS } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { detach, isBlank } from '../xml/strings.js';
import type { Container, Route } from '../plan/plan.js';
import type { Draft } from './draft.js';
import { besidePart, includedPart } from './include.js';
import { InnerXml } from './inner-xml.js';
import { skipElement, skipText } from './skip.js';
import { gatherText, readValue } from './value.js';

/** The state of an element that a route leads to. */
export type StateFor = (route: Route, known: Route['particle']) => State;

/** What the elements of classes and wrappers share: their children and text go to a draft's fields. */
export abstract class ContentState implements State {
  constructor(private readonly stateFor: StateFor) {}

  abstract open(frame: Frame, attributes: Attributes): Sink | undefined;
  abstract close(frame: Frame): void;
  protected abstract contentOf(draft: Draft): Container;

  child(frame: Frame, next: Frame, name: Name, attributes: Attributes): State | undefined {
    const draft = frame.data as Draft;
    const { session } = draft;
    const container = this.contentOf(draft);
    // Only a schema knows when a name that has a field is a wildcard's at this place.
    const wild = session.cursor.element!.wildcard !== undefined && container.wildcards.length > 0;
    const { elements } = container;
    let route = wild ? undefined : (elements.follow(name) ?? session.findLoosely(elements, name));
    const named = route !== undefined;
    while (route?.particle?.when?.(attributes) === false) route = route.next;
    route ??= wildcardRoute(draft, container, name);
    if (route === undefined) {
      if (named || includeAsText(draft, container.text, name, attributes)) return undefined;
      return void skipElement(draft, container, name);
    }
    if (container.text?.binding.field.mixed) flushMixed(frame, draft, container.text);
    const target = route.groups.length === 0 ? draft : draft.enter(route);
    const { binding, wrapper } = route;
    if (wrapper === undefined) {
      if (!target.hasRoom(binding)) return void target.tooMany(binding);
      if (binding.many) session.cursor.element!.repeats = true;
    }
    const particle =
      route.particle ?? (wrapper ? undefined : knownParticle(draft, route, name, attributes));
    session.recorder?.bind(route, particle);
    next.owner = target;
    return (wrapper ?? particle)?.state ?? this.stateFor(route, particle);
  }

  text(frame: Frame, text: string): void {
    const draft = frame.data as Draft;
    const route = this.contentOf(draft).text;
    if (route !== undefined) return gatherText(frame, route.particle, text);
    // Text that nothing binds is kept only to be shown, so the first piece that is not blank will do.
    if (draft.session.reportsUnknown && frame.text.empty && !isBlank(text)) frame.text.append(text);
  }

  /** Hands the content to a field that takes it as inner XML, if there is one. */
  protected startContent(frame: Frame, draft: Draft, container: Container): Sink | undefined {
    if (container.text?.particle?.innerXml !== true) return undefined;
    return new InnerXml(draft.session.cursor, frame);
  }

  protected endContent(frame: Frame, draft: Draft, container: Container): void {
    const route = container.text;
    if (route === undefined || draft.isNil) {
      if (!frame.text.empty) skipText(draft.session, container, frame);
    } else if (route.particle === undefined) {
      flushMixed(frame, draft, route);
      draft.enter(route).startList(route.binding);
    } else {
      const { particle, binding } = route;
      const text = particle.simple ? frame.text.take() : InnerXml.take(frame);
      const target = route.groups.length === 0 ? draft : draft.enter(route);
      const part = target.values[binding.index];
      if (part !== undefined) target.put(binding, besidePart(draft.session, particle, part, text));
      else if (!particle.simple) target.put(binding, text);
      else target.put(binding, readValue(draft.session, particle, text, undefined, frame.decoder));
    }
  }
}

function flushMixed(frame: Frame, draft: Draft, route: Route): void {
  if (frame.text.empty) return;
  const text = detach(frame.text.take());
  draft.session.recorder?.bindText(route, text);
  draft.enter(route).put(route.binding, text);
}

/** The first wildcard that admits a name and has room, or else the first that admits it. */
function wildcardRoute(draft: Draft, { wildcards }: Container, name: Name): Route | undefined {
  if (wildcards.length === 0) return undefined;
  const alias = aliasOf(name.namespace, draft.session.options);
  const admitting = wildcards.filter(
    ({ binding: { wildcard } }) =>
      !wildcard || wildcard.admits(name.namespace) || wildcard.admits(alias),
  );
  return (
    admitting.find((route) => route.groups.length > 0 || draft.hasRoom(route.binding)) ??
    admitting[0]
  );
}

function knownParticle(
  draft: Draft,
  route: Route,
  name: Name,
  attributes: Attributes,
): Route['particle'] {
  const { session } = draft;
  if (session.cursor.element!.wildcard === 'skipped') return undefined;
  const wildcard = route.binding.wildcard!;
  const particle =
    wildcard.known(name) ??
    (session.loose
      ? wildcard.known({ namespace: aliasOf(name.namespace, session.options), local: name.local })
      : undefined);
  // As `null`, a nil element would lose the name that only a tree can keep.
  const nil = /true|1/.test(attributes.get(XSI_NS, 'nil') ?? '');
  return nil && !particle?.variants!.declared.nil ? undefined : particle;
}

/** Takes an `xop:Include` for the text of an element that also has attributes. */
function includeAsText(
  draft: Draft,
  route: Route | undefined,
  name: Name,
  attributes: Attributes,
): boolean {
  if (draft.session.attachment === undefined || !route?.particle || draft.received(route))
    return false;
  const part = includedPart(draft.session, route.particle, name, attributes);
  if (part) draft.enter(route).put(route.binding, part);
  return part !== undefined;
}
