// Changes the host's functions. A host may refuse any change, and the program has to start all the same.

import { attempt } from "../attempt.js";
import { warn, type Method } from "./host.js";

const wrappers = new WeakSet<object>();
const refused = new Set<string>();
let toldOf = 0;

/** Runs one step of guarding. If it fails, `what` is among the things that the warning names. */
export function tryToGuard(what: string, step: () => void): void {
  if (!attempt(step)) refused.add(what);
}

export function warnOfRefusals(): void {
  const names = [...refused].slice(toldOf);
  toldOf = refused.size;
  if (!names.length) return;
  warn(
    "REFUSED",
    `This host does not let the guard change ${names.join(", ")}. What is written that way may show a secret: pass it through redact.`,
  );
}

/** Whether it is the guard's own, or a test's spy, whose state and whose undoing a wrapper would upset. */
export function needsNoWrapper(method: unknown): boolean {
  return (
    typeof method !== "function" || wrappers.has(method) || "_isMockFunction" in method || "isSinonProxy" in method
  );
}

/** Puts a wrapper around a method, or throws. The wrapper has its name, and what `util.promisify` looks for. */
export function mustWrap(owner: object, name: string, around: (original: Method) => Method): void {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original !== "function") throw new TypeError(`There is no method ${name}.`);
  const wrapper = around(original as Method);
  wrappers.add(wrapper);
  for (const key of Reflect.ownKeys(original)) {
    const descriptor = Reflect.getOwnPropertyDescriptor(original, key);
    if (descriptor && key !== "prototype") Reflect.defineProperty(wrapper, key, descriptor);
  }
  // Some of Bun's methods can be assigned, but not configured.
  const { enumerable = false, configurable = true } = Reflect.getOwnPropertyDescriptor(owner, name) ?? {};
  Object.defineProperty(owner, name, { value: wrapper, enumerable, configurable, writable: true });
}

/** Wraps a method, if there is one. A refusal is for the warning, which has `prefix` before the name. */
export function wrap(owner: object, name: string, around: (original: Method) => Method, prefix = ""): void {
  tryToGuard(prefix + name, () => {
    if (typeof Reflect.get(owner, name) === "function") mustWrap(owner, name, around);
  });
}
