import {
  XmlAnyAttribute,
  XmlAnyElement,
  XmlAttribute,
  XmlChoice,
  XmlElement,
  XmlEntries,
  XmlGroup,
  XmlId,
  XmlIdRef,
  XmlMixed,
  XmlRoot,
  XmlText,
  XmlType,
  xs,
} from 'xmlbind';

@XmlType('Figure', {
  namespace: 'urn:f',
  prefix: 'f',
  abstract: true,
  subtypes: () => [Circle, Square],
})
export abstract class Figure {
  @XmlId() id?: string;
}
@XmlRoot('circle')
@XmlType('Circle', { namespace: 'urn:f' })
export class Circle extends Figure {
  @XmlElement({ type: Number }) radius?: number;
}
@XmlRoot('square')
@XmlType('Square', { namespace: 'urn:f' })
export class Square extends Figure {
  @XmlAttribute({ type: BigInt }) side?: bigint;
}

@XmlType({ discriminator: 'kind', abstract: true, subtypes: () => [Cat, Dog] })
export abstract class Pet {}
@XmlType({ discriminatorValue: 'a cat' })
export class Cat extends Pet {
  @XmlText({ cdata: true }) name: string = '';
}
@XmlType('dog')
export class Dog extends Pet {
  @XmlAttribute({ type: Boolean }) good?: boolean;
}

export class Reading {
  @XmlElement({ type: xs.date, required: true }) date!: string;
  @XmlElement({ type: xs.time }) time?: string;
  @XmlElement('value', { type: [xs.decimal] }) values: string[] = [];
}

export class Address {
  @XmlAttribute() country?: string;
  @XmlElement({ required: true }) street!: string;
}

export class Bold {
  @XmlText() text: string = '';
}

export class Paragraph {
  @XmlMixed({ b: () => Bold, n: Number }) content!: (string | Bold | number)[];
}

/** One of every shape. */
@XmlRoot('all', { namespace: 'urn:all' })
export class All {
  @XmlAttribute() label?: string;
  @XmlAttribute({ type: [xs.int] }) sizes!: number[];
  @XmlAttribute({ fixed: '1.0' }) version?: string;
  @XmlAnyAttribute({ namespace: '##other' }) others!: Record<string, string>;
  @XmlElement({ type: String, nillable: true }) note?: string | null;
  @XmlElement({ type: Date, wrapper: 'meta/dates' }) made?: Date;
  @XmlElement({ type: Uint8Array, wrapper: 'meta' }) data?: Uint8Array;
  @XmlElement({ type: xs.QName }) name?: object;
  @XmlElement({ type: xs.union(xs.long, xs.enumeration(['many'])) }) count?: bigint | 'many';
  @XmlElement({ type: xs.list(xs.double, Float64Array) }) points?: Float64Array;
  @XmlElement('typed', { type: () => [Figure] }) typed!: Figure[];
  @XmlElement('figure', { type: () => [Figure], substitutes: true }) figures!: Figure[];
  @XmlIdRef({ type: () => [Figure] }) chosen!: Figure[];
  @XmlIdRef('href', { type: () => Figure, wrapper: 'best', link: true }) best?: Figure;
  @XmlElement('pet', { type: () => [Pet] }) pets!: Pet[];
  @XmlChoice({ word: String, big: BigInt, bold: () => Bold }) one?: string | bigint | Bold;
  @XmlChoice([{ debit: xs.decimal, credit: xs.decimal }], { tagged: true }) ledger!: object[];
  @XmlGroup({ type: () => [Reading] }) readings!: Reading[];
  @XmlGroup({ type: () => Address }) address?: Address;
  @XmlElement('p', { type: () => Paragraph }) paragraph?: Paragraph;
  @XmlElement({ innerXml: true }) raw?: string;
  @XmlElement('tag', { type: [String], collection: Set }) tags!: Set<string>;
  @XmlElement('rate', { type: [Number], key: '@for' }) rates!: Map<string, number>;
  @XmlElement('link', { when: { rel: 'self' } }) self?: string;
  @XmlElement('link', { type: [String] }) links!: string[];
  @XmlEntries({ wrapper: 'properties' }) properties!: Map<string, string>;
  @XmlAnyElement({ namespace: 'urn:any' }) rest!: object[];
}
