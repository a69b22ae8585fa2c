import { modelOf } from '../model/describe-class.js';
import type { Class } from '../model/types.js';
import { Builder } from './builder.js';
import type { XmlInit } from './init.js';
import { Place } from './place.js';

/** Just `T`, but the compiler does not guess it from where the result goes. `NoInfer` needs TypeScript 5.4. */
type Built<T> = [T][T extends unknown ? 0 : never];

/**
 * Makes an instance of a bound class from a literal, with real instances at every depth. Instances in
 * the literal are kept. It throws an `XmlBindingError`, with the path, for an unknown key, a missing
 * required field, a value of the wrong type, and a literal that fits several classes alike.
 *
 * @example
 * ```ts
 * const library = build(Library, { books: [{ title: 'Emma' }] });
 * ```
 */
export function build<T extends object>(type: Class<T>, init: XmlInit<T>): Built<T>;
export function build(type: Class, init: unknown): object {
  const place = new Place(modelOf(type).name);
  return Builder.run((builder) => builder.object(init, [type], false, place));
}
