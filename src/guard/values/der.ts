// The start of a key in DER says what kind of key it is, and is the same in all of that kind.

const [INTEGER, OCTETS, NULL, IDENTIFIER, SEQUENCE, FIRST_FIELD] = [0x02, 0x04, 0x05, 0x06, 0x30, 0xa0];
/** A number or a string of bytes of this length is no version and no count. */
const SHORTEST_MATERIAL = 8;

function elementAt(bytes: Uint8Array, at: number): { tag: number; start: number; end: number } {
  const first = bytes[at + 1] ?? 0;
  const start = at + 2 + (first < 0x80 ? 0 : first - 0x80);
  const length = first < 0x80 ? first : bytes.subarray(at + 2, start).reduce((sum, byte) => sum * 256 + byte, 0);
  return { tag: bytes[at] ?? 0, start, end: start + length };
}

/** How many bytes stand before the key's own, or 0 if this is not the start of a key. */
export function derHeaderLength(bytes: Uint8Array): number {
  const outer = elementAt(bytes, 0);
  const first = elementAt(bytes, outer.start);
  const hasVersion = first.tag === INTEGER && first.end === first.start + 1;
  if (outer.tag !== SEQUENCE || !(hasVersion || (first.tag === SEQUENCE && first.end < outer.end))) return 0;
  for (let at = outer.start; at < bytes.length;) {
    const { tag, start, end } = elementAt(bytes, at);
    const inner = elementAt(bytes, start);
    const wraps = tag === OCTETS && inner.end === end && (inner.tag === SEQUENCE || inner.tag === OCTETS);
    if (tag === SEQUENCE || tag === FIRST_FIELD || wraps) at = start;
    else if (![INTEGER, OCTETS, NULL, IDENTIFIER].includes(tag)) return 0;
    else if (tag === IDENTIFIER || end - start < SHORTEST_MATERIAL) at = end;
    // A large number starts with a zero for its sign.
    else return tag === INTEGER ? start + 1 : start;
  }
  return 0;
}
