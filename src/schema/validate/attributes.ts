import type { Validation } from '../../binding/plan/validator.js';
import { NameTable } from '../../machine/name-table.js';
import { showName, XSI_NS } from '../../xml/names.js';
import type { Attributes } from '../../xml/sink.js';
import { ANY_SIMPLE_TYPE } from '../grammar/builtins.js';
import {
  admits,
  type AttributeUse,
  type ComplexDefinition,
  type TypeDefinition,
} from '../grammar/components.js';
import type { Grammar } from '../grammar/grammar.js';
import type { SimpleCheck } from './simple-check.js';

const XSI_NAMES = ['type', 'nil', 'schemaLocation', 'noNamespaceSchemaLocation'];

interface Uses {
  readonly byName: NameTable<AttributeUse>;
  /** Those that matter when they are absent. */
  readonly expected: readonly AttributeUse[];
}

const tables = new WeakMap<ComplexDefinition, Uses>();

function usesOf(type: ComplexDefinition): Uses {
  let uses = tables.get(type);
  if (!uses) {
    uses = {
      byName: new NameTable(),
      expected: type.attributes.filter((use) => use.required || use.preset),
    };
    for (const use of type.attributes) uses.byName.add(use.name, use);
    tables.set(type, uses);
  }
  return uses;
}

/** Checks start tags against the attributes of their types. */
export class AttributeCheck {
  constructor(
    private readonly grammar: Grammar,
    private readonly validation: Validation,
    private readonly values: SimpleCheck,
  ) {}

  check(type: TypeDefinition, attributes: Attributes): void {
    const { values } = this;
    const { cursor, report } = this.validation;
    const complex = type.kind === 'complex' ? type : undefined;
    const uses = complex && usesOf(complex);
    for (let i = 0; i < attributes.count; i++) {
      const name = attributes.names[i]!;
      if (name.namespace === XSI_NS && XSI_NAMES.includes(name.local)) continue;
      let use = uses?.byName.get(name);
      const wildcard =
        !use && complex?.anyAttribute && admits(complex.anyAttribute, name.namespace)
          ? complex.anyAttribute
          : undefined;
      if (wildcard?.process === 'skip') continue;
      if (wildcard) use = this.grammar.attribute(name);
      if (use || wildcard?.process === 'lax') {
        values.check(use?.type ?? ANY_SIMPLE_TYPE, attributes.values[i], use?.preset, name);
      } else {
        const why = wildcard
          ? 'is declared in no schema, as it must be here'
          : `is not allowed on <${cursor.element!.name.qname}>`;
        report(
          'UNEXPECTED_CONTENT',
          `The attribute ${showName(name)} ${why}`,
          cursor.element!,
          name.qname,
        );
      }
    }
    for (const { name, type: of, required, preset } of uses?.expected ?? []) {
      if (attributes.get(name.namespace, name.local) !== undefined) continue;
      if (!required) values.check(of, undefined, preset, name);
      else
        report(
          'MISSING_REQUIRED',
          `<${cursor.element!.name.qname}> needs the attribute ${showName(name)}`,
          cursor.element!,
        );
    }
  }
}
