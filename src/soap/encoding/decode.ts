import {
  ANY_ARRAY,
  ANY_STRUCT,
  APACHE_MAP,
  isEncoding,
  usualName,
} from '../../schema/wsdl/type-names.js';
import { COPY_COST, type Cursor } from '../../xml/cursor.js';
import type { XmlAttributeNode } from '../../xml/events.js';
import { quote } from '../../xml/errors.js';
import { isNCName, sameName, showName, XS_NS, type QName } from '../../xml/names.js';
import { isBlank } from '../../xml/strings.js';
import { DIALECTS } from '../envelope.js';
import type { Decoding, Form } from '../styles/form.js';
import { xsi, type Child, type Piece } from '../styles/pieces.js';
import { attributeOf, elementsIn, isElement, textIn, type Recorded } from '../styles/recording.js';
import { contentOf, saysArray, type ArrayContent } from './arrays.js';
import { attributeIn, isInstance, isNil, statedType } from './names.js';
import { References } from './references.js';
import { memberOf, type Member, type Struct, type Type, type Types } from './types.js';

const BINARY = ['base64Binary', 'hexBinary'];

function isEnvelope(namespace: string): boolean {
  return namespace === DIALECTS['1.1'].namespace || namespace === DIALECTS['1.2'].namespace;
}

function isMap(type: QName | undefined): boolean {
  return type !== undefined && sameName(type, APACHE_MAP);
}

/** In a header, PHP does not say that a map is one. */
function looksLikeMap(node: Recorded): boolean {
  const isEntry = (entry: Recorded): boolean =>
    entry.local === 'item' &&
    elementsIn(entry)
      .map(({ local }) => local)
      .join() === 'key,value';
  return node.children.every((child) => !isElement(child) || isEntry(child));
}

function isReference({ namespace, local }: XmlAttributeNode): boolean {
  return namespace === '' ? local === 'id' : isEncoding(namespace) && /^(id|root)$/.test(local);
}

/** The attributes that are no part of the encoding. */
function ownAttributes(node: Recorded, ownId: boolean): XmlAttributeNode[] {
  return node.attributes.filter(({ namespace, local }) =>
    namespace === ''
      ? local !== 'id' || ownId
      : !isEncoding(namespace) && !isInstance(namespace) && !isEnvelope(namespace),
  );
}

function pieceOf(
  name: QName,
  { line, column }: Recorded,
  attributes: XmlAttributeNode[],
  children: Piece['children'] = [],
  mentions?: Piece['mentions'],
): Piece {
  // Spreading the name would take a quarter of all the time.
  return {
    namespace: name.namespace,
    local: name.local,
    line,
    column,
    attributes,
    children,
    mentions,
  };
}

function typed(piece: Piece, { namespace, local }: QName): Piece {
  let prefix = namespace && (namespace === XS_NS ? 'xsd' : 'type');
  while (prefix && (piece.mentions?.[prefix] ?? namespace) !== namespace) prefix += '_';
  const attributes = [...piece.attributes, xsi('type', prefix ? `${prefix}:${local}` : local)];
  return { ...piece, attributes, mentions: { ...piece.mentions, [prefix]: namespace } };
}

/** Turns the encoded values of one envelope into the literal elements that their classes describe. */
export class Decoder implements Decoding {
  private readonly references: References;
  private readonly unknownTypes = new Set<string>();

  constructor(
    private readonly types: Types,
    envelope: Recorded,
    private readonly cursor: Cursor,
  ) {
    this.references = new References(envelope, cursor);
  }

  isIndependent(node: Recorded): boolean {
    const root = attributeIn(node, isEncoding, 'root');
    return root === undefined ? this.references.isTarget(node) : /^\s*(0|false)\s*$/.test(root);
  }

  follow(node: Recorded): Recorded {
    return this.references.follow(node);
  }

