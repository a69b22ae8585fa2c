import type { WriteSession } from '../write/session.js';
import type { QName } from '../xml/names.js';
import type { OutputEncoding } from '../xml/output/encode.js';
import { Markup, OutName, type Declarations } from '../xml/output/markup.js';
import type { SourceDocument } from './source.js';

/** The markup of a preserved document. The model's names go into the namespaces that the document has for them. */
export class PreservedMarkup extends Markup {
  private readonly moved = new Map<OutName, OutName>();

  constructor(
    encoding: OutputEncoding,
    readonly document: SourceDocument,
  ) {
    super(encoding);
  }

  override open(name: OutName, declarations?: Declarations, spelled?: boolean): void {
    super.open(this.named(name), declarations, spelled);
  }

  override leaf(name: OutName, text: string): void {
    super.leaf(this.named(name), text);
  }

  override xsiType({ namespace, local }: QName): void {
    super.xsiType({ namespace: this.document.drift.get(namespace) ?? namespace, local });
  }

  override valuePrefix(namespace: string): string {
    return super.valuePrefix(this.document.drift.get(namespace) ?? namespace);
  }

  private named(name: OutName): OutName {
    const namespace = name.firm ? undefined : this.document.drift.get(name.namespace);
    if (namespace === undefined) return name;
    if (!this.moved.has(name)) this.moved.set(name, new OutName(namespace, name.local));
    return this.moved.get(name)!;
  }
}

/** The preserved document that is being written whole, if any. */
export function documentOf({ markup }: WriteSession): SourceDocument | undefined {
  return markup instanceof PreservedMarkup ? markup.document : undefined;
}
