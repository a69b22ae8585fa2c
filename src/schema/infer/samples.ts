import { USUAL_NAMESPACE } from '../../xml/cursor.js';
import type { XmlPosition } from '../../xml/errors.js';
import type { XmlAttributeNode } from '../../xml/events.js';
import { limitError, resolveLimits, type Limits, type XmlLimits } from '../../xml/limits.js';
import { XSI_NS } from '../../xml/names.js';
import { parseNil } from '../../xml/nil.js';
import type { SaxHandler } from '../../xml/pipeline/sax.js';
import { isBlank, TextBuffer } from '../../xml/strings.js';
import { Guess } from './guess.js';
import { Child, Seen } from './seen.js';

interface Open {
  readonly use: Child;
  readonly text: TextBuffer;
  /** The distinct children so far, the latest last, each with the number of its first coming. */
  readonly recent: Map<Child, number>;
  /** The first child of each run of children that are known to interleave. */
  readonly runs: Child[];
  last: Child | undefined;
  readonly nil: boolean;
}

/** Gathers the shapes of any number of documents, in memory that depends on the shapes alone. */
export class Samples implements SaxHandler {
  /** Its children are the roots. */
  readonly top = new Seen({ namespace: '', local: '' });
  readonly prefixes = new Map<string, string>();
  private readonly elements = new Map<string, Seen>();
  private readonly namespaces = new Map<string, number>();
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
    if (prefix && !this.prefixes.has(namespace)) this.prefixes.set(namespace, prefix);
  }

  startElement(
    namespace: string,
    local: string,
    _qname: string,
    attributes: XmlAttributeNode[],
  ): void {
    const key = this.keyOf(namespace, local);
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
      const key = this.keyOf(namespace, local);
      if (!element.attributes.has(key)) {
        this.charge(namespace);
        element.attributes.set(key, { name: { namespace, local }, values: new Guess() });
      }
      element.attributes.get(key)!.values.see(value);
      use.markComplex();
    }
    this.open.push({
      use,
      text: new TextBuffer(),
      recent: new Map(),
      runs: [],
      last: undefined,
      nil,
    });
  }

  characters(text: string): void {
    const open = this.open.at(-1)!;
    if (!open.last || (open.text.empty && !isBlank(text))) open.text.append(text);
  }

  endElement(): void {
    const { use, text, nil } = this.open.pop()!;
    if (!nil) use.text.see(text.take());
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

  private useOf(parent: Seen, element: Seen, after: Child | undefined): Child {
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
}

/** Among up to so many siblings every interleaved pair is noted, which decides the order of a choice. */
const FEW_SIBLINGS = 64;

function noteOrder(parent: Open, use: Child): void {
  const { recent, runs, text, last } = parent;
  parent.use.markComplex();
  // From here on only one thing about the text matters: whether there is any.
  if (!last) parent.use.text.see(text.take());
  parent.last = use;
  const first = recent.get(use);
  if (first === undefined) {
    recent.set(use, recent.size);
    return void runs.push(use);
  }
  use.repeats = true;
  if (last === use) return;
  // Each later run lies between two of this child, and one pair is enough to join it to this one's.
  while (recent.get(runs.at(-1)!)! > first) use.interleave(runs.pop()!);
  if (recent.size > FEW_SIBLINGS) return;
  const order = [...recent.keys()];
  for (const other of order.slice(order.indexOf(use) + 1)) use.interleave(other);
  recent.delete(use);
  recent.set(use, first);
}
