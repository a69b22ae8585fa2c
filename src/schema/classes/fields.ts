import { expandedName, XML_NS, XSI_NS, type QName } from '../../xml/names.js';
import { boundTypeOf, isError } from '../grammar/alternatives.js';
import { ANY_TYPE } from '../grammar/builtins.js';
import type {
  AttributeUse,
  ComplexDefinition,
  ElementDeclaration,
  Particle,
  Preset,
  SimpleDefinition,
  TypeDefinition,
  Wildcard,
} from '../grammar/components.js';
import { documentationOf } from './documentation.js';
import type { Slot } from './layout.js';
import { camelCase } from './naming.js';
import { TEXT, type Source } from './source.js';
import {
  call,
  Call,
  ClassSpec,
  Lazy,
  Narrowed,
  Props,
  specsIn,
  type Expr,
  type FieldSpec,
  type TypeExpr,
} from './spec.js';
import { quoted, unionOf, type Values, type ValueUse } from './values.js';

const ANY = { namespace: '', local: '*' };

/** A field that has no name yet. */
export interface UnnamedField extends Omit<FieldSpec, 'name' | 'decorator'> {
  /** What it binds. A subclass's field for the same thing has the same role. */
  readonly role: string;
  readonly wishes: readonly string[];
  /** What the schema calls the things that it binds. */
  readonly sources: readonly Source[];
  /** Equal for two fields that bind in the same way. */
  readonly signature?: readonly unknown[];
  /** Its decorator, which leaves the XML name out if that is the field's. */
  decorate(name: string): Call;
}

/** What fields need from the planner. */
export interface Classes {
  readonly values: Values;
  classOf(type: ComplexDefinition): ClassSpec;
  /** Whether a type's class has a field for `xsi:nil`. */
  bindsNil(type: ComplexDefinition): boolean;
}

/** An element's type, with the options that go with it. */
interface ElementUse {
  readonly value: Expr;
  readonly type: TypeExpr;
  readonly options: Record<string, Expr>;
  /** What tells its values from those of other elements, if anything does. */
  readonly kind: unknown;
}

/** Plans the fields of one class. */
export class Fields {
  constructor(
    private readonly classes: Classes,
    private readonly namespace: string,
    /** The namespace of child elements that name none. */
    private readonly childNamespace: string,
    /** The type whose fields these are. */
    private readonly owner: TypeDefinition,
  ) {}

  attribute({ name, type: declared, required, preset, syntax }: AttributeUse): UnnamedField {
    const source: Source = { ...name, kind: 'attribute' };
    const type = this.classes.values.typeIn(this.owner, source, declared);
    const use = this.classes.values.use(type);
    const options = {
      type: this.deferred(use.value),
      required: required || undefined,
      [preset?.fixed ? 'fixed' : 'default']:
        preset && this.classes.values.preset(type, preset.value),
      defaultText: defaultTextOf(type, undefined),
    };
    const xml = name.namespace === XML_NS;
    const wish = camelCase(name.local);
    return {
      role: `@${expandedName(name)}`,
      wishes: [wish, `${wish}Attribute`],
      sources: [source],
      doc: documentationOf(syntax),
      signature: [type, required, preset?.fixed, preset?.value.text],
      type: use.type,
      list: false,
      optional: !required && !preset,
      decorate: (field) =>
        named(
          preset && !required ? 'XmlSchemaAttribute' : 'XmlAttribute',
          xml ? `xml:${name.local}` : name.local,
          field,
          new Props(options, xml ? undefined : name.namespace || undefined),
        ),
    };
  }

  /** A field for `xsi:nil` or `xsi:type`. */
  xsi(local: 'nil' | 'type'): UnnamedField {
    const options = new Props(
      { type: new Call(local === 'nil' ? 'xs.boolean' : 'xs.QName') },
      XSI_NS,
    );
    return {
      role: `@${expandedName({ namespace: XSI_NS, local })}`,
      wishes: [camelCase(`xsi ${local}`)],
      sources: [{ kind: 'attribute', namespace: XSI_NS, local }],
      signature: [],
      type: [[local === 'nil' ? 'boolean' : 'QName']],
      list: false,
      optional: true,
      decorate: () => call('XmlAttribute', local, options),
    };
  }

  anyAttribute(wildcard: Wildcard | undefined): UnnamedField {
    const namespace = wildcard && this.constraint(wildcard);
    return {
      role: '@*',
      wishes: ['otherAttributes'],
      sources: [{ ...ANY, kind: 'attribute' }],
      signature: [JSON.stringify(namespace), namespace && this.namespace],
      type: [['Record<string, string>']],
      list: false,
      optional: true,
      decorate: () => call('XmlAnyAttribute', new Props({ namespace })),
    };
  }

