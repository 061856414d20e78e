// A client's error may pass through most functions of a service. A function that is followed roughly does not give
// each caller a copy: it puts the error into a shared place, where all errors of one class are one object.
//
//   const fetchUser = () => got(url, { headers: { authorization: key.handOver() } });
//   const greet = async () => `Hello, ${await fetchUser()}`;    // its summary only names that object
//   greet().catch(console.error);

import { REJECTED } from "../heap/keys.js";
import { undoubted } from "../heap/objects.js";
import { joinAll, objectValue, taintValue, type Value } from "../heap/values.js";
import type { Content, Effect } from "../interpreter/effects.js";
import type { Publisher } from "./publishing.js";
import { hasInput, type Holdings } from "./snapshots.js";

/** The contents that can still be reached from an effect's values. */
function reachable(values: readonly Value[], contents: readonly Content[]): Content[] {
  const objects = new Set(joinAll(values).objects.map(undoubted));
  for (let count = 0; count < objects.size;) {
    count = objects.size;
    for (const [object, , value] of contents)
      if (objects.has(object)) for (const inner of value.objects) objects.add(undoubted(inner));
  }
  return contents.filter(([object]) => objects.has(object));
}

export function withSharedErrors(effects: readonly Effect[], holdings: Holdings, publisher: Publisher): Effect[] {
  const leadsToInput = holdings.leadingTo(hasInput);
  const share = ({ taints, objects }: Value): Value =>
    joinAll([
      taintValue(taints),
      ...objects.map(objectValue).map((error) => (leadsToInput(error) ? error : publisher.share(error))),
    ]);
  return effects.map((effect) => {
    const isThrown = effect.action.kind === "throw";
    if (!isThrown && !effect.contents.some(([, key]) => key === REJECTED)) return effect;
    const values = isThrown ? effect.values.map(share) : effect.values;
    const contents = effect.contents.map(([object, key, value]): Content => [
      object,
      key,
      key === REJECTED ? share(value) : value,
    ]);
    return { ...effect, values, contents: reachable(values, contents) };
  });
}
