import { MAX_FILE_BYTES } from '../limits.js';
import { LINE_FEED } from './characters.js';
import { sliceText } from './encoding.js';

/** FNV-1a, with the high bits folded into the low ones that choose a slot. */
function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash ^ (hash >>> 15);
}

const NAMES_PER_DECODE = 4096;
/** Moving to a larger table misses the cache at every name, so it is done seldom. */
const GROWTH = 4;

/** Numbers names in the order they are added, and finds them by their bytes without making strings. */
export class NameTable {
  size = 0;
  /** The names, each followed by a line feed. Name i begins at `starts[i]`. */
  private pool = new Uint8Array(1024);
  private starts = new Int32Array(128);
  /** Open addressing, at most half full. A slot is a pair: the hash, and the name's number plus one. */
  private slots = new Int32Array(256);

  /** Whether name number `id` is these bytes. */
  matches(id: number, bytes: Uint8Array, start: number, end: number): boolean {
    const shift = this.starts[id] - start;
    if (this.starts[id + 1] - 1 !== end + shift) return false;
    const pool = this.pool;
    for (let at = end - 1; at >= start; at--) if (pool[at + shift] !== bytes[at]) return false;
    return true;
  }

  /** The name's number, or −1. */
  find(bytes: Uint8Array, start: number, end: number): number {
    return this.slots[this.slotOf(hashOf(bytes, start, end), bytes, start, end) + 1] - 1;
  }

  /** The name's number, which is the former `size` if the name is new. */
  add(bytes: Uint8Array, start: number, end: number): number {
    const hash = hashOf(bytes, start, end);
    const slot = this.slotOf(hash, bytes, start, end);
    if (this.slots[slot + 1] !== 0) return this.slots[slot + 1] - 1;
    this.store(bytes, start, end);
    this.slots[slot] = hash;
    this.slots[slot + 1] = ++this.size;
    if (4 * this.size > this.slots.length) this.grow();
    return this.size - 1;
  }

  name(id: number): string {
    return sliceText(this.pool, this.starts[id], this.starts[id + 1] - 1);
  }

  names(): string[] {
    const names: string[] = new Array(this.size);
    for (let id = 0; id < this.size; id += NAMES_PER_DECODE) {
      const end = this.starts[Math.min(id + NAMES_PER_DECODE, this.size)];
      const batch = sliceText(this.pool, this.starts[id], end - 1).split('\n');
      for (let i = 0; i < batch.length; i++) names[id + i] = batch[i];
    }
    return names;
  }

  private slotOf(hash: number, bytes: Uint8Array, start: number, end: number): number {
    const slots = this.slots;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0) {
      if (slots[slot] === hash && this.matches(slots[slot + 1] - 1, bytes, start, end)) break;
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private store(bytes: Uint8Array, start: number, end: number): void {
    let used = this.starts[this.size];
    if (used + end - start >= this.pool.length) {
      const larger = new Uint8Array(Math.min(GROWTH * (used + end - start), MAX_FILE_BYTES + 1));
      larger.set(this.pool);
      this.pool = larger;
    }
    const pool = this.pool;
    for (let at = start; at < end; at++) pool[used++] = bytes[at];
    pool[used] = LINE_FEED;
    this.starts[this.size + 1] = used + 1;
  }

  private grow(): void {
    const starts = new Int32Array(GROWTH * this.starts.length);
    starts.set(this.starts);
    this.starts = starts;
    const old = this.slots;
    const slots = new Int32Array(GROWTH * old.length);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
