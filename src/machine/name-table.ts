import type { QName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import { hashOf, intern } from '../xml/strings.js';

/** Options that let names match which are not quite the same. */
export interface MatchOptions {
  /** Matches local names in any namespace. */
  ignoreNamespaces?: boolean;
  /** Matches names in any letter case. */
  ignoreCase?: boolean;
  /** Reads a namespace of the document (the key; `''` is none) as a namespace of the model. */
  namespaceAliases?: Readonly<Record<string, string>>;
}

export function isLoose({ ignoreCase, ignoreNamespaces, namespaceAliases }: MatchOptions): boolean {
  return Boolean(ignoreCase || ignoreNamespaces || namespaceAliases);
}

export function aliasOf(namespace: string, { namespaceAliases: aliases }: MatchOptions): string {
  return aliases && Object.hasOwn(aliases, namespace) ? aliases[namespace]! : namespace;
}

interface Entry<T> extends QName {
  readonly value: T;
}

type Found = QName & { readonly folded?: string };

const NONE: readonly never[] = [];
/** A slot has a hash, a local name, a namespace and a value. */
const SLOT = 4;
const NO_SLOTS: unknown[] = [undefined];

/** A transition table: what each expanded name leads to. */
export class NameTable<T> {
  readonly entries: Entry<T>[] = [];
  /**
   * A hash table in one array, at most half full. A large model has more tables than fit in the
   * processor's cache, and a lookup in a `Map` touches twice as many places.
   */
  private slots = NO_SLOTS;
  private mask = 0;
  private byFolded: Map<string, Entry<T>[]> | undefined = undefined;

  add({ namespace, local }: QName, value: T): void {
    const { entries } = this;
    const entry = { namespace: intern(namespace), local: intern(local), value };
    this.byFolded = undefined;
    if (entries.push(entry) * 2 * SLOT <= this.slots.length) return this.place(entry);
    this.slots = new Array(Math.max(this.slots.length, SLOT) * 2).fill(undefined);
    this.mask = this.slots.length - SLOT;
    for (const each of entries) this.place(each);
  }

  get(name: QName): T | undefined {
    return this.find(hashOf(name.local), name);
  }

  /** As `get`, for a name of a document, which brings its hash. */
  follow(name: Name): T | undefined {
    return this.find(name.hash, name);
  }

  private find(hash: number, { local, namespace }: QName): T | undefined {
    const { slots, mask } = this;
    for (let at = hash & mask; slots[at] !== undefined; at = (at + SLOT) & mask) {
      if (slots[at] === hash && slots[at + 1] === local && slots[at + 2] === namespace)
        return slots[at + 3] as T;
    }
    return undefined;
  }

  private place({ local, namespace, value }: Entry<T>): void {
    const { slots, mask } = this;
    const hash = hashOf(local);
    let at = hash & mask;
    while (slots[at] !== undefined) at = (at + SLOT) & mask;
    [slots[at], slots[at + 1], slots[at + 2], slots[at + 3]] = [hash, local, namespace, value];
  }

  /** The closest entry that the options let a name match. It is asked only after `get` has failed. */
  getLoosely(name: Found, options: MatchOptions): T | undefined {
    const alias = aliasOf(name.namespace, options);
    let best: T | undefined;
    let bestScore = 0;
    for (const { namespace, local, value } of this.alike(name)) {
      const sameSpace = namespace === name.namespace || namespace === alias;
      const sameCase = local === name.local;
      if (!(sameSpace || options.ignoreNamespaces) || !(sameCase || options.ignoreCase)) continue;
      const score = 1 + (sameSpace ? 2 : 0) + (sameCase ? 1 : 0);
      if (score > bestScore) [best, bestScore] = [value, score];
    }
    return best;
  }

  /** An entry that differs only in letter case, or in being qualified or not. */
  nearMiss(name: Found, options: MatchOptions): Entry<T> | undefined {
    const alike = this.alike(name);
    if (alike.length === 0) return undefined;
    const found = [name.namespace, aliasOf(name.namespace, options)];
    return alike.find(
      ({ namespace }) =>
        options.ignoreNamespaces ||
        namespace === '' ||
        found[0] === '' ||
        found.includes(namespace),
    );
  }

  private alike(name: Found): readonly Entry<T>[] {
    if (this.byFolded === undefined) {
      this.byFolded = new Map();
      for (const entry of this.entries) {
        const folded = entry.local.toLowerCase();
        this.byFolded.set(folded, [...(this.byFolded.get(folded) ?? []), entry]);
      }
    }
    return this.byFolded.get(name.folded ?? name.local.toLowerCase()) ?? NONE;
  }
}
