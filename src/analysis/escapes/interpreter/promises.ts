// Promises, timers and listeners: work that may go on after the call that starts it.

import { calledDeclarationOf } from "../../calls/library-calls.js";
import { standardNameOf } from "../../calls/standard-names.js";
import type { Node } from "../../compiler/compiler.js";
import { idOf, type Context } from "../../program/context.js";
import type { Variable } from "../../flow/variables.js";
import { is, rewrap } from "../../syntax/syntax.js";
import type { Invocation } from "./apply-summary.js";
import { callBack, givenTo } from "./calls.js";
import { capturesOf } from "../heap/captures.js";
import type { Frame } from "./frame.js";
import type { Behaviour } from "../../models/standard-library.js";
import {
  ANY_KEY,
  callablesIn,
  CLEAN,
  join,
  joinAll,
  secretValue,
  siteAt,
  valueOf,
  without,
  type Value,
} from "../heap/values.js";

/** The promise executor whose `resolve` or `reject` a variable is. */
function executorOf(cx: Context, { declaration, owner }: Variable): Node | undefined {
  const call = owner && is(declaration, cx.K.Parameter) ? rewrap(cx.K, owner).parent : undefined;
  const constructor = is(call, cx.K.NewExpression) ? calledDeclarationOf(cx, call) : undefined;
  return constructor && standardNameOf(cx, constructor)?.name === "new Promise" ? owner : undefined;
}

export function defer(frame: Frame, how: NonNullable<Behaviour["defers"]>, call: Invocation): void {
  const { cx } = frame;
  const [given, site] = [givenTo(call), siteAt(call.node)];
  const kept = how === "listeners" ? valueOf(...given.things.filter(({ kind }) => kind === "function")) : given;
  const trail = frame.carried(kept);
  const isOwnEmitter = call.receiver.things.length > 0 && call.receiver.things.every(({ kind }) => kind !== "input");
  const captures = callablesIn(kept).flatMap(({ declaration }) => capturesOf(cx, declaration));
  const settles =
    trail && (how === "once" || isOwnEmitter)
      ? captures.map((variable) => executorOf(cx, variable)).find(Boolean)
      : undefined;
  if (!settles) {
    frame.store([frame.input("later")], ANY_KEY, kept, site);
    return;
  }
  // A callback that settles a promise lasts as long as that promise, which the scope may wait for.
  const extra = secretValue(frame.carried(kept, false));
  frame.waitFor(frame.promisesIn(callBack(frame, call.node, kept, [extra, extra])));
  frame.record({ kind: "floating", site, settles }, secretValue(trail));
}

function construct(frame: Frame, { node, args: [executor = CLEAN] }: Invocation): Value {
  const [resolve, reject] = ["resolve", "reject"].map((name) => frame.fresh(`${name} ${idOf(frame.cx, node)}`));
  if (!resolve || !reject) return CLEAN;
  const work = frame.asPromise(node, () => callBack(frame, node, executor, [valueOf(resolve), valueOf(reject)]));
  const rejection = frame.rejection(node, frame.carried(valueOf(reject)));
  return joinAll([frame.cell(resolve, ANY_KEY), rejection, valueOf(...frame.promisesIn(work))]);
}

function chain(frame: Frame, method: "then" | "catch" | "finally", call: Invocation): Value {
  const { node, receiver } = call;
  const [first = CLEAN, second = CLEAN] = call.args;
  const [onValue, onError, onEither] = { then: [first, second], catch: [CLEAN, first], finally: [CLEAN, CLEAN, first] }[
    method
  ];
  const value = without(receiver, "pending", "rejection");
  const rejections = frame.promisesIn(receiver).filter((thing) => thing.kind === "rejection");
  const run = (handler: Value | undefined, argument: Value, otherwise: Value): Value =>
    handler && handler !== CLEAN ? frame.asPromise(node, () => callBack(frame, node, handler, [argument])) : otherwise;

  const trail = frame.carried(join(givenTo(call), value));
  return joinAll([
    run(onValue, value, value),
    run(onError, secretValue(rejections[0]?.trail), valueOf(...rejections)),
    valueOf(...frame.promisesIn(run(onEither, CLEAN, CLEAN))),
    trail ? frame.pending(siteAt(node), trail) : CLEAN,
  ]);
}

export function runPromiseBehaviour(
  frame: Frame,
  behaviour: NonNullable<Behaviour["promise"]>,
  call: Invocation,
): Value {
  if (behaviour === "reject") return frame.rejection(call.node, frame.carried(givenTo(call)));
  return behaviour === "executor" ? construct(frame, call) : chain(frame, behaviour, call);
}
