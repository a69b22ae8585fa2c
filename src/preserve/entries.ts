import type { XmlHooks } from '../model/types.js';
import type { Binding, Container, Member } from '../plan/plan.js';
import type { IdContext } from '../plan/reference.js';
import { wrongType } from '../values/simple-type.js';
import { checkApart } from '../write/groups.js';
import { checkCount, isAsync, isPresent, itemsOf, resolveItem, type Item } from '../write/items.js';
import type { WriteSession } from '../write/session.js';
import { asRead, printField, printOf } from './print.js';
import {
  NOTHING,
  pathTo,
  sourceOf,
  type FieldPath,
  type Identity,
  type Slot,
  type SourceDocument,
} from './source.js';

/**
 * One child that an instance would write now.
 * @sealed
 */
export interface Entry extends Identity {
  readonly kind: 'entry';
  readonly member: Member;
  readonly holder: object;
  /** The value as the field holds it. */
  readonly raw: unknown;
  readonly item: Item;
  /** Its place in its list, for paths. */
  readonly position: number;
  /** What it was read from, or else the value whose spelling and comments it takes over. */
  slot: Slot | undefined;
  /** The white space before it, if it has been given another place. */
  lead: string | undefined;
  /** For a wrapper that the document repeats: what all the repeats share. */
  repeats: { readonly slots: Slot[]; revisions?: Map<object, object> } | undefined;
}

/** What the fields of an instance have for one element, in the order of the class. */
export interface Entries {
  readonly all: Entry[];
  /** The lanes in order, with those that are empty. */
  readonly lanes: FieldPath[];
  /** The value of the `@XmlText` field. */
  text: unknown;
}

export function entriesOf(
  { session, context }: { session: WriteSession; context: IdContext },
  document: SourceDocument,
  container: Container,
  instance: object,
): Entries {
  const all: Entry[] = [];
  const entries: Entries = { all, lanes: [], text: undefined };
  gather(container, instance, '', undefined, false);
  return entries;

  /** `repeated` is the lane of the repeated group around, if any. With `whole`, defaults are written too. */
  function gather(
    { members }: Container,
    holder: object,
    outer: FieldPath,
    repeated: FieldPath | undefined,
    whole: boolean,
  ): void {
    const source = sourceOf(holder);
    const serial = source?.document === document ? source.serial : undefined;
    for (const member of members) {
      const isWrapper = member.kind === 'wrapper';
      const path = pathTo(outer, isWrapper ? member.bindings[0]! : member);
      const field = isWrapper ? undefined : member.field;
      const add = (raw: unknown, item: Item, position: number): void => {
        const { node, value = NOTHING, key } = item;
        all.push({
          kind: 'entry',
          member,
          holder,
          raw,
          item,
          position,
          lane: repeated ?? path,
          owner: repeated === undefined ? path : `${serial}:${path}`,
          key: position === 0 ? '' : key,
          tag: field?.tagged ? node?.tag : undefined,
          value: field?.reference && item.value ? printOf(node, value, context) : value,
          slot: undefined,
          lead: undefined,
          repeats: undefined,
        });
      };
      if (repeated === undefined) entries.lanes.push(path);
      if (isWrapper) {
        add(undefined, { node: undefined, value: undefined }, 0);
        continue;
      }
      session.at(member, 0);
      const held = member.get(holder);
      const read = whole ? undefined : asRead(source, member, held, context);
      const value = read ? read.given : held === undefined ? field!.fixed : held;
      const isNothing = (raw: unknown): boolean =>
        raw === undefined || (raw === null && field!.tagged);
      let count = +isPresent(member, value);
      if (member.group) count = group(member, value, path, repeated, whole);
      else if (member.kind === 'text') entries.text = value ?? undefined;
      else if (!member.many) {
        const [node] = member.nodes;
        if (!isNothing(value)) add(value, resolve(member, value), 0);
        // With no value, it may still have attributes, or be an empty element that goes with its group.
        else if (node?.extra || outer !== '') add(value, { node, value: undefined }, 0);
      } else if (isAsync(value)) {
        add(value, { node: undefined, value }, -1);
        continue;
      } else {
        let position = (count = 0);
        for (const raw of itemsOf(member, value)) {
          if (isNothing(raw)) continue;
          session.at(member, ++position);
          const item = resolve(member, raw);
          if (item.node ?? typeof item.value !== 'string') count++;
          add(raw, item, position);
        }
      }
      session.at(member, 0);
      if (!read) checkCount(member, count);
    }
  }

  /** Tells how many items the group has. */
  function group(
    binding: Binding,
    value: unknown,
    path: FieldPath,
    repeated: FieldPath | undefined,
    whole: boolean,
  ): number {
    const { content, model } = binding.group!;
    const lane = repeated ?? (binding.many ? path : undefined);
    let count = 0;
    let previous: object | undefined;
    let ended = Infinity;
    for (const item of binding.many ? itemsOf(binding, value) : [value]) {
      if (item === undefined || item === null) continue;
      if (typeof item !== 'object') wrongType(item, `an instance of ${model.name}`);
      (item as XmlHooks).beforeMarshal?.(session.userContext);
      const from = all.length;
      /** Gives the indexes of the item's fields that have something to write. */
      const gatherItem = (withDefaults: boolean): number[] => {
        all.length = from;
        gather(content, item, path, lane, withDefaults);
        return all
          .slice(from)
          .filter((entry) => binding.many && !isIdle(entry, context))
          .map(({ owner }) => parseInt(`${owner}`.split(`:${path}.`)[1]!));
      };
      let filled = gatherItem(whole);
      const checked = binding.many && !sourceOf(item)?.hasGaps;
      session.at(binding, ++count);
      // Only the order of the elements shows where an item ends, so a default may be needed to show it.
      if (checked && !(filled[0]! < ended)) {
        checkApart(binding, previous, item);
        if (filled[0] !== ended) filled = gatherItem(true);
      }
      [previous, ended] = checked ? [item, filled.at(-1)!] : [undefined, Infinity];
    }
    return count;
  }
}

/** A nil element is read as `null` even where `null` cannot be written anew. */
function resolve(binding: Binding, raw: unknown): Item {
  const { name, value } = (binding.field.tagged ? raw : {}) as { name?: string; value?: unknown };
  const node = value === null ? binding.nodes.find(({ tag }) => tag === name) : undefined;
  return node ? { node, value } : resolveItem(binding, raw);
}

/** Whether writing an entry anew would make nothing that reading does not supply by itself. */
export function isIdle({ member, holder, item, tag }: Entry, context: IdContext): boolean {
  const { node, value } = item;
  if (value !== undefined && (value !== null || node?.model.nillable || tag)) return false;
  const fields = member.kind === 'wrapper' ? member.bindings : node?.extra?.attributeMembers;
  return !fields?.some((binding) => {
    const held = binding.get(holder);
    const read = asRead(sourceOf(holder), binding, held, context);
    if (read) return read.given !== undefined;
    return binding.min > 0 || printField(binding, held, context).length > 0;
  });
}
