// XML Schema 1.0 as annotated classes: a schema document is read like any other.
import {
  XmlAnyAttribute,
  XmlAttribute,
  XmlChoice,
  XmlElement,
  XmlMixed,
  XmlRoot,
  XmlType,
} from '../../model/decorators.js';
import type { Converter } from '../../values/simple-type.js';
import { xs } from '../../values/xs.js';
import { XS_NS, type QName } from '../../xml/names.js';
import type { XmlTree } from '../../xml/tree.js';

/** A text whose type is not known yet, with the namespaces that it may turn out to need. */
export interface Lexical {
  readonly text: string;
  readonly namespaces: ReadonlyMap<string, string | undefined>;
}

const lexical: Converter<Lexical> = {
  acceptsEmpty: true,
  format: ({ text }) => text,
  parse(text, { resolveNamespace }) {
    const prefixes = ['', ...(text.match(/(?<![^\s/|@:])[^\s/|@:]+(?=:)/g) ?? [])];
    return {
      text,
      namespaces: new Map(prefixes.map((prefix) => [prefix, resolveNamespace(prefix)])),
    };
  },
};

const occurs: Converter<number> = {
  format: String,
  parse: (text) =>
    text.trim() === 'unbounded' ? Infinity : Number(xs.nonNegativeInteger.parse(text)),
};

const form = xs.enumeration(['qualified', 'unqualified']);
const words = xs.list(xs.token);
const never = (): boolean => false;

@XmlType()
export class Documentation {
  @XmlAnyAttribute() others?: Record<string, string>;
  @XmlMixed({}, { any: { trees: true } }) content!: (string | XmlTree)[];
}

@XmlType()
export class Annotation {
  @XmlAnyAttribute() others?: Record<string, string>;
  @XmlElement({ type: () => [Documentation] }) documentation!: Documentation[];
  @XmlElement({ when: never }) appinfo?: string;
}

export class Annotated {
  @XmlAttribute() id?: string;
  @XmlAnyAttribute({ namespace: '##other' }) others?: Record<string, string>;
  @XmlElement('annotation', { type: () => [Annotation] }) annotations!: Annotation[];
}

export class Named extends Annotated {
  @XmlAttribute({ type: xs.NCName }) name?: string;
}

export class Term extends Named {
  @XmlAttribute({ type: xs.QName }) ref?: QName;
  @XmlAttribute({ type: occurs, default: 1 }) minOccurs!: number;
  @XmlAttribute({ type: occurs, default: 1 }) maxOccurs!: number;
}

export class Facet extends Annotated {
  @XmlAttribute({ type: lexical, required: true }) value!: Lexical;
  @XmlAttribute({ type: xs.boolean }) fixed?: boolean;
}

export class Any extends Term {
  @XmlAttribute({ type: words, default: ['##any'] }) namespace!: string[];
  @XmlAttribute({ type: xs.enumeration(['strict', 'lax', 'skip']), default: 'strict' })
  processContents!: 'strict' | 'lax' | 'skip';
}

export class SimpleType extends Named {
  @XmlAttribute() final?: string;
  @XmlElement({ type: () => Derivation }) restriction?: Derivation;
  @XmlElement({ type: () => Members }) list?: Members;
  @XmlElement({ type: () => Members }) union?: Members;
}

/** `list` and `union`. */
export class Members extends Annotated {
  @XmlAttribute({ type: xs.QName }) itemType?: QName;
  @XmlAttribute({ type: [xs.QName] }) memberTypes!: QName[];
  @XmlElement('simpleType', { type: () => [SimpleType] }) simpleTypes!: SimpleType[];
}

/** What elements and attributes share. */
export class Declaration extends Term {
  @XmlAttribute({ type: xs.QName }) type?: QName;
  @XmlAttribute({ type: lexical }) default?: Lexical;
  @XmlAttribute({ type: lexical }) fixed?: Lexical;
  @XmlAttribute({ type: form }) form?: 'qualified' | 'unqualified';
  @XmlElement({ type: () => SimpleType }) simpleType?: SimpleType;
}

export class Attribute extends Declaration {
  @XmlAttribute({ type: xs.enumeration(['optional', 'required', 'prohibited']) })
  use?: 'optional' | 'required' | 'prohibited';
}

export class XPath extends Annotated {
  @XmlAttribute({ type: lexical, required: true }) xpath!: Lexical;
}

export class Constraint extends Named {
  @XmlAttribute({ type: xs.QName }) refer?: QName;
  @XmlElement({ type: () => XPath, required: true }) selector!: XPath;
  @XmlElement('field', { type: () => [XPath], required: true }) fields!: XPath[];
}

