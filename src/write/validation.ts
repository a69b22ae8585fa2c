import type { ValidationOptions } from '../api/options.js';
import { ADD_ATTRIBUTES, type PartOptions } from '../api/parts.js';
import type { NodePlan } from '../plan/plan.js';
import type { Registry } from '../plan/registry.js';
import type { Validation, Validator } from '../plan/validator.js';
import { OpenElement } from '../xml/cursor.js';
import { XmlBindingError, type XmlErrorCode } from '../xml/errors.js';
import type { QName } from '../xml/names.js';
import { OutName, type MarkupObserver } from '../xml/output/markup.js';
import type { OutputOptions } from '../xml/output/options.js';
import { policy } from '../xml/policy.js';
import { Name } from '../xml/scope.js';
import { Attributes, tee, type Sink } from '../xml/sink.js';
import { Warnings } from '../xml/warnings.js';
import type { ExtraAttribute } from './attributes.js';
import type { WriteSession } from './session.js';

/** An element that is being written, with the field that it comes from. */
class WrittenElement extends OpenElement {
  label = '';
  private counts: Map<string, number> | undefined = undefined;

  /** Numbers a child that is no item of a field, such as one inside a tree, among those of its name. */
  count({ local }: QName): number {
    const index = ((this.counts ??= new Map<string, number>()).get(local) ?? 0) + 1;
    this.counts.set(local, index);
    return index;
  }
}

/** A name as a validator takes it. Paths in the writer's messages have no prefixes. */
function nameOf(name: QName): Name {
  if (name instanceof OutName) return (name.observed ??= plainName(name)) as Name;
  return plainName(name);
}

function plainName({ namespace, local }: QName): Name {
  return new Name(local, '', local, namespace, { namespace });
}

/** Shows a context's validators what a session writes, as if it were being read. */
class WriteValidation implements MarkupObserver, Validation {
  readonly cursor = this;
  readonly includes: boolean;
  element: WrittenElement | undefined = undefined;
  depth = 0;
  private readonly sink: Sink;
  private readonly attributes = new Attributes();

  constructor(
    private readonly session: WriteSession,
    validators: readonly Validator[],
    /** Without it, a fault is an error. */
    private readonly warnings: Warnings | undefined,
    readonly rootType: QName | undefined,
    readonly partial: boolean,
    /** What a message format adds to the top element, which is not the schema's to judge. */
    private readonly added: readonly ExtraAttribute[],
  ) {
    this.includes = session.addPart !== undefined;
    this.sink = validators.map((validator) => validator(this)).reduce(tee);
  }

  readonly resolveNamespace = (prefix: string): string | undefined =>
    this.session.markup.prefixes.resolve(prefix);

  readonly report = (
    code: XmlErrorCode,
    problem: string,
    at: OpenElement,
    attribute?: string,
  ): void => {
    const reason = `${(at as WrittenElement).label}: ${problem}`;
    if (!this.warnings) throw new XmlBindingError(code, reason, at.position(attribute));
    this.warnings.warn(code, reason, at.position(attribute));
  };

  open(name: OutName): void {
    const { label, node } = this.session;
    const index = node ? this.session.index : (this.element?.count(name) ?? 0);
    const element = new WrittenElement(this.element, nameOf(name), 0, index, 0, 0, false);
    element.label = label;
    element.repeats = node !== undefined && index > 0;
    this.element = element;
    this.depth++;
    this.attributes.clear();
  }

  attribute(name: QName, value: string): void {
    if (this.depth === 1 && this.added.some(([other]) => other === name)) return;
    this.attributes.add(nameOf(name), value);
  }

  opened(): void {
    // The first tag to be finished may be that of the element around the instance.
    if (this.element !== undefined) this.sink.startElement(this.element.name, this.attributes);
  }

  text(text: string): void {
    this.sink.text(text, false);
  }

  close(): void {
    const { name, parent } = this.element!;
    this.sink.endElement(name);
    this.element = parent as WrittenElement | undefined;
    if (--this.depth === 0) this.session.markup.observer = undefined;
  }
}

/** Has the schemas of a context, if it has any, check the element that a session is about to write. */
export function validateSession(
  session: WriteSession,
  { validators }: Registry,
  { family }: NodePlan,
  options: ValidationOptions & OutputOptions & PartOptions,
): void {
  const { markup } = session;
  const validate = policy('validate', options.validate, 'warn');
  // An instance that a class's `writeXml` writes is checked as part of the document around it.
  if (validators.length === 0 || validate === 'ignore' || markup.observer !== undefined) return;
  const { model, typeName } = family!.declared;
  markup.observer = new WriteValidation(
    session,
    validators,
    validate === 'warn' ? new Warnings(options.onWarning) : undefined,
    model.named ? typeName : undefined,
    options.fragment === true || markup.depth > 0,
    options[ADD_ATTRIBUTES] ?? [],
  );
}
