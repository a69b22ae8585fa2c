import { COPY_COST, Cursor, USUAL_SURROUNDINGS } from '../cursor.js';
import type { MiscEvent, XmlAttributeNode } from '../events.js';
import { drain, prepare, type Reading } from '../input/pump.js';
import type { XmlSource } from '../input/source.js';
import { halfRead } from '../input/warm-input.js';
import type { InputOptions } from '../options.js';
import { UTF_8 } from '../output/encode.js';
import { Markup, type Declarations } from '../output/markup.js';
import {
  declarable,
  openTag,
  withVersion,
  writeComment,
  writeInstruction,
} from '../output/tree-writer.js';
import { PathTracker } from '../path-tracker.js';
import { Path } from '../path.js';
import type { Name } from '../scope.js';
import type { Attributes, Sink } from '../sink.js';
import { detach, isBlank } from '../strings.js';

/** A standalone document that was cut from a larger one. It is plain data, fit for a queue or a worker. */
export interface XmlPart {
  /** A header is what stood before a record, inside the elements around it. The trailer follows the last. */
  readonly type: 'header' | 'record' | 'trailer';
  readonly xml: string;
  /** The line of the input that it starts on. */
  readonly line: number;
}

/** The options of `splitRecords`. */
export interface SplitOptions extends InputOptions {
  /** The records: element names from the root, joined by `/`. `*` is any element, `**` any depth. */
  path: string;
}

type Tag = readonly [Name, XmlAttributeNode[], Declarations | undefined];

/** The parts of one piece of input wait together. Past so many characters, no copy in them is free. */
const MOST_WAITING = 1 << 25;

function lengthOf([name, attributes, declared = {}]: Tag): number {
  let length = name.qname.length + COPY_COST;
  for (const { local, value } of attributes) length += local.length + value.length + COPY_COST;
  for (const prefix in declared) length += prefix.length + declared[prefix]!.length + COPY_COST;
  return length;
}

class Splitter implements Reading<void>, Sink {
  readonly cursor: Cursor;
  readonly sink = this;
  readonly parts: XmlPart[] = [];
  private readonly path: PathTracker;
  /** The open elements outside any record. */
  private readonly around: Tag[] = [];
  private part: { markup: Markup; line: number; record: boolean } | undefined;
  private root: Tag | undefined;
  private sawRecord = false;
  private version: string | undefined;
  /** The characters in `parts`. */
  private waiting = 0;

  constructor(readonly options: SplitOptions) {
    this.cursor = new Cursor(options);
    this.path = new PathTracker(new Path(options.path));
  }

  startElement(name: Name, attributes: Attributes): void {
    const { cursor } = this;
    const tag: Tag = [name, attributes.toNodes(), declarable(cursor.declared())];
    if (this.part?.record) return openTag(this.part.markup, ...tag);
    if (!this.path.enter(name)) {
      openTag(this.markup(), ...tag);
      this.root ??= tag;
      return void this.around.push(tag);
    }
    // Comments before a root that is itself the record have no other document to be in.
    const prolog = cursor.depth === 1 && !this.options.fragment ? this.part?.markup : undefined;
    if (!prolog) this.finishPart('header');
    this.root ??= tag;
    this.sawRecord = true;
    this.part = { markup: prolog ?? this.newMarkup(), line: cursor.line, record: true };
    openTag(this.part.markup, name, tag[1], declarable(cursor.inScope(this.free)));
  }

  endElement(): void {
    const { part } = this;
    part?.markup.close();
    if (part?.record && part.markup.depth > 0) return;
    this.path.leave();
    if (part?.record) this.finishPart('record');
    else this.around.pop();
  }

  text(text: string, cdata: boolean): void {
    // The space between two records is not worth a part.
    if ((!this.part || this.cursor.depth === 0) && isBlank(text)) return;
    if (cdata) this.markup().cdata(text);
    else this.markup().text(text);
  }

  misc(event: MiscEvent): void {
    if (event.type === 'declaration') this.version = event.version;
    if (event.type === 'comment') writeComment(this.markup(), event.text);
    if (event.type === 'processingInstruction')
      writeInstruction(this.markup(), event.target, event.data);
  }

  finish(): void {
    this.finishPart(this.sawRecord ? 'trailer' : 'header');
    this.path.finish(this.cursor);
  }

  private get free(): number {
    return this.parts.length > 0 && this.waiting > MOST_WAITING ? 0 : USUAL_SURROUNDINGS;
  }

  private newMarkup(): Markup {
    const markup = new Markup(UTF_8);
    markup.escape.useVersion(this.version);
    return markup;
  }

  private markup(): Markup {
    if (this.part) return this.part.markup;
    const markup = this.newMarkup();
    const copied = this.around.length === 0 && this.root ? [this.root] : this.around;
    const length = copied.reduce((sum, tag) => sum + lengthOf(tag), 0);
    this.cursor.repeat(length, this.free);
    for (const tag of this.around) openTag(markup, ...tag);
    // A comment after the root still needs a root before it to be a document.
    if (this.around.length === 0 && this.root && !this.options.fragment) {
      openTag(markup, ...this.root);
      markup.close();
    }
    this.part = { markup, line: this.cursor.line, record: false };
    return markup;
  }

  private finishPart(type: XmlPart['type']): void {
    if (!this.part) return;
    const { markup, line } = this.part;
    while (markup.depth > 0) markup.close();
    const xml = detach(withVersion(markup.take(), this.cursor.xmlVersion));
    this.waiting = (this.parts.length > 0 ? this.waiting : 0) + xml.length;
    this.parts.push({ type, xml, line });
    this.part = undefined;
  }
}

let warm: unknown;

function halfSplit(): unknown {
  const splitter = new Splitter({ path: 's/s' });
  return halfRead(splitter.cursor, splitter);
}

/** Cuts a document into its header and one standalone document for each record, as they are asked for. */
export function splitRecords(
  source: XmlSource,
  options: SplitOptions,
): AsyncGenerator<XmlPart, void, undefined> {
  warm ??= halfSplit();
  const splitter = prepare(source, () => new Splitter({ ...options }));
  return drain(source, splitter, splitter.parts, (part) => part);
}
