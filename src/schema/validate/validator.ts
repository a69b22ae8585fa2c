import type { XsiDetails } from '../../model/facts.js';
import { quote, shorten, type XmlErrorCode } from '../../xml/errors.js';
import {
  isSchemaLocation,
  showName,
  splitQName,
  XOP_NS,
  XSI_NS,
  type QName,
} from '../../xml/names.js';
import { parseNil } from '../../xml/nil.js';
import type { Name } from '../../xml/scope.js';
import type { Attributes, Sink } from '../../xml/sink.js';
import { detach, isBlank, TextBuffer, trim } from '../../xml/strings.js';
import { ANY_TYPE, builtinsOf } from '../grammar/builtins.js';
import {
  leavesOf,
  localElement,
  type ElementDeclaration,
  type TypeDefinition,
} from '../grammar/components.js';
import type { Compiler } from '../grammar/expressions.js';
import type { Grammar } from '../grammar/grammar.js';
import { AttributeCheck } from './attributes.js';
import type { ContentState, Transition } from './automaton.js';
import { inconsistency } from './consistency.js';
import { derivesFrom, maySubstitute } from './derivation.js';
import { IdentityCheck } from './identity.js';
import { rulesOf, type ElementRules } from './rules.js';
import { SimpleCheck } from './simple-check.js';
import type { Validation } from './validation.js';

/** The schemas of a context, each of which is made when it is first asked for. */
export type Grammars = readonly { (): Grammar; readonly xpath?: Engine }[];

/** What a schema with assertions or alternatives brings along. */
export interface Engine extends Compiler {
  validator(grammars: Grammars, validation: Validation): SchemaValidator;
}

export function engineIn(grammars: Grammars): Engine | undefined {
  return grammars.find(({ xpath }) => xpath)?.xpath;
}

export function validatorFor(grammars: Grammars, validation: Validation): SchemaValidator {
  return (
    engineIn(grammars)?.validator(grammars, validation) ?? new SchemaValidator(grammars, validation)
  );
}

/** An open element. Levels are reused from element to element. */
class Level {
  nil = false;
  /** Undefined for simple content, and after a fault, which would otherwise be followed by false ones. */
  state: ContentState | undefined = undefined;
  hasChildren = false;
  faulty = false;
  /** Whether anything will look at its text. */
  keepsText = false;
  details: XsiDetails | undefined = undefined;
  readonly text = new TextBuffer();
  inner: Level | undefined = undefined;

  constructor(
    public rules: ElementRules,
    readonly outer: Level | undefined,
  ) {}
}

/** Checks a document against a grammar as it streams by, and tells the binding what only a schema knows. */
export class SchemaValidator implements Sink {
  level: Level | undefined = undefined;
  /** How many elements are open that are not checked. */
  skipped = 0;
  /** The one that declares the top element. */
  protected grammar!: Grammar;
  readonly identity: IdentityCheck;
  readonly values: SimpleCheck;
  private readonly attributes: AttributeCheck;

  private readonly cursor: Validation['cursor'];

  constructor(
    protected readonly grammars: Grammars,
    protected readonly validation: Validation,
  ) {
    this.cursor = validation.cursor;
    this.identity = new IdentityCheck(validation);
    this.values = new SimpleCheck(validation, this.identity, () => this.grammar);
    this.attributes = new AttributeCheck(
      (name) => this.grammar.attribute(name),
      validation,
      this.values,
    );
  }

  startElement(name: Name, attributes: Attributes): void {
    if (this.skipped > 0) return void this.skipped++;
    const parent = this.level;
    const transition = parent?.state?.next(name);
    const known = transition?.checked as ElementRules | undefined;
    if (known !== undefined && !attributes.qualified) {
      parent!.state = transition!.state;
      parent!.hasChildren = true;
      return this.open(known, false, attributes, undefined);
    }
    const typed = attributes.get(XSI_NS, 'type');
    const declaration = parent
      ? this.childOf(parent, transition, name, typed !== undefined)
      : this.rootOf(name, typed);
    if (declaration === null) return void this.skipped++;
    if (declaration?.abstract)
      this.fail('UNEXPECTED_CONTENT', 'is abstract, so only its substitutes can appear');
    const typeName = typed === undefined ? undefined : this.resolve(typed);
    const chosen = declaration?.alternatives && this.chooseType?.(declaration, name, attributes);
    const declared = chosen ?? declaration?.type ?? ANY_TYPE;
    const rules = rulesOf(
      declaration,
      typed === undefined ? declared : this.typeOf(declaration, declared, typeName, typed),
    );
    if (rules.abstract)
      this.fail(
        'UNKNOWN_TYPE',
        `has the abstract type ${rules.type.hint}, so ${chosen ? 'its attributes must choose one of its alternatives, or ' : ''}xsi:type must name another`,
      );
    if (transition?.term.kind === 'wildcard' && (declaration || typed !== undefined)) {
      const problem = inconsistency(parent!.rules.type, 'element', name, rules.type);
      if (problem) this.fail('UNEXPECTED_CONTENT', problem);
    }
    const nil = attributes.get(XSI_NS, 'nil');
    // A field has the declared type, which may spell a value in a way that the chosen one refuses.
    const detailed =
      typed !== undefined ||
      chosen?.kind === 'simple' ||
      nil !== undefined ||
      hasLocation(attributes);
    const details =
      detailed && parent && this.validation.noteDetails
        ? detailsOf(typeName, attributes)
        : undefined;
    this.open(rules, nil !== undefined && this.isNil(declaration, nil), attributes, details);
  }