  text(declared: SimpleDefinition, nillable: boolean, preset?: Preset): UnnamedField {
    const type = this.classes.values.typeIn(this.owner, TEXT, declared, preset);
    const use = this.classes.values.use(type);
    const defaultText = defaultTextOf(type, preset);
    const required = (!type.type.acceptsEmpty && defaultText === undefined) || undefined;
    return {
      role: '#text',
      wishes: ['value', 'text'],
      sources: [TEXT],
      signature: [type, defaultText],
      type: use.type,
      list: false,
      optional: nillable,
      decorate: () =>
        call('XmlText', new Props({ type: this.deferred(use.value), required, defaultText })),
    };
  }

  group({ min, max }: { min: number; max: number }, spec: ClassSpec, first: QName): UnnamedField {
    const options = new Props({ type: new Lazy([spec]), ...occurrences(min, max) });
    const wishes = [camelCase(`${first.local} group`)];
    return {
      role: `(${expandedName(first)})`,
      wishes,
      sources: [{ ...first, kind: 'group' }],
      type: [[spec]],
      list: true,
      optional: false,
      decorate: () => call('XmlGroup', options),
    };
  }

  /** The field of a slot, unless nothing can appear in it. */
  slot(slot: Slot, mixed: boolean): UnnamedField | undefined {
    const { elements, wildcard, leaves, min, max } = slot;
    if (!mixed && !wildcard && elements.length === 0) return undefined;
    const heads = [
      ...new Set(leaves.map(({ term }) => (term.kind === 'element' ? term.name.local : 'any'))),
    ];
    const [first] = leaves;
    const isContent = mixed || heads.length > (slot.whole ? 1 : 3);
    const common = {
      role: mixed ? '#mixed' : elements.map(({ name }) => expandedName(name)).join(' '),
      wishes: [isContent ? 'content' : camelCase(heads.join(' or '))],
      sources: [...(mixed ? [TEXT] : []), ...leaves.map(sourceOf)],
      doc:
        heads.length === 1 && !mixed
          ? documentationOf(first!.syntax, (first!.term as Partial<ElementDeclaration>).syntax)
          : undefined,
      list: mixed || max > 1,
      optional: min === 0 && max === 1,
    };
    const occurs = mixed ? {} : occurrences(min, max);
    const any = wildcard && {
      namespace: this.constraint(wildcard),
      trees: wildcard.process === 'skip' || undefined,
    };
    const wild: TypeExpr = [[any?.trees ? 'XmlTree' : 'object']];
    if (!mixed && elements.length === 0) {
      const options = new Props({ ...any, list: common.list && undefined, ...occurs });
      return { ...common, type: wild, decorate: () => call('XmlAnyElement', options) };
    }
    if (mixed || any || elements.length > 1)
      return this.choice(common, elements, mixed, any, wild, occurs);
    const { name } = elements[0]!;
    const use = this.elementUse(elements[0]!);
    const options = this.optionsFor(name, {
      type: this.deferred(common.list ? [use.value] : use.value),
      ...occurs,
      ...use.options,
    });
    return {
      ...common,
      wishes: [camelCase(name.local)],
      type: use.type,
      decorate: (field) => named('XmlElement', name.local, field, options),
    };
  }

  private choice(
    common: Omit<UnnamedField, 'type' | 'decorate'>,
    elements: readonly ElementDeclaration[],
    mixed: boolean,
    any: Record<string, Expr> | undefined,
    wild: TypeExpr,
    occurs: Record<string, Expr>,
  ): UnnamedField {
    const uses = elements.map((element) => this.elementUse(element));
    const kinds = [...uses.map(({ kind }) => kind), ...(mixed ? ['string'] : [])];
    // Open content makes a list of what would be named fields, so their names stay in sight.
    const open = !mixed && this.owner.kind === 'complex' && this.owner.openContent !== undefined;
    const tagged = open || kinds.includes(undefined) || new Set(kinds).size < kinds.length;
    const locals = new Set<string>();
    // A namesake in no namespace is `{}local`, as its bare name is taken.
    const keys = elements.map(({ name }) =>
      locals.size < locals.add(name.local).size ? name.local : `{${name.namespace}}${name.local}`,
    );
    const alternatives = new Props(
      elements.map(({ name }, i) => {
        const { value, options } = uses[i]!;
        const type = this.deferred(value);
        const full = this.optionsFor(name, {
          name: keys[i] === name.local ? undefined : name.local,
          type,
          ...options,
        });
        return [
          keys[i]!,
          full.entries.length > 1 || full.namespace !== undefined ? full : type,
        ] as const;
      }),
    );
    const tag = (key: string, type: TypeExpr): TypeExpr =>
      tagged
        ? [
            [
              `{ name: ${quoted(key)}; value: `,
              ...type.flatMap((member, i) => (i ? [' | ', ...member] : member)),
              type.length ? ' }' : 'never }',
            ],
          ]
        : type;
    const members = [...uses.map(({ type }, i) => tag(keys[i]!, type)), any ? tag('*', wild) : []];
    const constraint = any && new Props(any);
    const options = new Props({
      tagged: tagged || undefined,
      any: constraint?.empty ? true : constraint,
      ...occurs,
    });
    return {
      ...common,
      type: unionOf([mixed ? [['string']] : [], ...members]),
      decorate: () =>
        mixed
          ? call('XmlMixed', alternatives, options)
          : call(
              'XmlChoice',
              common.list ? [alternatives] : alternatives,
              ...(options.empty ? [] : [options]),
            ),
    };
  }

