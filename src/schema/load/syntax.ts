// XML Schema as annotated classes: a schema document is read like any other. They have all of 1.1,
// and `versions.ts` refuses its additions when a schema is read as 1.0. Generated code loads them, and
// compiled decorators would take several times as long to load as these calls.
import {
  XmlAnyAttribute,
  XmlAttribute,
  XmlChoice,
  XmlElement,
  XmlMixed,
  XmlRoot,
} from '../../model/decorators.js';
import type { Converter } from '../../values/simple-type.js';
import { xs } from '../../values/xs.js';
import { XS_NS, type QName } from '../../xml/names.js';
import type { XmlTree } from '../../xml/tree.js';
import { decorateLater } from '../decorate-later.js';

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

export class Documentation {
  others?: Record<string, string>;
  content!: (string | XmlTree)[];
}
decorateLater(Documentation, () => ({
  others: XmlAnyAttribute(),
  content: XmlMixed({}, { any: { trees: true } }),
}));

export class Annotation {
  others?: Record<string, string>;
  documentation!: Documentation[];
  appinfo?: string;
}
decorateLater(Annotation, () => ({
  others: XmlAnyAttribute(),
  documentation: XmlElement({ type: () => [Documentation] }),
  appinfo: XmlElement({ when: never }),
}));

export class Annotated {
  id?: string;
  others?: Record<string, string>;
  annotations!: Annotation[];
}
decorateLater(Annotated, () => ({
  id: XmlAttribute(),
  others: XmlAnyAttribute({ namespace: '##other' }),
  annotations: XmlElement('annotation', { type: () => [Annotation] }),
}));

export class Named extends Annotated {
  name?: string;
}
decorateLater(Named, () => ({
  name: XmlAttribute({ type: xs.NCName }),
}));

export class Term extends Named {
  ref?: QName;
  minOccurs!: number;
  maxOccurs!: number;
}
decorateLater(Term, () => ({
  ref: XmlAttribute({ type: xs.QName }),
  minOccurs: XmlAttribute({ type: occurs, default: 1 }),
  maxOccurs: XmlAttribute({ type: occurs, default: 1 }),
}));

export class Facet extends Annotated {
  value!: Lexical;
  fixed?: boolean;
}
decorateLater(Facet, () => ({
  value: XmlAttribute({ type: lexical, required: true }),
  fixed: XmlAttribute({ type: xs.boolean }),
}));

export class Any extends Term {
  namespace!: string[];
  processContents!: 'strict' | 'lax' | 'skip';
  notNamespace?: string[];
  notQName?: Lexical;
}
decorateLater(Any, () => ({
  namespace: XmlAttribute({ type: words, default: ['##any'] }),
  processContents: XmlAttribute({
    type: xs.enumeration(['strict', 'lax', 'skip']),
    default: 'strict',
  }),
  notNamespace: XmlAttribute({ type: words }),
  notQName: XmlAttribute({ type: lexical }),
}));

/** `openContent` and `defaultOpenContent`. */
export class OpenContent extends Annotated {
  mode?: 'none' | 'interleave' | 'suffix';
  appliesToEmpty?: boolean;
  any?: Any;
}
decorateLater(OpenContent, () => ({
  mode: XmlAttribute({ type: xs.enumeration(['none', 'interleave', 'suffix']) }),
  appliesToEmpty: XmlAttribute({ type: xs.boolean }),
  any: XmlElement({ type: () => Any }),
}));

/** `assert` and `assertion`. */
export class Assertion extends Annotated {
  test?: Lexical;
  xpathDefaultNamespace?: string;
}
decorateLater(Assertion, () => ({
  test: XmlAttribute({ type: expression }),
  xpathDefaultNamespace: XmlAttribute({ type: xs.token }),
}));

export class Alternative extends Assertion {
  type?: QName;
  simpleType?: SimpleType;
  complexType?: ComplexType;
}
decorateLater(Alternative, () => ({
  type: XmlAttribute({ type: xs.QName }),
  simpleType: XmlElement({ type: () => SimpleType }),
  complexType: XmlElement({ type: () => ComplexType }),
}));

export class SimpleType extends Named {
  final?: string;
  restriction?: Derivation;
  list?: Members;
  union?: Members;
}
decorateLater(SimpleType, () => ({
  final: XmlAttribute(),
  restriction: XmlElement({ type: () => Derivation }),
  list: XmlElement({ type: () => Members }),
  union: XmlElement({ type: () => Members }),
}));

