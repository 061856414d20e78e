// Calls of the library that open a secret or make one.

import type { Opening } from "../../calls/openings.js";
import type { Node } from "../../compiler/compiler.js";
import { thisOf, thisOwnerOf, variableAt } from "../../flow/variables.js";
import { accessedKey, choicesOf, is, isAccess, unwrap } from "../../syntax/syntax.js";
import { CONTENT, IN_USE, REJECTED } from "../heap/keys.js";
import { join, makeTaint, NOTHING, objectsValue, objectValue, taintValue } from "../heap/values.js";
import type { Source, Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { possibleFunctionsIn } from "../questions/callees.js";
import { isWrappedPlace } from "../questions/sources.js";
import { kindOf, wrapsString } from "../questions/kinds.js";
import { withDepartures } from "./apply-summary.js";
import { argumentsFrom } from "./arguments.js";
import { callFunctions } from "./dispatch.js";
import { callAt, tick, type Departure, type Frame, type Invocation } from "./frame.js";
import { boxOf, narrowVariable, readVariable } from "./places.js";
import { settled, waitFor } from "./promises.js";
import { readProperty } from "./properties.js";
import { callBack, madeBy } from "./results.js";
import { store, withoutCarriers } from "./stores.js";

/** Reports the carriers in what a scope gives or throws. */
function checkOutcome(
  frame: Frame,
  scope: Source,
  how: "return" | "throw" | "reject",
  value: Value,
  departures: Departure[],
  call: Invocation,
): void {
  const taints = withDepartures(taintsIn(frame.heap, value, "reach"), departures, how !== "return", call.site);
  frame.sink({ how, scope }, call.site, taints);
}

function runScope(frame: Frame, opening: Opening, scope: Value, call: Invocation): Value {
  const { cx, heap, terms, program } = frame;
  const source = program.sourceAt(call.node, opening.secret, opening.scope);
  const isString = !!opening.secret && wrapsString(cx, opening.secret);
  const carrier = makeTaint({ origin: source, isHeld: false, isString, trail: { node: call.node, verb: "exposed" } });
  const departures: Departure[] = [];
  frame.scopeStarts.set(source, tick());
  const inner = { ...callAt(call.site, [taintValue([carrier])]), isSingle: call.isSingle, departures };
  const declared = (): ReturnType<typeof possibleFunctionsIn> =>
    opening.scope ? possibleFunctionsIn(cx, unwrap(cx.K, opening.scope)) : [];
  const { result, error } = frame.with({ terms: { isLate: false, scopes: [...terms.scopes, source] } }, () =>
    frame.attempt(() => callFunctions(frame, scope, inner, declared)),
  );
  const { value, reason } = settled(frame, result);
  frame.with({ terms: { ...terms, isLate: false } }, () => {
    if (opening.method !== "derive") checkOutcome(frame, source, "return", value, departures, call);
    checkOutcome(frame, source, "throw", error, departures, call);
    checkOutcome(frame, source, "reject", reason, departures, call);
  });
  // The scope lasts until its promise has settled.
  waitFor(
    frame,
    objectsValue(
      result.objects.filter((promise) =>
        taintsIn(heap, heap.cell(promise, IN_USE), "reach").every(({ origin }) => origin === source),
      ),
    ),
  );
  frame.raise(withoutCarriers(frame, source, error), call.site);
  return withoutCarriers(frame, source, result);
}

export function open(frame: Frame, opening: Opening, call: Invocation): Value {
  const { cx, heap, program } = frame;
  const { name, method, secret } = opening;
  if (method === "handOver") {
    const origin = program.sourceAt(call.node, secret, undefined);
    const isString = kindOf(cx, call.node).isPrimitive;
    return taintValue([makeTaint({ origin, isHeld: true, isString, trail: { node: call.node, verb: "handed over" } })]);
  }
  const index = call.written?.findIndex((argument) => argument === opening.scope) ?? -1;
  const given = argumentsFrom(frame, call);
  const scope = call.args[index] ?? heap.read(given, "0");
  const result = runScope(frame, opening, scope, call);
  if (name === "RTSecret.exposeSecret") return result;
  if (method === "derive")
    return objectsValue(result.objects.filter((object) => heap.cell(object, REJECTED) !== NOTHING));
  const pair = madeBy(frame, call, "exposure");
  heap.addToCell(pair, name === "Secret.exposeSecret" ? "1" : "value", result);
  return objectValue(pair);
}

/** What goes into a new secret is safe there. */
export function runMaker(frame: Frame, call: Invocation): Value {
  const { promises } = settled(frame, callBack(frame, call, call.args[0] ?? NOTHING, []));
  return objectsValue(
    promises.filter((promise) => promise.traits.pending ?? frame.heap.cell(promise, REJECTED) !== NOTHING),
  );
}

/** The value of a name such as `options.auth`, read again. */
function valueNamedBy(frame: Frame, expression: Node): Value {
  const { cx } = frame;
  const node = unwrap(cx.K, expression);
  if (is(node, cx.K.Identifier)) return readVariable(frame, variableAt(cx, node), node);
  if (is(node, cx.K.ThisKeyword)) return readVariable(frame, thisOf(cx, thisOwnerOf(cx, node)), node);
  const key = isAccess(cx.K, node) ? accessedKey(cx.K, node) : undefined;
  return isAccess(cx.K, node)
    ? readProperty(frame, valueNamedBy(frame, node.expression), {
        key,
        node,
        computed: is(node, cx.K.ElementAccessExpression) ? node.argumentExpression : undefined,
      })
    : NOTHING;
}

/**
 * Wrapping a value does not make the place that it came from harmless.
 *
 *   const token = RTSecret.new(flags.token, unlimited);
 *   console.log(flags);
 */
export function markWrapped(frame: Frame, call: Invocation, argument: Node | undefined): void {
  const { cx, heap, program } = frame;
  const node = argument && unwrap(cx.K, argument);
  for (const choice of choicesOf(cx.K, node)) markWrapped(frame, call, choice);
  if (!node || !isWrappedPlace(cx, node) || heap.hasTaint(call.args[0] ?? NOTHING)) return;
  const origin = program.sourceAt(call.node, node, undefined);
  const isString = kindOf(cx, node).isPrimitive;
  const held = taintValue([makeTaint({ origin, isHeld: true, isString, trail: { node: call.node, verb: "wrapped" } })]);
  if (is(node, cx.K.Identifier)) {
    const variable = variableAt(cx, node);
    const box = boxOf(frame, variable, node);
    if (box) store(frame, box, CONTENT, held, call.site, { isFact: true });
    else narrowVariable(frame, variable, node, join(readVariable(frame, variable, node), held));
  } else if (isAccess(cx.K, node)) {
    const key = accessedKey(cx.K, node);
    if (key !== undefined) store(frame, valueNamedBy(frame, node.expression), key, held, call.site, { isFact: true });
  }
}
