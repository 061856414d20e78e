// Private fields cannot be read or copied, only seen through a class's getters and `toJSON`. Which of those depend on
// them shows when they are tried on a twin that has the object's properties and nothing else. An object with native
// state never comes here, as it must have no twin.

import { attempt } from "../attempt.js";
import { isDeprecated } from "./deprecated.js";
import { isNativeCode } from "./native.js";
import type { Part } from "./part.js";

export const INSPECT = Symbol.for("nodejs.util.inspect.custom");

interface HiddenState {
  readonly getters: string[];
  hasJson: boolean;
  isOpaque: boolean;
}

/** Code gets at hidden state by a private name, or by using the object as a key. */
const MAY_HIDE = /\.#|\(this\s*[,)]/;
const byPrototype = new WeakMap<object, HiddenState>();

function mayHide(code: unknown): boolean {
  return typeof code === "function" && MAY_HIDE.test(Function.prototype.toString.call(code));
}

/** Calls a member. A promise that it makes must not become an unhandled rejection. */
function tryOn(receiver: object, member: unknown, ...args: unknown[]): { value: unknown } | undefined {
  const result = attempt((): unknown => Reflect.apply(member as () => unknown, receiver, args));
  if (result?.value instanceof Promise) result.value.catch(() => undefined);
  return result;
}

function probe(source: object, prototype: object): HiddenState {
  const twin = Object.create(prototype, Object.getOwnPropertyDescriptors(source)) as Record<PropertyKey, unknown>;
  const state: HiddenState = { getters: [], hasJson: false, isOpaque: false };
  const fails = (member: unknown, ...args: unknown[]): boolean =>
    typeof member === "function" && !isNativeCode(member) && !isDeprecated(member) && !tryOn(twin, member, ...args);
  for (let owner = prototype; Object.getPrototypeOf(owner); owner = Object.getPrototypeOf(owner) as object) {
    const descriptors = Object.getOwnPropertyDescriptors(owner);
    const classMayHide = mayHide(Reflect.getOwnPropertyDescriptor(owner, "constructor")?.value);
    for (const [key, descriptor] of Object.entries(descriptors)) {
      const getter: unknown = Reflect.get(descriptor, "get");
      // Any other getter only shows what the properties do, and is not run for nothing.
      const isWorthTrying = !key.startsWith("_") && (classMayHide || mayHide(getter));
      if (isNativeCode(getter)) state.isOpaque = true;
      else if (isWorthTrying && fails(getter)) state.getters.push(key);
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
  let state = byPrototype.get(prototype);
  if (!state) byPrototype.set(prototype, (state = probe(source, prototype)));
  if (!state.isOpaque) return undefined;
  const parts = state.getters.flatMap((key): Part[] => {
    const shown = Object.hasOwn(source, key) ? undefined : tryOn(source, () => Reflect.get(source, key) as unknown);
    return shown ? [{ role: "property", key, value: shown.value }] : [];
  });
  const json = state.hasJson ? tryOn(source, Reflect.get(source, "toJSON")) : undefined;
  return json ? [...parts, { role: "json", key: "toJSON", value: json.value }] : parts;
}