/** `list` and `union`. */
export class Members extends Annotated {
  itemType?: QName;
  memberTypes!: QName[];
  simpleTypes!: SimpleType[];
}
decorateLater(Members, () => ({
  itemType: XmlAttribute({ type: xs.QName }),
  memberTypes: XmlAttribute({ type: [xs.QName] }),
  simpleTypes: XmlElement('simpleType', { type: () => [SimpleType] }),
}));

/** What elements and attributes share. */
export class Declaration extends Term {
  type?: QName;
  default?: Lexical;
  fixed?: Lexical;
  form?: 'qualified' | 'unqualified';
  targetNamespace?: string;
  simpleType?: SimpleType;
}
decorateLater(Declaration, () => ({
  type: XmlAttribute({ type: xs.QName }),
  default: XmlAttribute({ type: lexical }),
  fixed: XmlAttribute({ type: lexical }),
  form: XmlAttribute({ type: form }),
  targetNamespace: XmlAttribute({ type: xs.anyURI }),
  simpleType: XmlElement({ type: () => SimpleType }),
}));

export class Attribute extends Declaration {
  use?: 'optional' | 'required' | 'prohibited';
  inheritable?: boolean;
}
decorateLater(Attribute, () => ({
  use: XmlAttribute({ type: xs.enumeration(['optional', 'required', 'prohibited']) }),
  inheritable: XmlAttribute({ type: xs.boolean }),
}));

export class XPath extends Annotated {
  xpath!: Lexical;
  xpathDefaultNamespace?: string;
}
decorateLater(XPath, () => ({
  xpath: XmlAttribute({ type: lexical, required: true }),
  xpathDefaultNamespace: XmlAttribute({ type: xs.token }),
}));

export class Constraint extends Named {
  ref?: QName;
  refer?: QName;
  selector?: XPath;
  fields!: XPath[];
}
decorateLater(Constraint, () => ({
  ref: XmlAttribute({ type: xs.QName }),
  refer: XmlAttribute({ type: xs.QName }),
  selector: XmlElement({ type: () => XPath }),
  fields: XmlElement('field', { type: () => [XPath] }),
}));

export class Element extends Declaration {
  nillable?: boolean;
  abstract?: boolean;
  substitutionGroup!: QName[];
  block?: string[];
  final?: string;
  complexType?: ComplexType;
  alternatives!: Alternative[];
  constraints!: { name: 'key' | 'unique' | 'keyref'; value: Constraint }[];
}
decorateLater(Element, () => ({
  nillable: XmlAttribute({ type: xs.boolean }),
  abstract: XmlAttribute({ type: xs.boolean }),
  substitutionGroup: XmlAttribute({ type: [xs.QName] }),
  block: XmlAttribute({ type: words }),
  final: XmlAttribute(),
  complexType: XmlElement({ type: () => ComplexType }),
  alternatives: XmlElement('alternative', { type: () => [Alternative] }),
  constraints: XmlChoice([{ key: Constraint, unique: Constraint, keyref: Constraint }], {
    tagged: true,
  }),
}));

export type Child =
  | { name: 'element'; value: Element }
  | { name: 'any'; value: Any }
  | { name: 'sequence' | 'choice' | 'all' | 'group'; value: Group };

const GROUPS = { sequence: () => Group, choice: () => Group, all: () => Group, group: () => Group };

/** `sequence`, `choice`, `all`, and `group` as a definition or a reference. */
export class Group extends Term {
  children!: Child[];
}
decorateLater(Group, () => ({
  children: XmlChoice([{ element: Element, any: Any, ...GROUPS }], { tagged: true }),
}));

/** An attribute group, and the base of all else that has attributes. */
export class Attributes extends Term {
  attributes!: (Attribute | Attributes)[];
  anyAttribute?: Any;
}
decorateLater(Attributes, () => ({
  attributes: XmlChoice([{ attribute: Attribute, attributeGroup: () => Attributes }]),
  anyAttribute: XmlElement({ type: () => Any }),
}));