export class Element extends Declaration {
  @XmlAttribute({ type: xs.boolean }) nillable?: boolean;
  @XmlAttribute({ type: xs.boolean }) abstract?: boolean;
  @XmlAttribute({ type: xs.QName }) substitutionGroup?: QName;
  @XmlAttribute({ type: words }) block?: string[];
  @XmlAttribute() final?: string;
  @XmlElement({ type: () => ComplexType }) complexType?: ComplexType;
  @XmlChoice([{ key: Constraint, unique: Constraint, keyref: Constraint }], { tagged: true })
  constraints!: { name: 'key' | 'unique' | 'keyref'; value: Constraint }[];
}

export type Child =
  | { name: 'element'; value: Element }
  | { name: 'any'; value: Any }
  | { name: 'sequence' | 'choice' | 'all' | 'group'; value: Group };

const GROUPS = { sequence: () => Group, choice: () => Group, all: () => Group, group: () => Group };

/** `sequence`, `choice`, `all`, and `group` as a definition or a reference. */
export class Group extends Term {
  @XmlChoice([{ element: Element, any: Any, ...GROUPS }], { tagged: true }) children!: Child[];
}

/** An attribute group, and the base of all else that has attributes. */
export class Attributes extends Term {
  @XmlChoice([{ attribute: Attribute, attributeGroup: () => Attributes }])
  attributes!: (Attribute | Attributes)[];
  @XmlElement({ type: () => Any }) anyAttribute?: Any;
}

export class Content extends Attributes {
  @XmlChoice(GROUPS, { tagged: true }) particle?: Child;
}

export const FACETS = {
  pattern: Facet,
  enumeration: Facet,
  whiteSpace: Facet,
  length: Facet,
  minLength: Facet,
  maxLength: Facet,
  minInclusive: Facet,
  maxInclusive: Facet,
  minExclusive: Facet,
  maxExclusive: Facet,
  totalDigits: Facet,
  fractionDigits: Facet,
};

/** `extension` and `restriction`. */
export class Derivation extends Content {
  @XmlAttribute({ type: xs.QName }) base?: QName;
  @XmlElement({ type: () => SimpleType }) simpleType?: SimpleType;
  @XmlChoice([FACETS], { tagged: true }) facets!: { name: keyof typeof FACETS; value: Facet }[];
}

/** `simpleContent` and `complexContent`. */
export class Derived extends Annotated {
  @XmlAttribute({ type: xs.boolean }) mixed?: boolean;
  @XmlChoice({ extension: Derivation, restriction: Derivation }, { tagged: true, required: true })
  by!: { name: 'extension' | 'restriction'; value: Derivation };
}

export class ComplexType extends Content {
  @XmlAttribute({ type: xs.boolean }) mixed?: boolean;
  @XmlAttribute({ type: xs.boolean }) abstract?: boolean;
  @XmlAttribute({ type: words }) block?: string[];
  @XmlAttribute() final?: string;
  @XmlElement({ type: () => Derived }) simpleContent?: Derived;
  @XmlElement({ type: () => Derived }) complexContent?: Derived;
}

export class Notation extends Named {
  @XmlAttribute() public?: string;
  @XmlAttribute() system?: string;
}

export class Definitions extends Annotated {
  @XmlElement('element', { type: () => [Element] }) element!: Element[];
  @XmlElement('attribute', { type: () => [Attribute] }) attribute!: Attribute[];
  @XmlElement('complexType', { type: () => [ComplexType] }) complexType!: ComplexType[];
  @XmlElement('simpleType', { type: () => [SimpleType] }) simpleType!: SimpleType[];
  @XmlElement('group', { type: () => [Group] }) group!: Group[];
  @XmlElement('attributeGroup', { type: () => [Attributes] }) attributeGroup!: Attributes[];
  @XmlElement('notation', { type: () => [Notation] }) notation!: Notation[];
}

/** `include`, `import` and `redefine`. */
export class Link extends Definitions {
  @XmlAttribute({ type: xs.anyURI }) schemaLocation?: string;
  @XmlAttribute({ type: xs.anyURI }) namespace?: string;
}

@XmlRoot('schema', { namespace: XS_NS })
export class Schema extends Definitions {
  @XmlAttribute({ type: xs.anyURI }) targetNamespace?: string;
  @XmlAttribute() version?: string;
  @XmlAttribute({ type: form }) elementFormDefault?: 'qualified' | 'unqualified';
  @XmlAttribute({ type: form }) attributeFormDefault?: 'qualified' | 'unqualified';
  @XmlAttribute({ type: words }) blockDefault?: string[];
  @XmlAttribute() finalDefault?: string;
  @XmlChoice([{ include: Link, import: Link, redefine: Link }], { tagged: true })
  links!: { name: 'include' | 'import' | 'redefine'; value: Link }[];
}
