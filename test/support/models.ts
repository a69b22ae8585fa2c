// Random models, each with a way to make random values of it.

import * as x from 'xmlbind';

const { converters, xs } = x;

/** A small seeded generator: a model's values depend on the model, which suits no shrinking library. */
export class Random {
  constructor(private state: number) {}

  below(limit: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) % limit;
  }

  oneIn = (count: number) => this.below(count) === 0;
  pick = (items) => items[this.below(items.length)];
  some = (make, least = 0) => Array.from({ length: least + this.below(3) }, (_, i) => make(i));
}

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];
const TEXTS = [
  '',
  'a',
  'two words',
  ' a ',
  '1',
  'true',
  '<&>"\'',
  ']]>',
  '\r\n\t',
  'é😀',
  '007',
  'usual',
];
const DAYS = ['2024-01-11', '2024-11-01', '1999-12-31', '2024-02-02'].map((day) => new Date(day));
const TIMES = ['01:11:01', '11:01:11', '00:00:00', '12:05:59'].map(
  (time) => new Date(`2024-01-11T${time}Z`),
);
const BYTES = [Uint8Array.of(), Uint8Array.of(0x12), Uint8Array.of(0xd7, 0x6d, 0xf8)];
const url = { parse: (text) => new URL(text), format: (value) => value.href ?? value.no.href };

/** Types, with values of each. */
const SIMPLE = [
  [String, TEXTS],
  [String, TEXTS],
  [xs.token, ['', 'a', 'a b', '1']],
  [xs.NCName, ['a', 'true', 'INF']],
  [Boolean, [true, false]],
  [xs.boolean, [true, false]],
  [Number, [0, 1, -1.5, 1e21, 2 ** 53 + 2, NaN, Infinity, 1e-7]],
  [xs.double, [0, 1, 1000, 0.1, -Infinity]],
  [xs.float, [0, 0.5, 12]],
  [xs.int, [0, 1, 12, -7]],
  [BigInt, [0n, 1n, 10n ** 30n]],
  [xs.long, [1n, -(2n ** 63n)]],
  [xs.decimal, ['1', '10.50', '+.5']],
  [xs.date, ['2024-02-29', '2024-01-01+01:00']],
  [xs.gYear, ['2024']],
  [xs.duration, ['P1D', '-PT0.5S']],
  [Date, [...DAYS, new Date(1)]],
  [Uint8Array, BYTES],
  [xs.hexBinary, BYTES],
  [xs.QName, ['', 'urn:a', 'urn:q'].map((namespace) => ({ namespace, local: 'n' }))],
  [xs.enumeration(['a', '1', '']), ['a', '1', '']],
  [xs.enumeration([1, 2, 'many']), [1, 2, 'many']],
  [xs.restrict(xs.int, { pattern: /\d{3}/, maxInclusive: 500 }), [1, 120]],
  [xs.restrict(xs.string, { maxLength: 3, whiteSpace: 'collapse' }), ['', 'a b']],
  [xs.list(xs.double, Float64Array), [Float64Array.of(), Float64Array.of(1, 0.5)]],
  [xs.list(xs.NCName), [[], ['a'], ['a', 'b']]],
  [converters.decimal({ decimal: ',', group: '.' }), ['1234.50', '1']],
  [converters.number({ decimal: ',', group: ' ' }), [1234.5, 1, -0.25]],
  [converters.boolean({ true: 'ja', false: ['nein', 'no'] }), [true, false]],
  ...['yyyyMd', 'dMyyyy', 'dd/MM/yyyy', 'EEE d MMMM yyyy'].map((form) => [
    converters.date(form),
    DAYS,
  ]),
  ...['yyyyMMddHms', 'd.M.yyyy hms a', 'yyyy-M-d ZHms'].map((form) => [
    converters.date(form),
    TIMES,
  ]),
  [converters.rfc822Date, TIMES],
  [converters.epochSeconds, TIMES],
  [converters.epochMilliseconds, TIMES],
  [url, [new URL('https://example.org/a?b=c')]],
];

/** Makes one model. Each method gives what a decorator needs, and `value`, which makes a value for it. */
export class Models {
  /** The model as text, for the report of a failure. */
  readonly outline: string[] = [];
  /** The classes of groups that do not repeat. */
  static readonly groups = new WeakSet<object>();
  private count = 0;
  private ids = 0;

  constructor(private readonly random: Random) {}

  root() {
    const { type, value } = this.class(0, 'element');
    this.apply('XmlRoot', ['root', { namespace: this.random.pick([undefined, 'urn:a']) }], type);
    return { type, value };
  }

