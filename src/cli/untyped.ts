// JSON for documents that have no model: names as they are written, and every value a string.

import { XmlWriter } from '../api/writer.js';
import { Cursor } from '../xml/cursor.js';
import { describe, quote, XmlBindingError } from '../xml/errors.js';
import type { MiscEvent } from '../xml/events.js';
import { drain, prepare, type Reading } from '../xml/input/pump.js';
import type { XmlSource } from '../xml/input/source.js';
import { XML_NS } from '../xml/names.js';
import type { InputOptions } from '../xml/options.js';
import { PathTracker } from '../xml/path-tracker.js';
import { Path } from '../xml/path.js';
import type { Name } from '../xml/scope.js';
import type { Attributes, Sink } from '../xml/sink.js';
import { detach, emptyRecord, isBlank } from '../xml/strings.js';

type Fields = Record<string, unknown>;

interface Element {
  readonly name: string;
  /** Its namespace declarations and attributes, and its content once it has ended. */
  readonly fields: Fields;
  readonly content: (Element | string)[];
  readonly keepsSpace: boolean;
}

const isText = (item: unknown): item is string => typeof item === 'string';
const named = ({ name, fields }: Element): Fields => ({ $name: name, ...fields });

/** An element that has only text is that text. */
function valueOf({ fields }: Element): unknown {
  return Object.keys(fields).every((key) => key === '$text') ? (fields.$text ?? '') : fields;
}

/** Children go under their names if that keeps their order, and otherwise into one list. */
function addContent({ fields, content, keepsSpace }: Element): void {
  if (content.every(isText)) {
    if (content.length > 0) fields.$text = detach(content[0]!);
    return;
  }
  // A space within a line may be the one between two words.
  const isMixed = content.some(
    (item) => isText(item) && (keepsSpace || !isBlank(item) || !item.includes('\n')),
  );
  const items = isMixed ? content : content.filter((item) => !isText(item));
  const runs = isMixed ? undefined : runsOf(items as Element[]);
  if (!runs) fields.$content = items.map((item) => (isText(item) ? detach(item) : named(item)));
  for (const [name, run] of runs ?? []) fields[name] = run.length === 1 ? run[0] : run;
}

/** The values of the children by name, unless a name comes back after another. */
function runsOf(children: readonly Element[]): Map<string, unknown[]> | undefined {
  const runs = new Map<string, unknown[]>();
  for (const [i, child] of children.entries()) {
    if (child.name !== children[i - 1]?.name) {
      if (runs.has(child.name)) return undefined;
      runs.set(child.name, []);
    }
    runs.get(child.name)!.push(valueOf(child));
  }
  return runs;
}

export class UntypedReading implements Reading<void>, Sink {
  readonly cursor: Cursor;
  readonly sink = this;
  readonly queue: Fields[] = [];
  private readonly path: PathTracker;
  /** The open elements of the current record. */
  private readonly open: Element[] = [];
  /** For every open element, whether `xml:space="preserve"` holds in it. */
  private readonly spaces: boolean[] = [];
  readonly warned = new Set<string>();

  constructor(
    readonly options: InputOptions,
    private readonly wanted: string | undefined,
  ) {
    this.cursor = new Cursor(options);
    this.path = new PathTracker(new Path(wanted ?? '*'));
  }

  get recordDepth(): number {
    return this.open.length;
  }

  startElement(name: Name, attributes: Attributes): void {
    const { cursor, open, spaces } = this;
    const space = attributes.get(XML_NS, 'space');
    const keepsSpace = space === undefined ? spaces.at(-1) === true : space === 'preserve';
    spaces.push(keepsSpace);
    if (open.length === 0 && !this.path.enter(name)) return;
    const fields: Fields = emptyRecord();
    const declared = open.length === 0 ? cursor.inScope() : cursor.declared();
    for (const [prefix, uri] of Object.entries(declared ?? {}))
      fields[prefix ? `@xmlns:${prefix}` : '@xmlns'] = uri;
    for (const { prefix, local, value } of attributes.toNodes())
      fields[prefix ? `@${prefix}:${local}` : `@${local}`] = value;
    const element = { name: name.qname, fields, content: [], keepsSpace };
    open.at(-1)?.content.push(element);
    open.push(element);
  }