  private elementUse(element: ElementDeclaration): ElementUse {
    const { name, nillable, preset } = element;
    const type = boundTypeOf(element);
    const { classes } = this;
    const nullable = nillable && !(type.kind === 'complex' && classes.bindsNil(type));
    const simple =
      type.kind === 'simple'
        ? classes.values.typeIn(this.owner, { ...name, kind: 'element' }, type, preset)
        : type.text && classes.values.typeIn(type, TEXT, type.text, preset);
    const defaultText =
      simple && (type.kind === 'simple' || preset) ? defaultTextOf(simple, preset) : undefined;
    const spec = type.kind === 'complex' ? classes.classOf(type) : undefined;
    const use = spec
      ? type === ANY_TYPE
        ? this.anyValue(element, spec)
        : { value: spec, type: [[spec]] }
      : classes.values.use(simple!);
    return {
      value: use.value,
      type: nullable ? [...use.type, ['null']] : use.type,
      options: { nillable: nullable || undefined, defaultText },
      kind: nullable || type === ANY_TYPE ? undefined : (spec ?? classes.values.jsOf(simple!)),
    };
  }

  /** An element that is declared with no class can hold anything, unless alternatives always give it one. */
  private anyValue({ alternatives = [] }: ElementDeclaration, declared: ClassSpec): ValueUse {
    const types = [...new Set(alternatives.map(({ type }) => type))].filter(
      (type) => !isError(type),
    );
    const classes = types.flatMap((type) =>
      type.kind === 'complex' && type !== ANY_TYPE ? this.classes.classOf(type) : [],
    );
    const always =
      classes.length > 0 && classes.length === types.length && !alternatives.at(-1)!.test;
    if (!always) return { value: declared, type: [['XmlAnyValue']] };
    return { value: new Narrowed(declared, classes), type: classes.map((spec) => [spec]) };
  }

  private optionsFor({ namespace }: QName, options: Record<string, Expr>): Props {
    return new Props(options, namespace === this.childNamespace ? undefined : namespace);
  }

  /** Classes, and what other modules define, may not exist yet when a decorator runs. */
  private deferred(value: Expr): Expr {
    const later = specsIn(value).some(
      (spec) => spec instanceof ClassSpec || spec.namespace !== this.namespace,
    );
    return later ? new Lazy(value) : value;
  }

  private constraint({ except, namespaces }: Wildcard): Expr {
    if (!except) return namespaces.map((namespace) => namespace || '##local');
    // Where the decorator cannot say just what is excepted, it takes more, and the context checks.
    return namespaces.includes(this.namespace) && namespaces.includes('') ? '##other' : undefined;
  }
}

function sourceOf({ term }: Particle): Source {
  return { ...(term.kind === 'element' ? term.name : ANY), kind: 'element' };
}

function named(decorator: string, local: string, field: string, options: Props): Call {
  return local === field ? call(decorator, options) : call(decorator, local, options);
}

function occurrences(min: number, max: number): Record<string, Expr> {
  return {
    required: min === 1 || undefined,
    minOccurs: min > 1 ? min : undefined,
    maxOccurs: max > 1 && max < Infinity ? max : undefined,
  };
}

/** What an empty element means: its default, or else the empty value of a type such as base64. */
function defaultTextOf({ type }: SimpleDefinition, preset: Preset | undefined): string | undefined {
  if (preset && !(type.definition.scoped && preset.value.text.includes(':')))
    return preset.value.text;
  if (type.acceptsEmpty || (type.definition.js ?? 'Uint8Array') !== 'Uint8Array') return undefined;
  try {
    type.parse('');
    return '';
  } catch {
    return undefined;
  }
}
