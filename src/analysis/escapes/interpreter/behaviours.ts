// Carries out what a model says of a call.

import { STANDARD } from "../../calls/declared-names.js";
import { bindTo, type ModelTarget } from "../../calls/targets.js";
import type { Behaviour, Source } from "../../models/model.js";
import { idOf } from "../../program/context.js";
import { quoted } from "../../syntax/syntax.js";
import { isScalar } from "../../types/types.js";
import { serialised } from "../heap/copies.js";
import {
  ANY_KEY,
  CLEAN,
  functionsOf,
  join,
  joinAll,
  passing,
  secretValue,
  siteAt,
  valueOf,
  without,
  type Fresh,
  type Value,
} from "../heap/values.js";
import { pipe, send } from "./channels.js";
import { cancel, defer } from "./deferrals.js";
import { makePair, runEntry } from "./entries.js";
import { argumentsIn, type Frame, type Invocation } from "./frame.js";
import { runPromiseBehaviour } from "./promises.js";
import { cleanResult, conclude, copyResult, errorResult, hold, madeBy } from "./results.js";
import { literalKeyOf, Sources } from "./sources.js";

function runCallback(frame: Frame, sources: Sources, target: ModelTarget, call: Invocation): void {
  const { calls, on } = target.behaviour;
  const [callback, ...args] = calls ?? [];
  const callee = sources.all([callback]);
  const key =
    functionsOf(callee).length || target.package === STANDARD
      ? undefined
      : literalKeyOf(frame.cx, call.written?.[Number(callback)]);
  // lodash and its kind take a property's name in a function's place.
  if (key !== undefined) sources.result = frame.heap.read(sources.all([args[0]]), key);
  if (callee === CLEAN || key !== undefined) return;
  // A second turn sees what the first one stored or returned.
  const turns = functionsOf(callee).length && callback !== "this" ? 2 : 1;
  for (let turn = 0; turn < turns; turn++) {
    sources.result = frame.callBack(
      call.node,
      callee,
      args.map((argument) => sources.all([argument])),
      sources.all([on]),
    );
  }
}

function bind({ heap }: Frame, { receiver, args }: Invocation): Value {
  // Binding twice keeps the last count only, so that a loop cannot make new functions without end.
  return heap.withFunctions(
    without(receiver, "function"),
    functionsOf(receiver).map((target) => bindTo(target, args.length)),
  );
}

function makeObject(frame: Frame, sources: Sources, { makes = {}, merges = [] }: Behaviour, call: Invocation): Value {
  const { heap, cx } = frame;
  const noted = (value: Value): Value =>
    passing(value, call.node, () => `${quoted(cx.K, call.name, "This call")} makes a copy of it.`);
  const merge = (object: Fresh, source: Source): void => {
    for (const [key, value] of sources.properties(source)) heap.addToCell(object, key, noted(value));
  };
  const root = madeBy(frame, call);
  for (const source of merges) merge(root, source);
  for (const [path, source] of Object.entries(makes)) {
    const keys = path.split(".");
    const last = keys.pop() ?? path;
    const object = keys.reduce((outer, key, index) => {
      const inner = madeBy(frame, call, keys.slice(0, index + 1).join("."));
      heap.addToCell(outer, key, valueOf(inner));
      return inner;
    }, root);
    if (last === ANY_KEY) merge(object, source);
    else heap.addToCell(object, last, noted(sources.all([source])));
  }
  return valueOf(root);
}

/** Logs, channels, holders and errors. Gives what they add to the result. */
function runVerbs(frame: Frame, sources: Sources, { behaviour, package: home }: ModelTarget, call: Invocation): Value {
  const { uses, logs, sends, holds = [], throws, calls, defers } = behaviour;
  if (logs) frame.sink({ kind: "log", site: siteAt(call.node) }, logs === true ? argumentsIn(call) : sources.all(logs));
  if (sends) send(frame, sends, call, sources.all(sends.values));
  if (throws) frame.raise(serialised(frame.heap, sources.all(throws)), siteAt(call.node));
  if (!(uses ?? sends ?? behaviour.holds ?? logs)) return CLEAN;
  const held = holds.map((holding) => hold(frame, holding, home, sources.all(holding.from), call));
  const failure = conclude(
    frame,
    call,
    joinAll(held.map(({ error }) => error)),
    !calls && !defers && !behaviour.stores && logs !== true,
  );
  const isScalarResult = !!call.resultType && isScalar(frame.cx, call.resultType);
  const results = isScalarResult ? [] : held.map(({ result }) => result);
  return joinAll([...results, failure, behaviour.returns ? CLEAN : cleanResult(frame, call)]);
}

export function runBehaviour(frame: Frame, target: ModelTarget, call: Invocation): Value {
  const { cx, heap } = frame;
  const { behaviour } = target;
  const { returns = [], collects, copies, pair, stores, defers, promise, wraps } = behaviour;
  const name = String(idOf(call.node));
  if (promise) return runPromiseBehaviour(frame, promise, call);
  if (behaviour.makesError) return errorResult(frame, call);
  if (behaviour.masks) return copyResult(frame, call, secretValue(heap.carried(argumentsIn(call), false)));
  if (behaviour.cancels) cancel(frame, call);
  const timer = defers ? defer(frame, defers, call) : CLEAN;

  const sources = new Sources(heap, call);
  runCallback(frame, sources, target, call);
  if (pair) sources.pair = makePair(heap, name, sources.all([pair[0]]), sources.all([pair[1]]));
  if (stores) {
    const [into, ...stored] = stores;
    const value = passing(sources.all(stored), call.node, () => `${quoted(cx.K, call.name, "This call")} stores it.`);
    frame.store(without(sources.all([into]), "function").things, ANY_KEY, value, siteAt(call.node));
  }

  const [into, ...assigned] = behaviour.assigns ?? [];
  for (const [key, value] of assigned.flatMap((source) => sources.properties(source)))
    frame.store(sources.all([into]).things, key, value, siteAt(call.node));

  const result = joinAll([
    behaviour.pipes ? pipe(frame, call, sources.all([behaviour.pipes])) : CLEAN,
    sources.all(returns),
    behaviour.entry ? runEntry(frame, behaviour, call) : CLEAN,
    behaviour.binds ? bind(frame, call) : CLEAN,
    wraps
      ? heap.withFunctions(
          CLEAN,
          functionsOf(sources.all(["0"])).map((inner) => ({ ...inner, wrapping: wraps })),
        )
      : CLEAN,
    collects ? heap.container(`collection ${name}`, sources.all(collects)) : CLEAN,
    (behaviour.makes ?? behaviour.merges) ? makeObject(frame, sources, behaviour, call) : CLEAN,
    copies ? copyResult(frame, call, serialised(heap, sources.all(copies))) : CLEAN,
    runVerbs(frame, sources, target, call),
  ]);
  // The number or boolean that a method of the secret gives is clean, and so is a count such as `push` gives.
  const isCount = (stores ?? behaviour.entry) && returns.length === 1 && !returns[0]?.includes(".");
  const isCleanScalar = call.resultType && isScalar(cx, call.resultType) && (call.receiver.secret ?? isCount);
  return join(timer, isCleanScalar ? valueOf(...heap.promisesIn(result)) : result);
}
