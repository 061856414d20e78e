// Each call gets its own copies of the objects that the callee makes, named by their roles in its summary.
//
//   const [open, closed] = [box("none"), box(key)];
//   console.log(open);    // clean

import { idOf } from "../../program/context.js";
import { siteWithin } from "../heap/trails.js";
import type { HeapObject } from "../heap/values.js";
import type { Frame, Invocation } from "./frame.js";

export function copyFor(frame: Frame, call: Invocation, object: HeapObject, isRecursive: boolean): HeapObject {
  const { role, first = object, target, builtin, isActive, isPromise, pending, variable, boundCount } = object.traits;
  // Recursion would give an object a longer role each time that it comes out.
  const name = `copy ${idOf(call.node)} ${role && !isRecursive ? `as ${role.name}` : `of ${first.id}`}`;
  const isNew = !frame.heap.table.find(`${frame.position} ${name}`);
  const site = pending && siteWithin(call.site, pending);
  const traits = { first, target, builtin, boundCount, isPromise, variable, pending: site };
  const copy = frame.object(object.kind, name, traits);
  const isOnlyOne = object.isSingle && (role?.members.length ?? 1) === 1;
  copy.traits.isActive ||= isActive;
  copy.reference ??= object.reference;
  copy.isSingle = (isNew || copy.isSingle) && isOnlyOne && call.isSingle;
  if (site && !frame.pendings.has(copy)) frame.pendings.set(copy, false);
  return copy;
}