  private apply(decorator, args, type, key?) {
    const options = args.at(-1);
    for (const name of Object.keys(options)) if (options[name] === undefined) delete options[name];
    const show = (_, value) => {
      if (typeof value === 'function') return value.name || String(value);
      return typeof value === 'bigint' ? `${value}n` : value?.parse ? (value.name ?? 'url') : value;
    };
    this.outline.push(`${type.name}.${key ?? ''} @${decorator}${JSON.stringify(args, show)}`);
    if (key) x[decorator](...args)(type.prototype, key);
    else x[decorator](...args)(type);
  }

  private rarely(value, count = 5) {
    return this.random.oneIn(count) ? value : undefined;
  }

  private simple() {
    const { pick, oneIn } = this.random;
    const members = oneIn(8) ? [pick(SIMPLE), pick(SIMPLE)] : [pick(SIMPLE)];
    const type = members.length > 1 ? xs.union(...members.map(([each]) => each)) : members[0][0];
    return { type, simple: true, value: () => pick(pick(members)[1]) };
  }

  /** A new class. One that is a `group` has no element of its own, and one that `repeats` no attributes either. */
  private class(depth, role, base = undefined, options = {}) {
    const { random } = this;
    const initial = {};
    const name = `C${this.count++}`;
    const type = {
      [name]: class extends (base?.type ?? Object) {
        constructor() {
          super();
          for (const key in initial) this[key] = initial[key]();
        }
      },
    }[name];
    const state = base?.state ?? { names: [], text: role !== 'element' };
    const fields = random.some(
      () => this.field(type, depth, role, state, initial),
      role === 'element' ? +!base * 2 : 1,
    );
    const create = this.rarely((values) => Object.assign(new type(), values), base ? 1e9 : 12);
    const own = {
      namespace: this.rarely('urn:b'),
      prefix: undefined,
      elementForm: this.rarely('unqualified', 9),
      ...options,
    };
    if (own.namespace) own.prefix = this.rarely('b', 2);
    if (create && Object.keys(initial).length === 0 && !options.subtypes) own.create = create;
    this.apply('XmlType', [name, own], type);
    const fill = (instance) => {
      base?.fill(instance);
      for (const [key, value] of fields) instance[key] = value(instance);
      return instance;
    };
    return { type, state, fill, value: () => fill(new type()) };
  }

  /** What an element holds: a simple value, a class, or a class with subtypes. */
  private content(depth) {
    const { oneIn, pick, some } = this.random;
    if (depth > 1 || !oneIn(3)) return this.simple();
    if (!oneIn(3)) return this.class(depth + 1, 'element');
    const [abstract, discriminator] = [this.rarely(true, 3), this.rarely('kind', 3)];
    const base = this.class(depth + 1, 'element', undefined, {
      abstract,
      discriminator,
      subtypes: () => subtypes.map(({ type }) => type),
    });
    const subtypes = some(
      (i) => this.class(2, 'element', base, { discriminatorValue: discriminator && `k${i}` }),
      1,
    );
    const substitutes = this.rarely(true, 3);
    if (substitutes)
      for (const { type } of subtypes) this.apply('XmlRoot', [`s${type.name}`, {}], type);
    return {
      type: base.type,
      substitutes,
      value: () => pick(abstract ? subtypes : [base, ...subtypes]).value(),
    };
  }

  /** Mostly a name that the class has not used. */
  private name({ names }) {
    const free = NAMES.filter((name) => !names.includes(name));
    names.push(free.length > 0 ? this.random.pick(free) : `n${names.length}`);
    return names.at(-1);
  }

  private field(type, depth, role, state, initial) {
    const { random } = this;
    const key = `f${this.count++}`;
    const kinds = [
      'element',
      'element',
      'element',
      'list',
      'list',
      'choice',
      'entries',
      'any',
      'filtered',
      'group',
    ];
    if (role !== 'repeats') kinds.push('attribute', 'attribute', 'anyAttribute', 'references');
    if (!state.text) kinds.push('text', 'mixed');
    const kind = random.pick(kinds);
    const wrapper = this.rarely(
      random.pick([`w${key}`, `w${key}/in`, 'shared']),
      kind === 'entries' || kind === 'any' ? 2 : 6,
    );
    const {
      decorator,
      first = [],
      options,
      value,
      list,
      always,
    } = this[kind]({ depth, role, state, type, key, wrapper });
    const required =
      decorator === 'XmlAnyAttribute' || kind === 'mixed' || options.fixed !== undefined
        ? undefined
        : this.rarely(true, 8);
    Object.assign(options, { required }, always === 'bare' ? {} : { wrapper });
    if (list && kind !== 'mixed')
      Object.assign(options, {
        keepWrapper: wrapper && this.rarely(true, 3),
        maxOccurs: this.rarely(4),
        minOccurs: required && this.rarely(1),
      });
    this.apply(decorator, [...first, options], type, key);
    const filled = () => (list ? value(required ? 1 : 0) : value());
    if (list && kind !== 'group' && random.oneIn(40)) {
      const items = value(1);
      initial[key] = () => (Array.isArray(items) ? [...items] : new items.constructor(items));
      this.outline.push(`${type.name}.${key} starts with items`);
    }
    // An absent value reads as the default, so a field with one is given a value.
    const needed =
      list || always || required || options.default !== undefined || options.fixed !== undefined;
    return [key, () => (needed || !random.oneIn(4) ? filled() : undefined)];
  }

