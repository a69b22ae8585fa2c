import { NameTable } from '../machine/name-table.js';
import type { State } from '../machine/state.js';
import type { ClassModel, FieldModel, NameModel, NodeModel } from '../model/model.js';
import type { Class } from '../model/types.js';
import type { SimpleType } from '../values/simple-type.js';
import { expandedName, type QName } from '../xml/names.js';
import type { OutName } from '../xml/output/markup.js';
import type { Attributes } from '../xml/sink.js';

/** A class in one context and one inherited namespace: all that reading and writing need of it. */
export class ClassPlan {
  readonly bindings: Binding[] = [];
  readonly content = new Container();
  id: Binding | undefined = undefined;
  /** The field that binds `xsi:nil`, if any. A nil element is then an instance, with its attributes. */
  nil: Binding | undefined = undefined;
  /** Reading keeps here how it makes the instances. */
  factory: unknown = undefined;
  bypass: unknown = undefined;
  /** Writing keeps here how it finds the fields that are set. */
  scanner: unknown = undefined;
  /** An `undefined` for each field. */
  noValues: undefined[] | undefined = undefined;
  // Copied from the model, as in a binding.
  readonly type: Class;
  readonly abstract: boolean;
  readonly hasCreate: boolean;
  readonly hasAfter: boolean;
  readonly hasBefore: boolean;
  /** Whether the class reads and writes its element itself. */
  readonly custom: boolean;

  constructor(
    readonly model: ClassModel,
    readonly typeName: QName,
  ) {
    const has = (method: string): boolean =>
      typeof (model.type.prototype as Record<string, unknown>)[method] === 'function';
    this.type = model.type;
    this.abstract = model.abstract;
    this.hasCreate = model.create !== undefined;
    this.hasAfter = has('afterUnmarshal');
    this.hasBefore = has('beforeMarshal');
    this.custom = has('readXml') || has('writeXml');
  }
}

/** A field in a class plan. */
export class Binding {
  // What each element needs comes first, so that it is in one line of the processor's cache.
  readonly many: boolean;
  readonly max: number;
  /** Whether a value goes from its one name to the field with nothing to wrap, check or resolve. */
  direct = false;
  readonly nodes: NodePlan[] = [];
  wildcard: Wildcard | undefined = undefined;
  /** For a group, the class whose fields it stands for. */
  group: ClassPlan | undefined = undefined;
  /** For a map that is keyed by an attribute. */
  keyAttribute: OutName | undefined = undefined;
  // Copied from the field, whose objects come in many class plans, so that hot code sees only one.
  readonly kind: FieldModel['kind'];
  /** Whether it is written in the start tag. */
  readonly inTag: boolean;
  readonly label: string;
  readonly min: number;
  readonly key: string | undefined;
  /** Whether there is nothing to write or to refuse where it has no value. */
  optional: boolean;
  readonly default: unknown;
  readonly implicit: boolean;
  /** Whether the field must be given something when the document has nothing for it. */
  readonly fillsAbsence: boolean;
  /** Writing keeps here, by class or by tag, which of several nodes it has chosen. */
  choices: Map<unknown, NodePlan> | undefined = undefined;
  /** The element or wrapper of its own class that it stands in. */
  container: Container | undefined = undefined;
  /** Whether attributes decide between it and another field of the same name. */
  contested = false;
  /** Writing notes here that an empty list needs nothing written. */
  emptyIfAbsent = false;
  /** Writing keeps here the element or attribute of every value, once it has seen that there is nothing to choose. */
  only: NodePlan | undefined = undefined;
  private others: Map<string, Map<Class, NodePlan>> | undefined = undefined;

  constructor(
    readonly field: FieldModel,
    readonly index: number,
    /** The class whose instances have the field, which may have inherited it. */
    readonly holder: Class,
    private readonly compile: (binding: Binding, type: Class, name: NameModel) => NodePlan,
  ) {
    this.kind = field.kind;
    this.inTag = field.kind === 'attribute' || field.kind === 'anyAttribute';
    this.label = field.label;
    this.many = field.collection !== 'one';
    this.min = field.min;
    this.max = field.max;
    this.key = field.ordinary ? field.key : undefined;
    this.optional = field.min === 0 && (field.fixed === undefined || field.implicit);
    const startsEmpty =
      this.many || field.kind === 'anyAttribute' || field.nodes[0]?.spaced === true;
    this.fillsAbsence = field.default !== undefined || (startsEmpty && field.set !== undefined);
    this.default = field.default;
    this.implicit = field.implicit;
  }

