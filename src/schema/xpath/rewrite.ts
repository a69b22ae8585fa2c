// fontoxpath evaluates XPath 3.1 over untyped nodes. This turns an expression of XPath 2.0 over typed
// nodes into one that it gives the right answer to, and refuses all that XPath 2.0 does not have.
import { splitQName, XS_NS, type QName } from '../../xml/names.js';
import type { StaticContext } from '../grammar/expressions.js';
import { CODEPOINT_COLLATION, functionNamed } from './functions.js';
import { withHelpers } from './helpers.js';
import { FUNCTIONS_NS, Names, shown } from './names.js';
import { UNTYPED } from './nodes.js';
import { Reach } from './reach.js';
import type { Syntax } from './syntax.js';

/** Each operator, with what its operands are: nodes and truths as they come, or values. */
const OPERATORS: Readonly<Record<string, readonly [spelling: string, untyped?: string]>> = {
  andOp: ['and'],
  orOp: ['or'],
  unionOp: ['|'],
  intersectOp: ['intersect'],
  exceptOp: ['except'],
  isOp: ['is'],
  nodeBeforeOp: ['<<'],
  nodeAfterOp: ['>>'],
  equalOp: ['=', UNTYPED],
  notEqualOp: ['!=', UNTYPED],
  lessThanOp: ['<', UNTYPED],
  lessThanOrEqualOp: ['<=', UNTYPED],
  greaterThanOp: ['>', UNTYPED],
  greaterThanOrEqualOp: ['>=', UNTYPED],
  eqOp: ['eq', 'string'],
  neOp: ['ne', 'string'],
  ltOp: ['lt', 'string'],
  leOp: ['le', 'string'],
  gtOp: ['gt', 'string'],
  geOp: ['ge', 'string'],
};
const ARITHMETIC = /^(add|subtract|multiply|div|idiv|mod)Op$/;
const MAY_GIVE_NODES =
  /^(union|intersect|except)Op|^(path|contextItem|sequence|flwor|ifThenElse|treat)Expr|^varRef/;
const KIND_TESTS: Readonly<Record<string, string>> = {
  anyKindTest: 'node()',
  anyItemType: 'item()',
  textTest: 'text()',
  commentTest: 'comment()',
  piTest: 'processing-instruction()',
  documentTest: 'document-node()',
};
const TYPES_OF_NODES = ['anyType', 'anySimpleType', 'untyped', 'NMTOKENS', 'IDREFS', 'ENTITIES'];
const DOWNWARD = /^(child|attribute|self|descendant(-or-self)?)$/;

/** The types whose texts fontoxpath checks too little, or reads wrongly. */
const MISREAD = /^(date|time|g[A-Z]|hexBinary)|[dD]uration$/;

/** Spares the commonest comparisons the care that dates need. */
function isNoDate({ tag, parts }: Syntax): boolean {
  if (tag === 'functionCallExpr') return /^(count|sum|string-length)$/.test(parts[0]!.text);
  return tag.endsWith('ConstantExpr');
}

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** The variable by which the engine passes the node whose typed value is `$value`. */
export const HOLDER = 'holder';

export interface Rewritten {
  readonly code: string;
  readonly prefixes: ReadonlyMap<string, string>;
  readonly reach: Reach;
}

export function rewrite(syntax: Syntax, context: StaticContext): Rewritten {
  const rewriter = new Rewriter(context);
  const body = `boolean(${rewriter.items(syntax)})`;
  const value = `let $v0 := $${HOLDER} ! $typed(., '${UNTYPED}') return `;
  const code = withHelpers((body.includes('$v0') ? value : '') + body);
  return { code, prefixes: rewriter.names.prefixes, reach: rewriter.reach };
}

/** Each method gives code that can stand as an operand with no further parentheses. */
class Rewriter {
  readonly names: Names;
  readonly reach = new Reach();
  /** Those in scope, outermost first. Each is spelled by its index. `$value` has the first place. */
  private readonly variables: (QName | undefined)[];
  /** Whether the context item is the element that the expression is for. */
  private atTop = true;