export class Content extends Attributes {
  particle?: Child;
  openContent?: OpenContent;
  asserts!: Assertion[];
}
decorateLater(Content, () => ({
  particle: XmlChoice(GROUPS, { tagged: true }),
  openContent: XmlElement({ type: () => OpenContent }),
  asserts: XmlElement('assert', { type: () => [Assertion] }),
}));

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
  base?: QName;
  simpleType?: SimpleType;
  facets!: { name: keyof typeof FACETS; value: Facet }[];
  assertions!: Assertion[];
}
decorateLater(Derivation, () => ({
  base: XmlAttribute({ type: xs.QName }),
  simpleType: XmlElement({ type: () => SimpleType }),
  facets: XmlChoice([FACETS], { tagged: true }),
  assertions: XmlElement('assertion', { type: () => [Assertion] }),
}));

/** `simpleContent` and `complexContent`. */
export class Derived extends Annotated {
  mixed?: boolean;
  by!: { name: 'extension' | 'restriction'; value: Derivation };
}
decorateLater(Derived, () => ({
  mixed: XmlAttribute({ type: xs.boolean }),
  by: XmlChoice(
    { extension: Derivation, restriction: Derivation },
    { tagged: true, required: true },
  ),
}));

export class ComplexType extends Content {
  mixed?: boolean;
  abstract?: boolean;
  block?: string[];
  final?: string;
  defaultAttributesApply?: boolean;
  simpleContent?: Derived;
  complexContent?: Derived;
}
decorateLater(ComplexType, () => ({
  mixed: XmlAttribute({ type: xs.boolean }),
  abstract: XmlAttribute({ type: xs.boolean }),
  block: XmlAttribute({ type: words }),
  final: XmlAttribute(),
  defaultAttributesApply: XmlAttribute({ type: xs.boolean }),
  simpleContent: XmlElement({ type: () => Derived }),
  complexContent: XmlElement({ type: () => Derived }),
}));

export class Notation extends Named {
  public?: string;
  system?: string;
}
decorateLater(Notation, () => ({
  public: XmlAttribute(),
  system: XmlAttribute(),
}));

export class Definitions extends Annotated {
  element!: Element[];
  attribute!: Attribute[];
  complexType!: ComplexType[];
  simpleType!: SimpleType[];
  group!: Group[];
  attributeGroup!: Attributes[];
  notation!: Notation[];
}
decorateLater(Definitions, () => ({
  element: XmlElement('element', { type: () => [Element] }),
  attribute: XmlElement('attribute', { type: () => [Attribute] }),
  complexType: XmlElement('complexType', { type: () => [ComplexType] }),
  simpleType: XmlElement('simpleType', { type: () => [SimpleType] }),
  group: XmlElement('group', { type: () => [Group] }),
  attributeGroup: XmlElement('attributeGroup', { type: () => [Attributes] }),
  notation: XmlElement('notation', { type: () => [Notation] }),
}));

/** `include`, `import`, `redefine` and `override`. */
export class Link extends Definitions {
  schemaLocation?: string;
  namespace?: string;
}
decorateLater(Link, () => ({
  schemaLocation: XmlAttribute({ type: xs.anyURI }),
  namespace: XmlAttribute({ type: xs.anyURI }),
}));

export type LinkKind = 'include' | 'import' | 'redefine' | 'override';

export class Schema extends Definitions {
  targetNamespace?: string;
  version?: string;
  elementFormDefault?: 'qualified' | 'unqualified';
  attributeFormDefault?: 'qualified' | 'unqualified';
  blockDefault?: string[];
  finalDefault?: string;
  defaultAttributes?: QName;
  xpathDefaultNamespace?: string;
  links!: { name: LinkKind; value: Link }[];
  defaultOpenContent?: OpenContent;
}
decorateLater(
  Schema,
  () => ({
    targetNamespace: XmlAttribute({ type: xs.anyURI }),
    version: XmlAttribute(),
    elementFormDefault: XmlAttribute({ type: form }),
    attributeFormDefault: XmlAttribute({ type: form }),
    blockDefault: XmlAttribute({ type: words }),
    finalDefault: XmlAttribute(),
    defaultAttributes: XmlAttribute({ type: xs.QName }),
    xpathDefaultNamespace: XmlAttribute({ type: xs.token }),
    links: XmlChoice([{ include: Link, import: Link, redefine: Link, override: Link }], {
      tagged: true,
    }),
    defaultOpenContent: XmlElement({ type: () => OpenContent }),
  }),
  XmlRoot('schema', { namespace: XS_NS }),
);
