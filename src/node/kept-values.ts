// The values that `reloadable` keeps for later calls, which may come from another copy of the package.

import type { Environment } from "./environment.js";

/** The first copy's function serves all, so its signature is a contract. In its closure, no dump shows the values. */
type Keeper = (owner: object) => Map<string, string>;

const KEY = Symbol.for("secretally.keptValues");

function createKeeper(): Keeper {
  const byOwner = new WeakMap<object, Map<string, string>>();
  return (owner) => {
    const values = byOwner.get(owner) ?? new Map<string, string>();
    byOwner.set(owner, values);
    return values;
  };
}

/** The values that were read from `env`, by variable. */
export function keptValuesOf(env: Environment): Map<string, string> {
  if (!(KEY in globalThis) && !Reflect.defineProperty(globalThis, KEY, { value: createKeeper() }))
    throw new TypeError("reloadable cannot keep the values, as the global object is frozen or sealed.");
  // Some hosts put another object in the place of `process.env`.
  return (Reflect.get(globalThis, KEY) as Keeper)(env === process.env ? globalThis : env);
}
