import { declarationsOf, lineage } from '../../model/declarations.js';
import { Facts, shareFacts } from '../../model/facts.js';
import { isGenerated } from '../../model/generated.js';
import type { Class } from '../../model/types.js';
import type { Binding, ClassPlan } from '../../plan/plan.js';
import { assign, leaveOut } from '../../read/finish.js';
import { isAbsent, type Bypass } from '../../read/instance-factory.js';
import type { PendingInstance } from '../../read/pending-instance.js';
import type { SharedDefaults } from './shared-defaults.js';

/** V8 keeps only about so many added fields in its quick layout. */
const MOST_FIELDS = 128;

/** A field's key, what it starts as, whether it takes its value as it is, and whether it can do without one. */
type Step = [key: string, initial: unknown, plain: boolean, idle: boolean];
const STEP = 4;
/** Stands for a new empty list. */
const LIST = Symbol();

function stepOf(binding: Binding, startsAsList: boolean): Step {
  const { key, direct, many, min, fillsAbsence, default: preset } = binding;
  const constant = preset !== undefined && typeof preset !== 'object';
  const filled = constant || (startsAsList && preset === undefined);
  return [
    key!,
    constant ? preset : startsAsList ? LIST : undefined,
    direct && !many,
    min === 0 && (filled || !fillsAbsence),
  ];
}

/**
 * Makes what `new` would make of a generated class, without its constructor. Once a base class has seen
 * instances of a few subclasses, V8 defines each of its fields by a slow call, and schemas have bases
 * with hundreds of subclasses. Assigning the same fields in the same order takes a quarter of the time.
 */
export class ConstructorBypass implements Bypass {
  /** Their defined fields lay down the layouts. Assigned alone, more than a dozen would make a hash table. */
  private readonly samples: object[];

  private readonly make: new () => Record<string, unknown>;

  /** The steps of all fields in one array, as a large schema has more classes than fit in the processor's cache. */
  private readonly steps: readonly unknown[];

  private constructor(
    { type, bindings }: ClassPlan,
    isList: readonly boolean[],
    private readonly defaults: SharedDefaults | undefined,
  ) {
    this.steps = bindings.flatMap((binding, i) => stepOf(binding, isList[i]!));
    function Made(): void {}
    Made.prototype = type.prototype as object;
    // V8 sizes an object by the fields of its constructor and of those that this inherits from.
    this.make = Object.setPrototypeOf(Made, type) as never;
    this.samples = [new this.make(), new this.make()];
    if (defaults) shareFacts(this.samples[1]!, new Facts());
    const field = { value: undefined, writable: true, enumerable: true, configurable: true };
    for (const each of this.samples)
      for (const { key } of bindings) Object.defineProperty(each, key!, field);
  }

  /** One for a class that gains by it, if its first instance shows that nobody has added to it. */
  static of(
    classPlan: ClassPlan,
    sample: object,
    defaults: SharedDefaults | undefined,
  ): ConstructorBypass | undefined {
    const { type, bindings } = classPlan;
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
    const usual = Reflect.ownKeys(sample).length === keys.length && keys.length <= MOST_FIELDS;
    const bound =
      keys.length === bindings.length && bindings.every(({ key }, i) => key === keys[i]);
    if (!(plain && free && usual && bound)) return undefined;
    const isList = values.map(({ value }) => value !== undefined);
    return new ConstructorBypass(classPlan, isList, defaults);
  }

  instance(pending: PendingInstance): object {
    const { steps } = this;
    const { values, classPlan } = pending;
    const instance = new this.make();
    const facts = this.defaults?.factsOf(values);
    if (facts !== undefined) shareFacts(instance, facts);
    for (let i = 0, at = 0; i < values.length; i++, at += STEP) {
      const value = values[i];
      const absent = isAbsent(value);
      const initial = steps[at + 1];
      const plain = !absent && steps[at + 2] === true;
      instance[steps[at] as string] = plain ? value : initial === LIST ? [] : initial;
      if (plain || (absent && steps[at + 3] === true)) continue;
      (absent ? leaveOut : assign)(pending, instance, classPlan.bindings[i]!, value, false);
    }
    return instance;
  }
}
