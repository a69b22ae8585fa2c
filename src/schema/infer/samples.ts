import { USUAL_NAMESPACE } from '../../xml/cursor.js';
import type { XmlPosition } from '../../xml/errors.js';
import type { XmlAttributeNode } from '../../xml/events.js';
import { limitError, resolveLimits, type Limits, type XmlLimits } from '../../xml/limits.js';
import { XML_NS, XSI_NS } from '../../xml/names.js';
import { parseNil } from '../../xml/nil.js';
import type { SaxHandler } from '../../xml/pipeline/sax.js';
import { isBlank, TextBuffer } from '../../xml/strings.js';
import { Guess } from './guess.js';
import { Neighbours, Siblings } from './order.js';
import { Prefixes } from './prefixes.js';
import { Child, Seen } from './seen.js';

/** A pair of neighbours takes far less memory than a field, so the limit allows this many for each. */
const PAIRS_PER_FIELD = 16;

/** An element whose end has not come yet. */
class Open {
  readonly children = new Siblings();
  /** Its text, until it has a child. */
  readonly text = new TextBuffer();
  /** What has come since the last tag. */
  gap: 'nothing' | 'spaces' | 'lines' | 'text' = 'nothing';
  /** Whether a line break came before its first child. */
  indented = false;
  /** Whether it has had text that is more than layout. */
  hasText = false;
  nil = false;

  constructor(
    readonly use: Child,
    /** Whether `xml:space="preserve"` applies. */
    public keepsSpace: boolean,
  ) {}

  addText(text: string): void {
    if (this.children.count === 0) this.text.append(text);
    if (this.gap === 'text') return;
    if (!isBlank(text)) this.gap = 'text';
    else if (this.gap !== 'lines') this.gap = text.includes('\n') ? 'lines' : 'spaces';
  }

  /** Only white space that breaks the line is taken for layout: a space may stand between two words. */
  endGap(): void {
    this.hasText ||= this.gap !== 'nothing' && (this.gap !== 'lines' || this.keepsSpace);
    this.gap = 'nothing';
  }
}

/** Gathers the shapes of any number of documents, in memory that depends on the shapes alone. */
export class Samples implements SaxHandler {
  /** Its children are the roots. */
  readonly top = new Seen({ namespace: '', local: '' });
  readonly prefixes = new Prefixes((namespace) => this.charge(namespace));
  readonly elements = new Map<string, Seen>();
  private readonly namespaces = new Map<string, number>();
  private readonly neighbours = new Neighbours();
  private readonly open: Open[] = [];
  private readonly limits: Limits;
  private locator: XmlPosition = {};
  private fields = 0;
  private repeated = 0;

  constructor(limits?: XmlLimits) {
    this.limits = resolveLimits(limits);
  }

  setDocumentLocator(locator: XmlPosition): void {
    this.locator = locator;
  }

  startPrefixMapping(prefix: string, namespace: string): void {
    this.prefixes.start(prefix, namespace);
  }

  endPrefixMapping(prefix: string): void {
    this.prefixes.end(prefix);
  }

  startElement(
    namespace: string,
    local: string,
    _qname: string,
    attributes: XmlAttributeNode[],
  ): void {
    const parent = this.open.at(-1);
    const element = this.elementOf(namespace, local);
    const use = this.useOf(parent?.use.element ?? this.top, element, parent?.children.last);
    if (parent) this.addChild(parent, use);
    const open = new Open(use, parent?.keepsSpace ?? false);
    for (const attribute of attributes) this.addAttribute(open, attribute);
    this.open.push(open);
  }

  characters(text: string): void {
    // A fragment may have text between its elements, which no class holds.
    this.open.at(-1)?.addText(text);
  }

  endElement(): void {
    const open = this.open.pop()!;
    const { use, text, children } = open;
    open.endGap();
    use.hasText ||= open.hasText;
    use.element.paired &&= children.count % 2 === 0;
    if (open.nil && !open.hasText && children.count === 0) return void (use.nillable = true);
    if (open.nil) keepNil(use, 'string');
    if (children.count === 0) use.text.see(text.take(), this.prefixes, false);
  }

  elementOf(namespace: string, local: string): Seen {
    const key = this.keyOf(namespace, local);
    if (!this.elements.has(key)) this.elements.set(key, new Seen({ namespace, local }));
    return this.elements.get(key)!;
  }

  /** The place of an element in a parent. A new one is put after a sibling, or else first. */
  useOf(parent: Seen, element: Seen, after: Child | undefined): Child {
    let use = parent.childrenByName.get(element);
    if (!use) {
      parent.childrenByName.set(element, (use = new Child(element)));
      this.charge(element.name.namespace);
      use.next = after ? after.next : parent.firstChild;
      if (after) after.next = use;
      else parent.firstChild = use;
      element.uses.push(use);
    }
    return use;
  }

  private addChild(parent: Open, child: Child): void {
    const { use, children, gap } = parent;
    use.markComplex();
    use.element.paired &&= (child.element.name.local === 'key') === (children.count % 2 === 0);
    if (children.last) {
      use.element.wraps ||= gap === 'lines' && !parent.indented;
      this.addNeighbours(children.last, child);
    } else {
      parent.indented = gap === 'lines';
      parent.text.take();
    }
    parent.endGap();
    children.add(child);
  }

  private addNeighbours(first: Child, second: Child): void {
    this.neighbours.add(first, second);
    if (this.neighbours.kept <= PAIRS_PER_FIELD * this.limits.maxInferredFields) return;
    const what = 'The samples have too many different pairs of names side by side';
    throw limitError(what, 'maxInferredFields', this.limits, this.locator);
  }

  private addAttribute(open: Open, { namespace, local, value }: XmlAttributeNode): void {
    const { use } = open;
    if (namespace === XSI_NS && local === 'nil') {
      const nil = parseNil(value, true);
      if (nil) open.nil = true;
      else keepNil(use, nil === false ? 'boolean' : 'string');
      return;
    }
    if (namespace === XML_NS && local === 'space') open.keepsSpace = value === 'preserve';
    const { attributes } = use.element;
    const key = this.keyOf(namespace, local);
    if (!attributes.has(key)) {
      this.charge(namespace);
      attributes.set(key, { name: { namespace, local }, values: new Guess() });
    }
    attributes.get(key)!.values.see(value, this.prefixes, true);
    use.markComplex();
  }

  /** A number stands for the namespace, which may be long. */
  private keyOf(namespace: string, local: string): string {
    const { namespaces } = this;
    if (!namespaces.has(namespace)) namespaces.set(namespace, namespaces.size);
    return `${namespaces.get(namespace)} ${local}`;
  }

  /** Pays for a new field. Planning one takes kilobytes, and joins its name to its namespace a few times. */
  private charge(namespace: string): void {
    if (++this.fields > this.limits.maxInferredFields) {
      const what = 'The samples have too many different names';
      throw limitError(what, 'maxInferredFields', this.limits, this.locator);
    }
    this.repeated += 4 * Math.max(namespace.length - USUAL_NAMESPACE, 0);
    if (this.repeated <= this.limits.maxRepetition) return;
    const what = 'Long namespaces are copied for too many names';
    throw limitError(what, 'maxRepetition', this.limits, this.locator);
  }
}

/** Asks for a field for `xsi:nil`. */
function keepNil(use: Child, type: 'boolean' | 'string'): void {
  use.markComplex();
  if (use.element.nil !== 'string') use.element.nil = type;
}
