import type { ParseContext } from '../../values/simple-type.js';
import type { Name } from '../../xml/scope.js';
import type { Attributes } from '../../xml/sink.js';
import { detach } from '../../xml/strings.js';
import { ANY_TYPE } from '../grammar/builtins.js';
import type { Preset, TypeDefinition } from '../grammar/components.js';
import type { Grammar } from '../grammar/grammar.js';
import { contextOf } from '../grammar/simple.js';
import type { Validation } from '../validate/validation.js';
import { assess } from './attributes.js';
import { ATTRIBUTE, ELEMENT, Node, simpleOf, TEXT, valueNode } from './nodes.js';
import type { CompiledTest } from './compiled-test.js';

/** What validation has found of an element. One that a wildcard skips has none of it. */
export interface Found {
  readonly rules: { readonly type: TypeDefinition; readonly preset: Preset | undefined };
  readonly nil: boolean;
}

/** An open element whose node is being made. */
interface Open {
  readonly node: Node;
  readonly depth: number;
  readonly type: TypeDefinition | undefined;
  readonly preset: Preset | undefined;
  readonly tests: readonly CompiledTest[];
  /** Whether it is a part of the tree of an element around it, which then takes all that is in it. */
  readonly attached: boolean;
  readonly keepsAll: boolean;
  readonly keepsNamespaces: boolean;
  /** What has come since its last child. */
  text: string;
  readonly outer: Open | undefined;
}

const NO_TESTS: readonly CompiledTest[] = [];

/**
 * Checks the assertions of one document. It makes a tree of each element that has some, with only
 * the children that they can see, and drops it at the end tag.
 */
export class Assertions {
  private open: Open | undefined = undefined;
  private readonly context: ParseContext;

  constructor(
    private readonly validation: Validation,
    private readonly fail: (problem: string) => void,
  ) {
    this.context = { resolveNamespace: validation.resolveNamespace, userContext: undefined };
  }

  /** Whether any open element has assertions. */
  get active(): boolean {
    return this.open !== undefined;
  }

  giveUp(): void {
    this.open = undefined;
  }

  /** Whether the text of the element at this depth is wanted. */
  takesText(depth: number): boolean {
    const { open } = this;
    if (open === undefined || open.depth !== depth) return false;
    const { type } = open;
    // White space among elements is no part of a typed tree.
    return !type || simpleOf(type) !== undefined || (open.keepsAll && isMixed(type));
  }

  start(
    grammar: Grammar,
    name: Name,
    attributes: Attributes,
    found: Found | undefined,
    depth: number,
  ): void {
    const type = found?.rules.type;
    const own = type?.kind === 'complex' ? type.assertions : undefined;
    const { open: outer } = this;
    const attached = outer !== undefined && outer.depth === depth - 1 && wants(outer, name);
    if (own === undefined && !attached) return;
    const tests = (own as CompiledTest[] | undefined) ?? NO_TESTS;
    const needs = (need: 'tree' | 'namespaces'): boolean =>
      tests.some(({ reach }) => reach.needs.has(need));
    const keepsNamespaces = (attached && outer.keepsNamespaces) || needs('namespaces');
    const node = new Node(ELEMENT, name);
    node.nil = found?.nil === true;
    if (keepsNamespaces) node.namespaces = this.validation.namespaces();
    for (const { name, text, use, context } of assess(grammar, type, attributes)) {
      const attribute = new Node(ATTRIBUTE, name, detach(use?.type.type.normalize(text) ?? text));
      node.addAttribute(use ? attribute.annotate(use.type, context ?? this.context) : attribute);
    }
    if (attached) flush(outer);
    const [preset, keepsAll] = [found?.rules.preset, attached || needs('tree')];
    this.open = {
      node,
      depth,
      type,
      preset,
      tests,
      attached,
      keepsAll,
      keepsNamespaces,
      text: '',
      outer,
    };
  }

  text(text: string): void {
    this.open!.text += text;
  }

  end(depth: number): void {
    const { open } = this;
    if (open === undefined || open.depth !== depth) return;
    this.open = open.outer;
    const { node, type, preset, tests } = open;
    const simple = type && simpleOf(type);
    const supplied = open.text === '' && node.children.length === 0 && !node.nil && preset?.value;
    const context = supplied ? contextOf(supplied) : this.context;
    if (supplied) open.text = supplied.text;
    if (simple) node.value = open.text = detach(simple.type.normalize(open.text));
    flush(open);
    // To its own assertions an element has no parent, and is of `xs:anyType` as yet.
    if (tests.length > 0) node.type = ANY_TYPE;
    const holder =
      simple && !node.nil && tests.length > 0 ? valueNode(simple, node.value, context) : null;
    for (const test of tests) {
      const failure = test.failureOn(node, holder);
      if (failure) this.fail(failure);
    }
    if (node.namespaces) this.validation.notePrefixes?.(node.namespaces);
    if (open.attached) open.outer!.node.append(type ? node.annotate(type, context) : node);
  }
}

function isMixed(type: TypeDefinition): boolean {
  return type.kind === 'complex' && type.mixed;
}

function wants({ keepsAll, tests }: Open, { local }: Name): boolean {
  return keepsAll || tests.some(({ reach }) => reach.children.has(local));
}

function flush(open: Open): void {
  if (open.text !== '') open.node.append(new Node(TEXT, undefined, detach(open.text)));
  open.text = '';
}
