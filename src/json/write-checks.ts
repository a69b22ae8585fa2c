import type { Binding, NodePlan } from '../plan/plan.js';
import { invalid } from '../values/simple-type.js';
import { WrittenIds } from '../write/ids.js';
import { checkCount, isPresent, itemsOf, missing } from '../write/items.js';
import { checkAttributeNames, checkFixedValue, hasContent } from './field-checks.js';
import type { Trail } from './walk.js';

/** What writing XML refuses in the fields of an instance, for JSON that is to be as strict. */
export class WriteChecks {
  private readonly ids = new WrittenIds();
  /** Whether every id has been seen, so that a reference to none of them is known to dangle. */
  private sawAll = true;

  constructor(
    private readonly trail: Trail,
    private readonly userContext: unknown,
  ) {}

  /** `nil` says that the instance is a nil element, which has attributes only. */
  field(binding: Binding, value: unknown, nil: boolean): void {
    if (nil && !binding.inTag) {
      if (hasContent(value)) invalid('the element is nil, so this field must have no value');
    } else if (binding.kind === 'anyAttribute')
      checkAttributeNames(binding, Object.keys(value ?? {}));
    else if (binding.many) {
      const { mixed, mapKey } = binding.field;
      let count = 0;
      for (const entry of itemsOf(binding, value)) {
        const item: unknown = mapKey !== undefined && Array.isArray(entry) ? entry[1] : entry;
        if (isPresent(binding, item) && !(mixed && typeof item === 'string')) count++;
      }
      checkCount(binding, count);
    } else if (
      binding.min > 0 &&
      !isPresent(binding, value === undefined ? binding.field.fixed : value)
    )
      missing(binding);
  }

  /** Is told of a field whose value is not in the JSON as it is, because of `@Exclude` or `@Transform`. */
  leftOut(binding: Binding | undefined, value: unknown): void {
    if (binding && (binding.field.id || typeof value === 'object')) this.sawAll = false;
  }

  simple(node: NodePlan, value: unknown): void {
    checkFixedValue(node, value, this.userContext);
    if (node.binding.field.id) this.ids.define(value as string);
  }

  references(ids: readonly string[]): void {
    const { trail } = this;
    for (const id of ids) this.ids.refer(id, () => ({ label: trail.label, path: trail.path }));
  }

  finish(): void {
    if (this.sawAll) this.ids.finish();
  }
}
