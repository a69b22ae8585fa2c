// Documents with every mapping shape, written as untidily as people do, and random edits to them.
import fc from 'fast-check';
import {
  marshal,
  parseTree,
  XmlAnyElement,
  XmlAttribute,
  XmlChoice,
  XmlElement,
  XmlEntries,
  XmlGroup,
  XmlIdRef,
  XmlRoot,
  XmlText,
  XmlType,
  xs,
} from 'xmlbind';
import { all, maybe } from './arbitrary';
import { make } from './helpers';
import { All, Figure, Pet } from './shapes';

/** It has no namespace, and so takes that of each field that it is put into. */
@XmlType('Part', { subtypes: () => [Gear] })
class Part {
  @XmlAttribute() code?: string;
  @XmlAttribute({ type: xs.QName }) role?: object;
  @XmlElement({ cdata: true }) remark?: string;
  @XmlElement('size', { type: [xs.int], wrapper: 'sizes' }) sizes: number[] = [];
  @XmlElement({ type: xs.int }) weight?: number;
  @XmlAttribute('unit', { wrapper: 'weight' }) unit?: string;
}

@XmlType('Gear')
class Gear extends Part {
  @XmlElement({ type: xs.int, default: 12 }) teeth!: number;
}

class Vault {
  @XmlAttribute() accessor owner: string | undefined;
  @XmlElement('secret', { type: String }) #secret?: string;
  @XmlElement('pin', { type: [xs.int] }) #pins: number[] = [];

  get secret() {
    return this.#secret;
  }
  set secret(value) {
    this.#secret = value;
  }
  get pins() {
    return this.#pins;
  }
  set pins(value) {
    this.#pins = value;
  }
}

class Step {
  @XmlElement({ required: true }) verb!: string;
  @XmlElement('tool', { type: () => Part }) tool?: Part;
  @XmlElement('hint', { type: [String], wrapper: 'hints' }) hints: string[] = [];
}

@XmlRoot('stamp', { namespace: 'urn:any' })
class Stamp {
  mark = '';
  readXml(reader) {
    this.mark = reader.attribute('mark');
  }
  writeXml(writer) {
    writer.attribute('mark', this.mark);
  }
}

@XmlRoot('top', { namespace: 'urn:top' })
export class Top {
  @XmlElement({ type: () => All }) all!: All;
  @XmlElement({ type: () => Vault }) vault: Vault = new Vault();
  @XmlElement({ type: xs.int }) level: number = 3;
  @XmlElement({ type: () => Part, nillable: true }) main?: Part | null;
  @XmlElement('part', { type: () => [Part], when: { use: 'spare' } }) spares: Part[] = [];
  @XmlElement('part', { type: () => [Part] }) parts: Part[] = [];
  @XmlElement('part', { type: () => [Part], namespace: 'urn:far' }) far: Part[] = [];
  @XmlElement('loose', { type: () => [Part], namespace: '' }) loose: Part[] = [];
  @XmlElement('gear', { type: () => [Gear], wrapper: 'box' }) gears: Gear[] = [];
  @XmlElement('bin', { type: () => [Part], key: '@at' }) bins: Map<string, Part> = new Map();
  @XmlEntries({ type: () => Part, wrapper: 'named' }) named: Map<string, Part> = new Map();
  @XmlChoice([{ left: () => Part, right: () => Part }], { tagged: true }) sides: object[] = [];
  @XmlGroup({ type: () => [Step] }) steps: Step[] = [];
  @XmlElement('score', { type: [xs.int], nillable: true }) scores: (number | null)[] = [];
  @XmlText({ type: xs.int, wrapper: 'total' }) total?: number;
  @XmlElement('animal', { type: () => Pet }) animal?: Pet;
  @XmlIdRef('see', { type: () => [Figure], from: 'element' }) see: Figure[] = [];
  @XmlAnyElement({ namespace: 'urn:any', types: () => [Stamp] }) stamps: object[] = [];
}

