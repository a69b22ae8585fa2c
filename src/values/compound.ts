import { describe, quote, reasonOf, XmlModelError } from '../xml/errors.js';
import { partsOf } from '../xml/reason-parts.js';
import { codeAt, isBlank, isBytes, isSpace, trim } from '../xml/strings.js';
import { isDate } from './calendar.js';
import { restrict } from './facets.js';
import { jsNumber } from './numbers.js';
import { respellings } from './respell.js';
import {
  invalid,
  NO_CONTEXT,
  SimpleType,
  trialContext,
  wrongType,
  type FormatContext,
  type ParseContext,
} from './simple-type.js';
import { anyText } from './strings.js';

/** A typed array that a list of numbers can be read into. */
export type NumberArray =
  | Float64Array
  | Float32Array
  | Int32Array
  | Uint32Array
  | Int16Array
  | Uint16Array
  | Int8Array
  | Uint8Array;

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** Visits the tokens one by one: a million of them need not all be strings at once. */
function eachToken(text: string, visit: (token: string) => void): void {
  for (let i = 0, start = 0, { length } = text; i <= length; i++) {
    if (i < length && !isSpace(codeAt(text, i))) continue;
    if (i > start) visit(text.slice(start, i));
    start = i + 1;
  }
}

export function writeToken(item: SimpleType, value: unknown, context: FormatContext): string {
  const text = item.write(value, context);
  if (text !== '' && !/[\t\n\r ]/.test(text)) return text;
  return invalid(`${quote(text)} cannot be an item of a space-separated list`);
}

/** A list as a field or a reader has it, with nothing that only unions and facets ask for. */
export function plainList(item: SimpleType): SimpleType<ArrayLike<unknown>> {
  return new SimpleType({
    name: `list of ${item.name}`,
    derivation: { kind: 'list', item },
    whiteSpace: 'trim',
    acceptsEmpty: true,
    foreign: item.definition.foreign,
    scoped: item.definition.scoped,
    holds: isList,
    js: 'Array',
    key: (items) => Array.from(items, (value) => item.keyOf(value)).join(' '),
    read(text, context) {
      const items: unknown[] = [];
      eachToken(text, (token) => items.push(item.read(token, context)));
      return items;
    },
    write(value, context) {
      if (!isList(value)) return wrongType(value, 'an array');
      if (value.length === 1) return writeToken(item, value[0], context);
      const tokens = new Array<string>(value.length);
      for (let i = 0; i < tokens.length; i++) tokens[i] = writeToken(item, value[i], context);
      return tokens.join(' ');
    },
  });
}

export function list(item: SimpleType): SimpleType<ArrayLike<unknown>> {
  return new SimpleType({
    ...plainList(item).definition,
    mayRead: (text) => text === '' || mayRead(item, /[^\t\n\r ]*/.exec(text)![0]),
    size: (items) => items.length,
  });
}

/** A list of numbers that is read into a typed array. */
export function packedList(
  item: SimpleType,
  into: new (items: number[]) => NumberArray,
): SimpleType<ArrayLike<unknown>> {
  const { definition } = list(item);
  return new SimpleType({
    ...definition,
    js: into.name,
    read: (text, context) => pack(definition.read(text, context) as number[], into),
  });
}

function pack(items: number[], into: new (items: number[]) => NumberArray): NumberArray {
  const packed = new into(items);
  // An integer array would wrap or cut a value without a word. Float32 is asked for to round.
  const lost = into.name.startsWith('Float') ? -1 : items.findIndex((n, i) => n !== packed[i]);
  return lost < 0 ? packed : invalid(`${into.name} cannot hold the item ${items[lost]}`);
}

function mayRead(type: SimpleType, text: string): boolean {
  if (!type.acceptsEmpty && isBlank(text)) return false;
  return type.definition.mayRead?.(type.normalize(text)) !== false;
}

/** What the first member gives that does not refuse. */
function firstOf<T>(
  members: readonly SimpleType[],
  worthTrying: (member: SimpleType) => boolean,
  attempt: (member: SimpleType) => T,
): T | undefined {
  for (const member of members) {
    if (!worthTrying(member)) continue;
    try {
      return attempt(member);
    } catch {
      // The next member may take it.
    }
  }
  return undefined;
}

/** The member of a union that reads a text. */
export function memberReading(
  members: readonly SimpleType[],
  text: string,
  context: ParseContext,
): SimpleType | undefined {
  return firstOf(
    members,
    (member) => mayRead(member, text),
    (member) => (member.parse(text, context), member),
  );
}

function mayWrite({ definition }: SimpleType, value: unknown): boolean {
  if (!definition.holds(value)) return false;
  return !definition.verbatim || definition.mayRead?.(value as string) !== false;
}

/** Whether another member might get to read a text. Mostly none does, which is quick to see. */
function hasRival(members: readonly SimpleType[], writer: SimpleType, text: string): boolean {
  for (let i = 0; members[i] !== writer; i++) if (mayRead(members[i]!, text)) return true;
  return text === '';
}

/** The text that a member has written, or another way to write it, that no other member reads as another value. */
function spelling(
  members: readonly SimpleType[],
  writer: SimpleType,
  value: unknown,
  text: string,
  context: ParseContext & FormatContext,
): string | undefined {
  const isSame = (read: unknown): boolean =>
    typeof read !== 'object'
      ? read === value || Object.is(read, value)
      : writer.accepts(read, context.userContext) &&
        read?.constructor === (value as object).constructor &&
        writer.keyOf(read, context.userContext) === writer.keyOf(value, context.userContext);
  const reads = (among: readonly SimpleType[], form: string): unknown =>
    firstOf(
      among,
      (member) => mayRead(member, form),
      (member) => member.parse(form, context),
    );
  const earlier = reads(text === '' ? members : members.slice(0, members.indexOf(writer)), text);
  if (earlier === undefined || isSame(earlier)) return text;
  for (const form of respellings(writer, text)) if (isSame(reads(members, form))) return form;
  return undefined;
}

