import type { XsiDetails } from '../../model/facts.js';
import { sameName, type QName } from '../../xml/names.js';
import type { Name } from '../../xml/scope.js';
import { shortLived } from '../../xml/short-lived.js';
import type { Attributes } from '../../xml/sink.js';
import { boundTypeOf, classNameOf, isError } from '../grammar/alternatives.js';
import type { ElementDeclaration, TypeDefinition } from '../grammar/components.js';
import { derivesFrom } from '../validate/derivation.js';
import type { ElementRules } from '../validate/rules.js';
import type { Validation } from '../validate/validation.js';
import { SchemaValidator, type Grammars } from '../validate/validator.js';
import { Assertions } from './assertions.js';
import { Chooser } from './choices.js';

/** The validator for schemas that have assertions or alternatives. */
export class XPathValidator extends SchemaValidator {
  private depth = 0;
  private readonly chooser: Chooser;
  private readonly assertions: Assertions;
  /** In writing, the type name of the next element's class, if that is not its field's own class. */
  private written: QName | undefined = undefined;
  /** Whether that class has been reported, so that its `xsi:type` need not be. */
  private reported = false;

  constructor(grammars: Grammars, validation: Validation) {
    super(grammars, validation);
    this.chooser = new Chooser(validation);
    this.assertions = new Assertions(
      validation,
      shortLived((problem: string) => this.fail('INVALID_VALUE', problem)),
    );
  }

  override startElement(name: Name, attributes: Attributes): void {
    super.startElement(name, attributes);
    this.written = undefined;
    this.reported = false;
    const depth = ++this.depth;
    const level = this.skipped > 0 ? undefined : this.level;
    if (level !== undefined) this.chooser.enter(this.grammar, level.rules.type, attributes, depth);
    if (!this.validation.typesOnly)
      this.assertions.start(this.grammar, name, attributes, level, depth);
  }

  override get ignoresSpace(): boolean {
    return super.ignoresSpace && !this.assertions.takesText(this.depth);
  }

  override text(text: string): void {
    super.text(text);
    if (this.assertions.takesText(this.depth)) this.assertions.text(text);
  }

  override endElement(): void {
    super.endElement();
    this.assertions.end(this.depth);
    this.chooser.leave(this.depth--);
  }

  override resume(): void {
    this.assertions.giveUp();
  }

  override standing(): string | undefined {
    return this.assertions.active ? undefined : this.chooser.standing;
  }

  override implies(type: QName, name: Name, attributes: Attributes): boolean {
    this.written = type;
    const declaration = this.declarationAhead(name);
    if (!declaration?.alternatives) return false;
    const chosen = classNameOf(declaration, this.chooser.choose(declaration, name, attributes));
    return chosen !== undefined && sameName(chosen, type);
  }

  protected override checkTag(
    rules: ElementRules,
    attributes: Attributes,
    details: XsiDetails | undefined,
  ): boolean {
    return !this.validation.typesOnly && super.checkTag(rules, attributes, details);
  }

  protected override chooseType(
    declaration: ElementDeclaration,
    name: Name,
    attributes: Attributes,
  ): TypeDefinition {
    const type = this.chooser.choose(declaration, name, attributes);
    const className = classNameOf(declaration, type);
    if (isError(type))
      this.fail('UNKNOWN_TYPE', 'cannot have these attributes: its alternatives choose xs:error');
    else if (this.validation.writesInstance?.()) this.checkClass(declaration, type, className);
    else if (className) this.validation.noteClass?.(className);
    return type;
  }

  protected override typeOf(
    declaration: ElementDeclaration | undefined,
    declared: TypeDefinition,
    name: QName | undefined,
    written: string,
  ): TypeDefinition {
    return this.reported ? declared : super.typeOf(declaration, declared, name, written);
  }

  /** An instance must be of the class that reading would give, or say by `xsi:type` that it is of a subclass. */
  private checkClass(
    declaration: ElementDeclaration,
    chosen: TypeDefinition,
    className: QName | undefined,
  ): void {
    const { written } = this;
    if (written ? className && sameName(written, className) : !className) return;
    const own = written
      ? (this.grammar.type(written) ??
        declaration.alternatives!.find(
          ({ type }) => type.kind === 'complex' && type.label && sameName(type.label, written),
        )?.type)
      : boundTypeOf(declaration);
    if (own?.name && derivesFrom(own, chosen)) return;
    this.reported = true;
    this.fail(
      'UNKNOWN_TYPE',
      `is an instance of the type ${own?.hint ?? written!.local}, but for its attributes the schema's alternatives choose ${chosen.hint}`,
    );
  }

  /** The declaration that a start tag will have. */
  private declarationAhead(name: Name): ElementDeclaration | undefined | null {
    const { level: parent } = this;
    if (this.skipped > 0) return undefined;
    if (!parent)
      return this.grammars
        .find((each) => each().element(name))?.()
        .element(name);
    const term = parent.state?.next(name)?.term;
    if (!term) return this.guess(parent.rules.type, name);
    if (term.kind === 'element') return term;
    return term.process === 'skip' ? undefined : this.grammar.element(name);
  }
}