const text = fc.constantFrom('', 'a', ' b ', 'c\nd', ']]', '>', '<&\'"', '\r', 'é');
const small = fc.integer({ min: 0, max: 3 });
const few = (item) => fc.array(item, { maxLength: 3 });
const instance = (type, fields) => fc.record(fields).map((values) => make(type, values));
const partFields = {
  code: maybe(text),
  role: maybe(
    fc.record({ namespace: fc.constantFrom('', 'urn:top', 'urn:q'), local: fc.constant('r') }),
  ),
  remark: maybe(text),
  sizes: few(small),
  weight: maybe(small),
  unit: maybe(text),
};
const gear = instance(Gear, { ...partFields, teeth: fc.constantFrom(12, 13) });
const part = fc.oneof(instance(Part, partFields), gear);
const key = fc.constantFrom('k1', 'k2', 'k3');
const keyed = few(fc.tuple(key, part)).map((pairs) => new Map(pairs));

export const documents = instance(Top, {
  all,
  vault: instance(Vault, { owner: maybe(text), secret: maybe(text), pins: few(small) }),
  level: small,
  main: maybe(fc.option(part)),
  spares: few(part),
  parts: few(part),
  far: few(part),
  loose: few(part),
  gears: few(gear),
  bins: keyed,
  named: keyed,
  sides: few(fc.record({ name: fc.constantFrom('left', 'right'), value: part })),
  steps: few(instance(Step, { verb: text, tool: maybe(part), hints: few(text) })),
  scores: few(fc.option(small)),
  total: maybe(small),
  stamps: few(instance(Stamp, { mark: text })),
}).map((top) => Object.assign(top, { see: [...top.all.chosen] }));

type Roll = (sides: number) => number;

const pick = (roll: Roll, items) => items[roll(items.length)];

/** Elements whose children are all elements, where comments, space and strangers change no value. */
const CONTAINERS =
  /^(top|all|vault|main|part|loose|gear|box|bin|k\d|left|right|tool|sizes|hints|meta|dates|typed|circle)$/;