  constructor(private readonly context: StaticContext) {
    this.names = new Names(context);
    this.variables = [context.hasValue ? { namespace: '', local: 'value' } : undefined];
  }

  items(node: Syntax): string {
    const { tag, parts } = node;
    if (Object.hasOwn(OPERATORS, tag)) {
      const [spelling, untyped] = OPERATORS[tag]!;
      const operands = this.operands(node, untyped);
      const mayBeDates = untyped && !parts.some(({ parts: [part] }) => isNoDate(part!));
      if (!mayBeDates) return `(${operands.join(` ${spelling} `)})`;
      const [first, second] = operands;
      return `(let $a := ${first}, $b := ${second} return $ordered($a, $b) ${spelling} $ordered($b, $a))`;
    }
    if (ARITHMETIC.test(tag))
      return `$${tag.slice(0, -2)}(${this.operands(node, 'double').join(', ')})`;
    switch (tag) {
      case 'integerConstantExpr':
      case 'decimalConstantExpr':
      case 'doubleConstantExpr':
        return `(${parts[0]!.text})`;
      case 'stringConstantExpr':
        return literal(parts[0]!.text);
      case 'contextItemExpr':
        return this.contextItem();
      case 'varRef':
        return this.variable(parts[0]!);
      case 'sequenceExpr':
        return `(${parts.map((part) => this.items(part)).join(', ')})`;
      case 'rangeSequenceExpr':
        return `(${this.operands(node, 'integer').join(' to ')})`;
      case 'unaryMinusOp':
        return `$signed(${this.operands(node, 'double')[0]}, -1)`;
      case 'unaryPlusOp':
        return `$signed(${this.operands(node, 'double')[0]}, 1)`;
      case 'ifThenElseExpr': {
        const [test, yes, no] = this.operands(node);
        return `(if (${test}) then ${yes} else ${no})`;
      }
      case 'flworExpr':
        if (parts.length !== 2 || parts[0]!.tag !== 'forClause') break;
        return this.binding('for', parts[0]!.parts, 'return', node.inside('returnClause'));
      case 'quantifiedExpr':
        return this.binding(
          parts[0]!.text,
          parts.slice(1, -1),
          'satisfies',
          parts.at(-1)!.parts[0]!,
        );
      case 'castExpr':
      case 'castableExpr':
        return this.cast(node);
      case 'instanceOfExpr':
      case 'treatExpr':
        return this.typeTest(node);
      case 'pathExpr':
        return this.path(node);
      case 'functionCallExpr':
        return this.call(node);
    }
    return this.refuse();
  }

  private refuse(): never {
    return this.context.fail('it has syntax that XPath 2.0 in a schema cannot have');
  }

  /** The typed values of an expression. `untyped` is the type to take a node as that has none. */
  private values(node: Syntax, untyped = UNTYPED): string {
    const code = this.items(node);
    const called = node.tag === 'functionCallExpr' && functionNamed(node.parts[0]!.text);
    const mayGiveNodes = called ? called.givesNodes : MAY_GIVE_NODES.test(node.tag);
    return mayGiveNodes ? `(${code} ! $typed(., '${untyped}'))` : code;
  }

  private operands({ parts }: Syntax, untyped?: string): string[] {
    return parts.map(({ parts: [part] }) =>
      untyped ? this.values(part!, untyped) : this.items(part!),
    );
  }

  private contextItem(): string {
    if (this.atTop) this.reach.needs.add('tree');
    return '(.)';
  }

  private variable(name: Syntax): string {
    const { namespace, local } = this.names.resolve(name, '');
    const index = this.variables.findLastIndex(
      (each) => each?.local === local && each.namespace === namespace,
    );
    return index < 0 ? this.context.fail(`there is no variable $${shown(name)}`) : `$v${index}`;
  }

