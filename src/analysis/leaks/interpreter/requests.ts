// A function cannot know what its callback does, so it leaves the call to each caller. The outcome is one more input.
//
//   function twice(step, value) { return step(step(value)); }   // two requests; the second gets the first's answer
//   console.log(twice((text) => text.trim(), key));             // this caller performs both, and reports
//   console.log(twice(() => "***", key));                       // this one does too, and is clean

import { idOf } from "../../program/context.js";
import { childOf, inputValue } from "../heap/objects.js";
import type { Site } from "../heap/trails.js";
import { join, NOTHING, objectValue, type HeapObject, type Value } from "../heap/values.js";
import { RESULT, THROWN, type Operation, type Request } from "./effects.js";
import type { Frame } from "./frame.js";
import { letOut } from "./stores.js";

/** How many requests of its callees a function passes on, and how many callers in a row are asked for a method. */
const MAX_PASSED_ON = 48;
const MAX_METHOD_DEPTH = 4;

/** Puts into the heap what callers have brought to an input and to all below it. */
export function receive({ heap }: Frame, root: HeapObject): void {
  const inputs = new Set([root]);
  for (const input of inputs) {
    for (const [key, part] of input.traits.input?.parts ?? []) {
      heap.addToCell(input, part.traits.isPromise ? key.slice(0, key.lastIndexOf("\0")) : key, inputValue(part));
      inputs.add(part);
    }
  }
}

const passedOn = (): Set<string> => new Set();

function nameOf({ position }: Frame, operation: Operation, [subject = NOTHING]: readonly Value[], site: Site): string {
  const inputs = subject.objects.flatMap(({ id, kind }) => (kind === "input" ? id : []));
  return `${position} ${operation.kind} ${idOf(site.origin)} ${operation.kind === "call" ? inputs.sort().join() : ""}`;
}

/** Whether callers can be asked. If not, declarations have to answer. */
export function canRequest(frame: Frame, operation: Operation, operands: readonly Value[], site: Site): boolean {
  if (!frame.requestDepth) return true;
  if (operation.kind === "call" && operation.method !== undefined && frame.requestDepth >= MAX_METHOD_DEPTH)
    return false;
  const names = frame.extra(passedOn);
  const name = nameOf(frame, operation, operands, site);
  return names.has(name) || (names.size < MAX_PASSED_ON && !!names.add(name));
}

/** The first operand is the function, or the object that the operation is on. */
export function request(frame: Frame, operation: Operation, operands: readonly Value[], site: Site): Value {
  const { heap, workspace, instruction } = frame;
  const name = nameOf(frame, operation, operands, site);
  const known = workspace.requests.get(name);
  const made: Request = known ?? { operation, answer: frame.object("input", name), written: new Map() };
  workspace.requests.set(name, made);

  const repeats = frame.repeats || !(instruction?.op === "call" && !instruction.inLoop);
  frame.record({ kind: "request", request: made, repeats, depth: frame.requestDepth }, site, operands, name);
  for (const operand of operands) letOut(frame, operand);

  const { answer } = made;
  receive(frame, answer);
  for (const [name, [object, key]] of made.written) heap.addToCell(object, key, heap.stored(answer, name));
  frame.raise(heap.stored(answer, THROWN), site);
  return join(heap.stored(answer, RESULT), objectValue(childOf(answer, RESULT)));
}
