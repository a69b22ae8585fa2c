// Documents decide which states of a content model are made, and a schema outlives its documents.
// So what is cached is counted in bytes, for each content model and for all of them together.

/** What each cache may hold without asking. Most need no more. */
const OWN = 32 * 2 ** 10;
const MOST_FOR_ONE = 8 * 2 ** 20;
/** What all caches together may hold beyond their own. */
const SHARED = 32 * 2 ** 20;

let lent = 0;
const borrowers: { deref(): CacheRoom | undefined }[] = [];

/** The room that one cache has. */
export class CacheRoom {
  private used = 0;

  /** `forget` empties the cache. */
  constructor(private readonly forget: () => void) {}

  /** Tells whether so many more bytes may be kept. */
  take(bytes: number): boolean {
    const used = this.used + bytes;
    if (used > MOST_FOR_ONE) return false;
    if (used > OWN) {
      if ((lent += bytes) > SHARED) {
        CacheRoom.recall();
        return false;
      }
      // A schema that its user has dropped must not be kept alive from here.
      if (this.used <= OWN)
        borrowers.push(typeof WeakRef === 'function' ? new WeakRef(this) : { deref: () => this });
    }
    this.used = used;
    return true;
  }

  /** Empties the caches that have borrowed. Those that are in use fill again. */
  private static recall(): void {
    lent = 0;
    for (const borrower of borrowers.splice(0)) {
      const room = borrower.deref();
      if (!room) continue;
      room.used = 0;
      room.forget();
    }
  }
}