/** Writes a value by hand: in any quotes, spacing and line ends, with comments and unbound content. */
export function roughen(value: Top, roll: Roll): string {
  const newline = pick(roll, ['\n', '\r\n', '']);
  let serial = 0;
  const escape = (raw) => raw.replace(/[&<>"'\r\t\x85\u2028]/g, (c) => `&#${c.charCodeAt(0)};`);
  const lines = (raw) => raw.replaceAll('\n', newline || '\n');
  const qname = ({ prefix, local }) => (prefix ? `${prefix}:${local}` : local);
  const comment = () => `<!--n${serial++}-->`;
  const write = (node, margin: string, tidy: boolean): string => {
    if (typeof node === 'string') {
      if (!/]]>|[\r\x85\u2028]/.test(node) && roll(4) === 0) return lines(`<![CDATA[${node}]]>`);
      return lines(escape(node)) + (!tidy && roll(6) === 0 ? comment() : '');
    }
    if (node.type === 'comment') return `<!--${node.text}-->`;
    // Inside inner XML and trees, everything is part of the value.
    tidy ||= node.local === 'raw' || node.namespace === 'urn:any';
    const container = !tidy && CONTAINERS.test(node.local);
    const pairs = [
      ...Object.entries<string>(node.namespaces ?? {}).map(([prefix, uri]) => [
        prefix ? `xmlns:${prefix}` : 'xmlns',
        uri,
      ]),
      ...node.attributes.map((attribute) => [qname(attribute), attribute.value]),
    ];
    let tag = `<${qname(node)}`;
    for (const [name, raw] of pairs) {
      const mark = pick(roll, ['"', "'"]);
      const value = escape(raw).replaceAll('\n', '&#10;');
      tag += `${pick(roll, [' ', '  ', `${newline} `])}${name}${pick(roll, ['=', ' = '])}${mark}${value}${mark}`;
    }
    if (node.local === 'top') tag += ' xmlns:u="urn:unbound"';
    if (container && node.local !== 'all' && roll(4) === 0) tag += ` u:extra="${serial++}"`;
    tag += pick(roll, ['', '', ' ']);
    const inner = newline && `${margin}  `;
    // What an initializer gives is left out of the document.
    const idle = ({ local, attributes, children }) =>
      (local === 'vault' && attributes.length + children.length === 0) ||
      `${local} ${children}` === 'level 3' ||
      `${local} ${children}` === 'teeth 12';
    let children = node.children.filter((child) => !container || !idle(child));
    // A wrapper may come twice.
    children = children.flatMap((child) =>
      container && /^(sizes|box)$/.test(child.local) && roll(3) === 0
        ? [1, 0].map((n) => ({ ...child, children: child.children.slice(1 - n, n || undefined) }))
        : [child],
    );
    if (container && !/^(sizes|box|hints|top|all)$/.test(node.local) && roll(3) === 0)
      children.sort((a, b) => a.local.localeCompare(b.local));
    let content = '';
    for (const child of children) {
      const before = () => pick(roll, [inner, inner, inner, newline + inner, ' ']);
      if (container && roll(5) === 0) content += before() + comment();
      if (container && roll(8) === 0) content += `${before()}<u:extra n="${serial++}"/>`;
      content += (container ? before() : '') + write(child, inner, tidy);
      if (container && roll(6) === 0) content += ` ${comment()}`;
    }
    if (content === '' && roll(3) > 0) return `${tag}/>`;
    return `${tag}>${content}${container ? margin : ''}</${qname(node)}${pick(roll, ['', '', ' '])}>`;
  };
  const prefixes = pick(roll, [undefined, { t: 'urn:top' }, { '': 'urn:top', f: 'urn:all' }]);
  const start = pick(roll, ['', ' ', '\uFEFF', `<?xml version='1.0'?>${newline}`, comment()]);
  return start + write(parseTree(marshal(value, { prefixes })), newline, false) + newline;
}

const keysOf = (holder) =>
  holder instanceof Vault ? ['owner', 'secret', 'pins'] : Object.keys(holder);
const isInstance = (value) =>
  typeof value === 'object' && /^class /.test(String(value?.constructor));

/** The classes and values of all that an instance holds, in order. */
export function contentsOf(value) {
  if (value instanceof Map || value instanceof Set) return [...value].map(contentsOf);
  if (Array.isArray(value)) return value.map(contentsOf);
  if (isInstance(value))
    return [
      value.constructor.name,
      ...keysOf(value)
        .sort()
        .map((k) => [k, contentsOf(value[k])]),
    ];
  // A tree declares what it needs wherever it stands.
  if (value?.type === 'element') return { ...value, namespaces: undefined };
  return value?.name && value.value ? [value.name, contentsOf(value.value)] : value;
}

/** Every instance in a value. */
function instancesIn(value, found = new Set()) {
  if (value instanceof Map || Array.isArray(value))
    for (const item of value.values()) instancesIn(item?.value ?? item, found);
  else if (isInstance(value))
    for (const k of keysOf(found.add(value) && value)) instancesIn(value[k], found);
  return found;
}

/** The fields that `relink` sets, and those with no other value to take. */
const LEFT_ALONE = /^(id|chosen|best|see|version|all)$/;
const PART_FIELDS = ['main', 'spares', 'parts', 'far', 'loose', 'bins', 'named', 'sides', 'tool'];
const FIGURE_FIELDS = ['typed', 'figures'];

