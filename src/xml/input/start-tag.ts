import type { Cursor } from '../cursor.js';
import type { AttributeRules } from '../dtd/dtd.js';
import { NODE_COST, type EntityHost } from '../dtd/entities.js';
import { quote, shorten } from '../errors.js';
import { limitError } from '../limits.js';
import { bindingFault, NameSet, showName, splitQName } from '../names.js';
import { DECLARE, UNDECLARED } from '../repairs.js';
import type { Name, Scope } from '../scope.js';
import { Attributes } from '../sink.js';
import { toSpaces } from '../strings.js';

/** Up to this many attributes, comparing each pair is quicker than a set. */
const FEW = 12;

/** Turns a raw start tag into resolved names, with the checks of Namespaces in XML. */
export class StartTag {
  readonly attributes = new Attributes();
  /** XML 1.1 lets a prefix be undeclared. */
  mayUndeclare = false;
  private readonly qnames: string[] = [];
  private readonly values: string[] = [];
  private count = 0;
  /** How many of the names left in `attributes` are known to differ from each other. */
  private checked = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly host: EntityHost,
  ) {}

  add(qname: string, value: string): void {
    const { cursor } = this;
    if (this.count >= cursor.limits.maxAttributes) {
      const what = 'An element has too many attributes';
      throw limitError(what, 'maxAttributes', cursor.limits, cursor.here());
    }
    this.qnames[this.count] = qname;
    this.values[this.count++] = value;
  }

  /** Adds the DTD's defaults, and collapses the spaces of its tokenized attributes. */
  apply({ tokenized, defaults }: AttributeRules): void {
    const given = new Set(this.qnames.slice(0, this.count));
    for (const [qname, value] of defaults) {
      if (given.has(qname)) continue;
      this.host.charge(value.length + Math.max(qname.length, NODE_COST));
      this.add(qname, value);
    }
    for (let i = 0; i < this.count; i++) {
      if (!tokenized.get(this.qnames[i]!)) continue;
      this.values[i] = toSpaces(this.values[i]!, / {2,}/g, true).replace(/^ | $/g, '');
    }
  }

  /** Declares the tag's namespaces, fills `attributes` and gives the element's name. */
  resolve(qname: string): Name {
    this.attributes.clear();
    if (this.count > 0) this.resolveAttributes();
    return this.cursor.scope.element(qname) ?? this.unresolved(qname).element(qname)!;
  }

  private resolveAttributes(): void {
    const { qnames, values, count, attributes } = this;
    this.count = 0;
    let declared: Set<string> | undefined;
    for (let i = 0; i < count; i++) {
      const qname = qnames[i]!;
      if (!isDeclaration(qname)) continue;
      if (declared?.has(qname)) this.duplicate(shorten(qname));
      (declared ??= new Set()).add(qname);
      this.declare(qname, values[i]!);
    }
    for (let i = 0; i < count; i++) {
      const qname = qnames[i]!;
      if (declared !== undefined && isDeclaration(qname)) continue;
      attributes.add(this.nameOf(qname, attributes.count), values[i]!);
    }
    if (attributes.count > this.checked) this.checkUnique();
  }

  /** Tags in a row mostly have the same attributes, which need not be looked up or compared again. */
  private nameOf(qname: string, index: number): Name {
    const last = index < this.checked ? this.attributes.names[index]! : undefined;
    if (last !== undefined && last.qname === qname && last.holds) return last;
    if (index < this.checked) this.checked = index;
    return this.cursor.scope.attribute(qname) ?? this.unresolved(qname).attribute(qname)!;
  }

  private declare(qname: string, namespace: string): void {
    if (qname === 'xmlns:') this.unresolved(qname);
    this.host.checkName(namespace.length);
    const prefix = qname.slice(6);
    const undeclares = this.mayUndeclare && namespace === '' && !/^xml(ns)?$/.test(prefix);
    const fault = undeclares ? undefined : bindingFault(prefix, namespace);
    if (fault) this.host.fail('BAD_NAMESPACE', `Bad namespace declaration: ${fault}`);
    this.cursor.scope.declare(prefix, namespace, this.cursor.depth + 1);
  }

  private checkUnique(): void {
    const { names, count } = this.attributes;
    const seen = count > FEW ? new NameSet() : undefined;
    for (let i = 0; i < count; i++) {
      const name = names[i]!;
      if (seen) {
        if (!seen.add(name)) this.duplicate(showName(name));
        continue;
      }
      for (let j = 0; j < i; j++) {
        const other = names[j]!;
        if (other.local === name.local && other.namespace === name.namespace) {
          this.duplicate(showName(name));
        }
      }
    }
    this.checked = count;
  }

  private duplicate(name: string): never {
    return this.host.fail('MALFORMED', `The attribute ${name} appears twice on one element`);
  }

  /** Refuses a name, or else declares its prefix on this element and gives the scope that now has it. */
  private unresolved(qname: string): Scope {
    const { cursor } = this;
    const [prefix] = splitQName(qname) ?? [];
    if (prefix === undefined) {
      this.host.fail('ILLEGAL_NAME', `${quote(qname)} is not a name of the form prefix:local`);
    }
    const shown = shorten(prefix);
    const reason = `The prefix of ${quote(qname)} is not declared. The document needs xmlns:${shown}="…"`;
    this.host.mend('BAD_NAMESPACE', reason, prefix === 'xmlns' ? undefined : DECLARE);
    cursor.scope.declare(prefix, UNDECLARED + prefix, cursor.depth + 1);
    // The tag as it was written lacks the declaration.
    cursor.source = '';
    return cursor.scope;
  }
}

function isDeclaration(qname: string): boolean {
  return qname.charCodeAt(0) === 0x78 && (qname === 'xmlns' || qname.startsWith('xmlns:'));
}
