import type { XmlHooks } from '../model/types.js';
import type { Binding, Container, Member } from '../plan/plan.js';
import type { IdContext } from '../plan/reference.js';
import { wrongType } from '../values/simple-type.js';
import { checkCount, isAsync, isPresent, itemsOf, resolveItem, type Item } from '../write/items.js';
import type { WriteSession } from '../write/session.js';
import { checkApart } from '../write/tasks.js';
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

/** One child that an instance would write now. */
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
export class Entries {
  readonly all: Entry[] = [];
  /** The lanes in order, with those that are empty. */
  readonly lanes: FieldPath[] = [];
  /** The value of the `@XmlText` field. */
  text: unknown;

  constructor(
    private readonly session: WriteSession,
    private readonly context: IdContext,
    private readonly document: SourceDocument,
    container: Container,
    holder: object,
  ) {
    this.gather(container, holder, '', undefined, false);
  }

  /** `repeated` is the lane of the repeated group around, if any. With `whole`, defaults are written too. */
  private gather(
    { members }: Container,
    holder: object,
    outer: FieldPath,
    repeated: FieldPath | undefined,
    whole: boolean,
  ): void {
    const { session, context, all } = this;
    const source = sourceOf(holder);
    const serial = source?.document === this.document ? source.serial : undefined;
    for (const member of members) {
      const isWrapper = member.kind === 'wrapper';
      const path = pathTo(outer, isWrapper ? member.bindings[0]! : member);
      const lane = repeated ?? path;
      const owner = repeated === undefined ? path : `${serial}:${path}`;
      if (repeated === undefined) this.lanes.push(lane);
      if (isWrapper) {
        all.push(entryOf(member, holder, lane, owner, undefined, { node: undefined } as Item, 0));
        continue;
      }
      session.at(member, 0);
      const held = member.get(holder);
      const read = whole ? undefined : asRead(source, member, held, context);
      const value = read ? read.given : held === undefined ? member.field.fixed : held;
      let count = 0;
      if (member.group) count = this.group(member, value, path, repeated, whole);
      else if (member.kind === 'text') count = +((this.text = value ?? undefined) !== undefined);
      else if (!member.many) {
        const absent = value === undefined || (value === null && member.field.tagged);
        const node = member.nodes[0];
        const item = absent ? { node, value: undefined } : resolve(member, value);
        count = +isPresent(member, value);
        // With no value, it may still have attributes, or be an empty element that goes with its group.
        if (!absent || node?.extra || outer !== '')
          this.add(member, holder, lane, owner, value, item);
      } else if (isAsync(value)) {
        all.push(entryOf(member, holder, lane, owner, value, { node: undefined, value }, -1));
        continue;
      } else {
        let position = 0;
        for (const raw of itemsOf(member, value)) {
          if (raw === undefined || (raw === null && member.field.tagged)) continue;
          session.at(member, ++position);
          const item = resolve(member, raw);
          if (item.node ?? typeof item.value !== 'string') count++;
          this.add(member, holder, lane, owner, raw, item, position);
        }
        session.at(member, 0);
      }
      if (!read) checkCount(member, count);
    }
  }

  private add(
    member: Binding,
    holder: object,
    lane: FieldPath,
    owner: FieldPath,
    raw: unknown,
    item: Item,
    position = 0,
  ): void {
    const entry = entryOf(member, holder, lane, owner, raw, item, position);
    if (member.field.tagged) entry.tag = item.node?.tag;
    if (member.field.reference && item.value)
      entry.value = printOf(item.node, item.value, this.context);
    this.all.push(entry);
  }

  /** Tells how many items the group has. */
  private group(
    binding: Binding,
    value: unknown,
    path: FieldPath,
    repeated: FieldPath | undefined,
    whole: boolean,
  ): number {
    const { session, all } = this;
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
      /** The indexes of the item's fields that have something to write. */
      const gather = (withDefaults: boolean): number[] => {
        all.length = from;
        this.gather(content, item, path, lane, withDefaults);
        return all
          .slice(from)
          .filter((entry) => binding.many && !isIdle(entry, this.context))
          .map(({ owner }) => parseInt(`${owner}`.split(':')[1]!.slice(`${path}.`.length)));
      };
      let filled = gather(whole);
      count++;
      // Only the order of the elements shows where an item ends, so a default may be needed to show it.
      if (binding.many && !sourceOf(item)?.hasGaps && !(filled[0]! < ended)) {
        if (filled[0] !== ended) filled = gather(true);
        session.at(binding, count);
        checkApart(binding, previous, item);
      }
      [previous, ended] = sourceOf(item)?.hasGaps ? [undefined, Infinity] : [item, filled.at(-1)!];
    }
    session.at(binding, 0);
    return count;
  }
}

function entryOf(
  member: Member,
  holder: object,
  lane: FieldPath,
  owner: FieldPath,
  raw: unknown,
  item: Item,
  position: number,
): Entry {
  return {
    kind: 'entry',
    member,
    holder,
    raw,
    item,
    position,
    lane,
    owner,
    key: position === 0 ? '' : item.key,
    tag: undefined,
    value: item.value === undefined ? NOTHING : item.value,
    slot: undefined,
    lead: undefined,
    repeats: undefined,
  };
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
