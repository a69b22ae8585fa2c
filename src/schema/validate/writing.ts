import type { WriteStart } from '../../api/extensions.js';
import type { SimpleType } from '../../values/simple-type.js';
import type { ExtraAttribute } from '../../write/attributes.js';
import type { WriteExtension } from '../../write/extension.js';
import type { WriteSession } from '../../write/session.js';
import { OpenElement } from '../../xml/cursor.js';
import { XmlBindingError, type XmlErrorCode } from '../../xml/errors.js';
import { resolveLimits, type Limits, type XmlLimits } from '../../xml/limits.js';
import type { QName } from '../../xml/names.js';
import { OutName, type MarkupObserver } from '../../xml/output/markup.js';
import { policy } from '../../xml/policy.js';
import { Name } from '../../xml/scope.js';
import { shortLived } from '../../xml/short-lived.js';
import { Attributes, type Sink } from '../../xml/sink.js';
import { Warnings } from '../../xml/warnings.js';
import type { Place, Validation } from './validation.js';
import { SchemaValidator, type Grammars } from './validator.js';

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
  readonly limits: Limits;
  private readonly sink: Sink;
  private readonly attributes = new Attributes();
  /** For each attribute, the type that formatted it. */
  private readonly types: (SimpleType | undefined)[] = [];

  readonly rootType: QName | undefined;
  readonly partial: boolean;
  private readonly session: WriteSession;
  /** What a message format adds to the top element, which is not the schema's to judge. */
  private readonly added: readonly ExtraAttribute[];

  constructor(
    { writer, top, options, others }: WriteStart,
    grammars: Grammars,
    /** Without it, a fault is an error. */
    private readonly warnings: Warnings | undefined,
  ) {
    const { model, typeName } = top.family!.declared;
    this.session = writer.session;
    // They come with the defaults of the context.
    this.limits = resolveLimits((options as { limits?: XmlLimits }).limits);
    this.rootType = model.named ? typeName : undefined;
    this.partial = !others.whole && (options.fragment === true || this.session.markup.depth > 0);
    this.includes = others.content !== undefined;
    this.added = others.attributes ?? [];
    this.sink = new SchemaValidator(grammars, this);
  }

  readonly resolveNamespace = shortLived((prefix: string): string | undefined =>
    this.session.markup.prefixes.resolve(prefix),
  );

  readonly report = shortLived(
    (code: XmlErrorCode, problem: string, at: Place, attribute?: string): void => {
      const reason = `${at.label}: ${problem}`;
      if (!this.warnings) throw new XmlBindingError(code, reason, at.position(attribute));
      this.warnings.warn(code, reason, at.position(attribute));
    },
  );

  checkedBy(text: string, index: number): SimpleType | undefined {
    const { formatted, formattedBy } = this.session;
    if (index >= 0) return this.types[index];
    // What a prefix means, or a converter makes, is not for the type alone to say.
    return text === formatted && !formattedBy?.definition.scoped ? formattedBy : undefined;
  }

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
    this.types[this.attributes.count] = this.checkedBy(value, -1);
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

/** Checks what is about to be written against some schemas, as the `validate` option says. */
export function validatingWrite(start: WriteStart, grammars: Grammars): WriteExtension | undefined {
  const { validate, onWarning } = start.options;
  const chosen = policy('validate', validate, 'warn');
  if (chosen === 'ignore') return undefined;
  const warnings = chosen === 'warn' ? new Warnings(onWarning) : undefined;
  return { observer: new WriteValidation(start, grammars, warnings) };
}
