import { ANY_STRUCT, ENCODING_NS } from '../../schema/wsdl/type-names.js';
import { XmlBindingError } from '../../xml/errors.js';
import type { XmlAttributeNode } from '../../xml/events.js';
import { sameName, XS_NS, XSI_NS, type QName } from '../../xml/names.js';
import { DIALECTS, type SoapVersion } from '../envelope.js';
import { RPC_NS, type Form } from '../styles/form.js';
import { xsi, type Child, type Piece } from '../styles/pieces.js';
import { elementsIn, isElement, type Bindings, type Recorded } from '../styles/recording.js';
import { isNil, statedType } from './names.js';
import { memberOf, type ArrayType, type Type, type Types } from './types.js';

/** The namespaces at one element that is being written. */
class Prefixes {
  readonly own: Record<string, string> = {};

  constructor(public all: Bindings) {}

  declare(prefix: string, namespace: string): void {
    if (this.all[prefix] === namespace) return;
    this.own[prefix] = namespace;
    this.all = { ...this.all, [prefix]: namespace };
  }

  of(namespace: string): string {
    if (namespace === '') return '';
    let prefix = Object.keys(this.all).find((each) => each && this.all[each] === namespace);
    if (prefix) return prefix;
    for (prefix = 'm'; Object.hasOwn(this.all, prefix);) prefix += '_';
    this.declare(prefix, namespace);
    return prefix;
  }

  spell({ namespace, local }: QName): string {
    return namespace === '' ? local : `${this.of(namespace)}:${local}`;
  }

  attribute(namespace: string, local: string, value: string): XmlAttributeNode {
    return { namespace, local, prefix: this.of(namespace), value };
  }
}

function isType({ namespace, local }: QName): boolean {
  return namespace === XSI_NS && local === 'type';
}

/** Turns the literal XML of an instance into encoded values. Each is written in place, which every receiver takes. */
export class Encoder {
  private readonly namespace: string;

  constructor(
    private readonly types: Types,
    private readonly version: SoapVersion,
  ) {
    this.namespace = ENCODING_NS[version];
  }

  message(form: Form, literal: Recorded): Piece[] {
    const type = this.types.get(form.type);
    if (form.kind === 'parts' && type.kind === 'struct')
      return elementsIn(literal).map((part) =>
        this.top(part, part, this.types.get(memberOf(type, part)!.type)),
      );
    const top = this.top(literal, form.name, type);
    const { result } = form;
    if (this.version === '1.1' || !result) return [top];
    // SOAP 1.2 part 2, section 4.2.2.
    const name = { namespace: RPC_NS, local: 'result', prefix: 'rpc' };
    const pointer = { ...name, attributes: [], children: [result.local] };
    return [{ ...top, children: [pointer, ...top.children] }];
  }

  private top(literal: Recorded, name: QName, type: Type): Piece {
    const { namespace } = this;
    // The prefixes that the classes or the options have chosen come first.
    const used = Object.entries({ ...literal.namespaces, ...this.types.namespaces }).filter(
      ([prefix, uri], i, all) =>
        prefix && uri !== ENCODING_NS['1.1'] && all.findIndex(([p, u]) => p && u === uri) === i,
    );
    const usual = { ...Object.fromEntries(used), xsi: XSI_NS, soapenc: namespace };
    const piece = this.value(literal, name, type, usual);
    const style = { namespace: DIALECTS[this.version].namespace, local: 'encodingStyle' };
    return {
      ...piece,
      attributes: [...piece.attributes, { ...style, value: namespace }],
      namespaces: { ...usual, ...piece.namespaces },
    };
  }

