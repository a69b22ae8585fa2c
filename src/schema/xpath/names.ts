import type { QName } from '../../xml/names.js';
import { XS_NS } from '../../xml/names.js';
import { builtinSimple } from '../grammar/builtins.js';
import type { StaticContext } from '../grammar/expressions.js';
import { EXTENSIONS_NS } from './extensions.js';
import { UNTYPED } from './nodes.js';
import type { Syntax } from './syntax.js';

export const FUNCTIONS_NS = 'http://www.w3.org/2005/xpath-functions';

/** Other processors know these without a declaration, and schemas rely on that. */
const CUSTOMARY = new Map([
  ['xs', XS_NS],
  ['fn', FUNCTIONS_NS],
]);

export const shown = ({ prefix, text }: Syntax): string => (prefix ? `${prefix}:${text}` : text);

/** Resolves the names of one expression, and spells them with prefixes of its own. */
export class Names {
  /** What the prefixes of the rewritten expression mean. */
  readonly prefixes = new Map([['q', EXTENSIONS_NS]]);

  constructor(private readonly context: StaticContext) {}

  namespaceOf(prefix: string): string {
    const { namespaces, fail } = this.context;
    return (
      namespaces.get(prefix) ??
      CUSTOMARY.get(prefix) ??
      fail(`the prefix ${prefix} is not declared`)
    );
  }

  /** `unprefixed` is the namespace of a name that has no prefix. */
  resolve(name: Syntax, unprefixed = this.context.defaultNamespace): QName {
    if (name.expanded) this.context.fail('XPath 2.0 has no names of the form Q{uri}local');
    return {
      namespace: name.prefix ? this.namespaceOf(name.prefix) : unprefixed,
      local: name.text,
    };
  }

  spell({ namespace, local }: QName): string {
    if (namespace === '') return local;
    const prefix = `n${this.prefixes.size}`;
    this.prefixes.set(prefix, namespace);
    return `${prefix}:${local}`;
  }

  /** The local name of a built-in type. XML Schema shows an expression no others. */
  builtin(name: Syntax, others: readonly string[] = [], unprefixed?: string): string {
    const { namespace, local } = this.resolve(name, unprefixed);
    const type = builtinSimple(local, '1.1');
    const atomic = local === UNTYPED || (type?.base !== undefined && !type.item);
    if (namespace === XS_NS && (atomic || others.includes(local))) return local;
    return this.context.fail(`${shown(name)} is no built-in atomic type`);
  }
}
