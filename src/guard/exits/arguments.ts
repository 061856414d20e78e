import { parseOrigins, type Origin } from "../network/origins.js";
import { optionsOf } from "../options.js";

/** The hosts in `except`, if the options of `guard` ask for `everywhere`. */
export function exceptionsIn(options: unknown): Origin[] | undefined {
  // `secrets.forEach(guard)` passes an index.
  if (typeof options === "number") return undefined;
  const { everywhere, except = [] } = optionsOf("guard", options, { everywhere: "boolean", except: "object" });
  if (!Array.isArray(except)) throw new TypeError("The option except of guard must be an array.");
  const origins = parseOrigins(except, "except");
  if (everywhere === undefined && origins.length) throw new TypeError("The option except of guard needs everywhere.");
  return everywhere ? origins : undefined;
}