  get ignoresSpace(): boolean {
    const { level } = this;
    return (
      this.skipped > 0 ||
      (level !== undefined && level.rules.hasElements && !level.nil && !level.keepsText)
    );
  }

  text(text: string): void {
    const { level } = this;
    if (this.skipped > 0 || level === undefined || text === '') return;
    const { rules, nil } = level;
    if (level.keepsText) level.text.append(text);
    if (!nil && (rules.value !== undefined || rules.mixed || (rules.hasElements && isBlank(text))))
      return;
    if (level.faulty) return;
    level.faulty = true;
    const what = isBlank(text) ? 'white space' : `the text ${quote(trim(text))}`;
    this.fail('UNEXPECTED_CONTENT', `${nil ? 'is nil, and so ' : ''}cannot hold ${what}`);
  }

  endElement(): void {
    if (this.skipped > 0) return void this.skipped--;
    const level = this.level!;
    const { state, rules } = level;
    const { identity } = this;
    this.level = level.outer;
    if (state !== undefined && !state.accepts)
      this.fail('MISSING_REQUIRED', `ends too soon: expected ${state.expected}`);
    if (level.keepsText) this.checkText(level);
    if (level.details !== undefined) this.validation.noteDetails!(level.details);
    if (identity.active) {
      if (identity.gathering && (rules.value === undefined || level.nil || level.hasChildren))
        identity.offer(
          undefined,
          rules.value === undefined ? 'complex' : level.nil ? 'nil' : 'invalid',
        );
      identity.end();
    }
    if (level.outer === undefined) this.values.finish();
  }

  misc(): void {}

  /** Whether alternatives give a start tag that is about to be written this type, so that it need not name it. */
  implies?(type: QName, name: Name, attributes: Attributes): boolean;

  /** Gives up the assertions of the open elements, as some of their content is left out. */
  resume?(): void;

  /** What assertions and alternatives from here on depend on, unless that is the content so far. */
  standing?(): string | undefined;

  /** The type that a declaration's alternatives give a start tag. */
  protected chooseType?(
    declaration: ElementDeclaration,
    name: Name,
    attributes: Attributes,
  ): TypeDefinition;

  private open(
    rules: ElementRules,
    nil: boolean,
    attributes: Attributes,
    details: XsiDetails | undefined,
  ): void {
    const { level: parent } = this;
    const level =
      parent === undefined
        ? new Level(rules, undefined)
        : (parent.inner ??= new Level(rules, parent));
    this.level = level;
    level.rules = rules;
    level.nil = nil;
    level.details = details;
    level.state = nil ? undefined : rules.start;
    level.hasChildren = level.faulty = false;
    level.keepsText = this.checkTag(rules, attributes, details) && !nil;
  }

  /** Checks the attributes and starts the keys. Tells whether the element's text needs a look. */
  protected checkTag(
    rules: ElementRules,
    attributes: Attributes,
    details: XsiDetails | undefined,
  ): boolean {
    const { identity } = this;
    const keyed = identity.active || rules.constraints !== undefined;
    if (keyed) identity.start(rules);
    this.attributes.check(rules, attributes);
    if (keyed) identity.endTag(rules.tag);
    const { value, preset } = rules;
    const checked =
      value !== undefined &&
      (!value.takesAnyText || this.values.matters(value) || details !== undefined);
    return checked || preset?.fixed === true;
  }

  private checkText({ rules: { value, preset }, hasChildren, details, text: buffer }: Level): void {
    const text = buffer.take();
    if (value === undefined) {
      if (hasChildren || (text !== '' && text !== preset!.value.text))
        this.fail('INVALID_VALUE', `must hold just its fixed value ${quote(preset!.value.text)}`);
      return;
    }
    if (!hasChildren && text === '' && preset) this.values.supply(value, preset);
    else if (!hasChildren) this.values.check(value, text, preset);
    if (details) this.completeDetails(details, text, builtinsOf(value.definition));
  }

