import { isObject } from "../objects/read.js";
import type { Method } from "./host.js";

type Observer = (result: unknown) => void;

function observing(done: Method, observe: Observer): Method {
  return function (...results) {
    observe(results[0] ? undefined : results[1]);
    return done.apply(this, results);
  };
}

function observedPromise(promise: Promise<unknown>, observe: Observer): Promise<unknown> {
  // A derived promise still reports an unhandled rejection.
  return promise.then(
    (value) => (observe(value), value),
    (error: unknown) => {
      observe(undefined);
      throw error;
    },
  );
}

/**
 * Makes a call to the file system, and tells `observe` of its result before the caller hears of it: whether it is
 * returned, promised, or passed to a callback or to a binding's request. A failure has no result.
 */
export function callObserved(original: Method, receiver: unknown, args: unknown[], observe: Observer): unknown {
  const last = args[args.length - 1];
  const request = isObject(last) && "oncomplete" in last ? last : undefined;
  if (request) request.oncomplete = observing(request.oncomplete as Method, observe);
  if (typeof last === "function") args[args.length - 1] = observing(last as Method, observe);

  let result: unknown;
  try {
    result = original.apply(receiver, args);
  } catch (error) {
    observe(undefined);
    throw error;
  }
  if (isObject(result) && "then" in result) return observedPromise(result as Promise<unknown>, observe);
  if (!request && typeof last !== "function") observe(result);
  return result;
}
