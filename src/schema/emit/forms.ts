// Prints what `xmlbind/soap` must know of messages that are not one literal element.
import { expandedName, sameName, XS_NS, type QName } from '../../xml/names.js';
import type { SchemaPlan } from '../classes/plan.js';
import { quoted } from '../classes/values.js';
import { ANY_TYPE, builtinsOf } from '../grammar/builtins.js';
import type {
  ComplexDefinition,
  ElementDeclaration,
  Particle,
  TypeDefinition,
} from '../grammar/components.js';
import { DIMENSIONS } from '../wsdl/made-schemas.js';
import { isBlock, type Sent } from '../wsdl/messages.js';
import { bracketed } from './print.js';

interface Member {
  readonly element: ElementDeclaration;
  readonly optional: boolean;
  readonly many: boolean;
}

/** Prints a `SoapEncodedTypes`. */
class EncodedTypes {
  private readonly prefixes = new Map<string, string>();
  private readonly keys = new Map<TypeDefinition, string>();

  keyOf(type: TypeDefinition): string {
    if (type === ANY_TYPE) return 'xsd:anyType';
    if (type.kind === 'simple' && (type.builtin || !type.name))
      return type.builtin || !type.base
        ? `xsd:${type.builtin ?? 'anySimpleType'}`
        : this.keyOf(type.base);
    if (!this.keys.has(type))
      this.keys.set(type, type.name ? this.spell(type.name) : `#${this.keys.size + 1}`);
    return this.keys.get(type)!;
  }

  print(): string {
    const types: string[] = [];
    // The keys grow while they are gone through.
    for (const [type, key] of this.keys) {
      const name = key === '__proto__' ? `[${quoted(key)}]` : quoted(key);
      const simple = type.kind === 'simple' && `xsd:${builtinsOf(type)[0] ?? 'anySimpleType'}`;
      types.push(
        `${name}: ${simple ? quoted(simple) : this.complex(type as ComplexDefinition, 90 - key.length)}`,
      );
    }
    const namespaces = [...this.prefixes].map(
      ([namespace, prefix]) => `${prefix}: ${quoted(namespace)}`,
    );
    const parts = [
      `namespaces: ${bracketed('{', namespaces, '}', 80)}`,
      `types: ${bracketed('{', types, '}', 0)}`,
    ];
    return bracketed('{', parts, '}', 0);
  }

  private spell({ namespace, local }: QName): string {
    if (namespace === '' || namespace === XS_NS) return namespace ? `xsd:${local}` : local;
    if (!this.prefixes.has(namespace)) this.prefixes.set(namespace, `t${this.prefixes.size + 1}`);
    return `${this.prefixes.get(namespace)!}:${local}`;
  }

  private complex(type: ComplexDefinition, room: number): string {
    const members: Member[] = [];
    let ordered = type.mixed || type.text !== undefined;
    const visit = ({ term, min, max }: Particle, optional: boolean, many: boolean): void => {
      [optional, many] = [optional || min === 0, many || max > 1];
      if (term.kind === 'element') members.push({ element: term, optional, many });
      if ('particles' in term)
        for (const each of term.particles) visit(each, optional || term.kind === 'choice', many);
      ordered ||=
        term.kind === 'element'
          ? term.substitutes.length > 0
          : term.kind === 'wildcard' || (many && term.particles.length > 1);
    };
    if (type.particle) visit(type.particle, false, false);
    ordered ||=
      new Set(members.map(({ element }) => expandedName(element.name))).size < members.length;
    const nameAndType = ({ element }: Member): string =>
      `${this.spell(element.name)} ${this.keyOf(element.type)}`;
    const dimensions = type.syntax?.others?.[expandedName(DIMENSIONS)];
    if (dimensions !== undefined && members[0]) {
      const more = Number(dimensions) > 1 ? [`dimensions: ${Number(dimensions)}`] : [];
      return bracketed('{', [`item: ${quoted(nameAndType(members[0]))}`, ...more], '}', room);
    }
    const texts = members.map((member) => {
      const flags = { ...member, nillable: member.element.nillable };
      const set = (['optional', 'many', 'nillable'] as const).filter((flag) => flags[flag]);
      return quoted([nameAndType(member), ...set].join(' '));
    });
    const ownId = type.attributes.some(({ name }) =>
      sameName(name, { namespace: '', local: 'id' }),
    );
    const items = [
      `members: ${bracketed('[', texts, ']', 84)}`,
      ordered && 'ordered: true',
      ownId && 'ownId: true',
    ];
    return bracketed(
      '{',
      items.filter((item) => typeof item === 'string'),
      '}',
      room,
    );
  }
}

/** The statements that tell `xmlbind/soap` how each class is sent, and the names that they need from it. */
export function printForms(
  all: readonly Sent[],
  plan: SchemaPlan,
  classOf: (name: QName) => string,
): { code: string; imports: string[] } {
  const formed = new Map(all.filter(({ form }) => form).map((sent) => [expandedName(sent), sent]));
  if (formed.size === 0) return { code: '', imports: [] };
  const elements = new Map([...plan.roots.keys()].map((each) => [expandedName(each.name), each]));
  const encoding =
    [...formed.values()].some(({ form }) => form!.encoded) && plan.names.take('encoding');
  const types = new EncodedTypes();
  // A message may name any type in xsi:type.
  if (encoding) for (const type of plan.selection.types) if (type.name) types.keyOf(type);
  const calls = [...formed].map(([key, sent]) => {
    const form = sent.form!;
    const { kind, name, parts, result, encoded } = form;
    const type = classOf(sent);
    const names = parts.map((part) => quoted(expandedName(part.name)));
    const items = [
      `kind: ${quoted(kind)}`,
      kind !== 'parts' && !sameName(name, sent) && `name: ${quoted(expandedName(name))}`,
      !isBlock(form) && names.length > 0 && `parts: ${bracketed('[', names, ']', 88)}`,
      result && `result: ${quoted(expandedName(result))}`,
      encoded && (encoding === 'encoding' ? encoding : `encoding: ${encoding}`),
      encoded && `type: ${quoted(types.keyOf(elements.get(key)!.type))}`,
    ];
    const options = bracketed(
      '{',
      items.filter((item) => typeof item === 'string'),
      '}',
      84 - type.length,
    );
    return `soapMessage(${type}, ${options});\n`;
  });
  const table = encoding ? `const ${encoding} = soapEncoding(${types.print()});\n\n` : '';
  return {
    code: `${table}${calls.join('')}\n`,
    imports: ['soapMessage', ...(encoding ? ['soapEncoding'] : [])],
  };
}