/** Makes random edits in some documents. Values are moved between them, and never shared. */
export function edit(tops: Top[], roll: Roll, only?: 'reorder'): void {
  for (let count = 1 + roll(12); count > 0; count--) {
    const holders = [...instancesIn(tops)];
    const fields = holders.flatMap((holder) =>
      keysOf(holder)
        .filter((k) => !LEFT_ALONE.test(k))
        .map((k) => [holder, k]),
    );
    // Each name is as likely as any other, however many instances have it.
    const name = pick(roll, [...new Set(fields.map(([, k]) => k))]);
    const [holder] = pick(
      roll,
      fields.filter(([, k]) => k === name),
    );
    const action = only ? 0 : roll(5);
    if (action === 0) change(holder, name, (items) => reorder(items, roll), !!only);
    else if (action === 1)
      change(holder, name, (items) => items.splice(roll(items.length || 1), 1));
    else if (action === 2) {
      const alike = fields.filter(([other, k]) => k === name && sameKind(other, holder));
      const [other] = pick(roll, alike);
      [holder[name], other[name]] = [other[name], holder[name]];
    } else {
      const kin = [PART_FIELDS, FIGURE_FIELDS].find((names) => names.includes(name));
      const targets = fields.filter(([other, k]) =>
        kin ? kin.includes(k) : k === name && sameKind(other, holder),
      );
      move(holder, name, pick(roll, targets), !!kin, roll);
    }
  }
  if (!only) for (const top of tops) relink(top, roll);
  for (const holder of instancesIn(tops))
    if (holder.content) holder.content = joined(holder.content);
}

const sameKind = (a, b) => a.constructor === b.constructor;

function reorder(items: unknown[], roll: Roll): void {
  if (roll(2) === 0) items.reverse();
  else items.push(...items.splice(roll(items.length || 1), 1));
}

/** Fields that always read as some value, so that having none cannot be written. */
const ALWAYS = /^(vault|level|teeth|verb|date|street|text|mark|others)$/;

/** Changes the items of any kind of field as an array. */
function change(holder, name: string, how: (items: unknown[]) => unknown, listsOnly = false): void {
  const held = holder[name];
  if (Array.isArray(held)) return void how(held);
  if (held instanceof Map || held instanceof Set) {
    const items = [...held];
    how(items);
    holder[name] = new (held.constructor as SetConstructor)(items);
  } else if (!listsOnly && !ALWAYS.test(name) && typeof holder.name !== 'string') {
    const items = held === undefined ? [] : [held];
    how(items);
    holder[name] = items.at(-1);
  }
}

function move(from, source: string, [to, target], converts: boolean, roll: Roll): void {
  let taken = [];
  change(from, source, (items) => (taken = items.splice(roll(items.length || 1), 1)));
  let [item] = taken;
  if (converts) item = Array.isArray(item) ? item[1] : (item?.value ?? item);
  if (item === undefined || (converts && item === null)) return;
  if (converts && to[target] instanceof Map) item = [pick(roll, ['k1', 'k2', 'k4']), item];
  if (target === 'sides') item = { name: pick(roll, ['left', 'right']), value: item };
  change(to, target, (items) => items.splice(roll(items.length + 1), roll(2), item));
}

/** Texts of mixed content that meet are read as one. */
function joined(content: unknown[]): unknown[] {
  const items = [];
  for (const item of content)
    if (typeof item === 'string' && typeof items.at(-1) === 'string')
      items.push(items.pop() + item);
    else items.push(item);
  return items;
}

/** Gives figures that have moved new ids, and drops the references to those that have gone. */
function relink(top: Top, roll: Roll): void {
  const figures = [...top.all.typed, ...top.all.figures];
  const ids = new Set<unknown>();
  for (const [i, figure] of figures.entries()) {
    if (ids.has(figure.id) || roll(8) === 0) figure.id = `new${i}`;
    ids.add(figure.id);
  }
  top.all.chosen = top.all.chosen.filter((each) => figures.includes(each));
  top.see = top.see.filter((each) => figures.includes(each));
  if (roll(4) === 0) reorder(top.see, roll);
  if (!figures.includes(top.all.best!)) top.all.best = figures[0];
}
