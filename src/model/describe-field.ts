import { token } from '../values/strings.js';
import { describe } from '../xml/errors.js';
import { className, type FieldDeclaration, type Options } from './declarations.js';
import { force, givenType, inferredType, type FieldType } from './field-type.js';
import {
  modelError,
  type FieldModel,
  type NameModel,
  type NodeModel,
  type WildcardModel,
} from './model.js';
import { checkOptions, childNamespace, nameOf, wrapperOf, type Naming } from './naming.js';
import type { Class } from './types.js';

const NAME = 'namespace prefix';
const VALUE = 'type default defaultText fixed trim wrapper required';
const OCCURS = 'minOccurs maxOccurs keepWrapper';
const ELEMENT = `${NAME} cdata innerXml nillable when substitutes`;
const WILDCARD = 'namespace types trees';
const CHOICE = `${NAME} alternatives tagged any wrapper required ${OCCURS}`;

const OPTIONS: Readonly<Record<string, string>> = {
  XmlElement: `${VALUE} ${ELEMENT} ${OCCURS} collection key`,
  XmlAttribute: `${VALUE} ${NAME}`,
  XmlText: `${VALUE} cdata innerXml`,
  XmlChoice: CHOICE,
  XmlMixed: CHOICE,
  XmlGroup: `type wrapper required ${OCCURS}`,
  XmlAnyElement: `${WILDCARD} list wrapper required ${OCCURS}`,
  XmlAnyAttribute: 'namespace wrapper',
  XmlEntries: `type ${NAME} cdata innerXml trim nillable wrapper required ${OCCURS}`,
  XmlId: `${NAME} from wrapper required`,
  XmlIdRef: `type link ${NAME} from wrapper required`,
};

/** What differs between the decorators. */
type FieldParts = Pick<FieldModel, 'kind'> & Partial<FieldModel> & { list?: boolean };

/** Checks one field's declaration, and describes it. */
export class FieldDescriber {
  private readonly label: string;
  private readonly key: string;
  private readonly options: Options;

  constructor(
    private readonly owner: Class,
    private readonly naming: Naming,
    private readonly field: FieldDeclaration,
  ) {
    const key = typeof field.key === 'symbol' ? (field.key.description ?? '') : field.key;
    this.label = `${className(owner)}.${key}`;
    this.key = field.access ? key.slice(1) : key;
    this.options = field.options;
  }

  describe(): FieldModel {
    const { label, options, naming } = this;
    checkOptions(label, options, OPTIONS[this.field.decorator]!);
    const { list = false, ...parts } = this.parts();
    const min = Math.max((options.minOccurs as number | undefined) ?? 0, options.required ? 1 : 0);
    const max = (options.maxOccurs as number | undefined) ?? (list ? Infinity : 1);
    if (min > max || (!list && max > 1)) {
      this.fail(
        `it cannot occur ${min} to ${max} times${list ? '' : ' unless its type is a list, [T]'}`,
      );
    }
    const named = parts.kind === 'element' && !parts.wildcard && options.namespace !== undefined;
    const around = named ? (options as Pick<NameModel, 'namespace'>) : childNamespace(naming);
    const preset = options.default === undefined ? options.fixed : options.default;
    return Object.freeze({
      label,
      owner: this.owner,
      key: this.key,
      ...this.access(),
      collection: list ? 'array' : 'one',
      min,
      max,
      default: preset,
      fixed: options.fixed,
      implicit: this.field.fromSchema === true && min === 0 && preset !== undefined,
      wrapper: wrapperOf(label, options.wrapper, naming, around),
      keepWrapper: options.keepWrapper === true,
      nodes: [],
      mixed: false,
      tagged: options.tagged === true,
      id: false,
      assumedString:
        this.field.dialect === 'standard' &&
        !options.type &&
        /^Xml(Element|Attribute|Text)$/.test(this.field.decorator),
      ...parts,
    });
  }

  private parts(): FieldParts {
    const { options } = this;
    switch (this.field.decorator) {
      case 'XmlElement':
        return this.element();
      case 'XmlAttribute':
        return this.value('attribute', this.type());
      case 'XmlText':
        return this.value('text', this.type());
      case 'XmlId':
        return { ...this.value(this.from(), { type: token, list: false }), id: true };
      case 'XmlIdRef':
        return { ...this.value(this.from(), this.type()), reference: { link: !!options.link } };
      case 'XmlGroup': {
        const { type, list } = this.type();
        return { kind: 'group', list, nodes: [this.node(this.unnamed(), type, {})] };
      }
      case 'XmlAnyElement':
        return { kind: 'element', list: options.list !== false, wildcard: this.wildcard(options) };
      case 'XmlAnyAttribute':
        return { kind: 'anyAttribute', wildcard: this.wildcard(options) };
      case 'XmlEntries': {
        const { type } = this.single(options.type ?? String);
        const nodes = [this.node(this.elementName('entry', options), type, options)];
        return { kind: 'element', list: true, collection: 'map', mapKey: '*', nodes };
      }
      default:
        return this.choice();
    }
  }

  private element(): FieldParts {
    const parts = this.value('element', this.type());
    const { collection, key } = this.options;
    if (collection === undefined && key === undefined) return parts;
    if (!parts.list) this.fail('collection and key need a list type, such as type: [String]');
    if (key !== undefined) return { ...parts, collection: 'map', mapKey: key as string };
    if (collection !== Set) this.fail('collection must be Set. For a Map give the key option');
    return { ...parts, collection: 'set' };
  }