  endElement(): void {
    this.spaces.pop();
    const element = this.open.pop();
    if (element) addContent(element);
    if (this.open.length > 0) return;
    this.path.leave();
    if (element) this.queue.push(named(element));
  }

  text(text: string): void {
    const content = this.open.at(-1)?.content;
    if (!content || text === '') return;
    content.push(isText(content.at(-1)) ? `${content.pop() as string}${text}` : text);
  }

  misc({ type }: MiscEvent): void {
    const what = (LEFT_OUT as Record<string, string | undefined>)[type];
    const asked = this.wanted === undefined || this.open.length > 0;
    if (!what || !asked || this.warned.has(type)) return;
    this.warned.add(type);
    this.cursor.warn('UNEXPECTED_CONTENT', `${what} left out of the JSON`, this.cursor.here());
  }

  finish(): void {
    this.path.finish(this.cursor);
  }
}

const LEFT_OUT = {
  comment: 'Comments are',
  processingInstruction: 'Processing instructions are',
  doctype: 'The DOCTYPE is',
};

/** The root element as JSON data, or else each element on a path. */
export function readUntyped(
  source: XmlSource,
  options: InputOptions,
  path?: string,
): AsyncGenerator<Fields, void, undefined> {
  const reading = prepare(source, () => new UntypedReading(options, path));
  return drain(source, reading, reading.queue, (record) => record);
}

/** As deep as a document may be when it is read. */
const MAX_DEPTH = 1000;

function refuse(reason: string, path: string): never {
  throw new XmlBindingError('INVALID_VALUE', reason, { path });
}

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function textOf(value: unknown, path: string): string {
  if (isText(value)) return value;
  // `JSON.parse` has already turned 1.50 into 1.5, and rounded a long number.
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return String(value);
  const fix = typeof value === 'number' ? '. Put it in quotes, so that it keeps its digits' : '';
  return refuse(`Expected a string, not ${describe(value)}${fix}`, path);
}

function writeNamed(writer: XmlWriter, value: unknown, above: string, root?: string): void {
  const name = root ?? (isFields(value) ? value.$name : undefined);
  if (!isText(name)) {
    const flag = above ? '' : ' or with --root';
    refuse(`Say which element this is, with "$name" in the JSON${flag}`, above || '/');
  }
  writeElement(writer, name, isFields(value) ? { ...value, $name: undefined } : value, above);
}

function writeElement(writer: XmlWriter, name: string, value: unknown, above: string): void {
  const path = `${above}/${name}`;
  if (writer.depth === MAX_DEPTH) refuse(`The JSON is more than ${MAX_DEPTH} elements deep`, path);
  const entries = Object.entries(isFields(value) ? value : { $text: value });
  writer.startElement(name);
  for (const [key, item] of entries)
    if (key.startsWith('@')) writer.attribute(key.slice(1), textOf(item, `${path}/${key}`));
  for (const [key, item] of entries) {
    if (key.startsWith('@') || item === undefined) continue;
    if (key === '$text') writer.text(textOf(item, path));
    else if (key.startsWith('$') && key !== '$content')
      refuse(`${quote(key)} has no meaning here without --schema or --classes`, path);
    else {
      for (const each of [item].flat()) {
        if (key !== '$content') writeElement(writer, key, each, path);
        else if (isText(each)) writer.text(each);
        else writeNamed(writer, each, path);
      }
    }
  }
  writer.endElement();
}

/** The XML for what `readUntyped` gives. It is not indented, as that could add to mixed content. */
export function writeUntyped(value: unknown, fragment: boolean, root?: string): string {
  const writer = new XmlWriter({ fragment });
  writeNamed(writer, value, '', root);
  return writer.end();
}
