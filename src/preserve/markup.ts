import type { QName } from '../xml/names.js';
import type { OutputEncoding } from '../xml/output/encode.js';
import { Escaper } from '../xml/output/escape.js';
import { Markup, OutName, type Declarations } from '../xml/output/markup.js';
import type { OutputOptions } from '../xml/output/options.js';
import type { SourceDocument } from './source.js';

const withCrLf = (text: string): string => text.replace(/\r?\n/g, '\r\n');

class CrLfEscaper extends Escaper {
  override text(text: string): string {
    return withCrLf(super.text(text));
  }

  override cdata(text: string): string {
    return withCrLf(super.cdata(text));
  }
}

/** The markup of a preserved document. What is new in it gets the namespaces and the habits of the old. */
export class PreservedMarkup extends Markup {
  declare escape: Escaper;
  private readonly moved = new Map<OutName, OutName>();

  constructor(
    encoding: OutputEncoding,
    options: OutputOptions,
    readonly document: SourceDocument,
  ) {
    super(encoding, { ...options, indent: undefined });
    if (document.newline === '\r\n') this.escape = new CrLfEscaper(encoding, options);
    // With no declaration, it will be read as XML 1.0.
    if (options.declaration !== false) this.escape.useVersion(document.isXml11 ? '1.1' : '1.0');
  }

  override open(name: OutName, declarations?: Declarations, spelled?: boolean): void {
    super.open(this.named(name), declarations, spelled);
  }

  override leaf(name: OutName, text: string): void {
    super.leaf(this.named(name), text);
  }

  override close(spelling?: string): void {
    const { inTag, emptyElements } = this;
    if (spelling === undefined && inTag && emptyElements !== 'expanded')
      this.verbatimInTag(this.document.emptySpace);
    super.close(inTag && emptyElements === 'short' ? '' : spelling);
  }

  override node(markup: string, what?: string): void {
    super.node(this.escape instanceof CrLfEscaper ? withCrLf(markup) : markup, what);
  }

  override xsiType({ namespace, local }: QName): void {
    super.xsiType({ namespace: this.document.drift.get(namespace) ?? namespace, local });
  }

  private named(name: OutName): OutName {
    const namespace = name.firm ? undefined : this.document.drift.get(name.namespace);
    if (namespace === undefined) return name;
    if (!this.moved.has(name)) this.moved.set(name, new OutName(namespace, name.local));
    return this.moved.get(name)!;
  }
}

/** The preserved document that is being written whole, if any. */
export function documentOf(markup: Markup): SourceDocument | undefined {
  return (markup as Partial<PreservedMarkup>).document;
}

/** Whether what is being written will be read with the declaration and the DOCTYPE that a document had. */
export function isAtHome(markup: Markup, document: SourceDocument): boolean {
  return documentOf(markup) === document && document.isXml11 === (markup.escape.version === '1.1');
}