  /** The options of a simple value. `trim` and `fixed` narrow the values that a field can have. */
  private valueOptions({ type, value }, inElement) {
    const options: Record<string, unknown> = {
      type,
      cdata: inElement ? this.rarely(true) : undefined,
    };
    if (this.random.oneIn(15)) {
      const fixed = value();
      return [{ ...options, fixed }, () => fixed];
    }
    options.default = this.rarely(value(), 8);
    if (type === String || type === xs.token) options.defaultText = this.rarely('usual', 4);
    if (type !== String || !this.random.oneIn(4)) return [options, value];
    return [{ ...options, default: undefined, trim: true }, () => value().trim()];
  }

  private nullable(options, value) {
    options.nillable = options.fixed === undefined ? this.rarely(true) : undefined;
    return () => (options.nillable && this.random.oneIn(3) ? null : value());
  }

  private attribute({ state }) {
    const first = [this.name(state)];
    const namespace = this.rarely('urn:c');
    if (this.random.oneIn(5)) {
      const options = { type: [xs.int], namespace, default: this.rarely([7]) };
      return {
        decorator: 'XmlAttribute',
        first,
        options,
        always: true,
        value: () => this.random.some((i) => i),
      };
    }
    const [options, value] = this.valueOptions(this.simple(), false);
    return { decorator: 'XmlAttribute', first, options: { ...options, namespace }, value };
  }

  private text({ state }) {
    state.text = true;
    const [options, value] = this.valueOptions(this.simple(), true);
    return { decorator: 'XmlText', options, value, always: 'bare' };
  }

  private element({ depth, state }) {
    const first = [this.name(state)];
    if (this.random.oneIn(12)) {
      const value = () => this.random.pick(['', 'a &amp; b', '<q:i xmlns:q="urn:q">x</q:i>']);
      return { decorator: 'XmlElement', first, options: { innerXml: true }, value };
    }
    const item = this.content(depth);
    const [options, value] = item.simple
      ? this.valueOptions(item, true)
      : [{ type: item.type, substitutes: item.substitutes }, item.value];
    options.namespace = this.rarely(this.random.pick(['', 'urn:c']));
    return { decorator: 'XmlElement', first, options, value: this.nullable(options, value) };
  }

  private list({ depth, state }) {
    const { some, pick } = this.random;
    const item = this.content(depth);
    const options: Record<string, unknown> = { type: [item.type], substitutes: item.substitutes };
    const one = this.nullable(options, item.value);
    const shape = pick(['array', 'array', 'set', 'map']);
    if (shape === 'set') options.collection = Set;
    if (shape === 'map') options.key = '@key';
    if (item.simple) options.cdata = this.rarely(true);
    if (shape === 'array' && item.simple) options.default = this.rarely([item.value()], 12);
    const value = (least) => {
      const items = some(one, least);
      if (shape === 'map') return new Map(items.map((each) => [pick(TEXTS), each]));
      return shape === 'set' ? new Set(items) : items;
    };
    return { decorator: 'XmlElement', first: [this.name(state)], options, value, list: true };
  }

  /** Two fields on one name, told apart by an attribute that the items of the second also have. */
  private filtered({ state, type, key, wrapper }) {
    const { pick, some } = this.random;
    const first = [this.name(state)];
    const Link = class Link {};
    this.apply('XmlAttribute', ['rel', { type: String }], Link, 'rel');
    const when = pick([{ rel: 'self' }, ({ rel }) => rel === 'self']);
    this.apply('XmlElement', [...first, { type: Link, when, wrapper }], type, `${key}self`);
    const link = () => Object.assign(new Link(), { rel: this.rarely('self', 40) ?? 'next' });
    return {
      decorator: 'XmlElement',
      first,
      options: { type: [Link] },
      list: true,
      value: (least) => some(link, least),
    };
  }

