import { argumentError, describe, XmlLimitError, type XmlPosition } from './errors.js';

/** Bounds on what a document may cost. `Infinity` lifts one. */
export interface XmlLimits {
  /** Open elements at once. Default 1,000. */
  maxDepth?: number;
  /** Attributes on one element, namespace declarations included. Default 10,000. */
  maxAttributes?: number;
  /** Characters in one text, value, name, comment or DTD. Default 64 Mi. */
  maxTokenLength?: number;
  /** Characters that the DTD may add. Default 10 Mi, or ten times the input so far if that is more. */
  maxEntityExpansion?: number;
  /** Bytes of input, counted after inflating. No default. */
  maxBytes?: number;
}

export type Limits = Readonly<Required<XmlLimits>>;

const DEFAULTS: Limits = {
  maxDepth: 1000,
  maxAttributes: 10_000,
  maxTokenLength: 64 * 2 ** 20,
  maxEntityExpansion: 10 * 2 ** 20,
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
