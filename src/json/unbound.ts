import { instanceToPlain } from 'class-transformer';
import { isAnnotated } from '../model/declarations.js';
import type { Class } from '../model/types.js';
import { isDate } from '../values/calendar.js';
import { simpleTypeOf } from '../values/js-types.js';
import { isPlain } from '../write/items.js';
import { isBytes } from '../xml/strings.js';
import type { JsonOptions } from './options.js';
import { TransformerRules } from './transformer.js';
import { define, type Plain, type Walk } from './walk.js';

/** class-transformer recurses, so it is given nothing that holds objects more deeply than this. */
const SHALLOW = 100;

/** A property's value. A method gives its result, as it does in class-transformer. */
export function propertyOf(holder: object, key: string): unknown {
  const held = (holder as Plain)[key];
  return typeof held === 'function' && !Object.hasOwn(holder, key) ? held.call(holder) : held;
}

/** Turns the values that no model describes into JSON data. A link back to an owner is left out. */
export class UnboundWriter {
  private readonly options: JsonOptions;
  private readonly rules: TransformerRules;

  constructor(
    options: JsonOptions,
    /** The objects that are being written. */
    private readonly open: Set<unknown>,
    /** In an answer, writes an annotated instance. Other instances then show only what they expose. */
    private readonly annotated: ((instance: object) => Walk<unknown>) | undefined,
  ) {
    this.options = { ...options, strategy: undefined, excludeExtraneousValues: false };
    this.rules = new TransformerRules(this.options, true);
  }

  *value(value: unknown): Walk<unknown> {
    if (this.annotated || !this.suitsTransformer(value)) return yield this.copy(value);
    const plain: Plain = instanceToPlain({ value }, { ...this.options, enableCircularCheck: true });
    return plain.value;
  }

  /** class-transformer would copy the owner under a link back, and leave a bigint as it is. */
  private suitsTransformer(value: unknown): boolean {
    const seen = new Set<unknown>();
    let level = [value];
    for (let depth = 0; level.length > 0; depth++) {
      if (depth > SHALLOW) return false;
      const next: unknown[] = [];
      for (const each of level) {
        if (typeof each === 'bigint' || this.open.has(each)) return false;
        if (typeof each !== 'object' || each === null || ArrayBuffer.isView(each) || seen.has(each))
          continue;
        seen.add(each);
        const inner =
          each instanceof Map || each instanceof Set ? each.values() : Object.values(each);
        for (const item of inner) next.push(item);
      }
      level = next;
    }
    return true;
  }

  private *copy(value: unknown): Walk<unknown> {
    if (typeof value === 'bigint') return String(value);
    if (typeof value === 'function' || this.open.has(value)) return undefined;
    if (typeof value !== 'object' || value === null || isDate(value)) return value;
    if (this.annotated) {
      if (isAnnotated(value.constructor)) return yield this.annotated(value);
      if (isBytes(value)) return simpleTypeOf(Uint8Array).format(value);
      // A URL or a decimal stands for one value. Any other `toJSON` could give fields that are not exposed.
      const { toJSON } = value as Plain;
      const simple: unknown = typeof toJSON === 'function' ? toJSON.call(value) : value;
      if (typeof simple !== 'object') return simple;
    }
    this.open.add(value);
    const isList = Array.isArray(value) || value instanceof Set || ArrayBuffer.isView(value);
    const copy = yield* isList ? this.items(value as Iterable<unknown>) : this.properties(value);
    this.open.delete(value);
    return copy;
  }

  private *items(list: Iterable<unknown>): Walk<unknown> {
    const items: unknown[] = [];
    for (const item of list) if (!this.open.has(item)) items.push(yield this.copy(item));
    return items;
  }

  private *properties(holder: object): Walk<unknown> {
    const plain: Plain = {};
    for (const [name, value] of this.entriesOf(holder)) {
      const copy = yield this.copy(value);
      if (copy !== undefined) define(plain, name, copy);
    }
    return plain;
  }

  private entriesOf(holder: object): [string, unknown][] {
    if (holder instanceof Map) return Array.from(holder, ([key, value]) => [String(key), value]);
    if (isPlain(holder)) return Object.entries(holder);
    const { rules } = this;
    const type = holder.constructor as Class;
    const keys = new Set([...(this.annotated ? [] : Object.keys(holder)), ...rules.exposed(type)]);
    return [...keys].flatMap((key): [string, unknown][] => {
      const name = rules.nameOf(type, key);
      if (name === undefined) return [];
      const own = propertyOf(holder, key);
      const transform = rules.transform(type, key);
      return [[name, transform ? transform(own, holder) : own]];
    });
  }
}
