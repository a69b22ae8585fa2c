import type { Validation } from '../../binding/plan/validator.js';
import type { Refinement } from '../../xml/cursor.js';
import { quote, type XmlErrorCode } from '../../xml/errors.js';
import {
  isSchemaLocation,
  showName,
  splitQName,
  XOP_NS,
  XSI_NS,
  type QName,
} from '../../xml/names.js';
import type { Name } from '../../xml/scope.js';
import type { Attributes, Sink } from '../../xml/sink.js';
import { detach, isBlank, TextBuffer, trim } from '../../xml/strings.js';
import { ANY_TYPE, builtinsOf } from '../grammar/builtins.js';
import {
  leavesOf,
  localElement,
  type ComplexDefinition,
  type ElementDeclaration,
  type TypeDefinition,
} from '../grammar/components.js';
import type { Grammar } from '../grammar/grammar.js';
import { AttributeCheck } from './attributes.js';
import { Automaton, type ContentState } from './automaton.js';
import { blockedAbove, derivesFrom } from './derivation.js';
import { IdentityCheck } from './identity.js';
import { SimpleCheck } from './simple-check.js';

const automata = new WeakMap<ComplexDefinition, Automaton>();

function startOf(type: ComplexDefinition): ContentState {
  let automaton = automata.get(type);
  if (!automaton) automata.set(type, (automaton = new Automaton(type.particle)));
  return automaton.start;
}

/** An open element. */
class Level {
  /** Undefined for simple content, and after a fault, which would otherwise be followed by false ones. */
  state: ContentState | undefined;
  readonly text = new TextBuffer();
  hasChildren = false;
  faulty = false;
  readonly simple;

  constructor(
    readonly declaration: ElementDeclaration | undefined,
    readonly type: TypeDefinition,
    readonly nil: boolean,
  ) {
    this.simple = type.kind === 'simple' ? type : type.text;
    this.state = type.kind === 'complex' && !type.text && !nil ? startOf(type) : undefined;
  }
}

/** Checks a document against a grammar as it streams by, and tells the binding what only a schema knows. */
export class SchemaValidator implements Sink {
  private readonly levels: Level[] = [];
  /** How many elements are open that are not checked. */
  private skipped = 0;
  private readonly identity: IdentityCheck;
  private readonly values: SimpleCheck;
  private readonly attributes: AttributeCheck;

  private readonly cursor: Validation['cursor'];

  constructor(
    private readonly grammar: Grammar,
    private readonly validation: Validation,
  ) {
    this.cursor = validation.cursor;
    this.identity = new IdentityCheck(validation);
    this.values = new SimpleCheck(validation, this.identity);
    this.attributes = new AttributeCheck(grammar, validation, this.values);
  }

  startElement(name: Name, attributes: Attributes): void {
    if (this.skipped > 0) return void this.skipped++;
    const parent = this.levels.at(-1);
    const typed = attributes.qualified ? attributes.get(XSI_NS, 'type') : undefined;
    const declaration = parent
      ? this.childOf(parent, name, typed !== undefined)
      : this.rootOf(name, typed !== undefined);
    if (declaration === null) return void this.skipped++;
    if (declaration?.abstract)
      this.fail('UNEXPECTED_CONTENT', 'is abstract, so only its substitutes can appear');
    const typeName = typed === undefined ? undefined : this.resolve(typed);
    const type =
      typed === undefined
        ? (declaration?.type ?? ANY_TYPE)
        : this.typeOf(declaration, typeName, typed);
    if (type.kind === 'complex' && type.abstract)
      this.fail(
        'UNKNOWN_TYPE',
        `has the abstract type ${type.hint}, so xsi:type must name another`,
      );
    const nil = attributes.qualified ? attributes.get(XSI_NS, 'nil') : undefined;
    const located =
      attributes.qualified && attributes.names.slice(0, attributes.count).some(isSchemaLocation);
    if (typed !== undefined || nil !== undefined || located)
      this.noteRefinement(typeName, attributes);
    this.levels.push(
      new Level(declaration, type, nil !== undefined && this.isNil(declaration, nil)),
    );
    if (this.identity.active || declaration?.constraints.length)
      this.identity.start(declaration?.constraints ?? []);
    this.attributes.check(type, attributes);
  }

  text(text: string): void {
    const level = this.levels.at(-1);
    if (this.skipped > 0 || !level || text === '') return;
    const { type, simple, nil, declaration } = level;
    if (!nil && (simple || declaration?.preset?.fixed || this.cursor.element!.refinement))
      level.text.append(text);
    if (level.faulty || (!nil && (simple || (type as ComplexDefinition).mixed))) return;
    if (!nil && (type as ComplexDefinition).particle && isBlank(text)) return;
    level.faulty = true;
    const what = isBlank(text) ? 'white space' : `the text ${quote(trim(text))}`;
    this.fail('UNEXPECTED_CONTENT', `${nil ? 'is nil, and so ' : ''}cannot hold ${what}`);
  }

  endElement(): void {
    if (this.skipped > 0) return void this.skipped--;
    const level = this.levels.pop()!;
    const { state, simple, nil, declaration, hasChildren } = level;
    const preset = declaration?.preset;
    const text = level.text.take();
    if (state && !state.accepts)
      this.fail('MISSING_REQUIRED', `ends too soon: expected ${state.expected}`);
    if (simple && !nil && !hasChildren)
      this.values.check(simple, text === '' && preset ? undefined : text, preset);
    else if (this.identity.active)
      this.identity.offer(undefined, () => (simple ? (nil ? 'nil' : undefined) : 'complex'));
    if (
      !simple &&
      !nil &&
      preset?.fixed &&
      (hasChildren || (text !== '' && text !== preset.value.text))
    ) {
      this.fail('INVALID_VALUE', `must hold just its fixed value ${quote(preset.value.text)}`);
    }
    const { refinement } = this.cursor.element!;
    if (refinement && simple) this.completeRefinement(refinement, text, builtinsOf(simple));
    if (this.identity.active) this.identity.end();
    if (this.levels.length === 0) this.values.finish();
  }

