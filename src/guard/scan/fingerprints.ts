// What the guard knows of the spellings: a hash of each prefix, in one table. Following a text through it costs the
// same however many spellings there are.

/** The fewest bytes by which a spelling is recognised. */
export const SHORTEST = 8;
/** The bytes in a gram, which is what a scan samples. */
export const GRAM = 4;
/** One of any `STRIDE` positions in a row starts a gram that lies within a spelling's first `SHORTEST` bytes. */
export const STRIDE = SHORTEST - GRAM + 1;

/** A spelling ends with this prefix. */
export const ENDS = 1;
/** A spelling goes on after this prefix. */
export const CONTINUES = 2;
/** The base64 digit before the spelling has bits of the value too. */
export const SHARES_BEFORE = 4;
/** So has the digit after it. */
export const SHARES_AFTER = 8;
const FLAGS = 15;

const GRAM_TABLE_BITS = 20;

/** The running hash of the first `length` bytes of a possible match, in two 32-bit lanes. */
export class Prefix {
  constructor(
    public low = 0x2545f491,
    public high = 0x1b873593,
    public length = 0,
  ) {}

  extend(byte: number): void {
    const low = Math.imul(this.low ^ byte, 0x9e3779b1);
    const high = Math.imul(this.high + byte, 0x85ebca77);
    this.low = low ^ (low >>> 15);
    this.high = high ^ (high >>> 13);
    this.length++;
  }

  copy(): Prefix {
    return new Prefix(this.low, this.high, this.length);
  }
}

export function gramSlot(gram: number): number {
  return Math.imul(gram, 0x9e3779b1) >>> (32 - GRAM_TABLE_BITS);
}

export class Fingerprints {
  /** By `gramSlot`: bit n is set if some spelling has such a gram at offset n. */
  readonly gramOffsets = new Uint8Array(2 ** GRAM_TABLE_BITS);
  /** Open addressing. An entry is a prefix's two lanes, with flags for the second one's lowest bits. */
  #entries = new Int32Array(2 ** 11);
  #count = 0;

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  /** Learns a spelling of at least `SHORTEST` bytes. */
  add(spelling: Uint8Array, shares = 0): void {
    const view = new DataView(spelling.buffer, spelling.byteOffset, spelling.length);
    for (let offset = 0; offset < STRIDE; offset++) {
      const slot = gramSlot(view.getInt32(offset, true));
      this.gramOffsets[slot] = (this.gramOffsets[slot] as number) | (1 << offset);
    }
    const prefix = new Prefix();
    for (const byte of spelling) {
      prefix.extend(byte);
      if (prefix.length < SHORTEST) continue;
      this.#put(prefix.low, (prefix.high & ~FLAGS) | (prefix.length < spelling.length ? CONTINUES : ENDS | shares));
      if (this.#count > this.#entries.length / 3) this.#grow();
    }
  }

  /** Zero if no spelling starts so. */
  flagsOf({ low, high }: Prefix): number {
    return (this.#entries[this.#find(low, high) + 1] as number) & FLAGS;
  }

  /** Where the entry is, or the free place where it belongs. */
  #find(low: number, high: number): number {
    const entries = this.#entries;
    const wrap = entries.length - 1;
    for (let at = (low << 1) & wrap; ; at = (at + 2) & wrap) {
      const stored = entries[at + 1] as number;
      if (!stored || (entries[at] === low && !((stored ^ high) & ~FLAGS))) return at;
    }
  }

  #put(low: number, flagged: number): void {
    const at = this.#find(low, flagged);
    const stored = this.#entries[at + 1] as number;
    if (!stored) this.#count++;
    this.#entries[at] = low;
    this.#entries[at + 1] = stored | flagged;
  }

  #grow(): void {
    const old = this.#entries;
    this.#entries = new Int32Array(old.length * 2);
    this.#count = 0;
    for (let at = 0; at < old.length; at += 2) if (old[at + 1]) this.#put(old[at] as number, old[at + 1] as number);
  }
}
