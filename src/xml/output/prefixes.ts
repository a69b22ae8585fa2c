import { XML_NS, XS_NS, XSI_NS } from '../names.js';

const CUSTOMARY = new Map([
  [XSI_NS, 'xsi'],
  [XS_NS, 'xs'],
  ['http://www.w3.org/1999/xlink', 'xlink'],
]);

/** Unique across writers, so that a name resolved for one is never trusted by another. */
let lastEpoch = 0;

interface Undo {
  readonly prefix: string;
  readonly shadowed: string | undefined;
  readonly depth: number;
}

/** The prefixes in scope while writing. */
export class Prefixes {
  /** Changes whenever a prefix changes its meaning. */
  epoch = ++lastEpoch;
  readonly bound = new Map<string, string>().set('', '').set('xml', XML_NS);
  private readonly byNamespace = new Map<string, string[]>().set(XML_NS, ['xml']);
  private readonly undo: Undo[] = [];
  private hoisted: string[] = [];
  private generated = 0;

  resolve(prefix: string): string | undefined {
    return this.bound.get(prefix);
  }

  /** A prefix, never the empty one, that means this namespace here. */
  find(namespace: string): string | undefined {
    return this.byNamespace
      .get(namespace)
      ?.findLast((prefix) => prefix !== '' && this.bound.get(prefix) === namespace);
  }

  /** A prefix that means nothing here, as near to the preferred one as can be. */
  fresh(namespace: string, preferred: string | undefined): string {
    const stem = preferred || CUSTOMARY.get(namespace);
    if (stem && stem !== 'xmlns' && !this.bound.has(stem)) return stem;
    let prefix: string;
    do prefix = `${stem && !/^xml/i.test(stem) ? stem : 'ns'}${++this.generated}`;
    while (this.bound.has(prefix));
    return prefix;
  }

  /** Binds a prefix until the element at this depth ends. */
  bind(prefix: string, namespace: string, depth: number): void {
    const shadowed = this.bound.get(prefix);
    this.undo.push({ prefix, shadowed, depth });
    this.bound.set(prefix, namespace);
    this.prefixesOf(namespace).push(prefix);
    if (shadowed !== undefined) this.epoch = ++lastEpoch;
  }

  /** Binds a fresh prefix for the whole document. */
  bindAtRoot(prefix: string, namespace: string): void {
    this.bound.set(prefix, namespace);
    // `unshift` would take a fiftieth of a small document's time.
    this.byNamespace.set(namespace, [prefix, ...(this.byNamespace.get(namespace) ?? [])]);
    this.hoisted.push(prefix);
  }

  /** Whether the element at this depth has bound the prefix itself. */
  boundAt(prefix: string, depth: number): boolean {
    for (let i = this.undo.length - 1; i >= 0 && this.undo[i]!.depth === depth; i--) {
      if (this.undo[i]!.prefix === prefix) return true;
    }
    return false;
  }

  leave(depth: number): void {
    const { undo, bound } = this;
    while (undo.length > 0 && undo[undo.length - 1]!.depth >= depth) {
      const { prefix, shadowed } = undo.pop()!;
      const namespace = bound.get(prefix)!;
      const prefixes = this.prefixesOf(namespace);
      prefixes.pop();
      if (prefixes.length === 0) this.byNamespace.delete(namespace);
      if (shadowed === undefined) bound.delete(prefix);
      else bound.set(prefix, shadowed);
      this.epoch = ++lastEpoch;
    }
    if (depth === 1 && this.hoisted.length > 0) this.leaveRoot();
  }

  /** A fragment may go on with another root, which must declare its own. */
  private leaveRoot(): void {
    for (const prefix of this.hoisted) {
      this.byNamespace.delete(this.bound.get(prefix)!);
      this.bound.delete(prefix);
    }
    this.hoisted = [];
    this.epoch = ++lastEpoch;
  }

  private prefixesOf(namespace: string): string[] {
    let prefixes = this.byNamespace.get(namespace);
    if (!prefixes) this.byNamespace.set(namespace, (prefixes = []));
    return prefixes;
  }
}
