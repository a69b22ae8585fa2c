import type { XmlHooks } from '../model/types.js';
import { wrongType } from '../values/simple-type.js';
import type { Binding, Container, Member, Destination, Wrapper } from '../plan/plan.js';
import { visitAttributes } from '../write/attributes.js';
import {
  checkCount,
  isAsync,
  isPresent,
  itemsOf,
  resolveItem,
  valueOf,
  type Item,
} from '../write/items.js';
import type { WriteSession } from '../write/session.js';
import { ABSENT, printOf, stillImplied } from './print.js';

/** One child that an instance would write now. */
export interface Entry {
  readonly member: Member;
  readonly holder: object;
  /** The value as the field holds it. It is `ABSENT` for an element that was read as none. */
  readonly raw: unknown;
  readonly item: Item;
  readonly print: unknown;
  /** Its place in its list, for paths. */
  readonly index: number;
  /** It stands for a whole list that can be read only asynchronously. */
  readonly lazy?: boolean;
}

/** The children of an element, in lanes: the order between lanes is the document's to keep. */
export class Entries {
  readonly lanes = new Map<Member, Entry[]>();
  text: Entry | undefined;

  constructor(
    private readonly session: WriteSession,
    container: Container,
    holder: object,
  ) {
    this.gather(container, holder, undefined);
  }

  /** Whether there is nothing to write. */
  get empty(): boolean {
    const blank =
      this.text === undefined || this.text.raw === ABSENT || this.text.raw === undefined;
    return (
      blank &&
      [...this.lanes.values()].every((lane) => lane.every((entry) => isIdle(this.session, entry)))
    );
  }

  private gather(container: Container, holder: object, outer: Member | undefined): void {
    for (const member of container.members) {
      if (member.kind !== 'wrapper') this.session.at(member, 0);
      if (member.kind !== 'wrapper' && member.group) this.group(member, holder, outer);
      else if (member.kind === 'text')
        this.text = this.single(member, holder) ?? entry(member, holder, undefined);
      else {
        const found =
          member.kind === 'wrapper' ? [entry(member, holder, member)] : this.field(member, holder);
        const lane = this.lane(outer ?? member);
        // In a repeated group nothing marks which item an empty wrapper belonged to.
        for (const each of found)
          if (!outer || !isIdle(this.session, each) || each.raw === ABSENT) lane.push(each);
      }
    }
  }

  private lane(member: Member): Entry[] {
    if (!this.lanes.has(member)) this.lanes.set(member, []);
    return this.lanes.get(member)!;
  }

  private group(binding: Binding, holder: object, outer: Member | undefined): void {
    const lane = outer ?? (binding.many ? binding : undefined);
    if (lane) this.lane(lane);
    if (stillImplied(holder, binding)) return;
    const value = binding.get(holder);
    const items = [...(binding.many ? itemsOf(binding, value) : [value])].filter(
      (item) => item != null,
    );
    checkCount(binding, items.length);
    for (const item of items) {
      if (typeof item !== 'object') wrongType(item, `an instance of ${binding.group!.model.name}`);
      (item as XmlHooks).beforeMarshal?.(this.session.userContext);
      this.gather(binding.group!.content, item, lane);
    }
  }

  private field(binding: Binding, holder: object): Entry[] {
    if (!binding.many) {
      const found = this.single(binding, holder);
      return found ? [found] : binding.nodes[0]?.extra ? [entry(binding, holder, undefined)] : [];
    }
    if (stillImplied(holder, binding)) return [];
    const value = binding.get(holder);
    if (isAsync(value)) return [{ ...entry(binding, holder, value), print: Symbol(), lazy: true }];
    // A null is kept even without `nillable`, in case it was read from an xsi:nil that is still there.
    const entries = [...itemsOf(binding, value)]
      .filter((raw) => raw !== undefined && (raw !== null || !binding.field.tagged))
      .map((raw, i) => this.resolve(binding, holder, raw, i + 1));
    if (binding.min > 0 || binding.max < Infinity) {
      const count = entries.filter(
        ({ item }) => item.node ?? typeof item.value !== 'string',
      ).length;
      checkCount(binding, count);
    }
    return entries;
  }

  private single(binding: Binding, holder: object): Entry | undefined {
    const implied = stillImplied(holder, binding);
    if (implied) return implied.present ? entry(binding, holder, ABSENT) : undefined;
    const value = valueOf(binding, holder);
    checkCount(binding, isPresent(binding, value) ? 1 : 0);
    if (
      value === undefined ||
      (value === null && (binding.field.tagged || binding.kind === 'text'))
    )
      return undefined;
    return this.resolve(binding, holder, value, 0);
  }

  private resolve(member: Binding, holder: object, raw: unknown, index: number): Entry {
    const item = resolveItem(member, raw);
    return {
      member,
      holder,
      raw,
      item,
      index,
      print: printOf(item.node, item.value, this.session.userContext),
    };
  }
}

function entry(member: Member, holder: object, raw: unknown): Entry {
  const node = member.kind === 'wrapper' ? undefined : member.nodes[0];
  return { member, holder, raw, item: { node, value: raw }, print: raw, index: 0 };
}

/** Whether writing an entry afresh would make nothing. */
export function isIdle(session: WriteSession, { member, holder, raw, item }: Entry): boolean {
  if (member.kind === 'wrapper') return isEmptyWrapper(session, member, holder);
  if (item.value === null) return !item.node?.model.nillable;
  if (raw !== ABSENT && raw !== undefined) return false;
  const extra = item.node?.extra;
  return !extra || !hasAttributes(extra, holder);
}

function isEmptyWrapper(session: WriteSession, { content }: Wrapper, holder: object): boolean {
  return !hasAttributes(content, holder) && new Entries(session, content, holder).empty;
}

function hasAttributes(container: Container, holder: object): boolean {
  let found = false;
  const note = (): void => void (found = true);
  visitAttributes(container, holder, {
    field: (binding, at) => !stillImplied(at, binding),
    attribute: note,
    other: note,
  });
  return found;
}

/** The lane that a destination's values are in. */
export function laneOf({ groups, wrapper, binding }: Destination): Member {
  return groups.find(({ many }) => many) ?? wrapper ?? binding;
}
