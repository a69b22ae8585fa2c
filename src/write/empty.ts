// Reading fills in what is absent or empty, so an empty value cannot always be written as nothing.

import { modelOf } from '../model/describe-class.js';
import { isOfSchema } from '../model/generated.js';
import type { Class } from '../model/types.js';
import { takesNoBytes } from '../plan/checks.js';
import type { Binding, NodePlan } from '../plan/plan.js';
import { invalid, trialContext } from '../values/simple-type.js';
import { quote } from '../xml/errors.js';

const samples = new WeakMap<Class, object | undefined>();

/** An instance as reading starts with it. Nothing else shows what a class's initializers set. */
function sampleOf(type: Class): object | undefined {
  if (!samples.has(type)) {
    samples.set(type, undefined);
    try {
      if (type.length === 0 && !modelOf(type).create && !isOfSchema(type))
        samples.set(type, new (type as new () => object)());
    } catch {
      // Then the class cannot be read either.
    }
  }
  return samples.get(type);
}

/** What a field reads as where the document has nothing for it. */
function absentValue(binding: Binding): unknown {
  if (binding.default !== undefined) return binding.default;
  const sample = binding.field.set && sampleOf(binding.holder);
  return sample && binding.get(sample);
}

/** Whether a list or a record of attributes has no items where the document has none. */
export function isEmptyIfAbsent(binding: Binding): boolean {
  const value = absentValue(binding) as { length?: number; size?: number } | undefined;
  if (!value) return true;
  return !(binding.kind === 'anyAttribute'
    ? Object.keys(value).length
    : (value.length ?? value.size));
}

/** Refuses a list with no items, for which nothing can be written. */
export function refuseEmpty(binding: Binding): never {
  const source = binding.default === undefined ? 'initializer' : 'default';
  const fix = binding.inTag ? '' : ', or give the list a wrapper';
  return invalid(
    `it is empty, and would be read back with the items of its ${source}. Start it empty${fix}`,
  );
}

/** What to write for a value whose text is empty. */
export function emptyText(node: NodePlan, userContext: unknown): string {
  const { binding, defaultText } = node;
  const type = node.simple!;
  const binary = type.definition.js === 'Uint8Array';
  if (defaultText) {
    // A space is not empty, and most types drop it.
    if ((type.acceptsEmpty || binary) && type.normalize(' ') === '') return ' ';
    refuseEmptyText(node);
  }
  if (type.acceptsEmpty || defaultText === '' || (binary && takesNoBytes(binding))) return '';
  const absent = binding.many || binding.min > 0 ? undefined : absentValue(binding);
  if (
    absent != null &&
    type.accepts(absent, userContext) &&
    !type.write(absent, trialContext(userContext))
  )
    return '';
  if (binary) return ' ';
  const fix = type.definition.foreign ? 'Set acceptsEmpty on its converter' : "Add defaultText: ''";
  return invalid(`its text is empty, and would be read back as no value. ${fix}`);
}

export function refuseEmptyText({ defaultText }: NodePlan): never {
  return invalid(
    `its text is empty, and would be read back as its defaultText ${quote(defaultText!)}`,
  );
}

export function refuseBesideNil(): never {
  return invalid('the element is nil, so this field must have no value');
}
