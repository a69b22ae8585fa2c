import { expandedName, sameName, type QName } from '../../xml/names.js';
import type { Name } from '../../xml/scope.js';
import type { Attributes } from '../../xml/sink.js';
import { detach } from '../../xml/strings.js';
import type { ElementDeclaration, TypeDefinition } from '../grammar/components.js';
import type { Grammar } from '../grammar/grammar.js';
import type { Validation } from '../validate/validation.js';
import { assess } from './attributes.js';
import { ATTRIBUTE, ELEMENT, Node } from './nodes.js';
import type { CompiledTest } from './compiled-test.js';

/** Documents choose the values that verdicts are kept by, so only so many are, and only short ones. */
const MAX_VERDICTS = 256;
const MAX_KEY_LENGTH = 128;

/** What is known of one element's alternatives. */
class Choice {
  readonly tests: readonly (CompiledTest | undefined)[];
  /** The attributes that settle it, unless something else can. */
  readonly settledBy: readonly QName[] | undefined;
  readonly verdicts = new Map<string, TypeDefinition>();

  constructor({ alternatives }: ElementDeclaration) {
    this.tests = alternatives!.map(({ test }) => test as CompiledTest | undefined);
    const reaches = this.tests.flatMap((test) => test?.reach ?? []);
    const names = reaches.flatMap(({ attributes }) => attributes);
    this.settledBy = reaches.every(({ isByAttributes }) => isByAttributes)
      ? names.filter((name, i) => names.findIndex((other) => sameName(name, other)) === i)
      : undefined;
  }
}

const choices = new WeakMap<ElementDeclaration, Choice>();
const passingOn = new WeakMap<TypeDefinition, boolean>();

/** The inheritable attributes that are in force from some depth on, each name once. */
interface Heritage {
  readonly depth: number;
  readonly attributes: readonly { readonly name: QName; readonly text: string }[];
  readonly outer: Heritage | undefined;
}

/** Chooses among alternatives for one document, and keeps the attributes that its elements inherit. */
export class Chooser {
  private heritage: Heritage | undefined = undefined;

  constructor(private readonly validation: Validation) {}

  /** The same string for two places at which the same attributes are, and will be, inherited. */
  get standing(): string {
    const all: unknown[] = [];
    for (let at = this.heritage; at; at = at.outer)
      all.push(
        at.depth,
        at.attributes.map(({ name, text }) => [expandedName(name), text]),
      );
    return JSON.stringify(all);
  }

  /** Takes note of the inheritable attributes of an element that has started. */
  enter(grammar: Grammar, type: TypeDefinition, attributes: Attributes, depth: number): void {
    if (type.kind === 'simple') return;
    let passesOn = passingOn.get(type);
    if (passesOn === undefined)
      passingOn.set(type, (passesOn = type.attributes.some((use) => use.inheritable)));
    if (!passesOn && (type.anyAttribute === undefined || attributes.count === 0)) return;
    const own = assess(grammar, type, attributes).filter(({ use }) => use?.inheritable);
    if (own.length === 0) return;
    const outer = this.heritage;
    const kept = outer?.attributes.filter((a) => !own.some((b) => sameName(a.name, b.name)));
    this.heritage = { depth, attributes: [...own, ...(kept ?? [])], outer };
  }

  leave(depth: number): void {
    if (this.heritage?.depth === depth) this.heritage = this.heritage.outer;
  }

  /** The type that the alternatives of a declaration give a start tag. */
  choose(declaration: ElementDeclaration, name: Name, attributes: Attributes): TypeDefinition {
    let choice = choices.get(declaration);
    if (choice === undefined) choices.set(declaration, (choice = new Choice(declaration)));
    const { settledBy, verdicts, tests } = choice;
    const key = settledBy && this.keyOf(settledBy, attributes);
    const known = key === undefined ? undefined : verdicts.get(key);
    if (known !== undefined) return known;
    const element = this.bareElement(name, attributes);
    if (tests.some((test) => test?.reach.needs.has('namespaces')))
      element.namespaces = this.validation.namespaces();
    const index = tests.findIndex((test) => !test || test.verdictOn(element, null) === true);
    const { type } = declaration.alternatives![index] ?? declaration;
    if (key === undefined) return type;
    if (verdicts.size >= MAX_VERDICTS) verdicts.clear();
    verdicts.set(detach(key), type);
    return type;
  }

  private keyOf(names: readonly QName[], attributes: Attributes): string | undefined {
    let key = '';
    for (const name of names) {
      const text =
        attributes.get(name.namespace, name.local) ??
        this.heritage?.attributes.find((each) => sameName(each.name, name))?.text;
      // No text holds a NUL.
      key += text === undefined ? '\0' : `=${text}\0`;
    }
    return key.length > MAX_KEY_LENGTH ? undefined : key;
  }

  /** A test sees the element with its own and its inherited attributes, untyped, and nothing else. */
  private bareElement(name: Name, attributes: Attributes): Node {
    const element = new Node(ELEMENT, name);
    for (let i = 0; i < attributes.count; i++)
      element.addAttribute(new Node(ATTRIBUTE, attributes.names[i], attributes.values[i]));
    for (const { name, text } of this.heritage?.attributes ?? []) {
      if (attributes.get(name.namespace, name.local) === undefined)
        element.addAttribute(new Node(ATTRIBUTE, name, text));
    }
    return element;
  }
}
