// Finds the ways through a value to the parts of it that matter.

import type { Heap } from "./heap.js";
import { undoubted } from "./objects.js";
import type { HeapObject, Value } from "./values.js";

/** The objects in a value that matter, or that lead to something that does. The others count as skipped. */
export function objectsThatMatter(heap: Heap, root: Value): Set<HeapObject> {
  const found = new Set<HeapObject>();
  const containers = new Map<HeapObject, HeapObject[]>();
  heap.search(
    root,
    () => true,
    ({ taints, objects }, container) => {
      if (container && taints.length) found.add(container);
      for (const object of objects) {
        const known = containers.get(object) ?? [];
        containers.set(object, known);
        if (container) known.push(container);
        if (heap.mattersItself(object)) found.add(object);
      }
      return false;
    },
    heap.hasHolderForSure,
  );
  for (const object of found) for (const container of containers.get(object) ?? []) found.add(container);
  for (const object of containers.keys()) if (!found.has(object)) undoubted(object).wasSkipped = true;
  return found;
}
