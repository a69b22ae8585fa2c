import type { Class } from '../../model/types.js';
import { rootNameOf } from '../../plan/wildcard.js';
import type { Cursor } from '../../xml/cursor.js';
import { XmlBindingError, XmlError } from '../../xml/errors.js';
import { EventFeed, sendEvent } from '../../xml/input/event-feed.js';
import { sameName, showName } from '../../xml/names.js';
import type { Sink } from '../../xml/sink.js';
import type { Expectation, Translation } from '../layout.js';
import type { Decoding, Form } from './form.js';
import { arranged, fitOf, indexOfPart, renamed } from './parts.js';
import { made, play, type Child, type Piece } from './pieces.js';
import { elementsIn, isElement, Recording, type Recorded } from './recording.js';

/** A class that a block may be. With no form, it is the block as it stands. */
interface Candidate {
  readonly type: Class;
  readonly form: Form | undefined;
  readonly fit: number;
}

function isRootOf(type: Class, node: Recorded): boolean {
  const root = rootNameOf(type);
  return root !== undefined && sameName(root, node);
}

function withElements(node: Recorded, map: (child: Recorded) => Piece | undefined): Piece {
  const children = function* (): Generator<Child> {
    for (const child of node.children) {
      const mapped = isElement(child) ? map(child) : child;
      if (mapped !== undefined) yield mapped;
    }
  };
  return { ...node, children: children() };
}

/** Holds an envelope, as a reference may point forward, and hands it on with each block as its class describes it. */
export class EnvelopeTranslation extends Recording implements Translation {
  private readonly decodings = new Map<object, Decoding>();
  /** That of the service, for what belongs to no class. */
  private usual: Decoding | undefined;
  private isFault = false;
  private gaveUp = false;

  constructor(
    cursor: Cursor,
    private readonly expected: Expectation,
    private readonly formOf: (type: Class) => Form | undefined,
  ) {
    super(cursor);
  }

  replay(sink: Sink): void {
    const envelope = this.root!;
    const { body, headers = [], faults = [] } = this.expected;
    const ours = (node: Recorded, local: string): boolean =>
      node.local === local && node.namespace === envelope.namespace;
    const encoded = [...body, ...headers, ...faults].map(this.formOf).find((f) => f?.encoding);
    this.usual = encoded && this.decodingOf(encoded);
    const [first] = this.blocksIn(elementsIn(envelope).find((node) => ours(node, 'Body')));
    this.isFault = first !== undefined && ours(first, 'Fault');
    const translated = withElements(envelope, (section) => {
      if (ours(section, 'Header')) return withElements(section, (node) => this.header(node));
      if (!ours(section, 'Body')) return section;
      // Lazily, so that a header that is refused comes first.
      return { ...section, children: this.body(section) };
    });
    // It has been counted once, and paths would call it the second.
    this.cursor.scope.given(envelope.prefix ?? '', envelope.local, envelope.namespace).tally =
      undefined;
    const feed = new EventFeed(this.cursor, true);
    play(translated, (event) => sendEvent(feed, event, sink));
  }

  private decodingOf({ encoding }: Form): Decoding | undefined {
    if (encoding && !this.decodings.has(encoding))
      this.decodings.set(encoding, encoding.decoding(this.root!, this.cursor));
    return encoding && this.decodings.get(encoding);
  }

  private blocksIn(section: Recorded | undefined): Recorded[] {
    return elementsIn(section).filter((node) => !this.usual?.isIndependent(node));
  }

  private *body(section: Recorded): Generator<Child> {
    yield* section.children.filter((child) => typeof child === 'string');
    const blocks = this.blocksIn(section);
    const [first, ...rest] = blocks;
    const form = this.isFault ? undefined : this.choose(blocks);
    if (form?.kind === 'parts') {
      const { line, column } = section;
      const bare = { line, column, attributes: [], namespaces: undefined, mentions: undefined };
      yield this.block(form, { ...section, ...bare, children: blocks });
      return;
    }
    if (first) yield this.isFault ? this.fault(first) : form ? this.block(form, first) : first;
    // Some servers send independent elements that nothing refers to.
    const spare = (node: Recorded): boolean => node.attributes.some(({ local }) => local === 'id');
    yield* form?.encoding ? rest.filter((node) => !spare(node)) : rest;
  }

