import type { Prefix } from "./fingerprints.js";

/** The part of a buffer that is searched. */
export interface Text {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly start: number;
  readonly end: number;
  /** Whether more may follow, so that the beginning of a spelling at its end counts. */
  readonly isOpen: boolean;
}

/** Bytes to mask. */
export interface Span {
  readonly start: number;
  readonly end: number;
  /** What the fingerprints say of its spelling. */
  readonly flags?: number;
  /** It stands where JSON needs a value, so the mask has to be a string. */
  readonly needsQuotes?: boolean;
  /** Its spelling began in an earlier write. */
  readonly isResumed?: boolean;
}

/** A span, and how far its spelling has come if the text ends before it does. A harmless beginning's span is empty. */
export interface Match extends Span {
  readonly unfinished?: Prefix;
}

export function textOf(bytes: Uint8Array, isOpen: boolean): Text {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return { bytes, view, start: 0, end: bytes.length, isOpen };
}
