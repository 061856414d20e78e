import debug from "debug";
import { onTestFinished } from "vitest";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

export async function run(call: Call) {
  const enabled = debug.disable();
  onTestFinished(() => debug.enable(enabled));
  debug.enable("app*");
  await call("Debugger()", debug("app"), "key %s", mark);
  await call("Debug.log", debug, mark);
  (await call<debug.Debugger>("Debug()", debug, `app:${mark}`))("ready");
  (await call<debug.Debugger>("Debugger.extend", debug("app"), mark))("ready");
  await call("Debug.coerce", debug, mark);
}
