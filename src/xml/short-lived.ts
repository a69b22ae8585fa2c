/**
 * For a function that is kept in a field of one document's state. V8 takes a function that is assigned
 * straight to a property for long-lived, and it would then keep that document until a full collection.
 */
export function shortLived<F>(made: F): F {
  return made;
}
