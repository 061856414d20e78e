// Watches secrets, and turns each value that they show it into fingerprints.

import { watch, type Watcher } from "../../runtime/watcher.js";
import { attempt } from "../attempt.js";
import { encoder, type Chunk } from "../bytes.js";
import type { Watchable } from "../objects/read.js";
import { warn } from "../output/host.js";
import { DIFF_HEADING } from "../scan/diffs.js";
import { IS_JSON, Prefix, SHORTEST, type Fingerprints, type Spelling } from "../scan/fingerprints.js";
import { derHeaderLength } from "./der.js";
import { byteSpellings } from "./byte-spellings.js";
import { isOrdinary } from "./looks.js";
import { leavesOf, piecesOf, type Piece } from "./parts.js";
import { textSpellings } from "./text-spellings.js";

const MOST_VALUES = 10_000;

const WARNINGS = {
  SHORT:
    `is not guarded: it has no text or bytes that are at least ${SHORTEST} bytes long, ` +
    "and masking less would mangle ordinary output. Use a longer value.",
  // It has no long word, which could be the value, and would give it away by being masked.
  COMMON:
    "is, or has a part that is, a plain word or a simple row of digits. That is masked in all output and in " +
    "errors, even where it means some other thing, as in an error's code. Use a random value.",
};

/** Is shown a secret's value, and each that is made from it, for the sake of other exits than output. */
export type Follower = (value: unknown) => void;

interface Watched {
  /** The keys that lead to the secret in the argument of `guard`. */
  readonly path: string;
  name?: string | undefined;
  /** Of the whole value. It is missing if that has been wiped, or is not there yet. */
  identity?: string;
}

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

/** It is empty if no leaf is long enough to guard. */
function identityOfAll(leaves: readonly Chunk[]): string {
  return leaves
    .flatMap((leaf) => withBytes(leaf, (bytes) => (bytes.length < SHORTEST ? [] : identityOf(bytes))))
    .join();
}

/** The engine keeps the last text that a regular expression matched, as RegExp.input. */
function forgetLastMatch(): void {
  /^/.test("");
}

/** How a warning starts that is about a secret. */
function subjectOf(name: string | undefined, path: string | undefined): string {
  return name ? `The secret ${name}` : path ? `The secret at ${path}` : "A secret without a name";
}

export class Learner {
  readonly #known: Pick<Fingerprints, "add">;
  readonly #watcher: Watcher;
  readonly #watched = new WeakMap<Watchable, Watched>();
  readonly #identities = new Set<string>();
  readonly #warnings = new Set<string>();
  /** By the identity of a value. */
  readonly #followers = new Map<string, Follower>();
  /** The secret that `guard` is watching now. A derived value arrives without any. */
  #current: Watched | undefined;

  constructor(known: Pick<Fingerprints, "add">, scrubError: Watcher["scrubError"]) {
    this.#known = known;
    this.#watcher = { learn: (value, name) => this.#learn(value, name), scrubError };
  }

  watch(secret: Watchable, path: string): void {
    if (this.#watched.has(secret)) return;
    const outer = this.#current;
    const watched = (this.#current = { path });
    try {
      secret[watch](this.#watcher);
      this.#watched.set(secret, watched);
    } finally {
      this.#current = outer;
    }
    // A secret has one watcher, and that of a derived secret has just been replaced.
    const follower = this.followerOf(secret);
    if (follower) this.follow(secret, follower);
  }

  /** Who follows the value of a secret that is being watched, in this secret or in another. */
  followerOf(secret: Watchable): Follower | undefined {
    const identity = this.#watched.get(secret)?.identity;
    return identity ? this.#followers.get(identity) : undefined;
  }

  /** For a secret that is being watched. */
  follow(secret: Watchable, follower: Follower, followed = new WeakSet<Watchable>()): void {
    followed.add(secret);
    // The value is shown again at once, and has had its warnings.
    let isKnown = true;
    const learn = (value: unknown, name: string | undefined): void => {
      if (!isKnown) this.#learn(value, name);
      const { leaves, secrets } = leavesOf(value);
      const identity = identityOfAll(leaves);
      if (identity) this.#followers.set(identity, follower);
      follower(value);
      for (const inner of secrets) if (!followed.has(inner)) this.follow(inner, follower, followed);
    };
    secret[watch]({ ...this.#watcher, learn });
    isKnown = false;
  }

  /** Learns a value that another learner watches, and warns of. */
  learnQuietly(value: unknown): void {
    try {
      for (const leaf of leavesOf(value).leaves) withBytes(leaf, (bytes) => this.#learnLeaf(leaf, bytes));
    } finally {
      forgetLastMatch();
    }
  }

  /** What a warning calls a secret that is being watched. */
  subjectOf(secret: Watchable): string {
    const { name, path } = this.#watched.get(secret) ?? {};
    return subjectOf(name, path);
  }

  #learn(value: unknown, name: string | undefined): void {
    if (this.#current) this.#current.name = name;
    try {
      const { leaves, secrets } = leavesOf(value);
      if (this.#current) this.#current.identity = identityOfAll(leaves);
      const guarded = leaves.flatMap((leaf) => withBytes(leaf, (bytes) => this.#learnLeaf(leaf, bytes)));
      if (guarded.includes("ordinary")) this.#warn("COMMON", name);
      for (const secret of secrets) this.watch(secret, this.#current?.path ?? "");
      if (!guarded.length && !secrets.length) this.#warn("SHORT", name);
    } finally {
      forgetLastMatch();
    }
  }

  /** Gives nothing if the leaf is too short to guard. */
  #learnLeaf(leaf: Chunk, bytes: Uint8Array): ("guarded" | "ordinary")[] {
    if (bytes.length < SHORTEST) return [];
    const identity = identityOf(bytes);
    if (this.#identities.has(identity)) return ["guarded"];
    if (this.#identities.size === MOST_VALUES) {
      throw new RangeError("The guard takes at most 10,000 values. Guard configuration, not a value of each request.");
    }
    if (!this.#identities.size) this.#known.add(DIFF_HEADING);
    this.#identities.add(identity);
    const text = typeof leaf === "string" ? leaf : attempt(() => strictDecoder.decode(leaf))?.value;
    if (text === undefined) this.#add(byteSpellings(bytes, derHeaderLength(bytes), 0));
    const pieces = text === undefined ? [] : piecesOf(text);
    for (const piece of pieces) withBytes(piece.text, (pieceBytes) => this.#learnPiece(piece, pieceBytes));
    return [pieces.some((piece) => isOrdinary(piece.text)) ? "ordinary" : "guarded"];
  }

  #learnPiece({ text, harmless, isJson }: Piece, bytes: Uint8Array): void {
    if (bytes.length < SHORTEST) return;
    const harmlessBytes = withBytes(text.slice(0, harmless), ({ length }) => length);
    this.#add(byteSpellings(bytes, harmlessBytes, isJson ? IS_JSON : 0));
    this.#add(textSpellings(text, harmless));
  }

  #add(spellings: Iterable<Spelling>): void {
    for (const spelling of spellings) {
      if (spelling.bytes.length >= SHORTEST) this.#known.add(spelling);
      spelling.bytes.fill(0);
    }
  }

  #warn(code: keyof typeof WARNINGS, name: string | undefined): void {
    const message = `${subjectOf(name, this.#current?.path)} ${WARNINGS[code]}`;
    // A value that is derived for each request must not warn each time.
    if (!this.#current && this.#warnings.has(message)) return;
    this.#warnings.add(message);
    warn(code, message);
  }
}
