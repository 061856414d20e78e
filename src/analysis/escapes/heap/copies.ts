// What is left of a value once something new is made from it: the secret, or else the text of its holders.

import type { Heap } from "./heap.js";
import { inside, TEXT, type Parts } from "./parts.js";
import { CLEAN, joinAll, secretValue, valueOf, type Holder, type Thing, type Value } from "./values.js";

/** One holder for the caller's share and one for the function's own are enough to report both. */
function representatives(heap: Heap, holders: readonly Holder[], parts: Parts): Value {
  const chosen = [true, false].flatMap(
    (isReceived) => holders.find((holder) => holder.isReceived === isReceived) ?? [],
  );
  return joinAll(chosen.map((holder) => heap.holder({ ...holder, parts })));
}

function textOf(heap: Heap, value: Value, throughClosures: boolean, shows: (parts: Parts) => boolean): Value {
  const trail = heap.carried(value, throughClosures);
  if (trail) return secretValue(trail);
  const holders = heap.holdersIn(value).filter(({ parts }) => shows(parts));
  return holders.length ? representatives(heap, holders, TEXT) : CLEAN;
}

/** As `JSON.stringify` or a logger sees it. */
export function serialised(heap: Heap, value: Value, throughClosures = false): Value {
  return textOf(heap, value, throughClosures, ({ prints }) => prints);
}

/** As a template sees it: of an error only the message, and of a client nothing. */
export function stringified(heap: Heap, value: Value): Value {
  return textOf(heap, value, false, ({ isText, fields }) => isText || !!fields.get("message")?.isText);
}

/** As a package that uses it sees it, hidden properties too. */
export function essence(heap: Heap, value: Value): Value {
  return textOf(heap, value, false, () => true);
}

const MAX_DEPTH = 3;

function holdersFor(heap: Heap, things: readonly Thing[], depth: number): Holder[] {
  return things.flatMap((thing): Holder[] => {
    if (thing.kind === "holder") return [thing];
    if (depth === MAX_DEPTH) return [];
    return heap.cells(thing).flatMap(([key, cell]) =>
      holdersFor(heap, cell.things, depth + 1).map((holder) => ({
        ...holder,
        parts: inside(key, holder.parts, undefined),
      })),
    );
  });
}

/** The value free of the heap's objects, as an exception or a rejection has it. */
export function thrown(heap: Heap, value: Value): Value {
  const holders = heap.holdersIn(value).length ? holdersFor(heap, value.things, 0) : [];
  const { things } = joinAll(holders.map((holder) => heap.holder(holder)));
  return joinAll([secretValue(heap.carried(value)), valueOf(...things)]);
}
