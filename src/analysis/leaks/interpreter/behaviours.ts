// Carries out what a model says of a call.

import { STANDARD } from "../../calls/declared-names.js";
import type { ModelTarget } from "../../calls/targets.js";
import type { Behaviour, Source } from "../../models/model.js";
import { UNKNOWN_INDEX, UNKNOWN_NAME, EVERY_NAME, isElement } from "../heap/keys.js";
import { join, joinAll, mayCarry, NOTHING, objectsWhere, objectValue, passing, taintValue } from "../heap/values.js";
import type { HeapObject, Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { argumentsFrom, withoutArguments } from "./arguments.js";
import { pipe, send } from "./channels.js";
import { cancel, defer } from "./deferrals.js";
import type { Sink } from "./effects.js";
import { makePair, runEntry } from "./entries.js";
import { awaitEvent, emit, listen } from "./events.js";
import { callAt, type Frame } from "./frame.js";
import { reveal, runHolding } from "./holdings.js";
import { runPromiseBehaviour } from "./promise-methods.js";
import { pendingIn } from "./promises.js";
import { runIntrinsic, wrapper } from "./reflection.js";
import { callBack, cleanResult, conclude, container, copyResult, errorResult, functionsIn } from "./results.js";
import { madeBy, type BodilessCall } from "./results.js";
import { show } from "./showing.js";
import { literalKeyOf, Sources } from "./sources.js";
import { store } from "./stores.js";
import { drain, makeStream, pushChunks, writeChunks } from "./streams.js";

/** A later turn sees what an earlier one stored or returned. */
const TURNS = 2;

export const PROMPT: Sink = { how: "send", detail: "prompt" };
const RESUMED: Sink = { how: "lost", detail: "What is sent into a generator is not followed." };

function runCallback(frame: Frame, sources: Sources, target: ModelTarget, call: BodilessCall): void {
  const { calls: [callback, ...args] = [], on, passes } = target.behaviour;
  const callee = sources.all([callback]);
  const isNamed = target.package !== STANDARD && !callee.objects.length;
  // lodash and its kind take a property's name in a function's place.
  const key = isNamed ? literalKeyOf(frame.cx, call.written?.[Number(callback)]) : undefined;
  if (key !== undefined) sources.result = frame.heap.read(sources.all([args[0]]), key);
  if (!callee.objects.length) return;
  if (passes !== undefined) {
    const inner = { ...callAt(call.site, [], sources.all([on])), ...withoutArguments(frame, call, passes) };
    sources.result = frame.runner.call(frame, callee, inner);
    return;
  }
  for (let turn = 0; turn < TURNS; turn++) {
    const given = args.map((argument) => sources.all([argument]));
    const result = frame.with({ repeats: true }, () => callBack(frame, call, callee, given, sources.all([on])));
    sources.result = join(sources.result ?? NOTHING, result);
  }
}

function makeObject(frame: Frame, sources: Sources, behaviour: Behaviour, call: BodilessCall): Value {
  const { heap } = frame;
  const { makes = {}, merges = [], flattens } = behaviour;
  const copied = (value: Value): Value => (flattens ? taintValue(show(frame, value, "print", call.site)) : value);
  const noted = (value: Value): Value => passing(value, { node: call.node, verb: "copied", by: call.name });
  const merge = (object: HeapObject, source: Source): void => {
    for (const [key, value] of sources.properties(source))
      heap.addToCell(
        object,
        key === UNKNOWN_NAME && sources.all([source]).taints.length ? key + EVERY_NAME : key,
        noted(value),
      );
  };
  const root = madeBy(frame, call);
  for (const source of merges) merge(root, source);
  for (const [path, source] of Object.entries(makes)) {
    const keys = path.split(".");
    const last = keys.pop() ?? path;
    const object = keys.reduce((outer, key, index) => {
      const inner = madeBy(frame, call, keys.slice(0, index + 1).join("."));
      heap.addToCell(outer, key, objectValue(inner));
      return inner;
    }, root);
    if (last !== "*") heap.addToCell(object, last, noted(copied(sources.all([source]))));
    else
      for (const [key, value] of sources.properties(source))
        heap.addToCell(object, isElement(key) ? key : UNKNOWN_INDEX, noted(value));
  }
  return objectValue(root);
}

/** Logs, channels, holders and errors. Gives what they add to the result. */
function runVerbs(
  frame: Frame,
  sources: Sources,
  { behaviour, package: home }: ModelTarget,
  call: BodilessCall,
): Value {
  const { uses, logs, sends, prompts, holds = [], throws, calls, defers } = behaviour;
  const { site } = call;
  if (logs)
    frame.sink(
      { how: "log" },
      site,
      show(frame, logs === true ? argumentsFrom(frame, call) : sources.all(logs), "print", site),
    );
  if (behaviour.loses) frame.sink(RESUMED, site, taintsIn(frame.heap, sources.all(behaviour.loses), "reach"));
  if (sends) send(frame, sends, call, sources.all(sends.values));
  if (prompts) frame.sink(PROMPT, site, show(frame, sources.all(prompts), "print", site));
  if (throws) frame.raise(taintValue(show(frame, sources.all(throws), "print", site)), site);
  if (!(uses ?? sends ?? prompts ?? behaviour.holds ?? logs)) return NOTHING;
  const held = holds.map((holding) => runHolding(frame, holding, home, sources.all(holding.from), call));
  const runsCallbacks = !calls && !defers && !behaviour.stores && logs !== true;
  const failure = conclude(frame, call, joinAll(held.map(({ error }) => error)), runsCallbacks);
  const results = joinAll(call.result.isScalar ? [] : held.map(({ result }) => result));
  const hasResult = !!(behaviour.returns ?? behaviour.makes) || results.objects.some(({ traits }) => !traits.isPromise);
  return joinAll([results, failure, hasResult ? NOTHING : cleanResult(frame, call)]);
}

function runDeferral(frame: Frame, { defers, listens }: Behaviour, call: BodilessCall): Value {
  if (!defers) return NOTHING;
  if (listens) return listen(frame, defers, call);
  const given = argumentsFrom(frame, call);
  const callback = functionsIn(given, defers !== "listeners" && frame.heap.hasTaint(given));
  const data = objectsWhere(given, (object) => !functionsIn(objectValue(object)).objects.length);
  if (defers !== "listeners") return defer(frame, defers, call, { callback, args: [data, data] });
  const handlers = callback.objects.map((handler) => {
    const { target } = handler.traits;
    const args = target?.kind === "body" ? frame.program.argumentsFromOutside(target.fn) : [];
    return defer(frame, defers, { ...call, receiver: NOTHING }, { callback: objectValue(handler), args });
  });
  return joinAll(handlers);
}

function runStores(frame: Frame, sources: Sources, { stores, assigns }: Behaviour, call: BodilessCall): void {
  const [into, ...stored] = stores ?? [];
  const value = passing(sources.all(stored), { node: call.node, verb: "stored by", by: call.name });
  if (stores) store(frame, sources.all([into]), UNKNOWN_INDEX, value, call.site);
  const [target, ...assigned] = assigns ?? [];
  for (const [key, part] of assigned.flatMap((source) => sources.properties(source)))
    store(frame, sources.all([target]), key, part, call.site);
}

function runStream(frame: Frame, stream: NonNullable<Behaviour["stream"]>, call: BodilessCall): Value {
  const [first = NOTHING] = call.args;
  if (stream === "construct") return makeStream(frame, call);
  if (stream === "drain") return drain(frame, call, first);
  if (stream === "push") pushChunks(frame, call, call.receiver, first);
  else
    writeChunks(
      frame,
      call,
      call.receiver,
      objectsWhere(first, ({ traits }) => !traits.target),
    );
  for (const argument of call.args) callBack(frame, call, functionsIn(argument), []);
  return NOTHING;
}

/** The behaviours that are all that a function does. */
function runWhole(
  frame: Frame,
  { behaviour, package: home, name }: ModelTarget,
  call: BodilessCall,
): Value | undefined {
  const { promise, intrinsic, makesError, masks, event } = behaviour;
  if (promise) return runPromiseBehaviour(frame, promise, call);
  if (intrinsic) return runIntrinsic(frame, intrinsic, call);
  if (makesError) return errorResult(frame, call, home === STANDARD && /Error$|DOMException/.test(name));
  if (masks) return copyResult(frame, call, taintsIn(frame.heap, argumentsFrom(frame, call), "use").filter(mayCarry));
  if (event === "await") return awaitEvent(frame, call);
  return event && emit(frame, call, event === "emit", event === "message" ? "message" : undefined);
}

export function runBehaviour(frame: Frame, target: ModelTarget, call: BodilessCall): Value {
  const { behaviour } = target;
  const { returns = [], collects, copies, pair, stores, wraps, pipes, entry } = behaviour;
  const whole = runWhole(frame, target, call);
  if (whole) return whole;
  if (behaviour.cancels) cancel(frame, call);
  const timer = runDeferral(frame, behaviour, call);

  const sources = new Sources(frame, call, call.callee);
  runStores(frame, sources, behaviour, call);
  runCallback(frame, sources, target, call);
  if (sources.result) runStores(frame, sources, behaviour, call);
  const pairs = pair ? makePair(frame, call, UNKNOWN_NAME, sources.all([pair[0]]), sources.all([pair[1]])) : NOTHING;
  const result = joinAll([
    pipes ? pipe(frame, call, sources.all([pipes]), pipes === "this" ? 0 : 1) : NOTHING,
    behaviour.stream ? runStream(frame, behaviour.stream, call) : NOTHING,
    entry ? runEntry(frame, behaviour, call) : NOTHING,
    sources.all(returns),
    wraps ? objectValue(wrapper(frame, call, wraps, sources.all(["0"]))) : NOTHING,
    (collects ?? pair) ? container(frame, call, join(pairs, sources.all(collects ?? []))) : NOTHING,
    (behaviour.makes ?? behaviour.merges) ? makeObject(frame, sources, behaviour, call) : NOTHING,
    copies
      ? copyResult(frame, call, show(frame, sources.all(copies), behaviour.asText ? "string" : "print", call.site))
      : NOTHING,
    behaviour.reveals ? reveal(frame, call, sources.all(behaviour.reveals)) : NOTHING,
    runVerbs(frame, sources, target, call),
  ]);
  // The number or boolean that a method of the secret gives is clean, and so is a count such as `push` gives.
  const isCount = (stores ?? entry ?? behaviour.stream) && returns.length === 1 && !returns[0]?.includes(".");
  const isCleanScalar = call.result.isScalar && (call.receiver.taints.length > 0 || isCount);
  return join(timer, isCleanScalar ? pendingIn(frame, result) : result);
}
