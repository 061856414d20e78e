// Watches secrets, and turns each value that they show it into fingerprints.

import { watch, type Watcher } from "../../runtime/watcher.js";
import { attempt } from "../attempt.js";
import { encoder, type Chunk } from "../bytes.js";
import type { Watchable } from "../objects/read.js";
import { warn } from "../output/host.js";
import { Prefix, SHORTEST, type Fingerprints } from "../scan/fingerprints.js";
import { byteSpellings } from "./byte-spellings.js";
import { leavesOf, piecesOf } from "./parts.js";
import { textSpellings } from "./text-spellings.js";

const MOST_VALUES = 10_000;

const strictDecoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Lends the UTF-8 of a text, or bytes as they are. */
function withBytes<R>(chunk: Chunk, use: (bytes: Uint8Array) => R): R {
  if (typeof chunk !== "string") return use(chunk);
  const bytes = encoder.encode(chunk);
  try {
    return use(bytes);
  } finally {
    bytes.fill(0);
  }
}

function identityOf(bytes: Uint8Array): string {
  const whole = new Prefix();
  for (const byte of bytes) whole.extend(byte);
  return `${whole.low},${whole.high}`;
}

export class Learner {
  readonly #known: Fingerprints;
  readonly #watcher: Watcher;
  readonly #watched = new WeakSet<Watchable>();
  readonly #identities = new Set<string>();
  readonly #warnings = new Set<string>();
  /** The keys that lead to the secret that `guard` is watching now. A derived value arrives without any. */
  #path: string | undefined;

  constructor(known: Fingerprints, scrubError: Watcher["scrubError"]) {
    this.#known = known;
    this.#watcher = { learn: (value, name) => this.#learn(value, name), scrubError };
  }

  watch(secret: Watchable, path: string): void {
    if (this.#watched.has(secret)) return;
    const outer = this.#path;
    this.#path = path;
    try {
      secret[watch](this.#watcher);
      this.#watched.add(secret);
    } finally {
      this.#path = outer;
    }
  }

  #learn(value: unknown, name: string | undefined): void {
    try {
      const { leaves, secrets } = leavesOf(value);
      const guarded = leaves.filter((leaf) => withBytes(leaf, (bytes) => this.#learnLeaf(leaf, bytes)));
      for (const secret of secrets) this.watch(secret, this.#path ?? "");
      if (!guarded.length && !secrets.length) this.#warnOfShort(name);
    } finally {
      // The engine keeps the last text that a regular expression matched, as RegExp.input.
      /^/.test("");
    }
  }

  /** Whether the leaf is long enough to guard. */
  #learnLeaf(leaf: Chunk, bytes: Uint8Array): boolean {
    if (bytes.length < SHORTEST) return false;
    const identity = identityOf(bytes);
    if (this.#identities.has(identity)) return true;
    if (this.#identities.size === MOST_VALUES) {
      throw new RangeError("The guard takes at most 10,000 values. Guard configuration, not a value of each request.");
    }
    this.#identities.add(identity);
    const text = typeof leaf === "string" ? leaf : attempt(() => strictDecoder.decode(leaf))?.value;
    this.#addSpellings(bytes, text);
    for (const piece of piecesOf(text ?? "")) withBytes(piece, (pieceBytes) => this.#addSpellings(pieceBytes, piece));
    return true;
  }

  #addSpellings(value: Uint8Array, text: string | undefined): void {
    if (value.length < SHORTEST) return;
    const ofText = Array.from(textSpellings(text ?? ""), (spelling) => ({
      bytes: encoder.encode(spelling),
      shares: 0,
    }));
    for (const { bytes, shares } of [...byteSpellings(value), ...ofText]) {
      if (bytes.length >= SHORTEST) this.#known.add(bytes, shares);
      bytes.fill(0);
    }
  }

  #warnOfShort(name: string | undefined): void {
    const subject = name
      ? `The secret ${name}`
      : this.#path
        ? `The secret at ${this.#path}`
        : "A secret without a name";
    // A value that is derived for each request must not warn each time.
    if (this.#path === undefined && this.#warnings.has(subject)) return;
    this.#warnings.add(subject);
    warn(
      `${subject} is not guarded: it has no text or bytes that are at least ${SHORTEST} bytes long, ` +
        "and masking less would mangle ordinary output. Use a longer value.",
    );
  }
}