  misc(): void {}

  /** A declaration; `undefined` for an element that has none but is looked into; `null` for one that is not. */
  private rootOf(name: Name, typed: boolean): ElementDeclaration | undefined | null {
    const declaration = this.grammar.element(name);
    if (declaration || typed) return declaration;
    const { reportsRoot, rootType } = this.validation;
    if (reportsRoot) this.fail('UNEXPECTED_CONTENT', 'is declared in no schema');
    const type = rootType && this.grammar.type(rootType);
    return type ? localElement(name, type) : null;
  }

  private childOf(
    parent: Level,
    name: Name,
    typed: boolean,
  ): ElementDeclaration | undefined | null {
    const { state } = parent;
    const transition = state?.next(name);
    const first = !parent.hasChildren;
    parent.hasChildren = true;
    parent.state = transition?.state;
    // The binding finds the part, and checks it against the type.
    if (parent.simple && this.validation.includes && name.namespace === XOP_NS) return null;
    if (!transition) {
      if (state)
        this.fail(
          'UNEXPECTED_CONTENT',
          `is not allowed here: expected ${state.expected}`,
          showName(name),
        );
      else if (first)
        this.fail(
          'UNEXPECTED_CONTENT',
          `is not allowed here, as its parent ${parent.nil ? 'is nil' : 'holds only text'}`,
        );
      return this.guess(parent.type, name);
    }
    const { term, head } = transition;
    if (term.kind === 'element') {
      if (term !== head) this.checkSubstitute(term, head!);
      return term;
    }
    this.cursor.element!.wildcard = term.process === 'skip' ? 'skipped' : 'checked';
    if (term.process === 'skip') return null;
    const declaration = this.grammar.element(name);
    if (!declaration && !typed && term.process === 'strict') {
      this.fail(
        'UNEXPECTED_CONTENT',
        'is declared in no schema, as it must be here',
        showName(name),
      );
    }
    return declaration;
  }

  /** After a fault in the order, a child that the type has somewhere can still be checked. */
  private guess(type: TypeDefinition, { local, namespace }: Name): ElementDeclaration | null {
    const terms = leavesOf(type.kind === 'complex' ? type.particle : undefined).map(
      ({ term }) => term,
    );
    const elements = terms.flatMap((term) =>
      term.kind === 'element' ? [term, ...term.substitutes] : [],
    );
    return (
      elements.find(({ name }) => name.local === local && name.namespace === namespace) ?? null
    );
  }

  private checkSubstitute(element: ElementDeclaration, head: ElementDeclaration): void {
    const blocked = [...head.block, ...blockedAbove(element.type, head.type)];
    if (head.block.includes('substitution') || !derivesFrom(element.type, head.type, blocked)) {
      this.fail(
        'UNEXPECTED_CONTENT',
        `may not stand in for ${showName(head.name)}, which blocks that`,
      );
    }
  }

  private resolve(text: string): QName | undefined {
    const [prefix, local] = splitQName(trim(text)) ?? [];
    const namespace = prefix === undefined ? undefined : this.validation.resolveNamespace(prefix);
    return namespace === undefined ? undefined : { namespace, local: detach(local!) };
  }

  private typeOf(
    declaration: ElementDeclaration | undefined,
    name: QName | undefined,
    written: string,
  ): TypeDefinition {
    const declared = declaration?.type ?? ANY_TYPE;
    const type = name && this.grammar.type(name);
    const blocked = [
      ...(declaration?.block ?? []),
      ...(declared.kind === 'complex' ? declared.block : []),
    ];
    if (type && derivesFrom(type, declared, blocked)) return type;
    const why = !type
      ? 'is defined in no schema'
      : derivesFrom(type, declared)
        ? 'is blocked here'
        : `does not derive from ${declared.hint}`;
    this.fail('UNKNOWN_TYPE', `has the xsi:type ${quote(written)}, which ${why}`);
    return declared;
  }

  private isNil(declaration: ElementDeclaration | undefined, text: string): boolean {
    const nil = /^\s*(true|1)\s*$/.test(text);
    if (!nil && !/^\s*(false|0)\s*$/.test(text))
      this.fail('INVALID_VALUE', `has the xsi:nil ${quote(text)}, which is neither true nor false`);
    else if (declaration && !declaration.nillable)
      this.fail('UNEXPECTED_CONTENT', 'is not nillable, and so cannot have xsi:nil');
    else if (nil && declaration?.preset?.fixed)
      this.fail('INVALID_VALUE', 'has a fixed value, and so cannot be nil');
    return nil && declaration?.nillable === true;
  }

  private noteRefinement(type: QName | undefined, attributes: Attributes): void {
    const others = attributes
      .toNodes()
      .filter(({ namespace, local }) => namespace !== XSI_NS || local !== 'type');
    this.cursor.element!.refinement = { type, attributes: others, text: '' };
  }

  private completeRefinement(refinement: Refinement, text: string, builtins: string[]): void {
    refinement.text = detach(text);
    const [prefix] = builtins.includes('QName') ? (splitQName(trim(text)) ?? []) : [];
    const namespace = prefix && this.validation.resolveNamespace(prefix);
    if (namespace) refinement.namespaces = { [prefix]: namespace };
  }

  private fail(code: XmlErrorCode, problem: string, name = this.cursor.element!.name.qname): void {
    this.validation.report(code, `<${name}> ${problem}`, this.cursor.element!);
  }
}
