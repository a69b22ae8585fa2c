import { codeAt } from '../../xml/strings.js';

const PAGE_BITS = 14;
const PAGE = 1 << PAGE_BITS;
/** Ends a text. No byte of a character has this value. */
const END = 0xff;

/**
 * A hash table of texts, each with a note, as bytes outside the JavaScript heap. A key is kept and
 * compared in full, so two that hash alike are never taken for one.
 */
export class PackedKeys {
  size = 0;
  /** Each key and its note, one after another. An ASCII character takes one byte, and any other three. */
  private readonly pages: Uint8Array[] = [];
  private length = 0;
  /** In pairs: a key's hash, and one more than where it starts. At most three quarters are taken. */
  private slots = new Uint32Array(0);
  /** A document cannot choose keys that collide, as it cannot know this. */
  private readonly seed = (Math.random() * 2 ** 32) | 0;
  /** Where the last text that was read ends. */
  private at = 0;

  /** `charge` is told of more bytes before they are taken, and may throw. */
  constructor(private readonly charge: (bytes: number) => void) {
    this.grow();
  }

  /** The note of a key, if the key is here. */
  get(key: string): string | undefined {
    return this.slots[this.slotOf(key, this.hashOf(key)) + 1] === 0 ? undefined : this.read();
  }

  /** Adds a key that is not here yet. */
  add(key: string, note: string): void {
    if (++this.size * 8 > this.slots.length * 3) this.grow();
    const hash = this.hashOf(key);
    const slot = this.slotOf(key, hash);
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.length + 1;
    this.write(key);
    this.write(note);
  }

  /** The keys with their notes, in the order they came. */
  *entries(): Generator<[key: string, note: string], void, void> {
    for (let next = 0; next < this.length;) {
      this.at = next;
      const entry: [string, string] = [this.read(), this.read()];
      next = this.at;
      yield entry;
    }
  }

  private hashOf(key: string): number {
    let hash = this.seed;
    for (let i = 0; i < key.length; i++) {
      hash = Math.imul(hash ^ codeAt(key, i), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash >>> 0;
  }

  /** The slot that has the key, or else the free one where it belongs. */
  private slotOf(key: string, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      this.at = slots[slot + 1]! - 1;
      if (this.read() === key) break;
    }
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    const length = Math.max(old.length * 2, 256);
    this.charge((length - old.length) * 4);
    const slots = (this.slots = new Uint32Array(length));
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from]! & (length - 2);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (length - 2);
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
  }

  private write(text: string): void {
    for (let i = 0; i < text.length; i++) {
      const code = codeAt(text, i);
      if (code >= 0x80) {
        this.put(0x80 | (code >> 14));
        this.put((code >> 7) & 0x7f);
      }
      this.put(code & 0x7f);
    }
    this.put(END);
  }

  private put(byte: number): void {
    const index = this.length & (PAGE - 1);
    if (index === 0) {
      this.charge(PAGE);
      this.pages.push(new Uint8Array(PAGE));
    }
    this.pages[this.length++ >>> PAGE_BITS]![index] = byte;
  }

  private read(): string {
    let text = '';
    const codes: number[] = [];
    for (let byte = this.take(); byte !== END; byte = this.take()) {
      const code = byte < 0x80 ? byte : ((byte & 3) << 14) | (this.take() << 7) | this.take();
      if (codes.push(code) === 4096) text += String.fromCharCode(...codes.splice(0));
    }
    return text + String.fromCharCode(...codes);
  }

  private take(): number {
    const at = this.at++;
    return this.pages[at >>> PAGE_BITS]![at & (PAGE - 1)]!;
  }
}
