import { hasTag } from "./kinds.js";
import { zeroize, type Zeroize } from "./protocols.js";
import { spanOf, stillNeeded, type Span } from "./spans.js";

/** Adds what an object holds to `parts`, without running its getters. */
function addContents(part: object, parts: Set<unknown>): void {
  if (hasTag(part, / (Map|Set)]/)) for (const entry of part as Set<unknown>) parts.add(entry);
  for (const key of Reflect.ownKeys(part)) parts.add(Object.getOwnPropertyDescriptor(part, key)?.value);
}

/**
 * Visits each object in `roots` and in what the visits add, and tells whether no visit threw. An error is dropped, as
 * it could quote the value.
 */
function walk(roots: unknown[], visit: (part: object, span: Span, parts: Set<unknown>) => void): boolean {
  // A Set visits what is added while it is iterated, and each value once: cycles and depth cost no stack.
  const parts = new Set(roots);
  let isWhole = true;
  for (const part of parts) {
    try {
      if (Object(part) === part) visit(part as object, spanOf(part as object), parts);
    } catch {
      isWhole = false;
    }
  }
  return isWhole;
}

/** The spans of all that can be seen in a value, also inside instances of classes. */
export function spansIn(value: unknown): Span[] {
  const spans: Span[] = [];
  walk([value], (part, span, parts) => {
    spans.push(span);
    if (!span.bytes) addContents(part, parts);
  });
  return spans;
}

/** A `[zeroize]` method knows nothing of sharing, so the bytes that another secret needs are put back. */
function callZeroize(part: Partial<Zeroize>): void {
  const kept = spansIn(part)
    .flatMap(stillNeeded)
    .map((span) => [span.bytes, new Uint8Array(span.bytes ?? [])] as const);
  try {
    part[zeroize]?.();
  } finally {
    for (const [bytes, copy] of kept) {
      bytes?.set(copy);
      copy.fill(0);
    }
  }
}

/**
 * Zero-fills the bytes in `roots`, also inside containers, and calls each `[zeroize]` method. What a live secret needs
 * waits for that secret. It tells whether no method threw.
 */
export function wipe(roots: unknown[]): boolean {
  return walk(roots, (part, span, parts) => {
    const [other] = stillNeeded(span);
    if (other) {
      other.parts[`${span.start}-${span.end}`] = part;
      // The bytes on either side need not wait.
      if (other.start > span.start) parts.add(span.bytes?.subarray(0, other.start - span.start));
      if (other.end < span.end) parts.add(span.bytes?.subarray(other.end - span.start));
    } else {
      span.bytes?.fill(0);
      // Arrays, maps, sets and plain objects own their contents. Any other class says so with [zeroize].
      if (hasTag(part, / (Array|Map|Set)]/) || !Object.getPrototypeOf(Object.getPrototypeOf(part) ?? part))
        addContents(part, parts);
      if (zeroize in part) callZeroize(part as Zeroize);
    }
  });
}
