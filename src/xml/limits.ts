import { argumentError, describe, XmlLimitError, type XmlPosition } from './errors.js';

/** Bounds on what a document may cost. `Infinity` lifts one. */
export interface XmlLimits {
  /** Open elements at once. Default 1,000. */
  maxDepth?: number;
  /** Attributes on one element, namespace declarations included. Default 10,000. */
  maxAttributes?: number;
  /** Characters in one text, value, name, comment or DTD. Default 64 Mi. */
  maxTokenLength?: number;
  /** Characters in one name, namespace or part of the XML declaration. Default 8,000. */
  maxNameLength?: number;
  /** Characters that the DTD may add. Default 10 Mi, or ten times the input so far if that is more. */
  maxEntityExpansion?: number;
  /** Characters of unusually long namespaces and surroundings, and of SOAP-encoded values, that are copied again and again. Default 16 Mi. */
  maxRepetition?: number;
  /** Bytes kept at once to check a schema's keys and IDs. Default 1 GiB. */
  maxKeyMemory?: number;
  /** Fields in all the classes that `inferClasses` writes. Default 30,000. */
  maxInferredFields?: number;
  /** Bytes of input, counted after inflating. No default. */
  maxBytes?: number;
}

export type Limits = Readonly<Required<XmlLimits>>;

const DEFAULTS: Limits = {
  maxDepth: 1000,
  maxAttributes: 10_000,
  maxTokenLength: 64 * 2 ** 20,
  // A namespace and a name together stay below the 16,384 characters from which V8 hashes only a string's length.
  maxNameLength: 8000,
  maxEntityExpansion: 10 * 2 ** 20,
  maxRepetition: 16 * 2 ** 20,
  maxKeyMemory: 2 ** 30,
  maxInferredFields: 30_000,
  maxBytes: Infinity,
};

export const LIMIT_NAMES = Object.keys(DEFAULTS);

export function resolveLimits(given: XmlLimits | undefined): Limits {
  if (given === undefined) return DEFAULTS;
  const limits = { ...DEFAULTS };
  for (const [name, value] of Object.entries(given) as [keyof Limits, unknown][]) {
    // A misspelt limit would leave its user unprotected without a word.
    if (!Object.hasOwn(DEFAULTS, name)) {
      throw argumentError(`limits.${name} is not one of ${LIMIT_NAMES.join(', ')}`);
    }
    if (value === undefined) continue;
    if (typeof value !== 'number' || !(value >= 0)) {
      throw argumentError(`limits.${name} must be a number from 0 up, not ${describe(value)}`);
    }
    limits[name] = value;
  }
  return limits;
}

export function limitError(
  what: string,
  name: keyof Limits,
  limits: Limits,
  at: XmlPosition,
): XmlLimitError {
  const reason = `${what}: limits.${name} is ${limits[name]}. Raise it if you trust this input`;
  return new XmlLimitError('LIMIT_EXCEEDED', reason, at);
}