  private binding(keyword: string, clauses: readonly Syntax[], link: string, body: Syntax): string {
    const [clause, ...rest] = clauses;
    if (!clause) return this.items(body);
    if (clause.parts.length !== 2 || clause.parts[0]!.parts.length !== 1) this.refuse();
    const source = this.items(clause.parts[1]!.parts[0]!);
    const index = this.variables.push(this.names.resolve(clause.parts[0]!.parts[0]!, '')) - 1;
    const inner = this.binding(keyword, rest, link, body);
    this.variables.pop();
    return `(${keyword} $v${index} in ${source} ${link} ${inner})`;
  }

  private cast(node: Syntax): string {
    const [operand, target] = [node.inside('argExpr'), node.part('singleType')!];
    const type = this.names.builtin(target.parts[0]!);
    const keyword = node.tag === 'castExpr' ? 'cast' : 'castable';
    return this.casting(operand, keyword, type, target.part('optional') ? '?' : '');
  }

  private casting(operand: Syntax, keyword: string, type: string, optional: string): string {
    const value = this.castOperand(operand, type);
    const cast = `${keyword} as xs:${type}${optional}`;
    if (keyword === 'cast')
      return MISREAD.test(type)
        ? `((${value} ! $spelled(., '${type}')) ${cast})`
        : `(${value} ${cast})`;
    if (type === 'QName' || type === UNTYPED) return `(${value} ${cast})`;
    return `(let $it := ${value} return if ($textual($it)) then q:valid(string($it), '${type}') else $it ${cast})`;
  }

  /** A literal name means what its prefix means in the schema. */
  private castOperand(operand: Syntax, type: string): string {
    if (type === 'NOTATION' || type === 'anyAtomicType')
      this.context.fail(`nothing can be cast to xs:${type}`);
    const text = operand.tag === 'stringConstantExpr' ? operand.parts[0]!.text.trim() : '';
    const [prefix] = (type === 'QName' && splitQName(text)) || [];
    if (prefix === undefined) return this.values(operand);
    const namespace = prefix ? this.names.namespaceOf(prefix) : this.context.defaultNamespace;
    return `QName(${literal(namespace)}, ${literal(text)})`;
  }

  private typeTest(node: Syntax): string {
    const [type, count] = node.part('sequenceType')!.parts as [Syntax, Syntax?];
    let test = 'empty($it)';
    if (type.tag !== 'voidSequenceType') {
      const [kind, condition] = this.nodeTest(type, false);
      test = `($it instance of ${kind}${count?.text ?? ''})`;
      if (condition) test += ` and empty($it[not(${condition})])`;
    }
    const otherwise = `q:fail('XPDY0050: a value is not what it is treated as')`;
    const result = node.tag === 'treatExpr' ? `if (${test}) then $it else ${otherwise}` : test;
    return `(let $it := ${this.items(node.inside('argExpr'))} return ${result})`;
  }

  /** A test, and a predicate for what fontoxpath cannot tell of a node. */
  private nodeTest(test: Syntax, ofAttributes: boolean): [test: string, condition?: string] {
    const { names } = this;
    const { tag, parts } = test;
    const spell = (name: Syntax, attribute: boolean): string =>
      names.spell(names.resolve(name, attribute ? '' : undefined));
    if (Object.hasOwn(KIND_TESTS, tag)) return [KIND_TESTS[tag]!];
    if (tag === 'nameTest') return [spell(test, ofAttributes)];
    if (tag === 'atomicType') return [`xs:${names.builtin(test)}`];
    if (tag === 'Wildcard') {
      const [first, second] = parts;
      if (test.part('uri')) this.refuse();
      if (first?.tag !== 'NCName') return [second ? `*:${second.text}` : '*'];
      return [names.spell({ namespace: names.namespaceOf(first.text), local: '*' })];
    }
    if (tag !== 'elementTest' && tag !== 'attributeTest') this.refuse();
    const name = parts[0]?.part('QName');
    const kind = `${tag.slice(0, -4)}(${name ? spell(name, tag === 'attributeTest') : ''})`;
    const type = test.part('typeName');
    if (!type) return [kind];
    return [kind, `q:has-type(., '${names.builtin(type, TYPES_OF_NODES)}') and not(q:nilled(.))`];
  }

