import { argumentError, describe } from '../../xml/errors.js';

/** Remembers the nonces that have been used. Several processes of one service must share one. */
export interface NonceStore {
  /**
   * Keeps a key until `expires`, in milliseconds since 1970. Gives `false` if it has the key
   * already. Looking and adding must be one step, as with Redis's `SET … NX`.
   */
  add(key: string, expires: number): boolean | Promise<boolean>;
}

/** A store for one process. While it has `capacity` nonces that are still valid, it throws. */
export function memoryNonceStore(capacity = 100_000): NonceStore {
  if (!(capacity >= 1))
    throw argumentError(`The capacity must be at least 1, not ${describe(capacity)}`);
  const kept = new Map<string, number>();
  let nextSweep = 0;
  return {
    add(key, expires) {
      const now = Date.now();
      if (now >= nextSweep) {
        for (const [each, until] of kept) if (until < now) kept.delete(each);
        // A sweep looks at every key, so no flood of requests may ask for one each.
        nextSweep = now + 1000;
      }
      if (kept.has(key)) return false;
      // To forget a nonce early would let its message be replayed.
      if (kept.size >= capacity)
        throw new Error(
          `The store holds ${capacity} nonces, and none has expired. Pass a larger one as nonces`,
        );
      kept.set(key, expires);
      return true;
    },
  };
}
