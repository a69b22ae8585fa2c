// XML Schema as annotated classes: a schema document is read like any other. They have all of 1.1,
// and `versions.ts` refuses its additions when a schema is read as 1.0.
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

/** A version of XML Schema. */
export type XsdVersion = '1.0' | '1.1';

/** A text whose type is not known yet, with the namespaces that it may turn out to need. */
export interface Lexical {
  readonly text: string;
  readonly namespaces: ReadonlyMap<string, string | undefined>;
}

function withPrefixes(pattern: RegExp): Converter<Lexical> {
  return {
    acceptsEmpty: true,
    format: ({ text }) => text,
    parse(text, { resolveNamespace }) {
      const prefixes = ['', ...(text.match(pattern) ?? [])];
      return {
        text,
        namespaces: new Map(prefixes.map((prefix) => [prefix, resolveNamespace(prefix)])),
      };
    },
  };
}

const lexical = withPrefixes(/(?<![^\s/|@:])[^\s/|@:]+(?=:)/g);
/** In XPath 2.0 a name can follow any operator. This takes every word, as most may be a prefix. */
const expression = withPrefixes(/[A-Z_a-z\u00C0-\uFFFF][\w.\u00B7-\uFFFF-]*/g);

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
  @XmlAttribute({ type: words }) notNamespace?: string[];
  @XmlAttribute({ type: lexical }) notQName?: Lexical;
}

/** `openContent` and `defaultOpenContent`. */
export class OpenContent extends Annotated {
  @XmlAttribute({ type: xs.enumeration(['none', 'interleave', 'suffix']) })
  mode?: 'none' | 'interleave' | 'suffix';
  @XmlAttribute({ type: xs.boolean }) appliesToEmpty?: boolean;
  @XmlElement({ type: () => Any }) any?: Any;
}

/** `assert` and `assertion`. */
export class Assertion extends Annotated {
  @XmlAttribute({ type: expression }) test?: Lexical;
  @XmlAttribute({ type: xs.token }) xpathDefaultNamespace?: string;
}

export class Alternative extends Assertion {
  @XmlAttribute({ type: xs.QName }) type?: QName;
  @XmlElement({ type: () => SimpleType }) simpleType?: SimpleType;
  @XmlElement({ type: () => ComplexType }) complexType?: ComplexType;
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
  @XmlAttribute({ type: xs.anyURI }) targetNamespace?: string;
  @XmlElement({ type: () => SimpleType }) simpleType?: SimpleType;
}

export class Attribute extends Declaration {
  @XmlAttribute({ type: xs.enumeration(['optional', 'required', 'prohibited']) })
  use?: 'optional' | 'required' | 'prohibited';
  @XmlAttribute({ type: xs.boolean }) inheritable?: boolean;
}

export class XPath extends Annotated {
  @XmlAttribute({ type: lexical, required: true }) xpath!: Lexical;
  @XmlAttribute({ type: xs.token }) xpathDefaultNamespace?: string;
}

export class Constraint extends Named {
  @XmlAttribute({ type: xs.QName }) ref?: QName;
  @XmlAttribute({ type: xs.QName }) refer?: QName;
  @XmlElement({ type: () => XPath }) selector?: XPath;
  @XmlElement('field', { type: () => [XPath] }) fields!: XPath[];
}

export class Element extends Declaration {
  @XmlAttribute({ type: xs.boolean }) nillable?: boolean;
  @XmlAttribute({ type: xs.boolean }) abstract?: boolean;
  @XmlAttribute({ type: [xs.QName] }) substitutionGroup!: QName[];
  @XmlAttribute({ type: words }) block?: string[];
  @XmlAttribute() final?: string;
  @XmlElement({ type: () => ComplexType }) complexType?: ComplexType;
  @XmlElement('alternative', { type: () => [Alternative] }) alternatives!: Alternative[];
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
  @XmlElement({ type: () => OpenContent }) openContent?: OpenContent;
  @XmlElement('assert', { type: () => [Assertion] }) asserts!: Assertion[];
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
  explicitTimezone: Facet,
};

/** `extension` and `restriction`. */
export class Derivation extends Content {
  @XmlAttribute({ type: xs.QName }) base?: QName;
  @XmlElement({ type: () => SimpleType }) simpleType?: SimpleType;
  @XmlChoice([FACETS], { tagged: true }) facets!: { name: keyof typeof FACETS; value: Facet }[];
  @XmlElement('assertion', { type: () => [Assertion] }) assertions!: Assertion[];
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
  @XmlAttribute({ type: xs.boolean }) defaultAttributesApply?: boolean;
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

/** `include`, `import`, `redefine` and `override`. */
export class Link extends Definitions {
  @XmlAttribute({ type: xs.anyURI }) schemaLocation?: string;
  @XmlAttribute({ type: xs.anyURI }) namespace?: string;
}

export type LinkKind = 'include' | 'import' | 'redefine' | 'override';

@XmlRoot('schema', { namespace: XS_NS })
export class Schema extends Definitions {
  @XmlAttribute({ type: xs.anyURI }) targetNamespace?: string;
  @XmlAttribute() version?: string;
  @XmlAttribute({ type: form }) elementFormDefault?: 'qualified' | 'unqualified';
  @XmlAttribute({ type: form }) attributeFormDefault?: 'qualified' | 'unqualified';
  @XmlAttribute({ type: words }) blockDefault?: string[];
  @XmlAttribute() finalDefault?: string;
  @XmlAttribute({ type: xs.QName }) defaultAttributes?: QName;
  @XmlAttribute({ type: xs.token }) xpathDefaultNamespace?: string;
  @XmlChoice([{ include: Link, import: Link, redefine: Link, override: Link }], { tagged: true })
  links!: { name: LinkKind; value: Link }[];
  @XmlElement({ type: () => OpenContent }) defaultOpenContent?: OpenContent;
}
