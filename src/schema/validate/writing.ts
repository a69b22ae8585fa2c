import type { WriteStart } from '../../api/extensions.js';
import type { SimpleType } from '../../values/simple-type.js';
import type { ExtraAttribute } from '../../write/attributes.js';
import type { WriteExtension } from '../../write/extension.js';
import type { WriteSession } from '../../write/session.js';
import { OpenElement } from '../../xml/cursor.js';
import { XmlBindingError, type XmlErrorCode } from '../../xml/errors.js';
import { resolveLimits, type Limits, type XmlLimits } from '../../xml/limits.js';
import { XSI_NS, type QName } from '../../xml/names.js';
import { parseNil } from '../../xml/nil.js';
import { OutName, type MarkupObserver } from '../../xml/output/markup.js';
import { policy } from '../../xml/policy.js';
import { Name } from '../../xml/scope.js';
import { shortLived } from '../../xml/short-lived.js';
import { Attributes } from '../../xml/sink.js';
import { Warnings } from '../../xml/warnings.js';
import type { Place, Validation } from './validation.js';
import { engineIn, validatorFor, type SchemaValidator, type Grammars } from './validator.js';

const XSI_TYPE = { namespace: XSI_NS, local: 'type' };

/** An element that is being written, with the field that it comes from. */
class WrittenElement extends OpenElement {
  label = '';
  ofInstance = false;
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
  private readonly sink: SchemaValidator;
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
    readonly typesOnly: boolean,
  ) {
    const { model, typeName } = top.family!.declared;
    this.session = writer.session;
    // They come with the defaults of the context.
    this.limits = resolveLimits((options as { limits?: XmlLimits }).limits);
    this.rootType = model.named ? typeName : undefined;
    this.partial = !others.whole && (options.fragment === true || this.session.markup.depth > 0);
    this.includes = others.content !== undefined;
    this.added = others.attributes ?? [];
    this.sink = validatorFor(grammars, this);
  }

  readonly resolveNamespace = shortLived((prefix: string): string | undefined =>
    this.session.markup.prefixes.resolve(prefix),
  );

  readonly report = shortLived(
    (code: XmlErrorCode, problem: string, at: Place, attribute?: string): void => {
      if (this.typesOnly) return;
      const reason = `${at.label}: ${problem}`;
      if (!this.warnings) throw new XmlBindingError(code, reason, at.position(attribute));
      this.warnings.warn(code, reason, at.position(attribute));
    },
  );

  namespaces(): Record<string, string> {
    return Object.fromEntries(this.session.markup.prefixes.bound);
  }

  writesInstance(): boolean {
    return this.element!.ofInstance && !parseNil(this.attributes.get(XSI_NS, 'nil') ?? '');
  }

  /** Whether alternatives give the open tag this type, so that it needs no `xsi:type`. */
  implies(type: QName): boolean {
    return this.sink.implies!(type, this.element!.name, this.attributes);
  }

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
    // Lossless editing opens an element under the name that it was read with.
    element.ofInstance = node?.family !== undefined && node.name === name;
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
    this.sink.text(text);
  }

  close(): void {
    const { parent } = this.element!;
    this.sink.endElement();
    this.element = parent as WrittenElement | undefined;
    if (--this.depth === 0) this.session.markup.observer = undefined;
  }
}

/** Checks what is about to be written against some schemas, as the `validate` option says. */
export function validatingWrite(start: WriteStart, grammars: Grammars): WriteExtension | undefined {
  const { validate, onWarning } = start.options;
  const chosen = policy('validate', validate, 'warn');
  // Only a validator knows which `xsi:type` the alternatives make needless, so one runs even then.
  if (chosen === 'ignore' && !engineIn(grammars)) return undefined;
  const warnings = chosen === 'warn' ? new Warnings(onWarning) : undefined;
  const observer = new WriteValidation(start, grammars, warnings, chosen === 'ignore');
  return engineIn(grammars) ? withAlternatives(observer, start) : { observer };
}

/** Alternatives go by attributes, so an `xsi:type` waits for those. */
function withAlternatives(observer: WriteValidation, { writer }: WriteStart): WriteExtension {
  let waiting: QName | undefined;
  return {
    observer,
    takesType({ custom, content, typeName }) {
      // Such a class may write an `xsi:type` itself.
      if (!custom && !content.attributes.get(XSI_TYPE)) waiting = typeName;
      return waiting !== undefined;
    },
    tagFilled() {
      if (waiting && !observer.implies(waiting)) writer.tags.xsiType(waiting);
      waiting = undefined;
    },
  };
}
