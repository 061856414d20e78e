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
/** The prefix reaches past the spelling's harmless beginning. */
export const IS_PAST = 16;
/** It reaches so far past it that no other text is likely to start so. */
export const TELLS = 32;
/** The spelling is JSON, and may be part of more. */
export const IS_JSON = 64;
/** It is UTF-16. */
export const IS_WIDE = 128;
/** It is no value, but the heading of a coloured diff. */
export const IS_HEADING = 256;
const FLAGS = 511;

/** The bytes of a value that must follow its harmless beginning for a prefix to tell. */
export const MARGIN = 4;

export interface Spelling {
  readonly bytes: Uint8Array;
  /** `SHARES_BEFORE` and `SHARES_AFTER`. */
  readonly shares?: number;
  /** `IS_JSON`, `IS_WIDE` or `IS_HEADING`. */
  readonly form?: number;
  /** How many of its first bytes other texts start with too, as with `https://`. */
  readonly harmless?: number;
  /** The length of its shortest prefix that tells. */
  readonly telling?: number;
}

const FILTER_BITS = 20;
const COARSE_SHIFT = 5;
/** With more spellings than this, the coarse table is too full to spare anything. */
const FEW_SPELLINGS = 600;
/** `STRIDE`, as a constant that the engine need not load from the module's exports. */
const STEP = STRIDE;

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

function gramSlot(view: DataView, at: number): number {
  return Math.imul(view.getInt32(at, true), 0x9e3779b1) >>> (32 - FILTER_BITS);
}

/** The place of one bit, for the `SHORTEST` bytes from `at`. */
function headSlot(view: DataView, at: number): number {
  const mixed = Math.imul(view.getInt32(at, true), 0x85ebca77) ^ view.getInt32(at + 4, true);
  return Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1) >>> (32 - FILTER_BITS - 3);
}

/** What the table takes from a spelling: the slots of its grams and of its head, and an entry for each prefix. */
export function printsOf({ bytes, shares = 0, form = 0, harmless = 0, telling = 0 }: Spelling): Int32Array {
  const prints = new Int32Array(STRIDE + 1 + 2 * (bytes.length - SHORTEST + 1));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  for (; at < STRIDE; at++) prints[at] = gramSlot(view, at);
  prints[at++] = headSlot(view, 0);
  const prefix = new Prefix();
  for (const byte of bytes) {
    prefix.extend(byte);
    if (prefix.length < SHORTEST) continue;
    const reach = (prefix.length > harmless ? IS_PAST : 0) | (prefix.length >= telling ? TELLS : 0);
    prints[at++] = prefix.low;
    prints[at++] = (prefix.high & ~FLAGS) | form | (prefix.length < bytes.length ? CONTINUES | reach : ENDS | shares);
  }
  return prints;
}

export class Fingerprints {
  /** By `gramSlot`: bit n is set if some spelling has such a gram at offset n. */
  readonly #grams = new Uint8Array(2 ** FILTER_BITS);
  /** By the top bits of `gramSlot`. After a system call the large table is in no cache, and this one spares it. */
  readonly #coarse = new Uint8Array(2 ** (FILTER_BITS - COARSE_SHIFT));
  /** By `headSlot`. There are few grams of digits and of hex, so with many values they all occur. */
  readonly #heads = new Uint8Array(2 ** FILTER_BITS);
  /** Open addressing. An entry is a prefix's two lanes, with flags for the second one's lowest bits. */
  #entries = new Int32Array(2 ** 11);
  #count = 0;
  /** Counts the spellings. */
  revision = 0;
  readonly #judge: ((owner: number) => boolean) | undefined;
  /** By entry: whose spelling it is. They are kept only for a judge. */
  #owners: Int32Array | undefined;
  /** The entry that `flagsOf` last found. */
  #found = 0;

  /** `judge` is told whose value each match is, and says whether it counts. */
  constructor(judge?: (owner: number) => boolean) {
    this.#judge = judge;
    this.#owners = judge && new Int32Array(this.#entries.length / 2);
  }

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  /** Learns a spelling of at least `SHORTEST` bytes. */
  add(spelling: Spelling): void {
    this.addPrints(printsOf(spelling));
  }

  addPrints(prints: Int32Array, owner = 0): void {
    this.revision++;
    prints.subarray(0, STRIDE).forEach((slot, offset) => {
      this.#grams[slot] = (this.#grams[slot] as number) | (1 << offset);
      this.#coarse[slot >>> COARSE_SHIFT] = 1;
    });
    const head = prints[STRIDE] as number;
    this.#heads[head >>> 3] = (this.#heads[head >>> 3] as number) | (1 << (head & 7));
    for (let at = STRIDE + 1; at < prints.length; at += 2) {
      this.#put(prints[at] as number, prints[at + 1] as number, owner);
      if (this.#count > this.#entries.length / 3) this.#grow();
    }
  }

  /** The next sample that has a known gram, or one past `last`. Nearly all the time of a scan goes here. */
  nextGram(view: DataView, sample: number, last: number): number {
    const grams = this.#grams;
    if (this.revision > FEW_SPELLINGS) {
      while (sample <= last && !grams[gramSlot(view, sample)]) sample += STEP;
      return sample;
    }
    for (const coarse = this.#coarse; sample <= last; sample += STEP) {
      const slot = gramSlot(view, sample);
      if (coarse[slot >>> COARSE_SHIFT] && grams[slot]) break;
    }
    return sample;
  }

  /** Bit n is set if a spelling may start n bytes before the sample. */
  offsetsOfGram(view: DataView, sample: number): number {
    return this.#grams[gramSlot(view, sample)] as number;
  }

  mayStartAt(view: DataView, at: number): boolean {
    const head = headSlot(view, at);
    return ((this.#heads[head >>> 3] as number) & (1 << (head & 7))) !== 0;
  }

  /** Zero if no spelling starts so. */
  flagsOf({ low, high }: Prefix): number {
    const at = this.#find(low, high);
    const flags = (this.#entries[at + 1] as number) & FLAGS;
    if (flags) this.#found = at;
    return flags;
  }

  /** Whether a match counts that ends with the last prefix that was found. */
  counts(): boolean {
    if (!this.#judge || (this.#entries[this.#found + 1] as number) & IS_HEADING) return true;
    return this.#judge(this.#owners?.[this.#found / 2] as number);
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

  #put(low: number, flagged: number, owner: number): void {
    const at = this.#find(low, flagged);
    const stored = this.#entries[at + 1] as number;
    if (!stored) this.#count++;
    // A whole value comes before the beginning of another.
    if (this.#owners && !(stored & ENDS)) this.#owners[at / 2] = owner;
    this.#entries[at] = low;
    this.#entries[at + 1] = stored | flagged;
  }

  #grow(): void {
    const [old, owners] = [this.#entries, this.#owners];
    this.#owners &&= new Int32Array(old.length);
    this.#entries = new Int32Array(old.length * 2);
    this.#count = 0;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1]) this.#put(old[at] as number, old[at + 1] as number, owners?.[at / 2] ?? 0);
    }
  }
}