/** A date pattern cuts what it has no letters for, so a member that keeps the whole date comes first. */
function exactFirst(members: readonly SimpleType[], date: Date): readonly SimpleType[] {
  const exact = members.find((member) => {
    try {
      return (
        member.definition.js === 'Date' && +(member.parse(member.format(date)) as Date) === +date
      );
    } catch {
      return false;
    }
  });
  return exact ? [exact, ...members] : members;
}

export function union(members: readonly SimpleType[]): SimpleType {
  const name = members.map((member) => member.name).join(' or ');
  const scoped = members.some((member) => member.definition.scoped);
  const hasBytes = members.some((member) => member.definition.js === 'Uint8Array');
  const hasDates = members.filter((member) => member.definition.js === 'Date').length > 1;
  const memberFor = (value: unknown, userContext?: unknown): SimpleType =>
    members.find((member) => mayWrite(member, value) && member.accepts(value, userContext)) ??
    wrongType(value, name);
  return new SimpleType({
    name,
    derivation: { kind: 'union', members },
    whiteSpace: members.some((m) => m.whiteSpace === 'preserve') ? 'preserve' : 'collapse',
    acceptsEmpty: members.some((member) => member.acceptsEmpty),
    scoped,
    holds: (value) => members.some((member) => member.definition.holds(value)),
    key: (value) => `${typeof value} ${memberFor(value).keyOf(value)}`,
    respell: (text) => members.flatMap((member) => [...respellings(member, text)]),
    mayRead: (text) => members.some((member) => mayRead(member, text)),
    write(value, context) {
      // A member that declares prefixes must not get to do so unless it takes the value.
      const trial = scoped ? trialContext(context.userContext) : NO_CONTEXT;
      let misread: string | undefined;
      for (const member of hasDates && isDate(value) ? exactFirst(members, value) : members) {
        if (!mayWrite(member, value)) continue;
        // A list of numbers would take bytes too, and give them back as its own kind of array.
        if (hasBytes && isBytes(value) && member.definition.js !== 'Uint8Array') continue;
        let text: string;
        try {
          text = member.write(value, scoped ? trial : context);
        } catch {
          continue;
        }
        const found = hasRival(members, member, text)
          ? spelling(members, member, value, text, trial)
          : text;
        if (found !== undefined)
          return member.definition.scoped && found === text ? member.write(value, context) : found;
        misread ??= text;
      }
      if (misread === undefined) return wrongType(value, name);
      const reader = memberReading(members, misread, trial)!.name;
      return invalid(
        `${describe(value)} is written as ${quote(misread)}, which would be read back as ${reader}`,
        'Give the value that type, or change the order of the union',
      );
    },
    read(text, context) {
      const value = firstOf(
        members,
        (member) => mayRead(member, text),
        (member) => member.parse(text, context),
      );
      return value === undefined ? refuse(members, text, context) : value;
    },
  });
}

/** Says why each member refuses a text. All from the first member's advice on counts as advice. */
function refuse(members: readonly SimpleType[], text: string, context: ParseContext): never {
  const problems: string[] = [];
  const advice: string[] = [];
  for (const member of members) {
    try {
      if (member.acceptsEmpty || !isBlank(text)) member.parse(text, context);
    } catch (error) {
      if (advice.length > 0) advice.push(reasonOf(error));
      else {
        const parts = partsOf(error);
        problems.push(parts.advice ? parts.problem : reasonOf(error));
        if (parts.advice) advice.push(parts.advice);
      }
    }
  }
  return invalid(
    `${quote(text)} fits no member of the union: ${problems.join('; ')}`,
    advice.join('; '),
  );
}

/** The values of a literal list or of a TypeScript enum, without the reverse names of a numeric one. */
function valuesOf(source: object): (string | number)[] {
  if (Array.isArray(source)) return source as (string | number)[];
  const members = source as Record<string, string | number>;
  return Object.entries(members)
    .filter(
      ([key, value]) => !(typeof members[value] === 'number' && String(members[value]) === key),
    )
    .map(([, value]) => value);
}

export function enumeration(source: object): SimpleType {
  const values = valuesOf(source);
  if (values.length === 0 || values.some((v) => typeof v !== 'string' && typeof v !== 'number')) {
    const reason = 'xs.enumeration takes a TypeScript enum, or a list of strings or numbers';
    throw new XmlModelError('INVALID_MODEL', reason);
  }
  const strings = values.filter((value) => typeof value === 'string');
  const numbers = values.filter((value) => typeof value === 'number');
  const text = anyText('String', 'string');
  const members = [
    ...(numbers.length > 0 ? [restrict(jsNumber, { enumeration: numbers })] : []),
    ...(strings.length > 0 ? [restrict(text, { enumeration: strings })] : []),
  ] as SimpleType[];
  const { definition } = members.length === 1 ? members[0]! : union(members);
  const known = new Map(values.map((value) => [String(value), value]));
  return new SimpleType({
    ...definition,
    name: 'enumeration',
    whiteSpace: 'preserve',
    acceptsEmpty: known.has(''),
    mayRead: (found) => known.has(found) || definition.mayRead?.(trim(found)) !== false,
    read: (found, context) =>
      known.get(found) ?? known.get(trim(found)) ?? definition.read(trim(found), context),
  });
}
