// Tells a callee what a caller's object can do, and what is wanted of it.

import { copyInterest, RANGE, want } from "../heap/interest.js";
import { CLASS } from "../heap/keys.js";
import { factsOf, undoubted } from "../heap/objects.js";
import type { HeapObject } from "../heap/values.js";
import type { Frame } from "./frame.js";
import { hooksIn } from "./hooks.js";
import type { Callee } from "./surroundings.js";

export function learnAbout(frame: Frame, callee: Callee, input: HeapObject, object: HeapObject): void {
  const facts = factsOf(input);
  const { hooks } = facts;
  const count = hooks.size;
  for (const hook of hooksIn(frame, object)) hooks.add(hook);
  if (hooks.size > count) callee.lookAgain();
  // Recursion would seek every part under every other.
  if (callee.isRunning) want(input, undoubted(object).range - 1);
  else copyInterest(undoubted(object), input, 1);
  const { isActive, input: own } = undoubted(object).traits;
  if (input.key === CLASS || !(isActive || own?.mayBeActive)) return;
  if (!facts.mayBeActive) callee.lookAgain();
  facts.mayBeActive = true;
  want(input, RANGE.unlimited);
}