  private value(
    node: Recorded,
    { namespace, local }: QName,
    declared: Type,
    outer: Bindings,
  ): Piece {
    const prefixes = new Prefixes(outer);
    const kept = node.attributes.filter((each) => !isType(each));
    const values = [...kept.map(({ value }) => value), ...node.children];
    // A value that is a QName needs its prefix, but the literal xsi:type is replaced.
    for (const [prefix, uri] of Object.entries(node.mentions ?? {}))
      if (prefix && values.some((text) => typeof text === 'string' && text.includes(`${prefix}:`)))
        prefixes.declare(prefix, uri);
    const attributes = kept.map((each) =>
      each.namespace === XSI_NS ? prefixes.attribute(XSI_NS, each.local, each.value) : each,
    );
    const stated = statedType(node);
    const type = this.types.named(stated) ?? declared;
    const prefix = prefixes.of(namespace);
    const piece = { namespace, local, prefix, attributes, namespaces: prefixes.own };
    if (isNil(node)) return { ...piece, children: [] };
    const name = type.kind === 'any' ? stated : this.nameOf(type);
    if (name)
      attributes.push({ ...xsi('type', prefixes.spell(name)), prefix: prefixes.of(XSI_NS) });
    if (type.kind !== 'array') return { ...piece, children: this.members(node, type, prefixes) };
    const { items, sizes, itemType } = this.flattened(node, type);
    attributes.push(...this.describe(itemType, sizes, prefixes));
    return { ...piece, children: this.items(items, type.item.name.local, itemType, prefixes) };
  }

  /** Every receiver knows the encoding's own name for an array, and not all know the schema's. */
  private nameOf(type: Type): QName | undefined {
    const { namespace } = this;
    if (type.kind === 'array') return { namespace, local: 'Array' };
    if (type.name && sameName(type.name, ANY_STRUCT)) return { namespace, local: 'Struct' };
    return (
      type.name ?? (type.kind === 'simple' ? { namespace: XS_NS, local: type.builtin } : undefined)
    );
  }

  /** Accessors are in no namespace whatever the schema's form, as PHP and Axis write them. */
  private *members(node: Recorded, type: Type, { all }: Prefixes): Generator<Child> {
    for (const child of node.children) {
      const member = isElement(child) && type.kind === 'struct' && memberOf(type, child);
      if (!member || !sameName(member.name, child)) yield child;
      else
        yield this.value(
          child,
          { namespace: '', local: child.local },
          this.types.get(member.type),
          all,
        );
    }
  }

  private *items(
    items: Recorded[],
    local: string,
    type: Type,
    { all }: Prefixes,
  ): Generator<Piece> {
    for (const item of items) yield this.value(item, { namespace: '', local }, type, all);
  }

  /** The rows of an array of several dimensions are sent as one run of items. */
  private flattened(
    node: Recorded,
    type: ArrayType,
  ): { items: Recorded[]; sizes: number[]; itemType: Type } {
    let items = elementsIn(node);
    let itemType = this.types.get(type.item.type);
    const sizes = [items.length];
    while (sizes.length < type.dimensions && itemType.kind === 'array') {
      const rows = items.map(elementsIn);
      const size = rows[0]?.length ?? 0;
      if (items.some(isNil) || rows.some(({ length }) => length !== size))
        throw new XmlBindingError(
          'INVALID_VALUE',
          `<${node.local}> is an array of ${type.dimensions} dimensions, so its rows must all be there and have one length`,
        );
      sizes.push(size);
      [items, itemType] = [rows.flat(), this.types.get(itemType.item.type)];
    }
    return { items, sizes, itemType };
  }

  private describe(
    itemType: Type,
    sizes: readonly number[],
    prefixes: Prefixes,
  ): XmlAttributeNode[] {
    const { namespace } = this;
    const spell = (type: Type): string =>
      prefixes.spell(this.nameOf(type) ?? { namespace: XS_NS, local: 'anyType' });
    if (this.version === '1.2')
      return [
        prefixes.attribute(namespace, 'itemType', spell(itemType)),
        prefixes.attribute(namespace, 'arraySize', sizes.join(' ')),
      ];
    let ranks = '';
    // An array type may hold itself.
    for (const seen = new Set<Type>(); itemType.kind === 'array' && !seen.has(itemType);) {
      seen.add(itemType);
      const { dimensions } = itemType;
      ranks = `[${','.repeat(dimensions - 1)}]${ranks}`;
      for (let i = 0; i < dimensions && itemType.kind === 'array'; i++)
        itemType = this.types.get(itemType.item.type);
    }
    const text = `${spell(itemType)}${ranks}[${sizes.join(',')}]`;
    return [prefixes.attribute(namespace, 'arrayType', text)];
  }
}
