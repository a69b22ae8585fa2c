import type { Hash } from 'node:crypto';
import type { MiscEvent } from '../../xml/events.js';
import type { Reading } from '../../xml/input/pump.js';
import type { Name } from '../../xml/scope.js';
import type { Attributes, Sink } from '../../xml/sink.js';
import { isBlank } from '../../xml/strings.js';
import { digest, newHash } from './checksums.js';

/** A reading that gives the elements on a path. */
export interface PathReading extends Reading<void> {
  /** How many elements of the current record are open. */
  readonly recordDepth: number;
  /** The same for a header. */
  readonly headerDepth?: number;
}

/** The target of the processing instruction that tests whether the parser stands between two tokens. */
export const PROBE = 'xmlbind-cut';

/** Stands before a reading, and notes all that a later record could depend on. */
export class Watcher implements Sink {
  /** While it is set, a probe is expected, and is kept from the reading. */
  probing = false;
  /** Is told once of the next element outside the records, after the reading has seen it. */
  onElement: (() => void) | undefined;
  /** Is told of each element that is no part of a record, and of each record, before the reading is. */
  onOuter: ((name: Name) => void) | undefined;
  /** The start tags of the elements that are open, as deep as is of interest. */
  private readonly tags: string[] = [];
  private version = '1.0';
  private doctype: MiscEvent | undefined;
  private header: Hash | undefined;
  private readonly inner: Sink;

  constructor(
    private readonly reading: PathReading,
    private readonly depth: number,
  ) {
    this.inner = reading.sink;
  }

  /** What is in force now, in parts that can be compared with those of another reading. */
  get context(): { ancestors: string; prolog: string; header: string | undefined } {
    const { depth } = this.reading.cursor;
    return {
      ancestors: JSON.stringify([depth, this.tags.slice(0, depth)]),
      prolog: JSON.stringify([this.version, this.doctype]),
      header: this.header && digest(this.header.copy()),
    };
  }

  get ignoresSpace(): boolean | undefined {
    return this.inner.ignoresSpace;
  }

  get takesParts(): boolean | undefined {
    return this.inner.takesParts;
  }

  startElement(name: Name, attributes: Attributes): void {
    if (this.reading.recordDepth > 0) this.inner.startElement(name, attributes);
    else this.startOuter(name, attributes);
  }

  endElement(name: Name): void {
    if (this.reading.headerDepth) this.header!.update('\0/');
    this.inner.endElement(name);
  }

  text(text: string, cdata: boolean): void {
    if (this.reading.headerDepth && !(this.ignoresSpace && isBlank(text)))
      this.header!.update(text);
    this.inner.text(text, cdata);
  }

  misc(event: MiscEvent): void {
    const isProbe = event.type === 'processingInstruction' && event.target === PROBE;
    if (this.probing && isProbe && event.data === '') return void (this.probing = false);
    if (event.type === 'doctype') this.doctype = event;
    if (event.type === 'declaration') [this.version, this.doctype] = [event.version, undefined];
    this.inner.misc(event);
  }

  private startOuter(name: Name, attributes: Attributes): void {
    const { reading, onElement } = this;
    const { cursor } = reading;
    const wasInHeader = Boolean(reading.headerDepth);
    this.onOuter?.(name);
    this.inner.startElement(name, attributes);
    this.onElement = undefined;
    onElement?.();
    const isAncestor = reading.recordDepth === 0 && cursor.depth <= this.depth;
    if (!isAncestor && !reading.headerDepth) return;
    const tag = JSON.stringify([name.qname, cursor.declared(), attributes.toRecord()]);
    if (isAncestor) this.tags[cursor.depth - 1] = tag;
    if (!reading.headerDepth) return;
    if (!wasInHeader) this.header = newHash().update(JSON.stringify(cursor.inScope(Infinity)));
    this.header!.update(`\0${tag}`);
  }
}
