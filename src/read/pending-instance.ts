import type { Binding, ClassPlan, Destination, NodePlan } from '../plan/plan.js';
import type { OpenElement } from '../xml/cursor.js';
import { describe, quote } from '../xml/errors.js';
import { showName } from '../xml/names.js';
import type { Name } from '../xml/scope.js';
import type { OpenInstance } from './extension.js';
import type { ReadSession } from './session.js';

/** An element was there but empty, so the field is absent, and a second element still too many. */
export const EMPTY = Symbol('empty');
/** The value was refused and that has been reported, so its absence is not reported too. */
export const REFUSED = Symbol('refused');

/**
 * Whoever takes the value of an element when it ends.
 * @sealed
 */
export interface Receiver {
  readonly session: ReadSession;
  /** The pending instance of the enclosing instance. */
  readonly pending: PendingInstance | undefined;
  put(binding: Binding, value: unknown, tag?: string, key?: string): void;
}

/**
 * A skipped name that is nearly a field's.
 * @sealed
 */
export interface NearMiss {
  readonly found: Name;
  readonly expected: string;
  readonly element: OpenElement | undefined;
  readonly attribute: boolean;
  /** Whether it takes another decorator or name to bind it, where no option of reading would do. */
  readonly other: boolean;
  /** The skipped element that it is in, if it is not skipped itself. */
  readonly outer: string | undefined;
}

/**
 * The values of an instance whose element is still open. The instance is made at the end, so that
 * `create` sees the values, and a setter gets each list whole.
 */
export class PendingInstance implements Receiver, OpenInstance {
  readonly values: unknown[];
  instance: object | undefined = undefined;
  misses: Map<Destination, NearMiss> | undefined = undefined;

  locations: [local: string, value: string][] | undefined = undefined;
  namespaces: Record<string, string> | undefined = undefined;
  /** The key of the map entry that this instance will be. */
  key: string | undefined = undefined;
  /** In an item of a repeated group, the index of the field that was filled last. */
  private last = -1;

  constructor(
    readonly classPlan: ClassPlan,
    readonly session: ReadSession,
    readonly parent: PendingInstance | undefined,
    readonly node: NodePlan | undefined,
  ) {
    // `new Array` would start as an array of small integers, and be converted on the way.
    this.values = (classPlan.noValues ??= noValues(classPlan.bindings)).slice();
  }

  get pending(): this {
    return this;
  }

  /** Whether the element is nil, in a class that binds that. Then none of its content is required. */
  get isNil(): boolean {
    const { nil } = this.classPlan;
    return nil !== undefined && this.values[nil.index] === true;
  }

  /** The pending instance that has a destination's field: this one, or that of a group, which may start here. */
  enter(destination: Destination, depth = 0): PendingInstance {
    const group = destination.groups[depth];
    this.last = (group ?? destination.binding).index;
    if (group === undefined) return this;
    const items = (this.values[group.index] ??= []) as PendingInstance[];
    const current = items.at(-1);
    if (!current || (group.many && !current.continuesWith(destination, depth + 1))) {
      if (items.length === group.max) this.tooMany(group);
      items.push(new PendingInstance(group.group!, this.session, this, undefined));
    }
    return items.at(-1)!.enter(destination, depth + 1);
  }

  /** Whether the field can take one more value. */
  hasRoom(binding: Binding): boolean {
    const held = this.values[binding.index];
    if (held === undefined) return binding.max > 0;
    return binding.many && (binding.max === Infinity || countOf(binding, held) < binding.max);
  }

  /** Whether anything has arrived for a destination, without starting a group to find out. */
  received(destination: Destination, depth = 0): boolean {
    const group = destination.groups[depth];
    if (!group) {
      return (destination.wrapper?.bindings ?? [destination.binding]).some(
        (b) => this.values[b.index] !== undefined,
      );
    }
    const items = (this.values[group.index] ?? []) as PendingInstance[];
    return items.some((item) => item.received(destination, depth + 1));
  }

  tooMany({ label, many, max }: Binding): void {
    const { name } = this.session.cursor.element!;
    const problem = many
      ? `it takes at most ${max} (maxOccurs), and <${showName(name)}> is one more`
      : `it takes one element, and this is a second <${showName(name)}>. For a list write type: [T]`;
    this.session.faults.invalid('TOO_MANY', `${label}: ${problem}`);
  }

