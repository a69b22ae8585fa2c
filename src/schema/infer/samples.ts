import type { XmlAttributeNode } from '../../xml/events.js';
import { expandedName, XSI_NS, type QName } from '../../xml/names.js';
import { parseNil } from '../../xml/nil.js';
import type { SaxHandler } from '../../xml/pipeline/sax.js';
import { isBlank, TextBuffer } from '../../xml/strings.js';
import { Guess } from './guess.js';

/** What the samples show of one name under one parent. */
export class Child {
  repeats = false;
  nillable = false;
  /** Whether it ever had attributes or children, and so needs a class. */
  complex = false;
  readonly text = new Guess();
  /** The siblings that have stood between two of it. */
  readonly interleaved = new Set<Child>();

  constructor(readonly element: Seen) {}
}

/** What the samples show of all the elements of one name. */
export class Seen {
  readonly attributes = new Map<string, { name: QName; values: Guess }>();
  /** In an order that agrees with the samples as far as they agree with each other. */
  readonly children: Child[] = [];
  readonly childrenByName = new Map<Seen, Child>();
  /** The places where it stands. */
  readonly uses: Child[] = [];

  constructor(readonly name: QName) {}
}

interface Open {
  readonly use: Child;
  readonly text: TextBuffer;
  /** The distinct children so far, the latest last. */
  readonly recent: Set<Child>;
  last: Child | undefined;
  readonly nil: boolean;
}

/** Gathers the shapes of any number of documents, in memory that depends on the shapes alone. */
export class Samples implements SaxHandler {
  /** Its children are the roots. */
  readonly top = new Seen({ namespace: '', local: '' });
  readonly prefixes = new Map<string, string>();
  private readonly elements = new Map<string, Seen>();
  private readonly open: Open[] = [];

  startPrefixMapping(prefix: string, namespace: string): void {
    if (prefix && !this.prefixes.has(namespace)) this.prefixes.set(namespace, prefix);
  }

  startElement(
    namespace: string,
    local: string,
    _qname: string,
    attributes: XmlAttributeNode[],
  ): void {
    const key = expandedName({ namespace, local });
    if (!this.elements.has(key)) this.elements.set(key, new Seen({ namespace, local }));
    const element = this.elements.get(key)!;
    const parent = this.open.at(-1);
    const use = this.useOf(parent?.use.element ?? this.top, element, parent?.last);
    if (parent) noteOrder(parent, use);
    let nil = false;
    for (const { namespace, local, value } of attributes) {
      if (namespace === XSI_NS && local === 'nil')
        use.nillable = (nil = parseNil(value, true) === true) || use.nillable;
      if (namespace === XSI_NS && local !== 'type') continue;
      const name = { namespace, local };
      if (!element.attributes.has(expandedName(name)))
        element.attributes.set(expandedName(name), { name, values: new Guess() });
      element.attributes.get(expandedName(name))!.values.see(value);
      use.complex = true;
    }
    this.open.push({ use, text: new TextBuffer(), recent: new Set(), last: undefined, nil });
  }

  characters(text: string): void {
    const open = this.open.at(-1)!;
    if (!open.last || (open.text.empty && !isBlank(text))) open.text.append(text);
  }

  endElement(): void {
    const { use, text, nil } = this.open.pop()!;
    if (!nil) use.text.see(text.take());
  }

  private useOf(parent: Seen, element: Seen, after: Child | undefined): Child {
    let use = parent.childrenByName.get(element);
    if (!use) {
      parent.childrenByName.set(element, (use = new Child(element)));
      parent.children.splice(after ? parent.children.indexOf(after) + 1 : 0, 0, use);
      element.uses.push(use);
    }
    return use;
  }
}

function noteOrder(parent: Open, use: Child): void {
  const { recent, text } = parent;
  parent.use.complex = true;
  // From here on only one thing about the text matters: whether there is any.
  if (!parent.last) parent.use.text.see(text.take());
  if (recent.has(use)) {
    use.repeats = true;
    if (parent.last !== use)
      for (const other of [...recent].slice([...recent].indexOf(use) + 1))
        use.interleaved.add(other);
  }
  recent.delete(use);
  recent.add((parent.last = use));
}
