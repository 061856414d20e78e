// Each call gets its own copies of the objects that the callee makes, named by the calls that they came out of.
//
//   const [open, closed] = [box("none"), box(key)];
//   console.log(open);    // clean

import { idOf } from "../../program/context.js";
import { siteWithin } from "../heap/trails.js";
import type { HeapObject } from "../heap/values.js";
import type { Frame, Invocation } from "./frame.js";

/** How many of the calls that an object came out of tell it from others. */
const MAX_LINEAGE = 4;

export function copyFor(frame: Frame, call: Invocation, object: HeapObject): HeapObject {
  const step = `${frame.position}.${idOf(call.node)}`;
  const {
    lineage: before = [String(object.id)],
    target,
    builtin,
    isActive,
    isPromise,
    pending,
    variable,
    boundCount,
  } = object.traits;
  // Recursion comes out of the same call again and again.
  const earlier = before.includes(step) ? before.slice(0, before.indexOf(step)) : before;
  const kept = earlier.length > MAX_LINEAGE ? earlier.toSpliced(2, 1) : earlier;
  const lineage = [...(frame.heap.table.owner.isFrugal ? kept.slice(0, 1) : kept), step];
  const name = `copy ${lineage.join()}`;
  const isNew = !frame.heap.table.find(`${frame.position} ${name}`);
  const site = pending && siteWithin(call.site, pending);
  const copy = frame.object(object.kind, name, {
    lineage,
    target,
    builtin,
    boundCount,
    isPromise,
    variable,
    pending: site,
  });
  copy.traits.isActive ||= isActive;
  copy.reference ??= object.reference;
  copy.isSingle = (isNew || copy.isSingle) && object.isSingle && call.isSingle;
  if (site && !frame.pendings.has(copy)) frame.pendings.set(copy, false);
  return copy;
}
