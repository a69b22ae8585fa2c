// A group has no element, so only what its fields write shows that it is there, and where an item ends.

import type { Binding, Container, Member } from '../plan/plan.js';
import { invalid } from '../values/simple-type.js';
import { isEmptyIfAbsent } from './empty.js';
import { isPresent, valueOf } from './items.js';

/** Whether reading will see anything of a group. Where it binds text, even none counts. */
export function leavesTrace(content: Container, holder: object): boolean {
  return content.text !== undefined || writesAny(content, holder);
}

function writesAny({ members, attributeMembers }: Container, holder: object): boolean {
  const writing = (member: Member): boolean => writes(member, holder);
  return members.some(writing) || attributeMembers.some(writing);
}

function writes(member: Member, holder: object): boolean {
  if (member.kind === 'wrapper') return member.keep || writesAny(member.content, holder);
  const value = valueOf(member, holder);
  if (member.many) {
    if (value === undefined || value === null) return false;
    const opensWrapper = member.field.wrapper.length > 0 && !isEmptyIfAbsent(member);
    return opensWrapper || itemsIn(member, value)?.length !== 0;
  }
  const [node] = member.nodes;
  if (!isPresent(member, value)) return node?.extra !== undefined && writesAny(node.extra, holder);
  if (member.group) return writesAny(member.group.content, value as object);
  if (member.kind === 'anyAttribute')
    return Symbol.iterator in (value as object) || Object.keys(value as object).length > 0;
  const idle = member.inTag && node!.model.spaced && (value as unknown[]).length === 0;
  return !idle || member.min > 0 || !isEmptyIfAbsent(member);
}

/** The items that a list writes, unless looking would use it up. */
function itemsIn(binding: Binding, list: unknown): unknown[] | undefined {
  if (!Array.isArray(list) && typeof (list as Set<unknown>).size !== 'number') return undefined;
  return [...(list as Set<unknown>).values()].filter((item) => isPresent(binding, item));
}

/** The field by whose place reading knows a member. */
function fieldOf(member: Member): Binding {
  return member.kind === 'wrapper' ? member.bindings[0]! : member;
}

/** Refuses an item of a repeated group that reading would not tell from the one before. */
export function checkApart({ group }: Binding, previous: object | undefined, item: object): void {
  const { members } = group!.content;
  const first = members.find((member) => writes(member, item));
  if (!first) invalid('an item of the group has nothing to write, and so would be lost');
  const last = previous && members.findLast((member) => writes(member, previous));
  if (!last || startsAnew(first, item, last, previous)) return;
  invalid(
    `this item starts with ${fieldOf(first).label} and the one before ends with ${fieldOf(last).label}, so they would be read as one`,
  );
}

/** Whether what `item` writes first cannot go on from what `previous` wrote last. */
function startsAnew(first: Member, item: object, last: Member, previous: object): boolean {
  if (first !== last) return fieldOf(first).index < fieldOf(last).index;
  if (last.kind === 'wrapper') return true;
  const listed = (holder: object): unknown[] =>
    last.many ? (itemsIn(last, last.get(holder)) ?? []) : [last.get(holder)];
  const before = listed(previous);
  if (before.length < last.max) return false;
  if (!last.group) return true;
  const { members } = last.group.content;
  const [start, end] = [listed(item)[0], before.at(-1)] as [object | undefined, object];
  const innerFirst = start && members.find((member) => writes(member, start));
  const innerLast = members.findLast((member) => writes(member, end));
  return !innerFirst || !innerLast || startsAnew(innerFirst, start, innerLast, end);
}
