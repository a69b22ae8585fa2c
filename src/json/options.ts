import type { ClassTransformOptions } from 'class-transformer';
import type { XmlContext } from '../api/context.js';
import type { XmlWarning } from '../xml/errors.js';
import type { XmlLimits } from '../xml/limits.js';
import type { XmlPolicy } from '../xml/policy.js';

/** The options of `toPlain` and `fromPlain`, with those of class-transformer that choose properties. */
export interface JsonOptions extends Pick<
  ClassTransformOptions,
  | 'groups'
  | 'version'
  | 'strategy'
  | 'excludePrefixes'
  | 'excludeExtraneousValues'
  | 'ignoreDecorators'
> {
  /** The context whose subtypes, wildcard classes and converters apply. */
  context?: XmlContext;
  /** Handed to converters. */
  userContext?: unknown;
  /**
   * For what the context's schema forbids. `fromPlain` warns by default. `toPlain` looks only if this
   * is set, and then also refuses all else that `marshal` does.
   */
  validate?: XmlPolicy;
  /** In `fromPlain`, for a property that the class does not have. Default `'ignore'`, which copies it. */
  unknown?: XmlPolicy;
  /** In `fromPlain`, how deeply instances and trees may nest. Default 1,000, as in XML. */
  limits?: Pick<XmlLimits, 'maxDepth'>;
  /** Receives every warning. Without it the first few go to `console.warn`. */
  onWarning?: (warning: XmlWarning) => void;
}
