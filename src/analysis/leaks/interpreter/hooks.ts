// The code that an object runs without being called by name, such as its getters and its `toJSON`.

import { CLASS, GETTER, nameIn, PROXY_HANDLER } from "../heap/keys.js";
import { SETTER, UNKNOWN_NAME } from "../heap/keys.js";
import { undoubted } from "../heap/objects.js";
import type { HeapObject } from "../heap/values.js";
import { HOOKS, hooksOf } from "../questions/classes.js";
import type { Frame } from "./frame.js";

/** The hook of an input that may be a function. */
export const CALLABLE = "()";

/** The names under which an object runs code of its own. A proxy does under every name. */
export function hooksIn({ heap, cx }: Frame, object: HeapObject): string[] {
  const { target, builtin, input } = undoubted(object).traits;
  const hooks = [...(input?.hooks ?? []), ...((target ?? builtin) ? [CALLABLE] : [])];
  for (const [key, value] of object.kind === "input" ? [] : heap.cellsOf(object)) {
    if (key === PROXY_HANDLER) hooks.push(UNKNOWN_NAME);
    else if (HOOKS.has(key) || key.includes(GETTER) || key.includes(SETTER)) hooks.push(nameIn(key));
    for (const { traits } of key === CLASS ? value.objects : [])
      if (traits.target?.kind === "body") hooks.push(...hooksOf(cx, traits.target.fn));
  }
  return hooks;
}