  private path({ parts }: Syntax): string {
    const { atTop } = this;
    const steps = parts.map((step, i) => this.step(step, i === parts.length - 1));
    this.atTop = atTop;
    return `(${steps.join('/') || '/'})`;
  }

  /** It leaves `atTop` as it is for the next step. */
  private step({ tag, parts }: Syntax, last: boolean): string {
    if (tag === 'rootExpr') return '';
    const [first, second] = parts as [Syntax, Syntax];
    const isAxis = first.tag === 'xpathAxis';
    const stays = isAxis ? first.text === 'self' : first.parts[0]!.tag === 'contextItemExpr';
    let code: string;
    if (isAxis) {
      const [test, condition] = this.nodeTest(second, first.text === 'attribute');
      code = `${first.text}::${test}${condition ? `[${condition}]` : ''}`;
      if (!stays) this.noteStep(first.text, second);
    } else code = stays ? '.' : `(${this.items(first.parts[0]!)})`;
    if (stays && last) this.contextItem();
    this.atTop &&= stays;
    for (const { tag, parts: predicates } of parts.slice(isAxis ? 2 : 1)) {
      if (!tag.startsWith('predicate')) this.refuse();
      for (const predicate of predicates) code += `[${this.items(predicate)}]`;
    }
    return code;
  }

  private noteStep(axis: string, test: Syntax): void {
    const { reach } = this;
    if (axis === 'namespace') this.refuse();
    if (!this.atTop && DOWNWARD.test(axis)) return;
    const named = this.atTop && test.tag === 'nameTest';
    if (named && axis === 'child') reach.children.add(test.text);
    else if (named && axis === 'attribute') reach.attributes.push(this.names.resolve(test, ''));
    else reach.needs.add('tree');
  }

  private call({ parts: [name, list] }: Syntax): string {
    const { namespace, local } = this.names.resolve(name!, FUNCTIONS_NS);
    const given = list!.parts;
    if (namespace === XS_NS && given.length === 1)
      return this.casting(given[0]!, 'cast', this.names.builtin(name!), '?');
    const called = namespace === FUNCTIONS_NS ? functionNamed(local) : undefined;
    if (!called) return this.context.fail(`XPath 2.0 has no function ${shown(name!)}`);
    const { parameters, code, need } = called;
    const kinds = parameters.replace(/[?*]/g, '');
    const least = parameters.split(/[?*]/)[0]!.length;
    if (given.length < least || (given.length > kinds.length && !parameters.endsWith('*')))
      this.context.fail(`${shown(name!)} cannot take ${given.length} arguments`);
    if (need) this.reach.needs.add(need);
    // These work on the context item.
    if (
      /\?[v.]$/.test(parameters) &&
      given.length === least &&
      (least === 0 || kinds.at(-1) === '.')
    )
      this.contextItem();
    const args = given.flatMap((arg, i) => {
      const kind = kinds[i] ?? 'v';
      if (kind === 'c') return this.checkCollation(arg);
      if (kind === 'i' || kind === '.') return this.items(arg);
      return this.values(arg, kind === 'n' ? 'double' : UNTYPED);
    });
    return code ? code(...args) : `${local}(${args.join(', ')})`;
  }

  /** Strings are compared by code points, so a collation can only say that. */
  private checkCollation(arg: Syntax): [] {
    if (this.items(arg) === literal(CODEPOINT_COLLATION)) return [];
    return this.context.fail(`the only collation is ${CODEPOINT_COLLATION}`);
  }
}
