import type { QName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import { intern } from '../xml/strings.js';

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
  readonly index: number;
  readonly next: Entry<T> | undefined;
}

type Found = QName & { readonly folded?: string };

const NONE: readonly never[] = [];
/** Up to so many names, going through them is quicker than a map. */
const FEW = 8;
let lastId = 0;

/** A transition table: what each expanded name leads to. */
export class NameTable<T> {
  readonly entries: Entry<T>[] = [];
  private readonly values: T[] = [];
  /** The local name and the namespace of each of the first entries, in turn. */
  private readonly few: string[] = [];
  private readonly id = ++lastId;
  private readonly byLocal = new Map<string, Entry<T>>();
  private readonly byFolded = new Map<string, Entry<T>[]>();

  add({ namespace, local }: QName, value: T): void {
    const entry = {
      namespace: intern(namespace),
      local,
      value,
      index: this.entries.length,
      next: this.byLocal.get(local),
    };
    this.entries.push(entry);
    this.values.push(value);
    this.byLocal.set(intern(local), entry);
    if (this.few.length <= FEW * 2) this.few.push(intern(local), entry.namespace);
    const folded = local.toLowerCase();
    this.byFolded.set(folded, [...(this.byFolded.get(folded) ?? []), entry]);
  }

  get(name: QName): T | undefined {
    const index = this.indexOf(name);
    return index < 0 ? undefined : this.values[index];
  }

  /** As `get`, for a name of a document, which mostly meets the same table each time. */
  follow(name: Name): T | undefined {
    if (name.table !== this.id) {
      name.answer = this.indexOf(name);
      name.table = this.id;
    }
    return name.answer < 0 ? undefined : this.values[name.answer];
  }

  private indexOf({ namespace, local }: QName): number {
    const { few } = this;
    if (few.length <= FEW * 2) {
      for (let i = 0; i < few.length; i += 2)
        if (few[i] === local && few[i + 1] === namespace) return i >> 1;
      return -1;
    }
    for (let entry = this.byLocal.get(local); entry !== undefined; entry = entry.next) {
      if (entry.namespace === namespace) return entry.index;
    }
    return -1;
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
    return this.byFolded.get(name.folded ?? name.local.toLowerCase()) ?? NONE;
  }
}
