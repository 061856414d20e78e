import shared, { type Consola } from "consola";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";

export async function run(call: Call) {
  const consola = shared.create({ level: Infinity, throttle: 0, stdout: process.stdout, stderr: process.stderr });
  for (const level of "fatal error warn log info start success ready debug trace".split(" "))
    await call(`Consola.${level}`, consola, mark);
  for (const name of ["withTag", "withScope"]) (await call<Consola>(`Consola.${name}`, consola, mark)).info("ready");
  const defaults = { tag: mark };
  (await call<Consola>("Consola.withDefaults", consola, defaults)).info("ready");
  (await call<Consola>("Consola.create", consola, { defaults })).info("ready");
  const options = { reporters: consola["_reporters"], stdout: process.stdout, defaults };
  (await call<Consola>("new Consola", consola.constructor, options)).info("ready");
}
