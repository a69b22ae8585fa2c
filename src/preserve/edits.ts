import type { Container, Member } from '../plan/plan.js';
import type { WriteSession } from '../write/session.js';
import { Entries, isIdle, laneOf, type Entry } from './entries.js';
import { ABSENT } from './print.js';
import type { Slot, SourceElement, SourceNode } from './source.js';

/** An entry to write, and what it was read from, if it is or takes the place of something. */
export interface Placed {
  readonly entry: Entry;
  readonly slot?: Slot;
  /** Whether the slot holds this very value. */
  readonly same?: boolean;
}

/** What becomes of each child of the elements that one instance was read from. */
export class Edits {
  /** What to write at a node's place, or `null` for nothing. Nodes not listed stay. */
  readonly at = new Map<SourceNode, Placed | null>();
  readonly before = new Map<SourceNode, Placed[]>();
  readonly after = new Map<SourceNode, Placed[]>();
  /** What is added to an element that had no bound child to stand next to. */
  readonly appended = new Map<SourceElement, Placed[]>();
  /** The `@XmlText` value of an element, if it has changed. */
  readonly text = new Map<SourceElement, Entry>();

  constructor(private readonly session: WriteSession) {}

  /** Compares an instance with elements it was read from: one, or the repeats of a wrapper. */
  compare(container: Container, holder: object, elements: readonly SourceElement[]): void {
    const { lanes, text } = new Entries(this.session, container, holder);
    const first = elements[0]!;
    if (container.text?.node && (text?.print ?? ABSENT) !== (first.textPrint ?? ABSENT)) {
      const { binding, node } = container.text;
      this.text.set(
        first,
        text ?? {
          member: binding,
          holder,
          raw: undefined,
          item: { node, value: undefined },
          print: undefined,
          index: 0,
        },
      );
    }
    const slots = new Map<Member, Slot[]>();
    for (const slot of elements.flatMap((element) => element.slots))
      listIn(slots, laneOf(slot.destination)).push(slot);
    for (const [lane, found] of slots) if (!lanes.has(lane)) this.align([], found);
    const order = [...lanes.keys()];
    let anchor: SourceNode | undefined;
    for (const [i, lane] of order.entries()) {
      const entries = lanes.get(lane)!;
      const found = slots.get(lane);
      if (found && lane.kind === 'wrapper') this.keepWrappers(entries[0]!, found);
      else if (found) this.align(entries, found);
      if (found) {
        anchor = found.at(-1)!.nodes.at(-1);
        continue;
      }
      // A field that is new goes next to its neighbours in the class, which is where a schema wants it.
      const fresh = entries
        .filter((entry) => !isIdle(this.session, entry))
        .map((entry) => ({ entry }));
      if (fresh.length === 0) continue;
      const following = anchor ? undefined : order.slice(i).find((other) => slots.has(other));
      const list = anchor
        ? listIn(this.after, anchor)
        : following
          ? listIn(this.before, slots.get(following)![0]!.nodes[0]!)
          : listIn(this.appended, first);
      for (const placed of fresh) list.push(placed);
    }
  }

  /** Whether anything changes in an element that has at most one child, a text. */
  touches(element: SourceElement): boolean {
    const part = element.children[0]!;
    const around = this.at.has(part) || this.before.has(part) || this.after.has(part);
    return around || this.text.has(element) || this.appended.has(element);
  }

  private keepWrappers(entry: Entry, slots: readonly Slot[]): void {
    for (const slot of slots) this.at.set(slot.nodes[0]!, { entry, slot, same: true });
    const elements = slots.map(({ nodes }) => nodes[0] as SourceElement);
    this.compare(slots[0]!.destination.wrapper!.content, entry.holder, elements);
  }

  /** Keeps what is unchanged in its place, and fits the rest between. */
  private align(entries: readonly Entry[], slots: readonly Slot[]): void {
    const matches = match(entries, slots);
    const used = new Set(matches);
    let next = 0;
    let previous: SourceNode | undefined;
    for (const [i, entry] of entries.entries()) {
      const index = matches[i];
      const stays = index !== undefined && index >= next;
      const replaces = index === undefined && next < slots.length && !used.has(next);
      if (index === undefined && isIdle(this.session, entry)) continue;
      const slot =
        stays || replaces ? slots[index ?? next] : index === undefined ? undefined : slots[index];
      const placed = { entry, slot, same: index !== undefined };
      if (entry.member.kind === 'wrapper' && placed.same) {
        this.compare(entry.member.content, entry.holder, [slot!.nodes[0] as SourceElement]);
      }
      if (!stays && !replaces) {
        listIn(previous ? this.after : this.before, previous ?? slots[0]!.nodes[0]!).push(placed);
        continue;
      }
      for (; next < (index ?? 0); next++) this.drop(slots[next]!);
      if (!stays) this.drop(slot!);
      // An unchanged text may be in several nodes, which all stay as they are.
      if (!stays || slot!.nodes[0]!.kind === 'element') this.at.set(slot!.nodes[0]!, placed);
      previous = slot!.nodes.at(-1);
      next++;
    }
    for (; next < slots.length; next++) this.drop(slots[next]!);
  }

  private drop({ nodes }: Slot): void {
    for (const part of nodes) this.at.set(part, null);
  }
}

function listIn<K, V>(map: Map<K, V[]>, key: K): V[] {
  if (!map.has(key)) map.set(key, []);
  return map.get(key)!;
}

/** For each entry, the slot that holds the same value, if any does. Each slot is used once. */
function match(entries: readonly Entry[], slots: readonly Slot[]): (number | undefined)[] {
  // An instance is itself under any name, and what gave no value may have been of any name.
  const kindOf = (print: unknown, key: unknown, node: unknown): unknown =>
    key ?? (typeof print === 'object' || print === ABSENT ? undefined : node);
  const inPlace = ({ print, item }: Entry, i: number): boolean => {
    const slot = slots[i];
    return (
      slot !== undefined &&
      slot.print === print &&
      kindOf(print, slot.key, slot.node) === kindOf(print, item.key, item.node)
    );
  };
  // Most of a document is unchanged, and needs no tables.
  if (entries.every(inPlace)) return entries.map((_, i) => i);
  const byPrint = new Map<unknown, Map<unknown, number[]>>();
  for (let i = slots.length - 1; i >= 0; i--) {
    const { print, key, node } = slots[i]!;
    if (!byPrint.has(print)) byPrint.set(print, new Map());
    listIn(byPrint.get(print)!, kindOf(print, key, node)).push(i);
  }
  return entries.map(({ print, item }) =>
    byPrint
      .get(print)
      ?.get(kindOf(print, item.key, item.node))
      ?.pop(),
  );
}
