// After a save, Turbopack evaluates the saved module and its importers again, but not the module that loads the
// secrets. It tells that module nothing, so the function by which `next dev` applies an update is the only sign.

import { noteSave } from "../reloads/saves.js";

const APPLY = "__turbopack_server_hmr_apply__";
const IS_OURS = Symbol.for("secretally.notesSaves");

/** A full reload replaces that function, and then loads the secrets again, which calls this again. */
export function noteTurbopackSaves(): void {
  const apply: unknown = Reflect.get(globalThis, APPLY);
  if (typeof apply !== "function" || IS_OURS in apply) return;
  function noteAndApply(this: unknown, ...args: unknown[]): unknown {
    noteSave();
    return Reflect.apply(apply as () => unknown, this, args);
  }
  Reflect.set(globalThis, APPLY, Object.assign(noteAndApply, { [IS_OURS]: true }));
}