  private alternatives(depth, state, mixed) {
    const { some, pick, oneIn } = this.random;
    const items = some(() => ({ name: this.name(state), ...this.content(depth) }), 1);
    const kinds = items.map(({ simple, value }) => (simple ? typeof value() : {}));
    const clear = new Set([...kinds, ...(mixed ? ['string'] : [])]).size === kinds.length + +mixed;
    const tagged = !clear || oneIn(2) || undefined;
    const any = this.rarely(true, 8);
    const value = () => {
      const item = any && oneIn(3) ? { name: '*', value: () => this.tree() } : pick(items);
      return tagged ? { name: item.name, value: item.value() } : item.value();
    };
    const entries = items.map(({ name, type, simple, substitutes }) => {
      const full = { type, name: `${name}2`, namespace: 'urn:c', cdata: simple, substitutes };
      return [name, this.rarely(full) ?? type];
    });
    return [Object.fromEntries(entries), { tagged, any }, value];
  }

  private choice({ depth, state }) {
    const [names, options, one] = this.alternatives(depth, state, false);
    const list = this.random.oneIn(2);
    const value = list ? (least) => this.random.some(one, least) : one;
    return { decorator: 'XmlChoice', first: [list ? [names] : names], options, list, value };
  }

  private mixed({ depth, state }) {
    const { some, pick } = this.random;
    state.text = true;
    const [names, options, one] = this.alternatives(depth, state, true);
    // Texts that meet are one text, and an empty one is none.
    const value = () =>
      some(() => [pick(TEXTS), one()]).flatMap(([text, item]) => (text ? [text, item] : [item]));
    return { decorator: 'XmlMixed', first: [names], options, value, always: 'bare' };
  }

  private entries() {
    const { some, pick } = this.random;
    const item = this.simple();
    const options = { type: item.type };
    const one = this.nullable(options, item.value);
    const key = () =>
      this.rarely(pick([...NAMES, 'shared']), 4) ?? pick(['k', '__proto__', '{urn:k}k']);
    return {
      decorator: 'XmlEntries',
      options,
      list: true,
      value: (least) => new Map(some(() => [key(), one()], least)),
    };
  }

  private tree() {
    const { pick } = this.random;
    const [namespace, local] = this.rarely([pick(['', 'urn:a']), pick(NAMES)]) ?? ['urn:x', 'x'];
    return x.parseTree(`<${local} xmlns="${namespace}" k="1">t</${local}>`);
  }

  private any() {
    const { some, oneIn } = this.random;
    const Known = class Known {};
    const known = oneIn(3);
    if (known)
      this.apply(
        'XmlRoot',
        [this.random.pick(['known', 'known', 'a']), { namespace: 'urn:a' }],
        Known,
      );
    const options = {
      types: known ? () => [Known] : undefined,
      trees: known ? undefined : this.rarely(true),
      list: this.rarely(false, 3),
      namespace: this.rarely(['urn:x', 'urn:a', '##local']),
    };
    const one = () => (known ? new Known() : this.tree());
    const list = options.list !== false;
    return {
      decorator: 'XmlAnyElement',
      options,
      list,
      value: list ? (least) => some(one, least) : one,
    };
  }

  private anyAttribute() {
    const { some, pick } = this.random;
    const key = () => this.rarely(pick(NAMES), 6) ?? pick(['{urn:x}k', 'xml:lang', 'other']);
    const value = () => Object.fromEntries(some(() => [key(), pick(TEXTS)]));
    return { decorator: 'XmlAnyAttribute', options: {}, value, always: true };
  }

  private group(place) {
    const { depth, role, state } = place;
    if (depth > 1) return this.element(place);
    const list = this.random.oneIn(2);
    const inner = { state: { names: state.names, text: true }, fill: () => undefined };
    const { type, value } = this.class(
      depth + 1,
      list || role === 'repeats' ? 'repeats' : 'group',
      inner,
    );
    if (!list) Models.groups.add(type);
    const options = { type: list ? [type] : type };
    return {
      decorator: 'XmlGroup',
      options,
      list,
      value: list ? (least) => this.random.some(value, least) : value,
    };
  }

  /** An element whose items refer to each other. */
  private references({ state }) {
    const { some, pick } = this.random;
    const key = this.rarely('id', 3);
    const Node = class Node {};
    const places = ['attribute', 'element'];
    this.apply('XmlId', ['id', { from: pick([...places, 'text']) }], Node, 'id');
    const many = this.random.oneIn(2);
    this.apply(
      'XmlIdRef',
      ['to', { type: many ? [Node] : Node, from: pick(places), link: this.rarely(true, 2) }],
      Node,
      'to',
    );
    const value = (least) => {
      const nodes = some(() => Object.assign(new Node(), { id: `i${this.ids++}` }), least);
      for (const node of nodes) node.to = many ? some(() => pick(nodes)) : pick(nodes);
      return key ? new Map(nodes.map((node) => [node.id, node])) : nodes;
    };
    return {
      decorator: 'XmlElement',
      first: [this.name(state)],
      options: { type: [Node], key },
      list: true,
      value,
    };
  }
}
