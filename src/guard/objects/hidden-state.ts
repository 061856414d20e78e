// Private fields and native state cannot be read or copied, only seen through a class's getters and `toJSON`. Which of
// those depend on them shows when they are tried on a twin that has the object's properties and nothing else.

import { attempt } from "../attempt.js";
import { tagOf } from "../bytes.js";
import type { Part } from "./part.js";

export const INSPECT = Symbol.for("nodejs.util.inspect.custom");

interface HiddenState {
  readonly getters: string[];
  hasJson: boolean;
  isOpaque: boolean;
}

const SEALED_KINDS = new Set(["Promise", "WeakMap", "WeakSet", "WeakRef", "Number", "Boolean", "BigInt", "Symbol"]);
const byPrototype = new WeakMap<object, HiddenState>();

function isNative(code: unknown): boolean {
  return typeof code === "function" && Function.prototype.toString.call(code).trimEnd().endsWith("[native code] }");
}

/** Calls a member. A promise that it makes must not become an unhandled rejection. */
function tryOn(receiver: object, member: unknown, ...args: unknown[]): { value: unknown } | undefined {
  const result = attempt((): unknown => Reflect.apply(member as () => unknown, receiver, args));
  if (result?.value instanceof Promise) result.value.catch(() => undefined);
  return result;
}

function probe(source: object, prototype: object): HiddenState {
  const twin = Object.create(prototype, Object.getOwnPropertyDescriptors(source)) as Record<PropertyKey, unknown>;
  const state: HiddenState = { getters: [], hasJson: false, isOpaque: SEALED_KINDS.has(tagOf(source)) };
  const fails = (member: unknown, ...args: unknown[]): boolean =>
    typeof member === "function" && !isNative(member) && !tryOn(twin, member, ...args);
  for (let owner = prototype; Object.getPrototypeOf(owner); owner = Object.getPrototypeOf(owner) as object) {
    for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      const getter: unknown = Reflect.get(descriptor, "get");
      // Native code may abort on a twin, and Node's getters with an underscore print deprecation warnings.
      if (isNative(getter)) state.isOpaque = true;
      else if (!key.startsWith("_") && fails(getter)) state.getters.push(key);
    }
  }
  state.hasJson = fails(twin.toJSON);
  state.isOpaque ||= state.hasJson || state.getters.length > 0 || fails(twin[INSPECT], 2, { stylize: String }, String);
  return state;
}

/** What an object shows of its hidden state. Gives nothing if it seems to have none. */
export function hiddenPartsOf(source: object): Part[] | undefined {
  const prototype = Object.getPrototypeOf(source) as object | null;
  if (!prototype || !Object.getPrototypeOf(prototype)) return undefined;
  const state = byPrototype.get(prototype) ?? probe(source, prototype);
  byPrototype.set(prototype, state);
  if (!state.isOpaque) return undefined;
  const parts = state.getters.flatMap((key): Part[] => {
    const shown = Object.hasOwn(source, key) ? undefined : tryOn(source, () => Reflect.get(source, key) as unknown);
    return shown ? [{ role: "property", key, value: shown.value }] : [];
  });
  const json = state.hasJson ? tryOn(source, Reflect.get(source, "toJSON")) : undefined;
  return json ? [...parts, { role: "json", key: "toJSON", value: json.value }] : parts;
}
