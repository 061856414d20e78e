import { isObject } from "../objects/read.js";
import type { Method } from "./host.js";

/**
 * Makes a call to the file system, and tells `observe` of its result before the caller hears of it: whether it is
 * returned, promised, or passed to a callback or to a binding's request. A failure has no result.
 */
export function callObserved(
  original: Method,
  receiver: unknown,
  args: unknown[],
  observe: (result: unknown) => void,
): unknown {
  const observing = (done: Method): Method => {
    return function (...results) {
      observe(results[0] ? undefined : results[1]);
      return done.apply(this, results);
    };
  };
  const last = args.at(-1);
  const request = isObject(last) && "oncomplete" in last ? last : undefined;
  if (request) request.oncomplete = observing(request.oncomplete as Method);
  if (typeof last === "function") args[args.length - 1] = observing(last as Method);

  let result: unknown;
  try {
    result = original.apply(receiver, args);
  } catch (error) {
    observe(undefined);
    throw error;
  }
  if (isObject(result) && "then" in result) {
    // A derived promise still reports an unhandled rejection.
    return (result as Promise<unknown>).then(
      (value) => (observe(value), value),
      (error: unknown) => {
        observe(undefined);
        throw error;
      },
    );
  }
  if (!request && typeof last !== "function") observe(result);
  return result;
}
