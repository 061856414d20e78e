import * as module from "consola";
import * as utils from "consola/utils";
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
  (await call<module.ConsolaInstance>("new Consola", module.Consola, { ...consola.options, defaults })).info("ready");
  for (const name of ["box", "stripAnsi"]) await call(name, utils, mark);
  for (const name of ["centerAlign", "leftAlign", "rightAlign"]) await call(name, utils, mark, 20);
  await call("align", utils, "left", mark, 20);
  await call("colorize", utils, "red", mark);
  await call("formatTree", utils, [mark]);
  await call("ColorFunction()", utils.colors.red, mark);
}
