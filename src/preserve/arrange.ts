// Decides what stands where among the children of an element that was read.

import type { IdContext } from '../plan/reference.js';
import { isIdle, type Entries, type Entry } from './entries.js';
import { endsLine, extentOf, indentOf, isComment, isSpace, lastLine, leadBefore } from './lines.js';
import { isSame, listIn, match } from './match.js';
import {
  isText,
  NOTHING,
  spellingOf,
  textOf,
  type FieldPath,
  type Slot,
  type SourceElement,
  type SourceNode,
} from './source.js';
import { insideOf, originOf } from './unfold.js';

/** One child to write: a node as it was read, a value of a field, or whatever a function writes. */
export type Part = SourceNode | Entry | (() => void);

type Placed = Entry | SourceElement;

/** What stands in the place of each slot. */
type Places = Map<Slot, Placed[]>;

/** The children of an element whose values are all still in their places, if they are. */
function unedited(
  { all }: Entries,
  element: SourceElement,
  context: IdContext,
): Part[] | undefined {
  const { children, slots } = insideOf(element);
  const parts: Part[] = children.slice();
  let next = 0;
  for (const entry of all) {
    const slot = slots[next];
    if (slot && isSame(entry, slot)) {
      if (slot.kind === 'element') parts[slot.index] = entry;
      entry.slot = slot;
      next++;
    } else if (!isIdle(entry, context)) return undefined;
  }
  return next === slots.length ? parts : undefined;
}

/** The children of an element, or of each repeat of a wrapper, after any edits. */
export function arrange(
  entries: Entries,
  elements: readonly SourceElement[],
  context: IdContext,
): Part[][] {
  const parts = elements.length === 1 && unedited(entries, elements[0]!, context);
  if (parts) return [parts];
  const { all, lanes } = entries;
  const slotsOf = new Map<FieldPath, Slot[]>();
  const entriesOf = new Map<FieldPath, Entry[]>(lanes.map((lane) => [lane, []]));
  for (const element of elements)
    for (const slot of insideOf(element).slots) listIn(slotsOf, slot.lane).push(slot);
  for (const lane of slotsOf.keys()) listIn(entriesOf, lane);
  for (const entry of all) {
    entry.slot = undefined;
    entriesOf.get(entry.lane)!.push(entry);
  }
  const places: Places = new Map();
  /** A field that is new goes next to its neighbours in the class, which is where a schema wants it. */
  let neighbour: Placed[] | undefined;
  let homeless: Placed[] = [];
  for (const [lane, found] of entriesOf) {
    const slots = slotsOf.get(lane) ?? [];
    const wanted = matched(found, slots).filter((entry) => {
      const { slot, value } = entry;
      return (slot && (slot.value === NOTHING || slot.value === value)) || !isIdle(entry, context);
    });
    if (slots.length === 0) for (const entry of wanted) (neighbour ?? homeless).push(entry);
    else {
      place(wanted, slots, places);
      places.set(slots[0]!, homeless.concat(places.get(slots[0]!)!));
      homeless = [];
      neighbour = places.get(slots.at(-1)!);
    }
  }
  return elements.map((element, i) => layOut(element, places, i === 0 ? homeless : []));
}

/** The entries of a lane with their slots. A wrapper that the document repeats gets an entry for each time. */
function matched(entries: Entry[], slots: Slot[]): Entry[] {
  const [first] = entries;
  if (first?.member.kind === 'wrapper' && first.owner === first.lane && slots.length > 1) {
    const repeats = { slots };
    return slots.map((slot) => ({ ...first, slot, repeats }));
  }
  match(entries, slots);
  return entries;
}

/**
 * The values that remain take each other's places. A new one takes the place of one that has gone, or
 * else shares that of the one before it.
 */