  /** A class that the field does not declare, as one of its elements. It is compiled when first met. */
  otherClass(type: Class, name: QName & NameModel): NodePlan {
    const key = expandedName(name);
    this.others ??= new Map();
    if (!this.others.has(key)) this.others.set(key, new Map());
    const known = this.others.get(key)!;
    if (!known.has(type)) known.set(type, this.compile(this, type, name));
    return known.get(type)!;
  }

  get(holder: object): unknown {
    const { key } = this;
    return key === undefined ? this.field.get(holder) : (holder as Record<string, unknown>)[key];
  }

  set(instance: object, value: unknown): void {
    const { key } = this;
    if (key === undefined) this.field.set?.(instance, value);
    else (instance as Record<string, unknown>)[key] = value;
  }
}

/** One name of a field, and what stands under it: a simple value, an object or inner XML. */
export class NodePlan {
  simple: SimpleType | undefined = undefined;
  family: ClassFamily | undefined = undefined;
  when: ((attributes: Attributes) => boolean) | undefined = undefined;
  /** The attributes that `when` asks for by value, which are written too. */
  given: readonly (readonly [OutName, string])[] | undefined = undefined;
  /** Attributes of this simple element that other fields of its class bind. */
  extra: Container | undefined = undefined;
  state: State | undefined = undefined;
  /** Writing keeps here how it finds the fields of the declared class, if that is all there is to its element. */
  scanner: unknown = undefined;
  /** How the value of `defaultText` is formatted. It is written as `defaultText` has it. */
  usualText: string | undefined = undefined;
  // Copied from the model, as in a binding.
  readonly trim: boolean;
  readonly cdata: boolean;
  readonly tag: string | undefined;
  readonly defaultText: string | undefined;
  readonly innerXml: boolean;
  /** Whether it is written as just a name around its text. */
  bare = false;

  constructor(
    readonly binding: Binding,
    readonly name: OutName,
    readonly model: NodeModel,
  ) {
    this.trim = model.trim;
    this.cdata = model.cdata;
    this.tag = model.tag;
    this.defaultText = model.defaultText;
    this.innerXml = model.innerXml;
  }
}

/** The classes that may stand where one is declared. */
export class ClassFamily {
  readonly byType = new NameTable<ClassPlan>();
  readonly byClass = new Map<unknown, ClassPlan>();
  readonly byValue = new Map<string, ClassPlan>();
  discriminator: OutName | undefined = undefined;
  /** Classes whose type name is taken, each with the class that has it. */
  shadowed: Map<ClassPlan, ClassPlan> | undefined = undefined;

  constructor(readonly declared: ClassPlan) {}
}

/** The elements or attributes that a field takes whatever their local names. */
export interface Wildcard {
  admits(namespace: string): boolean;
  readonly description: string;
  /** How elements become instances, for a name that is known. */
  known(name: QName): NodePlan | undefined;
  /** How an instance is written. */
  nodeFor(value: object): NodePlan | undefined;
}

/** An element that only holds some of its class's fields. */
export class Wrapper {
  readonly kind = 'wrapper';

  readonly content = new Container();
  /** All the fields inside it, at any depth. */
  readonly bindings: Binding[] = [];
  keep = false;
  state: State | undefined = undefined;

  constructor(readonly name: OutName) {}
}

export type Member = Binding | Wrapper;

/** The way from an element to the field that takes one of its children, attributes or its text. */
export class Destination {
  /** Another field on the same name, to try if `when` refuses this one. */
  next: Destination | undefined = undefined;
  // Reading keeps here the name and the state of its element, and where the next sibling went the last time.
  local = '';
  namespace = '';
  state: State | undefined = undefined;
  follower: Destination | undefined = undefined;

  constructor(
    /** The groups to go through, outermost first. */
    readonly groups: readonly Binding[],
    /** The field; for a wrapper, the first field in it. */
    readonly binding: Binding,
    readonly node: NodePlan | undefined,
    readonly wrapper: Wrapper | undefined,
  ) {}

  through(group: Binding): Destination {
    const destination = new Destination(
      [group, ...this.groups],
      this.binding,
      this.node,
      this.wrapper,
    );
    destination.next = this.next?.through(group);
    return destination;
  }
}

/** What one element holds: in order for writing, and by name for reading. */
export class Container {
  /** Reading keeps here where the first child went the last time. */
  follower: Destination | undefined = undefined;
  readonly members: Member[] = [];
  /** Attribute fields, attribute wildcards, and the groups that have any. */
  readonly attributeMembers: Binding[] = [];
  readonly elements = new NameTable<Destination>();
  readonly attributes = new NameTable<Destination>();
  readonly wildcards: Destination[] = [];
  readonly anyAttributes: Destination[] = [];
  /** The `@XmlText` or `@XmlMixed` field. */
  text: Destination | undefined = undefined;
  /** What to call it in messages. */
  label = '';
}