  agreement(form: Form, node: Recorded): number {
    const agrees = (accessor: Recorded, { name }: Type): boolean => {
      const stated = statedType(accessor) ?? statedType(this.follow(accessor));
      return stated !== undefined && name !== undefined && sameName(stated, name);
    };
    const type = this.types.get(form.type);
    if (form.kind === 'fault' || type.kind !== 'struct') return Number(agrees(node, type));
    return elementsIn(node).filter((accessor) => {
      const member = memberOf(type, accessor);
      return member && agrees(accessor, this.types.get(member.type));
    }).length;
  }

  decode(form: Form, node: Recorded): Piece {
    const piece = this.value(node, form.root, this.types.get(form.type));
    const kept = node.attributes.filter(({ namespace }) => isEnvelope(namespace));
    return { ...piece, attributes: [...piece.attributes, ...kept] };
  }

  copy(accessor: Recorded): Piece {
    const { references } = this;
    const node = references.leadsSomewhere(accessor) ? references.follow(accessor) : accessor;
    references.use(node);
    if (node !== accessor) references.use(accessor);
    const { namespace, local, prefix } = accessor;
    // Each copy would have the same id.
    const attributes = references.isTarget(node)
      ? node.attributes.filter((each) => !isReference(each))
      : node.attributes;
    const children = references.inside(node, this.copies(node));
    return { ...node, namespace, local, prefix, attributes, children };
  }

  private *copies(node: Recorded): Generator<Child> {
    for (const child of node.children) yield isElement(child) ? this.copy(child) : child;
  }

  /** `implied` is the type that an array gives its items. */
  private value(accessor: Recorded, name: QName, declared: Type, implied?: QName): Piece {
    const { references } = this;
    const node = references.follow(accessor);
    references.use(node);
    if (node !== accessor) references.use(accessor);
    if (isNil(node)) return pieceOf(name, accessor, [xsi('nil', 'true')]);
    const stated =
      statedType(node) ??
      statedType(accessor) ??
      (isEncoding(node.namespace) ? usualName(node) : implied);
    const type = this.typeOf(node, declared, stated);
    const href = attributeOf(node, '', 'href');
    if (href !== undefined && (type.kind === 'simple' || type.kind === 'array'))
      references.fail(
        'DANGLING_REFERENCE',
        'Its value is outside the envelope, and only references that start with # are followed',
        node,
      );
    const attributes = ownAttributes(node, type.kind === 'struct' && type.ownId);
    const isLeaf =
      type.kind !== 'struct' && type.kind !== 'array' && !node.children.some(isElement);
    const children = isLeaf ? node.children : references.inside(node, this.content(node, type));
    const piece = pieceOf(name, node, attributes, children, node.mentions);
    return type === declared || !type.name ? piece : typed(piece, type.name);
  }

  /** The declared type, unless the message has a say: under `anyType`, and for a subtype of a struct. */
  private typeOf(node: Recorded, declared: Type, stated: QName | undefined): Type {
    const { types } = this;
    const known = types.named(stated);
    if (declared.kind === 'simple' && known?.kind === 'simple') {
      // Any other text is checked as what was declared, but these would pass as the wrong value.
      const both = [declared.builtin, known.builtin];
      if (both[0] !== both[1] && BINARY.includes(known.builtin) && both[0] !== 'anySimpleType')
        this.references.fail('INVALID_VALUE', `Expected ${both[0]}, but it is ${both[1]}`, node);
    }
    if (declared.kind === 'struct')
      return known?.kind === 'struct' && stated !== ANY_STRUCT && !isMap(stated) ? known : declared;
    if (declared.kind !== 'any') return declared;
    if (known && known.kind !== 'any') return known;
    if (saysArray(node)) return types.named(ANY_ARRAY) ?? declared;
    if (stated && !known) this.warnOf(stated, node);
    return (node.children.some(isElement) ? types.named(ANY_STRUCT) : undefined) ?? declared;
  }

  private warnOf(type: QName, node: Recorded): void {
    const name = showName(type);
    if (this.unknownTypes.has(name) || this.unknownTypes.size >= 100) return;
    this.unknownTypes.add(name);
    const reason = `No schema defines the type ${name}, so its values are read without a type`;
    this.cursor.warn('UNKNOWN_TYPE', reason, this.references.placeOf(node));
  }