function place(entries: readonly Entry[], slots: readonly Slot[], places: Places): void {
  const remains = new Set(entries.map(({ slot }) => slot));
  const lists = slots.map((slot) => listIn(places, slot));
  let next = 0;
  for (const entry of entries) {
    if (entry.slot) while (!remains.has(slots[next])) next++;
    const slot = slots[next];
    const replaces = slot && !remains.has(slot);
    if (entry.slot || replaces) next++;
    lists[Math.max(next - 1, 0)]!.push(entry);
    // Nothing shows whether a simple value in a list was changed or replaced, so it counts as changed.
    const simple = !entry.item.node?.family && entry.key === undefined;
    if (replaces && simple && entry.owner === slot.owner) entry.slot = slot;
  }
  // An element that gave no value stays until its field gets one, or its group goes.
  const [only] = slots;
  if (entries.length === 0 && typeof only!.owner === 'number' && only!.value === NOTHING)
    lists[0]!.push(only as SourceElement);
}

function layOut(element: SourceElement, places: Places, added: Placed[]): Part[] {
  const { children, slots } = insideOf(element);
  const { textual } = element;
  const parts: Part[] = [];
  let next = 0;
  let edited = false;
  /** Where an edit lets two texts meet, "]]" must not come before ">", nor CR before LF. */
  const copy = (end: number): void => {
    for (; next < end; next++, edited = false) {
      const node = children[next]!;
      const risky = edited && isText(node) && /^\]?>/.test(textOf(node));
      parts.push(risky ? unspelled(node) : node);
    }
  };
  const put = (entries: Placed[], lead: string, slot?: Slot): void => {
    for (const [i, entry] of entries.entries()) {
      if (i > 0 || !slot) parts.push(lead);
      if (entry.kind !== 'entry') pushWithComments(parts, entry, entry, element, lead);
      else if (slot?.kind === 'run' && entry.slot === slot && isSame(entry, slot))
        copy(slot.last! + 1);
      else {
        const owner = (entry.item.node?.family && originOf(entry.item.value)) ?? entry.slot;
        entry.lead = lead;
        edit();
        pushWithComments(parts, entry, owner, element, lead);
      }
    }
  };
  const edit = (): void => {
    const last = parts.at(-1) as SourceNode | undefined;
    edited = true;
    if (textual && isText(last) && spellingOf(last).endsWith('\r'))
      parts[parts.length - 1] = unspelled(last);
  };
  for (const slot of slots) {
    const [from, to] = extentOf(slot);
    const entries = places.get(slot)!;
    copy(from);
    put(entries, leadBefore(element, from), slot);
    // Comments and unbound elements inside a text that has changed stay.
    for (; next <= to; next++) {
      if (slot.kind === 'run' && !isText(children[next])) parts.push(children[next]!);
      edit();
    }
    if (entries.length > 0 || textual) continue;
    // What is removed takes its line along, unless that line goes on.
    const before = parts.at(-1);
    const after = children[next];
    if (endsLine(before) && after !== undefined && !endsLine(after)) next += +isSpace(after);
    else if (isSpace(before))
      parts[parts.length - 1] = before.slice(0, before.length - lastLine(before).length);
  }
  const hasLastLine = !textual && isSpace(children.at(-1));
  copy(children.length - +hasLastLine);
  if (added.length > 0) {
    const { parent, index, document } = element;
    const own = parent ? leadBefore(parent, index) : (document.newline ?? '');
    const indent = indentOf(document);
    const inner = !textual && endsLine(own) && indent !== undefined;
    const last = children.findLastIndex((node) => !isText(node) && !isComment(node));
    const lead = last >= 0 ? leadBefore(element, last) : inner ? own + indent : '';
    put(added, lead);
    if (inner && endsLine(lead) && !hasLastLine) parts.push(own);
  }
  copy(children.length);
  return parts;
}

function unspelled(node: SourceNode): SourceNode {
  return { kind: 'text', source: '', text: textOf(node) };
}

/** Adds a part between the comments of the slot that it came from, which may be in any document. */
function pushWithComments(
  parts: Part[],
  part: Part,
  slot: Slot | undefined,
  element: SourceElement,
  lead: string,
): void {
  if (slot?.kind !== 'element' || !slot.parent) return void parts.push(part);
  const [from, to] = extentOf(slot);
  for (let i = from; i <= to; i++) {
    const node = insideOf(slot.parent).children[i]!;
    if (i === slot.index) parts.push(part);
    else if (slot.parent === element) parts.push(node);
    else if (isComment(node)) parts.push({ ...node, source: '' });
    else if (!element.textual) parts.push(endsLine(node) ? lead : node);
  }
}
