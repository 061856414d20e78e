// Which memory live secrets need. Two of them can share some, as when a scope wraps a view of its bytes.

import { bytesOf } from "./kinds.js";

/** A range of a buffer, or the whole of an object that is not bytes. */
export interface Span {
  readonly bytes: Uint8Array | undefined;
  readonly start: number;
  readonly end: number;
  /** The needed spans of the same buffer or object. Equal ranges share one, so abandoned secrets do not pile up. */
  readonly spans: Set<Span>;
  /** How many live secrets need it. */
  holds: number;
  /** Parts of dead secrets that could not be wiped whole because of it, one for each range. */
  readonly parts: Record<string, object>;
}

const known = new WeakMap<object, Set<Span>>();

export function spanOf(part: object): Span {
  const bytes = bytesOf(part);
  const home = bytes?.buffer ?? part;
  const start = bytes?.byteOffset ?? 0;
  const end = start + (bytes?.length ?? 1);
  const spans = known.get(home) ?? new Set();
  known.set(home, spans);
  return (
    [...spans].find((other) => other.start === start && other.end === end) ?? {
      bytes,
      start,
      end,
      spans,
      holds: 0,
      parts: {},
    }
  );
}

/** The spans that overlap this one and that a live secret needs. */
export function stillNeeded(span: Span): Span[] {
  return [...span.spans].filter((other) => other.start < span.end && other.end > span.start);
}