  /** The form of the body, unless it is one literal element or nothing that is expected. */
  private choose(blocks: readonly Recorded[]): Form | undefined {
    const { body, likely } = this.expected;
    const candidates = [...new Set(body)].flatMap((type): Candidate[] => {
      const form = this.formOf(type);
      const plain = !form && blocks.length === 1 && isRootOf(type, blocks[0]!);
      const fit = form ? this.fit(form, blocks) : plain ? 1 : undefined;
      return fit === undefined ? [] : [{ type, form, fit }];
    });
    const asked = likely?.() ?? (body.length === 1 ? body : []);
    const hinted = candidates.filter(({ type }) => asked.includes(type));
    // An empty body says nothing of which parts it lacks.
    const left = hinted.length > 0 || blocks.length === 0 ? hinted : candidates;
    const [best, second] = left.sort((a, b) => b.fit - a.fit);
    if (!best?.form || second?.fit !== best.fit) return best?.form;
    const reason = `The body fits both ${best.type.name} and ${second.type.name}, and no action tells them apart`;
    throw new XmlBindingError('WRONG_ROOT', reason, this.cursor.position());
  }

  private fit(form: Form, blocks: readonly Recorded[]): number | undefined {
    const [first] = blocks;
    if (form.kind === 'parts')
      return first && indexOfPart(form, first) < 0 ? undefined : fitOf(form, blocks);
    if (!first) return undefined;
    // The name of a response is not significant, but something must show that this is one.
    const isAnswer =
      form.kind === 'response' &&
      (first.local === form.name.local ||
        (this.expected.body.length === 1 && first.children.some(isElement)));
    if (!isAnswer && !sameName(first, form.name)) return undefined;
    const parts = elementsIn(first);
    // The names of the parts tell overloads apart, and then their types.
    const agreement = this.decodingOf(form)?.agreement(form, first) ?? 0;
    return fitOf(form, parts) + agreement / (parts.length + 1);
  }

  private block(form: Form, node: Recorded): Piece {
    const decoding = this.decodingOf(form);
    if (form.kind === 'header' || form.kind === 'fault')
      return decoding?.decode(form, node) ?? renamed(node, form.root);
    const holder = decoding?.follow(node) ?? node;
    const message = { ...renamed(holder, form.root), children: arranged(form, holder.children) };
    return decoding?.decode(form, message) ?? message;
  }

  private header(node: Recorded): Piece | undefined {
    const form = this.expected.headers
      ?.map(this.formOf)
      // zeep leaves a header that has a type in no namespace.
      .find(
        (each) =>
          each?.name.local === node.local && [each.name.namespace, ''].includes(node.namespace),
      );
    if (form) return this.guarded(node, () => this.block(form, node));
    // Signatures refer to headers by their ids, so only a reference of the encoding counts.
    return this.usual?.isIndependent(node) ? undefined : node;
  }

  private fault(fault: Recorded): Piece {
    return withElements(fault, (field) =>
      /^[dD]etail$/.test(field.local)
        ? withElements(field, (entry) =>
            this.usual?.isIndependent(entry)
              ? undefined
              : this.guarded(entry, () => this.detail(entry)),
          )
        : field,
    );
  }

  /** Nothing fixes the namespace of a typed detail, and Axis calls them all `fault`, so the type counts most. */
  private detail(entry: Recorded): Piece {
    const { faults = [] } = this.expected;
    const candidates = faults.flatMap((type): Candidate[] => {
      const form = this.formOf(type);
      if (!form) return isRootOf(type, entry) ? [{ type, form, fit: 4 }] : [];
      const typed = this.decodingOf(form)?.agreement(form, entry) ?? 0;
      const fit = 2 * typed + Number(form.name.local === entry.local);
      return fit > 0 ? [{ type, form, fit }] : [];
    });
    const [best, second] = candidates.sort((a, b) => b.fit - a.fit);
    if (best && best.fit !== second?.fit) return best.form ? this.block(best.form, entry) : entry;
    return this.usual?.copy(entry) ?? entry;
  }

  /** A fault must get through, so a block of one that cannot be decoded stays as it came. */
  private guarded(node: Recorded, translate: () => Piece): Piece {
    if (!this.isFault) return translate();
    // Errors are slow to make, and a message can hold any number of bad blocks.
    if (this.gaveUp) return node;
    try {
      return made(translate());
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      this.gaveUp = true;
      const reason = `${error.reason}. The fault is read all the same, with ${showName(node)} as it came`;
      this.cursor.warn(error.code, reason, error);
      return node;
    }
  }
}
