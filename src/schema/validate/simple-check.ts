import type { Validation } from '../../binding/plan/validator.js';
import type { ParseContext } from '../../values/simple-type.js';
import type { OpenElement } from '../../xml/cursor.js';
import { quote, reasonOf } from '../../xml/errors.js';
import type { QName } from '../../xml/names.js';
import { detach } from '../../xml/strings.js';
import type { Preset, SimpleDefinition } from '../grammar/components.js';
import { contextOf } from '../grammar/simple.js';
import type { IdentityCheck, Offer } from './identity.js';
import { atomsOf, hasRole, identityOf, roleOf } from './values.js';

/** Checks the texts of one document against their types, and its IDs against their references. */
export class SimpleCheck {
  private readonly context: ParseContext;
  private readonly ids = new Set<string>();
  private readonly references = new Map<string, readonly [OpenElement, string | undefined]>();

  private readonly cursor: Validation['cursor'];
  private readonly report: Validation['report'];

  constructor(
    private readonly validation: Validation,
    private readonly identity: IdentityCheck,
  ) {
    ({ cursor: this.cursor, report: this.report } = validation);
    this.context = { resolveNamespace: validation.resolveNamespace, userContext: undefined };
  }

  /** Checks the current element's text, or an attribute's. With no text, the preset stands in. */
  check(
    type: SimpleDefinition,
    given: string | undefined,
    preset: Preset | undefined,
    attribute?: QName & { qname?: string },
  ): void {
    const text = given ?? preset!.value.text;
    const context = given === undefined ? contextOf(preset!.value) : this.context;
    const problem = this.problemOf(type, text, context, given === undefined ? undefined : preset);
    const name = attribute && (attribute.qname ?? attribute.local);
    if (problem !== undefined) {
      const what =
        name === undefined ? `<${this.cursor.element!.name.qname}>` : `The attribute ${name}`;
      this.report('INVALID_VALUE', `${what}: ${problem}`, this.cursor.element!, name);
    } else if (hasRole(type)) {
      this.noteIds(type, text, context, name);
    }
    if (!this.identity.active) return;
    const offer: Offer = () =>
      problem === undefined
        ? { identity: identityOf(type, text, context), text: detach(text) }
        : undefined;
    this.identity.offer(attribute, offer);
  }

  /** Reports the references to IDs that never came. */
  finish(): void {
    for (const [id, [element, attribute]] of this.validation.partial ? [] : this.references) {
      this.report('DANGLING_REFERENCE', `Nothing has the ID ${quote(id)}`, element, attribute);
    }
    this.references.clear();
    this.ids.clear();
  }

  private problemOf(
    type: SimpleDefinition,
    text: string,
    context: ParseContext,
    preset: Preset | undefined,
  ): string | undefined {
    try {
      type.type.parse(text, context);
      if (
        !preset?.fixed ||
        identityOf(type, text, context) ===
          identityOf(type, preset.value.text, contextOf(preset.value))
      ) {
        return undefined;
      }
      return `${quote(text)} is not its fixed value ${quote(preset.value.text)}`;
    } catch (error) {
      // The hints about converters are for those who write classes, not for a schema's documents.
      return reasonOf(error).replace(/\. For (this form|other separators|other words) use .*/, '');
    }
  }

  private noteIds(
    type: SimpleDefinition,
    text: string,
    context: ParseContext,
    attribute: string | undefined,
  ): void {
    for (const atom of atomsOf(type, text, context)) {
      const role = roleOf(atom.type);
      const id = detach(atom.text);
      if (role === 'IDREF' && !this.ids.has(id) && !this.references.has(id)) {
        this.references.set(id, [this.cursor.element!, attribute]);
      } else if (role === 'ID') {
        if (this.ids.has(id))
          this.report(
            'DUPLICATE_KEY',
            `The ID ${quote(id)} is used twice`,
            this.cursor.element!,
            attribute,
          );
        this.ids.add(id);
        this.references.delete(id);
      }
    }
  }
}
