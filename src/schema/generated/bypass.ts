import { shareFacts } from '../../model/facts.js';
import type { ClassPlan } from '../../plan/plan.js';
import { fill } from '../../read/finish.js';
import type { Bypass, InstanceFactory } from '../../read/instance-factory.js';
import type { PendingInstance } from '../../read/pending-instance.js';
import { ConstructorBypass } from './constructor-bypass.js';
import { SharedDefaults } from './shared-defaults.js';

/** Makes instances by their constructor, and only spares each its own note of its defaults. */
class SharingBypass implements Bypass {
  constructor(
    private readonly factory: InstanceFactory,
    private readonly defaults: SharedDefaults,
  ) {}

  instance(pending: PendingInstance): object {
    const instance = new (pending.classPlan.type as new () => object)();
    const facts = this.defaults.factsOf(pending.values);
    if (facts !== undefined) shareFacts(instance, facts);
    return fill(pending, instance, this.factory);
  }
}

/** The quickest way to make the instances of a schema's class, if any is quicker than the usual one. */
export function bypassOf(
  classPlan: ClassPlan,
  first: object,
  factory: InstanceFactory,
): Bypass | undefined {
  if (classPlan.hasCreate || !Object.isExtensible(first)) return undefined;
  const defaults = factory.implicit.length > 0 ? new SharedDefaults(factory) : undefined;
  return (
    ConstructorBypass.of(classPlan, first, defaults) ??
    (defaults && new SharingBypass(factory, defaults))
  );
}