  private *content(node: Recorded, type: Type): Generator<Child> {
    // Axis sends an array for a type that is a sequence of one element that repeats.
    const [only, second] = type.kind === 'struct' && saysArray(node) ? type.members : [];
    const item = type.kind === 'array' ? type.item : only?.many && !second ? only : undefined;
    if (item) {
      if (!isBlank(textIn(node))) yield textIn(node);
      yield* this.items(node, item, contentOf(node, this.references));
    } else if (type.kind === 'struct') yield* this.members(node, type);
    else yield* this.copies(node);
  }

  /** The accessors of a struct come in any order, and one that is left out is null. */
  private *members(node: Recorded, type: Struct): Generator<Child> {
    const found = new Map<Member | undefined, Recorded[]>();
    const asMap =
      !isMap(type.name) &&
      (isMap(statedType(node)) ||
        (!type.ordered && !type.byLocal.has('item') && looksLikeMap(node)));
    for (const written of node.children) {
      const child = asMap && isElement(written) ? this.accessorOf(written) : written;
      if (!isElement(child)) {
        yield child;
        continue;
      }
      const member = memberOf(type, child);
      if (type.ordered) yield* this.member(child, member);
      else if (!found.get(member)?.push(child)) found.set(member, [child]);
    }
    if (type.ordered) return;
    for (const member of [...type.members, undefined]) {
      for (const accessor of found.get(member) ?? []) yield* this.member(accessor, member);
      if (!member?.nillable || member.optional || found.has(member)) continue;
      this.references.charge(COPY_COST / 8, node);
      yield pieceOf(member.name, node, [xsi('nil', 'true')]);
    }
  }

  /** PHP sends an associative array as a map where it does not know that a struct is meant. */
  private accessorOf(entry: Recorded): Recorded {
    const holder = this.follow(entry);
    const [key, value, more] = elementsIn(holder);
    if (key?.local !== 'key' || value?.local !== 'value' || more)
      this.references.fail('UNEXPECTED_CONTENT', 'Expected a key and a value', entry);
    const name = this.follow(key);
    for (const each of [holder, name, value]) this.references.use(each);
    const local = textIn(name);
    if (!isNCName(local))
      this.references.fail('UNEXPECTED_CONTENT', `${quote(local)} is no name of a member`, key);
    return { ...value, namespace: '', prefix: '', local, used: false };
  }

  private *member(accessor: Recorded, member: Member | undefined): Generator<Piece> {
    if (!member) return void (yield this.copy(accessor));
    const absent = member.optional && !member.nillable && !member.many;
    if (absent && isNil(this.follow(accessor))) return this.references.use(accessor);
    yield this.value(accessor, member.name, this.types.get(member.type));
  }

  /** An array of several dimensions is read as an array of rows. */
  private *items(array: Recorded, item: Member, content: ArrayContent): Generator<Piece> {
    const { itemType, sizes, items } = content;
    const declared = this.types.get(item.type);
    if (sizes.length === 1) {
      for (const each of items)
        yield each
          ? this.value(each, item.name, declared, itemType)
          : pieceOf(item.name, array, [xsi('nil', 'true')]);
      return;
    }
    const row = declared.kind === 'any' ? this.types.named(ANY_ARRAY) : declared;
    if (row?.kind !== 'array')
      return this.references.fail('INVALID_VALUE', 'The array has too many dimensions', array);
    const length = items.length / sizes[0]!;
    for (let i = 0; i < sizes[0]!; i++) {
      const part = items.slice(i * length, (i + 1) * length);
      const children = this.items(array, row.item, {
        itemType,
        sizes: sizes.slice(1),
        items: part,
      });
      const piece = pieceOf(item.name, array, [], children);
      yield row === declared ? piece : typed(piece, ANY_ARRAY);
    }
  }
}
