import { joinQName, splitQName, XML_NS } from './names.js';
import { detach, emptyRecord, hashOf, intern, remembering } from './strings.js';

/** What a prefix means now. Names point at it, so one comparison shows whether they still hold. */
interface Binding {
  namespace: string | undefined;
}

/** How many elements of one name a parent has had. One link for each open depth that had any. */
export interface Tally {
  readonly depth: number;
  parent: number;
  count: number;
  readonly outer: Tally | undefined;
}

/** A name as the document writes it, resolved. The same object serves each of its occurrences. */
export class Name {
  tally: Tally | undefined = undefined;
  /** That of its local name, by which tables find it. */
  readonly hash: number;
  private lowerCase: string | undefined = undefined;

  constructor(
    readonly qname: string,
    readonly prefix: string,
    readonly local: string,
    readonly namespace: string,
    private readonly binding: Binding,
  ) {
    this.hash = hashOf(local);
  }

  /** Whether its prefix still means its namespace. */
  get holds(): boolean {
    return this.namespace === this.binding.namespace;
  }

  get folded(): string {
    return (this.lowerCase ??= this.local.toLowerCase());
  }
}

/** A namespace declaration in force. The chain never changes, so keeping a link keeps a scope. */
export interface Declaration {
  readonly prefix: string;
  readonly namespace: string;
  readonly depth: number;
  readonly shadowed: string | undefined;
  readonly outer: Declaration | undefined;
}

/** The bindings of a chain down to, but without, the link `until`, in document order. */
export function bindingsOf(
  chain: Declaration | undefined,
  until?: Declaration,
): Record<string, string> {
  const links: Declaration[] = [];
  for (let link = chain; link && link !== until; link = link.outer) links.push(link);
  const bindings = emptyRecord<string>();
  for (const link of links.reverse()) bindings[link.prefix] = link.namespace;
  return bindings;
}

interface Spelling {
  readonly qname: string;
  readonly prefix: string;
  readonly local: string;
}

const spellingOf = remembering((qname): Spelling | undefined => {
  const parts = splitQName(qname);
  if (parts?.[0] === '') return { qname, prefix: '', local: qname };
  return parts && { qname, prefix: intern(parts[0]), local: intern(parts[1]) };
});
const interned = remembering((uri) => uri);

/** An endless stream of new names must not fill the memory. A name, a tally and 128 characters count one each. */
const MAX_REMEMBERED = 100_000;
const NO_NAMESPACE: Binding = { namespace: '' };
const XML: Binding = { namespace: XML_NS };

let spare: Scope | undefined;

/** The namespaces in scope while reading. Every operation takes constant time at any depth. */
export class Scope {
  declarations: Declaration | undefined = undefined;
  private readonly bindings = new Map<string, Binding>().set('', { namespace: '' }).set('xml', XML);
  private readonly elements = new Map<string, Name>();
  private readonly attributes = new Map<string, Name>();
  private remembered = 0;
  /** The length of all that is remembered. */
  private weight = 0;
  /** The number of the last element. Tallies outlast a document, so the next one counts on. */
  serial = 0;

  /** One that has served a document before, if there is any. It knows the names that are likely to come. */
  static take(): Scope {
    const scope = spare ?? new Scope();
    spare = undefined;
    return scope;
  }

  /** Offers it to the next document, unless that would keep much alive. */
  giveBack(): void {
    const small =
      this.weight < 200_000 && this.remembered < MAX_REMEMBERED / 2 && this.serial < 2 ** 28;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- it is kept for the next document
    if (small && this.declarations === undefined) spare = this;
  }

  resolve(prefix: string): string | undefined {
    return this.bindings.get(prefix)?.namespace;
  }

  declare(prefix: string, uri: string, depth: number): void {
    let binding = this.bindings.get(prefix);
    if (!binding) {
      this.makeRoom(2 + (prefix.length >> 7));
      this.weight += prefix.length + 100;
      this.bindings.set(detach(prefix), (binding = { namespace: undefined }));
    }
    const shadowed = binding.namespace;
    const namespace = uri === shadowed ? shadowed : interned(uri);
    this.declarations = { prefix, namespace, depth, shadowed, outer: this.declarations };
    binding.namespace = namespace === '' && prefix !== '' ? undefined : namespace;
  }

  /** Drops the declarations of the element that ends at this depth. */
  leave(depth: number): void {
    let link = this.declarations;
    for (; link !== undefined && link.depth >= depth; link = link.outer) {
      this.bindings.get(link.prefix)!.namespace = link.shadowed;
    }
    this.declarations = link;
  }

  /** Resolves a tag's name. Gives `undefined` if it is no qualified name or its prefix is unbound. */
  element(qname: string): Name | undefined {
    const name = this.elements.get(qname);
    if (name !== undefined && name.holds) return name;
    return this.learn(this.elements, qname, name);
  }

  attribute(qname: string): Name | undefined {
    const name = this.attributes.get(qname);
    if (name !== undefined && name.holds) return name;
    return this.learn(this.attributes, qname, name);
  }

  /** The name of an event, which brings its own namespace whatever its prefix means here. */
  given(prefix: string, local: string, namespace: string): Name {
    const qname = joinQName(prefix, local);
    const known = this.elements.get(qname);
    if (known?.namespace === namespace) return known;
    const name = new Name(qname, prefix, local, namespace, { namespace: undefined });
    return this.remember(this.elements, name, known);
  }

  private learn(names: Map<string, Name>, text: string, stale: Name | undefined): Name | undefined {
    const spelling = stale ?? spellingOf(text);
    if (spelling === undefined) return undefined;
    const { qname, prefix, local } = spelling;
    const plain = prefix === '' && names === this.attributes;
    const binding = plain ? NO_NAMESPACE : this.bindings.get(prefix);
    if (binding?.namespace === undefined) return undefined;
    return this.remember(names, new Name(qname, prefix, local, binding.namespace, binding), stale);
  }

  private remember(names: Map<string, Name>, name: Name, stale: Name | undefined): Name {
    if (stale) name.tally = stale.tally;
    const length = name.qname.length + name.namespace.length;
    const before = stale ? stale.qname.length + stale.namespace.length : 0;
    this.makeRoom((stale ? 0 : 1) + (length >> 7) - (before >> 7));
    names.set(name.qname, name);
    this.weight += length - before;
    return name;
  }

  /** Counts what is about to be remembered, and forgets all names if that is too much. */
  makeRoom(count: number): void {
    if ((this.remembered += count) < MAX_REMEMBERED) return;
    this.elements.clear();
    this.attributes.clear();
    const declared = bindingsOf(this.declarations);
    for (const [prefix, { namespace }] of this.bindings) {
      if (namespace === undefined && !(prefix in declared)) this.bindings.delete(prefix);
    }
    // Waiting as long again as this sweep took keeps the total linear.
    this.remembered = -this.bindings.size;
  }
}
