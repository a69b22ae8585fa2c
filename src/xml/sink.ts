import type { MiscEvent, XmlAttributeNode } from './events.js';
import { attributeKey } from './names.js';
import type { Name } from './scope.js';
import { detach, emptyRecord } from './strings.js';

/**
 * What the parser drives. During `startElement` and `endElement` the cursor is on that element.
 * Text may come in several calls.
 */
export interface Sink {
  startElement(name: Name, attributes: Attributes): void;
  endElement(name: Name): void;
  text(text: string, cdata: boolean): void;
  misc(event: MiscEvent): void;
  /** Whether a long text may now be cut wherever a chunk ends, so that it is never held whole. */
  readonly takesParts?: boolean;
  /** Whether white space between two tags would now mean nothing, so that it need not be told. */
  readonly ignoresSpace?: boolean;
}

/** The attributes of the current start tag. One object is reused, so keep only what you copy out. */
export class Attributes {
  count = 0;
  readonly names: Name[] = [];
  readonly values: string[] = [];
  /** Whether any has a namespace. Most tags have none, and skip the search for `xsi:` and `xml:`. */
  qualified = false;

  clear(): void {
    this.count = 0;
    this.qualified = false;
  }

  add(name: Name, value: string): void {
    this.names[this.count] = name;
    this.values[this.count++] = value;
    if (name.namespace !== '') this.qualified = true;
  }

  get(namespace: string, local: string): string | undefined {
    for (let i = 0; i < this.count; i++) {
      const name = this.names[i]!;
      if (name.local === local && name.namespace === namespace) return this.values[i];
    }
    return undefined;
  }

  toRecord(): Record<string, string> {
    const record = emptyRecord<string>();
    for (let i = 0; i < this.count; i++) {
      record[attributeKey(this.names[i]!)] = detach(this.values[i]!);
    }
    return record;
  }

  toNodes(): XmlAttributeNode[] {
    // An array that is pushed to has room for 17, and these are kept.
    const nodes = new Array<XmlAttributeNode>(this.count);
    for (let i = 0; i < this.count; i++) {
      const { namespace, local, prefix } = this.names[i]!;
      nodes[i] = { namespace, local, prefix, value: detach(this.values[i]!) };
    }
    return nodes;
  }
}

/** Gives every event to two sinks in turn. */
export function tee(first: Sink, second: Sink): Sink {
  return new Tee(first, second);
}

class Tee implements Sink {
  constructor(
    private readonly first: Sink,
    private readonly second: Sink,
  ) {}

  get ignoresSpace(): boolean {
    return this.first.ignoresSpace === true && this.second.ignoresSpace === true;
  }

  startElement(name: Name, attributes: Attributes): void {
    this.first.startElement(name, attributes);
    this.second.startElement(name, attributes);
  }

  endElement(name: Name): void {
    this.first.endElement(name);
    this.second.endElement(name);
  }

  text(text: string, cdata: boolean): void {
    this.first.text(text, cdata);
    this.second.text(text, cdata);
  }

  misc(event: MiscEvent): void {
    this.first.misc(event);
    this.second.misc(event);
  }
}
