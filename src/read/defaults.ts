// Instances must not share a default that one of them could change.

import { isDate } from '../values/calendar.js';
import { trialContext, type SimpleType } from '../values/simple-type.js';

/** What is needed of a binding. */
interface Defaulted {
  readonly default: unknown;
  readonly many: boolean;
  readonly nodes: readonly { readonly simple: SimpleType | undefined }[];
}

/** The default of a field, for one instance to own. */
export function freshDefault(binding: Defaulted, userContext: unknown): unknown {
  const { default: value, many, nodes } = binding;
  if (typeof value !== 'object' || value === null) return value;
  const fresh = (item: unknown): unknown => {
    const opaque: object[] = [];
    const made = copy(item, new Map(), opaque);
    return opaque.length === 0 ? made : (reread(nodes[0]!.simple!, item, userContext) ?? made);
  };
  return many ? (value as unknown[]).map(fresh) : fresh(value);
}

/** Copies data at any depth. An instance of a class may have private state, so it is kept, and noted in `opaque`. */
function copy(value: unknown, copies: Map<unknown, unknown>, opaque: object[]): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  if (isDate(value)) return new Date(value.getTime());
  if (ArrayBuffer.isView(value))
    return (value.constructor as Uint8ArrayConstructor).from(value as Uint8Array);
  const isList = Array.isArray(value);
  if (!isList && Object.getPrototypeOf(value) !== Object.prototype) {
    // A frozen instance is a constant, which programs compare by identity.
    if (!Object.isFrozen(value)) opaque.push(value);
    return value;
  }
  const made = (isList ? [...(value as unknown[])] : { ...value }) as Record<string, unknown>;
  copies.set(value, made);
  for (const key of Object.keys(made)) made[key] = copy(made[key], copies, opaque);
  return made;
}

/** The value as its converter makes it from its own text, if the converter works both ways. */
function reread(type: SimpleType, value: unknown, userContext: unknown): unknown {
  const context = trialContext(userContext);
  try {
    return type.parse(type.write(value, context), context);
  } catch {
    return undefined;
  }
}
