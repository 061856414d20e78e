// A compressed body is read as its receiver will read it, and passed on as it is. If a value turns up before any of it
// has gone out, it is compressed anew with the mask. Later, it can only be cut off.

import { SecretError } from "../../runtime/errors.js";
import { encoder, type Chunk } from "../bytes.js";
import { AT_START } from "../scan/redactor.js";
import { adviceFor, PlainBody, type Body, type Message } from "./bodies.js";
import { Codec, exactCodingOf, paddedGzip, type Coding } from "./codecs.js";
import type { Scanner } from "./scanner.js";

const NOTHING = new Uint8Array();
/** More than a header and the first block of any coding. */
const MOST_HELD = 2 ** 18;

/** Decompresses, masks and compresses again. */
class Rewriter {
  readonly #decoder: Codec;
  readonly #encoder: Codec;
  readonly #plain: PlainBody;

  constructor(coding: Coding, plain: PlainBody) {
    this.#decoder = new Codec(coding, "decoder");
    this.#encoder = new Codec(coding, "encoder");
    this.#plain = plain;
  }

  /** Gives nothing if the bytes are not valid. */
  rewrite(bytes: Uint8Array, isLast: boolean): Buffer | undefined {
    const pieces: Buffer[] = [];
    const keep = (piece: Uint8Array): void => void pieces.push(Buffer.from(piece));
    const encode = (piece: Uint8Array): void =>
      void this.#encoder.push(this.#plain.pass(piece, false, false) as Uint8Array, keep);
    const isValid = this.#decoder.push(bytes, encode);
    if (isLast) this.#encoder.push(NOTHING, keep, true);
    if (isLast || !isValid) for (const codec of [this.#decoder, this.#encoder]) codec.close();
    return isValid ? Buffer.concat(pieces) : undefined;
  }
}

class CompressedBody implements Body {
  readonly #scanner: Scanner;
  readonly #message: Message;
  #coding: Coding;
  #decoder: Codec | undefined;
  #progress = AT_START;
  #hasText = false;
  /** The first bytes, such as a header, wait until they yield text. It is missing once they have gone out. */
  #held: Uint8Array | undefined = NOTHING;
  /** What is done with the rest, once that is settled. */
  #rest: ((bytes: Uint8Array, isLast: boolean) => Chunk) | undefined;

  constructor(scanner: Scanner, message: Message, coding: Coding) {
    this.#scanner = scanner;
    this.#message = message;
    this.#coding = coding;
  }

  pass(chunk: Chunk, isLast: boolean, isExempt: boolean): Chunk {
    const bytes = typeof chunk === "string" ? encoder.encode(chunk) : chunk;
    if (this.#rest) return this.#rest(bytes, isLast);
    const pending = this.#held?.length ? Buffer.concat([this.#held, bytes]) : bytes;
    if (isExempt) return this.#settle((rest) => rest, pending, isLast);
    const verdict = bytes.length ? this.#read(bytes) : "clean";
    if (verdict === "value") return this.#settle(this.#masking(isLast), pending, isLast);
    if (verdict === "invalid") {
      const plain = new PlainBody(this.#scanner, this.#message);
      return this.#settle((rest, isEnd) => plain.pass(rest, isEnd, false), pending, isLast);
    }
    if (isLast) this.#decoder?.close();
    const waits = this.#held !== undefined && !this.#hasText && !isLast && pending.length < MOST_HELD;
    this.#held = waits ? new Uint8Array(pending) : undefined;
    return waits ? NOTHING : pending;
  }

  #settle(rest: (bytes: Uint8Array, isLast: boolean) => Chunk, pending: Uint8Array, isLast: boolean): Chunk {
    this.#decoder?.close();
    this.#rest = rest;
    return rest(pending, isLast);
  }

  #read(bytes: Uint8Array): "clean" | "value" | "invalid" {
    if (!this.#decoder) this.#decoder = new Codec((this.#coding = exactCodingOf(this.#coding, bytes)), "decoder");
    const found = { hasValue: false };
    const isValid = this.#decoder.push(bytes, (piece) => {
      // The scanner has to remember whose value it was.
      if (found.hasValue) return;
      const { output, progress } = this.#scanner.write(piece, this.#progress, this.#message.target);
      [this.#progress, this.#hasText, found.hasValue] = [progress, true, output !== piece];
    });
    return found.hasValue ? "value" : isValid ? "clean" : "invalid";
  }

  #masking(isWhole: boolean): (bytes: Uint8Array, isLast: boolean) => Chunk {
    const { length } = this.#message;
    const canRewrite = this.#held !== undefined && (length === undefined || (isWhole && this.#coding === "gzip"));
    if (!canRewrite) return () => this.#cutOff();
    const rewriter = new Rewriter(this.#coding, new PlainBody(this.#scanner, this.#message));
    return (bytes, isLast) => {
      const made = rewriter.rewrite(bytes, isLast);
      return (made && length !== undefined ? paddedGzip(made, length) : made) ?? this.#cutOff();
    };
  }

  #cutOff(): Chunk {
    const message = this.#message;
    this.#rest = () => NOTHING;
    this.#scanner.warn(message.place(), `that is cut off, as it is compressed. ${adviceFor(message)}`);
    message.cutOff(new SecretError("The guard cut off a compressed body, as it holds a secret."));
    return NOTHING;
  }
}

export function bodyOf(scanner: Scanner, message: Message): Body {
  return message.coding ? new CompressedBody(scanner, message, message.coding) : new PlainBody(scanner, message);
}
