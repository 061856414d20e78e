// Finds every spelling in UTF-16, in which `node --test` sends a text that has one character beyond Latin-1. Each run
// of such text is read back into UTF-8, and that is searched.

import { encoder } from "../bytes.js";
import { searchDiffs } from "./diffs.js";
import { IS_WIDE, SHORTEST, type Fingerprints } from "./fingerprints.js";
import { searchLists } from "./number-lists.js";
import { search } from "./search.js";
import { textOf, type Match, type Text } from "./text.js";

/** A run of `SHORTEST` characters has three bytes in a row at one of every so many places. */
const STRIDE = 2 * SHORTEST - 2;

/** The most other characters between two narrow ones of one run. */
const WIDEST_GAP = 4;

function isNarrow({ bytes, start, end }: Text, at: number): boolean {
  return at >= start && at + 1 < end && bytes[at + 1] === 0 && bytes[at] !== 0;
}

/** The farthest narrow character of the run that the one at `at` is in, going by `step`. */
function edgeOfRun(text: Text, at: number, step: number): number {
  for (let gap = 0, next = at + step; gap <= WIDEST_GAP; next += step) {
    if (isNarrow(text, next)) [at, gap] = [next, 0];
    else gap++;
  }
  return at;
}

function searchRun(known: Fingerprints, { view }: Text, from: number, to: number, matches: Match[]): void {
  const bytes = new Uint8Array(((to - from) / 2) * 3);
  const places: number[] = [];
  for (let at = from; at < to; at += 2) {
    const unit = view.getUint16(at, true);
    if (unit < 0x80) bytes[places.length] = unit;
    let size = unit < 0x80 ? 1 : encoder.encodeInto(String.fromCharCode(unit), bytes.subarray(places.length)).written;
    while (size--) places.push(at);
  }
  const run = textOf(bytes.subarray(0, places.length), false);
  const found: Match[] = [];
  search(known, run, 0, found);
  searchDiffs(known, run, found);
  searchLists(known, run, found);
  bytes.fill(0);
  for (const { start, end } of found) {
    if (start < end)
      matches.push({ start: places[start] as number, end: (places[end - 1] as number) + 2, flags: IS_WIDE });
  }
}

export function searchWide(known: Fingerprints, text: Text, matches: Match[]): void {
  const { bytes, start, end } = text;
  for (let sample = start; sample + 2 < end; sample += STRIDE) {
    if (bytes[sample + 1] !== 0 && bytes[sample + 2] !== 0) continue;
    const at = isNarrow(text, sample) ? sample : sample + 1;
    if (!isNarrow(text, at) || !(isNarrow(text, at - 2) || isNarrow(text, at + 2))) continue;
    const [from, to] = [edgeOfRun(text, at, -2), edgeOfRun(text, at, 2) + 2];
    if (to - from < 2 * SHORTEST) continue;
    searchRun(known, text, from, to, matches);
    sample = to - STRIDE;
  }
}
