import { declarationsOf, lineage } from '../../model/declarations.js';
import { modelOf } from '../../model/describe-class.js';
import { Facts, shareFacts } from '../../model/facts.js';
import { isGenerated, type Bypass } from '../../model/generated.js';
import type { Class } from '../../model/types.js';

/** V8 keeps only about so many added fields in its quick layout. */
const MOST_FIELDS = 128;

/**
 * Makes what `new` would make of a generated class, without its constructor. Once a base class has seen
 * instances of a few subclasses, V8 defines each of its fields by a slow call, and schemas have bases
 * with hundreds of subclasses. Assigning the same fields in the same order takes a quarter of the time.
 */
export class ConstructorBypass implements Bypass {
  /** Their defined fields lay down the layouts. Assigned alone, more than a dozen would make a hash table. */
  private readonly samples: object[];

  private readonly make: new () => Record<string, unknown>;

  private constructor(
    type: Class,
    private readonly keys: readonly string[],
    private readonly isList: readonly boolean[],
    takesFacts: boolean,
  ) {
    function Made(): void {}
    Made.prototype = type.prototype as object;
    // V8 sizes an object by the fields of its constructor and of those that this inherits from.
    this.make = Object.setPrototypeOf(Made, type) as never;
    this.samples = [new this.make(), new this.make()];
    if (takesFacts) shareFacts(this.samples[1]!, new Facts());
    const field = { value: undefined, writable: true, enumerable: true, configurable: true };
    for (const each of this.samples)
      for (const key of keys) Object.defineProperty(each, key, field);
  }

  /** One for a class that gains by it, if its first instance shows that nobody has added to it. */
  static of(this: void, type: Class, sample: object): ConstructorBypass | undefined {
    const classes = lineage(type);
    const inherits = classes.slice(0, -1).some((base) => declarationsOf(base)?.fields.length);
    const asGenerated = (each: Class): boolean =>
      isGenerated(each) && !/#[\w$]+\s*[;=(]/.test(String(each));
    if (!inherits || !classes.every(asGenerated)) return undefined;
    const keys = Object.keys(sample);
    const values = Object.values(Object.getOwnPropertyDescriptors(sample));
    const plain = values.every(
      ({ value, writable }) =>
        writable && (value === undefined || (Array.isArray(value) && value.length === 0)),
    );
    // Setting a key that the prototype has could run a setter, which defining it would not.
    const free = keys.every((key) => !(key in (type.prototype as object)));
    const usual =
      Object.isExtensible(sample) &&
      Reflect.ownKeys(sample).length === keys.length &&
      keys.length <= MOST_FIELDS;
    return plain && free && usual
      ? new ConstructorBypass(
          type,
          keys,
          values.map(({ value }) => value !== undefined),
          modelOf(type).fields.some(({ implicit }) => implicit),
        )
      : undefined;
  }

  instance(facts: Readonly<Facts> | undefined): object {
    const { keys, isList } = this;
    const instance = new this.make();
    if (facts !== undefined) shareFacts(instance, facts);
    for (let i = 0; i < keys.length; i++) instance[keys[i]!] = isList[i] ? [] : undefined;
    return instance;
  }

  hasList(key: string | undefined): boolean {
    return this.isList[this.keys.indexOf(key!)] === true;
  }
}