  put(binding: Binding, value: unknown, tag?: string, key?: string): void {
    const taken = binding.direct
      ? this.putDirect(binding, value)
      : this.putSpecial(binding, value, tag, key);
    this.session.extension?.value?.(this, binding, taken ? value : REFUSED, key);
  }

  /** Adds a text to mixed content. */
  putText(binding: Binding, text: string): void {
    (this.startList(binding) as unknown[]).push(text);
  }

  /** Makes a list present though it has no item, so that it replaces the initializer's. */
  startList(binding: Binding): unknown {
    return (this.values[binding.index] ??= emptyList(binding));
  }

  private continuesWith(destination: Destination, depth: number): boolean {
    const group = destination.groups[depth];
    const binding = group ?? destination.binding;
    if (binding.index !== this.last) return binding.index > this.last;
    if (!group) return !destination.wrapper && this.hasRoom(binding);
    const current = (this.values[group.index] as PendingInstance[]).at(-1)!;
    return this.hasRoom(group) || current.continuesWith(destination, depth + 1);
  }

  private putDirect(binding: Binding, value: unknown): boolean {
    const { values } = this;
    const { index } = binding;
    if (!binding.many) values[index] = value;
    else if (typeof value === 'symbol') this.startList(binding);
    else if (values[index] === undefined) values[index] = [value];
    else (values[index] as unknown[]).push(value);
    return true;
  }

  /** Tells whether the field took the value. */
  private putSpecial(binding: Binding, value: unknown, tag?: string, key?: string): boolean {
    const { tagged, collection, mapKey } = binding.field;
    const item =
      tagged && tag !== undefined && typeof value !== 'symbol' ? { name: tag, value } : value;
    if (collection === 'one') {
      this.values[binding.index] = item;
      return true;
    }
    const items = this.startList(binding);
    if (typeof value === 'symbol') return false;
    if (collection === 'array') return (items as unknown[]).push(item) > 0;

    const byField = mapKey !== undefined && !/^[@*]/.test(mapKey);
    const id =
      collection === 'set'
        ? item
        : byField
          ? (item as Record<string, unknown> | null)?.[mapKey]
          : key;
    this.session.cursor.checkKey(id, items as Set<unknown>);
    const known = (items as Set<unknown>).has(id);
    if (id === undefined || known) {
      const shown = typeof id === 'string' ? quote(id) : describe(id);
      const problem = known ? `${shown} is there twice` : `this item has no key '${mapKey}'`;
      this.session.faults.invalid(
        known ? 'DUPLICATE_KEY' : 'MISSING_REQUIRED',
        `${binding.label}: ${problem}`,
      );
      return false;
    }
    if (collection === 'set') (items as Set<unknown>).add(item);
    else (items as Map<unknown, unknown>).set(id, item);
    return true;
  }
}

/** By their length. A large model's classes share them, and so find them in the processor's cache. */
const blanks: undefined[][] = [];

function noValues(bindings: readonly Binding[]): undefined[] {
  return (blanks[bindings.length] ??= bindings.map(() => undefined));
}

const NO_ITEMS: readonly unknown[] = [];

export function emptyList({ field: { collection } }: Binding): unknown {
  // Once the arrays of one literal have lived long, as a schema's do, V8 puts all later ones among its
  // old objects. There they would keep each later document alive until a full collection.
  return collection === 'set' ? new Set() : collection === 'map' ? new Map() : NO_ITEMS.slice();
}

/** How far each long list of mixed content has been counted, and the result. They only grow. */
const counted = new WeakMap<unknown[], [seen: number, count: number]>();

/** How many elements a list holds. The text of mixed content is none. */
export function countOf(binding: Binding, list: unknown): number {
  if (!Array.isArray(list)) return (list as Set<unknown>).size;
  if (!binding.field.mixed) return list.length;
  let [seen, count] = counted.get(list) ?? [0, 0];
  for (; seen < list.length; seen++) if (typeof list[seen] !== 'string') count++;
  if (seen > 32) counted.set(list, [seen, count]);
  return count;
}
