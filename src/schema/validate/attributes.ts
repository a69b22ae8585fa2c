import { shorten } from '../../xml/errors.js';
import { showName, XSI_NS, type QName } from '../../xml/names.js';
import type { Name } from '../../xml/scope.js';
import type { Attributes } from '../../xml/sink.js';
import { ANY_SIMPLE_TYPE } from '../grammar/builtins.js';
import { admitsName, type AttributeUse } from '../grammar/components.js';
import { inconsistency } from './consistency.js';
import type { ElementRules } from './rules.js';
import type { SimpleCheck } from './simple-check.js';
import type { Validation } from './validation.js';
import { valueRulesOf } from './value-rules.js';

const XSI_NAMES = ['type', 'nil', 'schemaLocation', 'noNamespaceSchemaLocation'];

/** Checks start tags against the attributes of their types. */
export class AttributeCheck {
  constructor(
    private readonly globalAttribute: (name: QName) => AttributeUse | undefined,
    private readonly validation: Validation,
    private readonly values: SimpleCheck,
  ) {}

  check(rules: ElementRules, attributes: Attributes): void {
    const { values } = this;
    const { tag } = rules;
    let required = 0;
    for (let i = 0; i < attributes.count; i++) {
      const name = attributes.names[i]!;
      const declared = tag.follow(name);
      if (declared === undefined) {
        this.checkUndeclared(rules, name, attributes.values[i]!);
        continue;
      }
      if (declared.required) required++;
      values.check(declared.value, attributes.values[i]!, declared.preset, name, i);
    }
    if (required < tag.requiredCount) this.reportMissing(tag.uses, attributes);
    if (!tag.hasIdPresets && !this.values.needsDefaults) return;
    for (const absent of tag.presets)
      if (attributes.get(absent.namespace, absent.local) === undefined)
        values.note(absent.value, absent, absent.local);
  }

  private checkUndeclared({ type, anyAttribute }: ElementRules, name: Name, text: string): void {
    if (name.namespace === XSI_NS && XSI_NAMES.includes(name.local)) return;
    const process =
      anyAttribute && admitsName(anyAttribute, name) ? anyAttribute.process : undefined;
    if (process === 'skip' || (!process && this.validation.openTypes)) return;
    const use = process && this.globalAttribute(name);
    const unrelated = use && inconsistency(type, 'attribute', name, use.type);
    if (use ? !unrelated : process === 'lax')
      return this.values.check(valueRulesOf(use?.type ?? ANY_SIMPLE_TYPE), text, use?.preset, name);
    const element = this.validation.cursor.element!;
    const why = process
      ? (unrelated ?? 'is declared in no schema, as it must be here')
      : `is not allowed on <${shorten(element.name.qname)}>`;
    this.validation.report(
      'UNEXPECTED_CONTENT',
      `The attribute ${showName(name)} ${why}`,
      element,
      name.qname,
    );
  }

  private reportMissing(uses: readonly AttributeUse[], attributes: Attributes): void {
    const element = this.validation.cursor.element!;
    for (const { name, required } of uses) {
      if (!required || attributes.get(name.namespace, name.local) !== undefined) continue;
      const reason = `<${shorten(element.name.qname)}> needs the attribute ${showName(name)}`;
      this.validation.report('MISSING_REQUIRED', reason, element);
    }
  }
}