  private value(kind: 'element' | 'attribute' | 'text', { type, list }: FieldType): FieldParts {
    const { options, label, naming } = this;
    const text = this.field.name ?? this.key;
    const name =
      kind === 'element'
        ? this.elementName(text, options)
        : kind === 'attribute'
          ? nameOf(label, text, options, naming, { namespace: '' })
          : this.unnamed();
    if (kind === 'attribute' && name.namespace === '' && name.local === 'xmlns') {
      this.fail('xmlns is not an attribute. Give the namespace option of @XmlRoot');
    }
    const spaced = list && kind !== 'element';
    const nodes = [{ ...this.node(name, type, options), spaced }];
    return { kind, list: list && !spaced, nodes };
  }

  private choice(): FieldParts {
    const { alternatives, any, namespace, prefix } = this.options;
    const list = Array.isArray(alternatives);
    const entries: unknown = list && alternatives.length === 1 ? alternatives[0] : alternatives;
    if (typeof entries !== 'object' || entries === null || Array.isArray(entries)) {
      this.fail('give the elements as { name: type, … }, or as [{ name: type, … }] for a list');
    }
    const nodes = Object.entries(entries).map(([tag, entry]: [string, unknown]) => {
      const full =
        typeof entry === 'object' && entry !== null && 'type' in entry && !('parse' in entry);
      const own = (full ? entry : { type: entry }) as Options;
      checkOptions(`${this.label} (${tag})`, own, `type name defaultText trim ${ELEMENT}`);
      const options =
        own.namespace === undefined ? { ...own, namespace, prefix: own.prefix ?? prefix } : own;
      const name = this.elementName((own.name as string | undefined) ?? tag, options);
      return { ...this.node(name, this.single(own.type).type, own), tag };
    });
    if (typeof any === 'object') checkOptions(this.label, any as Options, WILDCARD);
    const wildcard = any ? this.wildcard(any === true ? {} : (any as Options)) : undefined;
    return {
      kind: 'element',
      list,
      nodes,
      wildcard,
      mixed: this.field.decorator === 'XmlMixed',
    };
  }

  private node(name: NameModel, type: NodeModel['type'], options: Options): NodeModel {
    return {
      name,
      type,
      spaced: false,
      defaultText: options.defaultText as string | undefined,
      nillable: options.nillable === true,
      cdata: options.cdata === true,
      trim: options.trim === true,
      innerXml: options.innerXml === true,
      substitutes: options.substitutes === true,
      when: options.when as NodeModel['when'],
    };
  }

  private wildcard({ namespace = '##any', types, trees }: Options): WildcardModel {
    const namespaces = [namespace as string | string[]].flat();
    const odd = namespaces.find((n) => /^##(?!(any|other|local|targetNamespace)$)/.test(n));
    if (odd) this.fail(`${odd} is not one of ##any, ##other, ##local and ##targetNamespace`);
    const known = (force(this.label, types) ?? []) as Class[];
    return { namespaces, target: this.naming.namespace, types: known, trees: trees === true };
  }

  private type(): FieldType {
    const { options, label, field } = this;
    if ('type' in options) return givenType(label, options.type);
    return options.innerXml
      ? { type: String, list: false }
      : inferredType(label, this.owner, field);
  }

  private single(option: unknown): FieldType {
    const type = givenType(this.label, option);
    return type.list ? this.fail('give the type of one element here, not a list') : type;
  }

  private from(): 'element' | 'attribute' | 'text' {
    const { from = 'attribute' } = this.options;
    if (from === 'attribute' || from === 'element' || from === 'text') return from;
    return this.fail(`from must be 'attribute', 'element' or 'text', not ${describe(from)}`);
  }

  private elementName(text: string, options: Options): NameModel {
    return nameOf(this.label, text, options, this.naming, childNamespace(this.naming));
  }

  /** For text and groups, which have no name. A group's class takes this namespace. */
  private unnamed(): NameModel {
    return { namespace: childNamespace(this.naming).namespace, local: '_' };
  }

  private access(): Pick<FieldModel, 'get' | 'set' | 'ordinary'> {
    const { access, key: member } = this.field;
    const { key, owner } = this;
    type Members = Record<string | symbol, unknown>;
    if (access) {
      if (!access.get || !access.set) {
        this.fail('a decorator reaches only half of a private getter and setter. Use `accessor`');
      }
      const get = (holder: object): unknown =>
        holder instanceof owner ? access.get!(holder) : (holder as Members)[key];
      return { ordinary: false, get, set: (instance, value) => access.set!(instance, value) };
    }
    const descriptor = Object.getOwnPropertyDescriptor(owner.prototype, member);
    // A field named like a member of Object.prototype must not find that member when it is unset.
    const inherited = member in Object.prototype && !descriptor;
    const set = (instance: object, value: unknown): void => {
      if (!inherited) (instance as Members)[member] = value;
      else
        Object.defineProperty(instance, member, {
          value,
          writable: true,
          enumerable: true,
          configurable: true,
        });
    };
    const readOnly = descriptor?.get !== undefined && descriptor.set === undefined;
    return {
      ordinary: member === key && !inherited && !readOnly,
      get: (holder) =>
        inherited && !Object.hasOwn(holder, member) ? undefined : (holder as Members)[member],
      set: readOnly ? undefined : set,
    };
  }

  private fail(problem: string): never {
    throw modelError(this.label, problem);
  }
}
