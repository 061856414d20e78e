// A client without a model is presumed to keep the holders that it is given.
//
//   const acme = new Acme({ apiKey: key.handOver(), region });
//   console.log(acme, acme.apiKey);    // a warning for each
//   console.log(acme.region);          // clean

import { parametersOf } from "../../calls/references.js";
import type { Node } from "../../compiler/compiler.js";
import { nameOf } from "../../syntax/syntax.js";
import { INSIDE, isInternal, nameIn } from "../heap/keys.js";
import {
  changed,
  NOTHING,
  objectsValue,
  objectValue,
  outsideOf,
  passing,
  taintValue,
  type HeapObject,
  type Taint,
  type Value,
} from "../heap/values.js";
import { isPrinted, taintsIn } from "../heap/visibility.js";
import { argumentsFrom } from "./arguments.js";
import type { Frame } from "./frame.js";
import { madeBy, type BodilessCall } from "./results.js";

/** How many names in a row lead to a holder in a client, as `auth.pass` does. */
const MAX_NAMES = 3;

function presumed(call: BodilessCall, taints: readonly Taint[], isString?: false): Value {
  const doubt = { reason: "client", node: call.name } as const;
  const holders = changed(outsideOf("all", taints), {
    isHeld: true,
    doubt,
    ...(isString === false ? { isString } : {}),
  });
  return passing(taintValue(holders), { node: call.node, verb: "kept in result", by: call.name });
}

/** Gives the client the names under which holders are in a value. */
function keepByName(frame: Frame, call: BodilessCall, client: HeapObject, value: Value, path: readonly string[]): void {
  const { heap } = frame;
  for (const [key, part] of value.objects.flatMap((object) => heap.everyCellOf(object))) {
    const name = nameIn(key);
    if (!isPrinted(key) || isInternal(key) || !heap.hasTaint(part)) continue;
    heap.addToCell(client, name, presumed(call, part.taints));
    if (!heap.hasTaint(objectsValue(part.objects))) continue;
    const inner = madeBy(frame, call, `kept ${[...path, name].join(".")}`, "unknown");
    heap.addToCell(client, name, objectValue(inner));
    heap.addToCell(inner, INSIDE, presumed(call, taintsIn(heap, objectsValue(part.objects), "print"), false));
    if (path.length + 1 < MAX_NAMES) keepByName(frame, call, inner, part, [...path, name]);
  }
}

/** What an unknown `new`, or an unknown call whose result has methods, may have kept of its arguments. */
export function presumedClient(frame: Frame, declaration: Node | undefined, call: BodilessCall): Value {
  const { cx, heap } = frame;
  if (!call.isNew && !call.result.isClient) return NOTHING;
  const given = presumed(call, taintsIn(heap, argumentsFrom(frame, call), "print"), false);
  if (given === NOTHING) return NOTHING;
  const client = madeBy(frame, call, "", "unknown");
  heap.addToCell(client, INSIDE, given);
  const parameters = declaration ? parametersOf(cx, declaration) : [];
  for (const [index, argument] of call.args.entries()) {
    const name = parameters[index] && nameOf(cx.K, parameters[index]);
    if (name !== undefined) heap.addToCell(client, name, presumed(call, taintsIn(heap, argument, "print")));
    keepByName(frame, call, client, argument, []);
  }
  return objectValue(client);
}
