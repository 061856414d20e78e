import * as module from "consola";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

export async function run(call: Call) {
  const options = { level: Infinity, throttle: 0 };
  const consola = module.createConsola(options);
  for (const level of Object.keys(module.LogTypes)) await call("LogFn()", [consola, level], mark);
  await call("LogFn.raw", consola.info, mark);
  const defaults = { tag: mark };
  (await call<module.ConsolaInstance>("Consola.withTag", consola, mark)).info("ready");
  (await call<module.ConsolaInstance>("Consola.withDefaults", consola, defaults)).info("ready");
  (await call<module.ConsolaInstance>("Consola.create", consola, { defaults })).info("ready");
  (await call<module.ConsolaInstance>("createConsola", module, { ...options, defaults })).info("ready");
}
