// How long a scope lasts: until it returns, until its promise settles, or until its generator ends.

import { hasTag } from "./kinds.js";
import { settleLike } from "./settle-like.js";
import { release, type Vault } from "./vault.js";

/** Runs as a scope ends, before the wipe. It gets the final result, or nothing if the scope failed. */
type OnEnd = (result?: unknown) => void;
type Steps = Partial<Record<"next" | "return" | "throw", (input: unknown) => unknown>>;

/** Runs `scope` on the value, and releases the caller's hold when it has ended. */
export function runScope(vault: Vault, scope: (value: never) => unknown, onEnd?: OnEnd): unknown {
  let result: (Steps & Partial<PromiseLike<unknown>>) | null | undefined;
  try {
    result = scope(vault.value as never) as typeof result;
    if (typeof result?.then === "function") return followThenable(result as PromiseLike<unknown>, vault, onEnd);
    if (typeof result?.next === "function" && result.return) followGenerator(result, vault);
    onEnd?.(result);
  } catch (error) {
    fail(vault, error, onEnd);
  }
  release(vault);
  return result;
}

function fail(vault: Vault, error: unknown, onEnd?: OnEnd): never {
  try {
    throw vault.watcher ? vault.watcher.scrubError(error) : error;
  } finally {
    onEnd?.();
    release(vault, true);
  }
}

function followThenable(thenable: PromiseLike<unknown>, vault: Vault, onEnd?: OnEnd): unknown {
  const isPromise = thenable instanceof Promise || hasTag(thenable, / Promise]/);
  // Any other thenable may be lazy, and must run only once.
  const promise = (isPromise ? thenable : Promise.resolve(thenable)) as Promise<unknown>;
  const outcome = promise.then(
    (result) => runScope(vault, () => result, onEnd),
    (error: unknown) => fail(vault, error, onEnd),
  );
  const hasMembers = promise.constructor !== Promise || Object.keys(promise).length;
  return hasMembers && settleLike(promise, outcome) ? promise : outcome;
}

/** Holds the value until the generator ends. Each step is a scope, so that its errors are scrubbed too. */
function followGenerator(generator: Steps, vault: Vault): void {
  let isRunning = true;
  for (const name of ["next", "return", "throw"] as const) {
    const step = generator[name];
    if (!step) continue;
    generator[name] = (input) => {
      if (!isRunning) return step.call(generator, input);
      vault.holds++;
      return runScope(
        vault,
        () => step.call(generator, input),
        (result) => {
          if (isRunning && (!result || (result as IteratorResult<unknown>).done)) {
            isRunning = false;
            // The step's own hold is released next, and that wipes.
            vault.holds--;
          }
        },
      );
    };
  }
  vault.holds++;
}
