// All that importing the package does to its surroundings. Both effects must be there before a
// decorated class is defined, so package.json names this file under `sideEffects`.

import { addReflectMetadata } from './reflect.js';

// Legacy decorators get a field's type from the compiler only if `Reflect.metadata` exists.
addReflectMetadata();

/** Compilers give standard decorators a metadata object only if this exists. */
export const METADATA = ((Symbol as { metadata?: symbol }).metadata ??=
  Symbol.for('Symbol.metadata'));