  /** A declaration; `undefined` for an element that has none but is looked into; `null` for one that is not. */
  private rootOf(name: Name, typed: string | undefined): ElementDeclaration | undefined | null {
    const { reportsRoot, rootType } = this.validation;
    const find = (has: (grammar: Grammar) => unknown): Grammar | undefined =>
      this.grammars.find((each) => has(each()))?.();
    const typeName = typed === undefined ? rootType : this.resolve(typed);
    this.grammar =
      find((grammar) => grammar.element(name)) ??
      (typeName && find((grammar) => grammar.type(typeName))) ??
      this.grammars[0]!();
    const declaration = this.grammar.element(name);
    if (declaration || typed !== undefined) return declaration;
    if (reportsRoot) this.fail('UNEXPECTED_CONTENT', 'is declared in no schema');
    const type = rootType && this.grammar.type(rootType);
    return type ? localElement(name, type) : null;
  }

  private childOf(
    parent: Level,
    transition: Transition | undefined,
    name: Name,
    typed: boolean,
  ): ElementDeclaration | undefined | null {
    const { state } = parent;
    if (!transition && state && this.validation.openTypes && !this.guess(parent.rules.type, name))
      return null;

    const first = !parent.hasChildren;
    parent.hasChildren = true;
    parent.state = transition?.state;
    // The binding finds the part, and checks it against the type.
    if (parent.rules.value && this.validation.includes && name.namespace === XOP_NS) return null;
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
      return this.guess(parent.rules.type, name);
    }
    const { term, head } = transition;
    if (term.kind === 'element') {
      if (transition.checked !== undefined) return term;
      const allowed = term === head || this.checkSubstitute(term, head!);
      const rules = rulesOf(term, term.type);
      // The next such child has nothing more to be asked, unless it has xsi attributes.
      if (allowed && !term.abstract && !rules.abstract && !term.alternatives)
        transition.checked = rules;
      return term;
    }
    this.validation.noteWildcard?.(term.process === 'skip');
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
  protected guess(type: TypeDefinition, { local, namespace }: Name): ElementDeclaration | null {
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

  private checkSubstitute(element: ElementDeclaration, head: ElementDeclaration): boolean {
    if (maySubstitute(element, head)) return true;
    this.fail(
      'UNEXPECTED_CONTENT',
      `may not stand in for ${showName(head.name)}, which blocks that`,
    );
    return false;
  }

  private resolve(text: string): QName | undefined {
    const [prefix, local] = splitQName(trim(text)) ?? [];
    const namespace = prefix === undefined ? undefined : this.validation.resolveNamespace(prefix);
    return namespace === undefined ? undefined : { namespace, local: detach(local!) };
  }

  protected typeOf(
    declaration: ElementDeclaration | undefined,
    declared: TypeDefinition,
    name: QName | undefined,
    written: string,
  ): TypeDefinition {
    const type = name && this.grammar.type(name);
    const blocked = [
      ...(declaration?.block ?? []),
      ...(declared.kind === 'complex' ? declared.block : []),
    ];
    const { version } = this.grammar;
    if (type && derivesFrom(type, declared, blocked, version)) return type;
    const why = !type
      ? 'is defined in no schema'
      : derivesFrom(type, declared, [], version)
        ? 'is blocked here'
        : `does not derive from ${declared.hint}`;
    this.fail('UNKNOWN_TYPE', `has the xsi:type ${quote(written)}, which ${why}`);
    return declared;
  }

  private isNil(declaration: ElementDeclaration | undefined, text: string): boolean {
    const nil = parseNil(text);
    if (nil === undefined)
      this.fail('INVALID_VALUE', `has the xsi:nil ${quote(text)}, which is neither true nor false`);
    else if (declaration && !declaration.nillable)
      this.fail('UNEXPECTED_CONTENT', 'is not nillable, and so cannot have xsi:nil');
    else if (nil && declaration?.preset?.fixed)
      this.fail('INVALID_VALUE', 'has a fixed value, and so cannot be nil');
    return nil === true && declaration?.nillable === true;
  }

  private completeDetails(details: XsiDetails, text: string, builtins: string[]): void {
    details.text = detach(text);
    const [prefix] = builtins.includes('QName') ? (splitQName(trim(text)) ?? []) : [];
    const namespace = prefix && this.validation.resolveNamespace(prefix);
    if (namespace) details.namespaces = { [prefix]: namespace };
  }

  protected fail(
    code: XmlErrorCode,
    problem: string,
    name = shorten(this.cursor.element!.name.qname),
  ): void {
    this.validation.report(code, `<${name}> ${problem}`, this.cursor.element!);
  }
}

function hasLocation({ names, count }: Attributes): boolean {
  for (let i = 0; i < count; i++) if (isSchemaLocation(names[i]!)) return true;
  return false;
}

function detailsOf(type: QName | undefined, attributes: Attributes): XsiDetails {
  const others = attributes
    .toNodes()
    .filter(({ namespace, local }) => namespace !== XSI_NS || local !== 'type');
  return { type, attributes: others, text: '' };
}
