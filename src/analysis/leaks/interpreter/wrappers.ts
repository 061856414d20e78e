// Functions that a package or the platform has made around another one.

import { RESOLVED, TARGET, UNKNOWN_INDEX } from "../heap/keys.js";
import { join, joinAll, mayCarry, NOTHING, objectValue, type Builtin, type Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { argumentsFrom } from "./arguments.js";
import type { Frame, Invocation } from "./frame.js";
import { asPromise, promiseAt, settled, waitFor } from "./promises.js";
import { callBack, madeBy } from "./results.js";
import { store } from "./stores.js";

/** Runs the function inside. */
type Run = (call: Invocation) => Value;

/** `promisify(fn)` gives `fn` one more argument: a callback that settles the promise. */
function runPromisified(frame: Frame, call: Invocation, run: Run): Value {
  const promise = promiseAt(frame, call.site);
  const done = madeBy(frame, call, "done");
  done.traits.builtin = "settle";
  frame.heap.addToCell(done, TARGET, objectValue(promise));
  const args = call.spread ? call.args : [...call.args, objectValue(done)];
  const result = asPromise(frame, call.site, () => run({ ...call, args }));
  return joinAll([result, frame.heap.cell(promise, RESOLVED), objectValue(promise)]);
}

/** `callbackify(fn)` gives the outcome of `fn` to its last argument. */
function runCallbackified(frame: Frame, call: Invocation, run: Run): Value {
  const result = asPromise(frame, call.site, () => run({ ...call, args: call.args.slice(0, -1) }));
  const { value, reason } = settled(frame, result);
  waitFor(frame, result);
  callBack(frame, call, call.args.at(-1) ?? NOTHING, [reason, value]);
  return NOTHING;
}

/** A wrapper such as `memoize` or `debounce` keeps what goes through it. */
export function runWrapped(frame: Frame, wrapping: Builtin | undefined, call: Invocation, run: Run): Value {
  if (wrapping === "promisified") return runPromisified(frame, call, run);
  if (wrapping === "callbackified") return runCallbackified(frame, call, run);
  const { heap, program } = frame;
  const given = argumentsFrom(frame, call);
  const hasCarrier = (value: Value): boolean => taintsIn(heap, value, "reach").some(mayCarry);
  if (wrapping === "later" && hasCarrier(given)) {
    store(frame, objectValue(program.later), UNKNOWN_INDEX, given, call.site);
    return frame.with({ terms: { ...frame.terms, isLate: true } }, () => run(call));
  }
  const result = run(call);
  const cached = join(wrapping === "cache" ? (call.args[0] ?? given) : NOTHING, result);
  if ((wrapping === "cache" || wrapping === "once") && hasCarrier(cached))
    store(frame, objectValue(program.outside), UNKNOWN_INDEX, cached, call.site);
  return result;
}
