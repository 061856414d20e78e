// Carries out an entry of the standard library's table.

import type { Type } from "../../compiler/compiler.js";
import { idOf } from "../../program/context.js";
import { quoted } from "../../syntax/syntax.js";
import { isScalar } from "../../types/types.js";
import type { Invocation } from "./apply-summary.js";
import { copyResult } from "./bodiless.js";
import { bindTo } from "./callables.js";
import { callBack, givenTo } from "./calls.js";
import type { Frame } from "./frame.js";
import { defer, runPromiseBehaviour } from "./promises.js";
import type { Behaviour, Source } from "../../models/standard-library.js";
import {
  ANY_KEY,
  callablesIn,
  CLEAN,
  joinAll,
  passing,
  secretValue,
  siteAt,
  valueOf,
  without,
  type Value,
} from "../heap/values.js";

/** The values that a behaviour's sources name. One that is not given is `undefined`. */
class Sources {
  result: Value | undefined;
  pair: Value | undefined;

  constructor(
    private readonly frame: Frame,
    private readonly call: Invocation,
  ) {}

  all(sources: readonly (Source | undefined)[]): Value {
    return joinAll(sources.flatMap((source) => source?.split(",") ?? []).map((source) => this.one(source)));
  }

  private one(source: Source): Value {
    for (const choice of source.split("|")) {
      const [root = "", ...keys] = choice.split(".");
      const value = this.root(root);
      if (value) return keys.reduce((base, key) => this.frame.read(base, key), value);
    }
    return CLEAN;
  }

  private root(name: string): Value | undefined {
    const { receiver, callee, args, rest } = this.call;
    if (name === "this") return receiver;
    if (name === "callee") return callee.things.length ? callee : receiver;
    if (name === "result" || name === "pair") return this[name];
    const index = parseInt(name);
    return name.endsWith("+") ? joinAll([...args.slice(index), rest ?? CLEAN]) : (args[index] ?? rest);
  }
}

function runCallback(
  frame: Frame,
  sources: Sources,
  [callback, ...args]: NonNullable<Behaviour["calls"]>,
  call: Invocation,
  on: Source | undefined,
): void {
  const callee = sources.all([callback]);
  if (callee === CLEAN) return;
  // A second turn sees what the first one stored or returned.
  const turns = callablesIn(callee).length && callback !== "this" ? 2 : 1;
  for (let turn = 0; turn < turns; turn++) {
    sources.result = callBack(
      frame,
      call.node,
      callee,
      args.map((argument) => sources.all([argument])),
      sources.all([on]),
    );
  }
}

function bind(frame: Frame, { receiver, args }: Invocation): Value {
  // Binding twice keeps the last count only, so that a loop cannot make new functions without end.
  const bound = callablesIn(receiver).map((callable) => bindTo(callable, args.length));
  return frame.withFunctions(without(receiver, "function"), bound);
}

export function runBehaviour(frame: Frame, behaviour: Behaviour, call: Invocation, type: Type | undefined): Value {
  const { cx } = frame;
  const { returns = [], collects, copies, pair, stores, calls, on, binds, defers, logs, promise } = behaviour;
  const [name, site] = [String(idOf(cx, call.node)), siteAt(call.node)];
  if (promise) return runPromiseBehaviour(frame, promise, call);
  if (logs) frame.record({ kind: "log", site }, secretValue(frame.carried(givenTo(call))));
  if (defers) defer(frame, defers, call);

  const sources = new Sources(frame, call);
  if (calls) runCallback(frame, sources, calls, call, on);
  if (pair) {
    const thing = frame.fresh(`pair ${name}`);
    pair.forEach((source, index) => frame.addToCell(thing, String(index), sources.all([source])));
    sources.pair = valueOf(thing);
  }
  if (stores) {
    const [into, ...stored] = stores;
    const value = passing(sources.all(stored), call.node, () => `${quoted(cx.K, call.name, "This call")} stores it.`);
    frame.store(without(sources.all([into]), "function").things, ANY_KEY, value, site);
  }

  const result = joinAll([
    sources.all(returns),
    binds ? bind(frame, call) : CLEAN,
    collects ? frame.container(`collection ${name}`, sources.all(collects)) : CLEAN,
    copies ? copyResult(frame, call, frame.carried(sources.all(copies), false), type) : CLEAN,
  ]);
  // The number or boolean that a method of the secret gives is clean, and so is a count such as `push` gives.
  const isCleanScalar =
    type &&
    isScalar(cx, type) &&
    (call.receiver.secret ?? (stores && returns.length === 1 && !returns[0]?.includes(".")));
  return isCleanScalar ? valueOf(...frame.promisesIn(result)) : result;
}
