import { limitError } from '../../xml/limits.js';
import { PackedKeys } from './packed-keys.js';
import type { Validation } from './validation.js';

/** Up to so many bytes, keys are ordinary strings in a `Map`, which is quickest. */
const ON_HEAP = 32 * 2 ** 20;
/** Packing does not pay for a table with fewer keys than this. */
const FEW = 32;
/** V8 hashes only the length of a longer string. */
const LONGEST_HASHED = 16_383;
/** A packed table finds its keys by offsets of 32 bits. */
const MOST_BYTES = 2 ** 32 - 1;

/** Counts what all the key tables of one document hold, against `maxKeyMemory`. */
export class KeyMemory {
  total = 0;
  onHeap = 0;
  private readonly most: number;

  constructor(readonly cursor: Validation['cursor']) {
    this.most = Math.min(cursor.limits.maxKeyMemory, MOST_BYTES);
  }

  charge(bytes: number): void {
    if ((this.total += bytes) > this.most) this.refuse();
  }

  private refuse(): never {
    const { limits, element } = this.cursor;
    const what =
      this.most < limits.maxKeyMemory
        ? 'The keys and IDs that the schema checks need over 4 GiB, which is the most at any setting'
        : 'The keys and IDs that the schema checks need too much memory';
    throw limitError(what, 'maxKeyMemory', limits, element?.position() ?? {});
  }
}

/** How the values of a table are kept. */
export interface Packing<V> {
  /** About how many bytes of the heap a value keeps alive, if it is made at this depth. */
  weigh(value: V, depth: number): number;
  pack(value: V): string;
  unpack(note: string): V;
}

/** Values by keys from a document. It is a `Map` until the document has very many, and compact from then on. */
export class KeyTable<V> {
  private readonly map = new Map<string, V>();
  private packed: PackedKeys | undefined = undefined;
  private heapBytes = 0;
  private packedBytes = 0;

  constructor(
    private readonly memory: KeyMemory,
    private readonly packing: Packing<V>,
  ) {}

  get size(): number {
    return this.map.size + (this.packed?.size ?? 0);
  }

  has(key: string): boolean {
    return this.map.has(key) || this.packed?.get(key) !== undefined;
  }

  /** Adds a key, unless it is there. Then it gives the value that the key has. */
  add(key: string, value: V): V | undefined {
    const { map, memory } = this;
    const known = map.get(key);
    if (known !== undefined) return known;
    const full = memory.onHeap > ON_HEAP && map.size >= FEW;
    if (full || this.packed !== undefined || key.length > LONGEST_HASHED)
      return this.addPacked(key, value);
    const bytes = 64 + 2 * key.length + this.packing.weigh(value, memory.cursor.depth);
    memory.charge(bytes);
    memory.onHeap += bytes;
    this.heapBytes += bytes;
    map.set(key, value);
    return undefined;
  }

  /** The keys with their values, in the order they came. */
  *entries(): Generator<[string, V], void, void> {
    yield* this.map;
    for (const [key, note] of this.packed?.entries() ?? []) yield [key, this.packing.unpack(note)];
  }

  /** Gives its memory back to the document, when nothing will ask it again. */
  release(): void {
    this.memory.total -= this.heapBytes + this.packedBytes;
    this.memory.onHeap -= this.heapBytes;
    this.heapBytes = this.packedBytes = 0;
  }

  private addPacked(key: string, value: V): V | undefined {
    const packed = (this.packed ??= new PackedKeys((bytes) => {
      this.memory.charge(bytes);
      this.packedBytes += bytes;
    }));
    const note = packed.get(key);
    if (note !== undefined) return this.packing.unpack(note);
    packed.add(key, this.packing.pack(value));
    return undefined;
  }
}
