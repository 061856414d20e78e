// A call as it is written: gathers its operands, and follows it if one of them matters.

import type { Node } from "../../compiler/compiler.js";
import type { Invoke } from "../../flow/graph.js";
import { findAncestor, is, isClass } from "../../syntax/syntax.js";
import { isIndex, UNKNOWN_INDEX } from "../heap/keys.js";
import { siteAt, type Site } from "../heap/trails.js";
import { join, NOTHING, objectValue, taintValue, type Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { declaredTargetsOf, isFixedCall, isTrustedCall, libraryCallAt, openingOf } from "../questions/callees.js";
import { possibleTargetsOf } from "../questions/callees.js";
import { keyChoiceOf } from "../questions/names.js";
import { isWrapping } from "../questions/sources.js";
import { capturesOf } from "../questions/variables.js";
import { argumentsFrom, copyElements } from "./arguments.js";
import { placeholderFor } from "./call-body.js";
import { readUnder } from "./computed-keys.js";
import { hasDeferrals } from "./deferrals.js";
import { callFunctions, runDeclared } from "./dispatch.js";
import { callMethod } from "./methods.js";
import type { Operation } from "./effects.js";
import type { Departure, Frame, Invocation, Runner } from "./frame.js";
import { markWrapped, open, runMaker } from "./openings.js";
import { readModuleMember, withMarks, type Temps } from "./places.js";
import { readProperty, writeProperty } from "./properties.js";
import { elementsOf, iterate, show } from "./showing.js";
import { constructBase, runTarget } from "./targets.js";

function valueAt(temps: Temps, operand: number | undefined): Value {
  return (operand === undefined ? undefined : temps[operand]) ?? NOTHING;
}

/** Copies what a spread gives into an array, from a position on if that is known. */
export function spreadInto(
  frame: Frame,
  array: Parameters<typeof copyElements>[2],
  value: Value,
  offset: number | undefined,
  site: Site,
): void {
  const { own, rest } = iterate(frame, value, site);
  frame.heap.addToCell(array, UNKNOWN_INDEX, own);
  copyElements(frame, rest, array, offset);
}

function invocationOf(frame: Frame, temps: Temps, instruction: Invoke): Invocation {
  const { node, callee, target, method, instance, args, inLoop } = instruction;
  const site = siteAt(node);
  const firstSpread = args.findIndex(({ isSpread }) => isSpread);
  const plain = firstSpread < 0 ? args : args.slice(0, firstSpread);
  const tail = firstSpread < 0 ? undefined : frame.object("made", "spread");
  for (const [index, { from, isSpread }] of args.slice(plain.length).entries()) {
    if (tail && isSpread) spreadInto(frame, tail, valueAt(temps, from), index ? undefined : 0, site);
    else if (tail) frame.heap.addToCell(tail, UNKNOWN_INDEX, valueAt(temps, from));
  }
  return {
    node,
    site,
    name: callee,
    written: args.map((argument) => argument.node),
    isNew: is(node, frame.cx.K.NewExpression),
    receiver: valueAt(temps, method ? target : instance),
    args: plain.map(({ from }) => valueAt(temps, from)),
    spread: tail && objectValue(tail),
    isSingle: !inLoop,
  };
}

/** Most calls have nothing to do with a secret, and the checker is not asked about them. */
function matters(frame: Frame, temps: Temps, { node, callee, target, instance, args }: Invoke): boolean {
  const { heap, program } = frame;
  return (
    !!(program.marksAt(node) ?? program.marksAt(callee)) ||
    placeholderFor(frame, node).isOfInterest ||
    heap.matters(valueAt(temps, target ?? instance)) ||
    args.some(({ from }) => heap.matters(valueAt(temps, from))) ||
    hasDeferrals(frame)
  );
}

function callPlainly(frame: Frame, callee: Value, call: Invocation): Value {
  const { cx } = frame;
  if (call.name && isFixedCall(cx, call.node)) return runDeclared(frame, call, callee);
  return callFunctions(frame, callee, call, call.name ? () => possibleTargetsOf(cx, call.node) : undefined);
}

function callSuper(frame: Frame, call: Invocation): Value {
  const { cx, heap, workspace } = frame;
  const owner = findAncestor(call.node, (node) => isClass(cx.K, node));
  const hasSelf = owner === workspace.fn && !!owner && capturesOf(cx, owner).length > 0;
  if (owner) constructBase(frame, owner, hasSelf ? heap.read(objectValue(workspace.inputs), "self") : undefined, call);
  return NOTHING;
}

/** A logger is one by its name, whatever its body does. */
function isLogger({ cx }: Frame, node: Node): boolean {
  const [only, other] = declaredTargetsOf(cx, node);
  return !other && only?.kind === "model" && !!only.behaviour.logs && !only.declaration;
}

function follow(frame: Frame, temps: Temps, instruction: Invoke, call: Invocation): Value {
  const { cx, heap } = frame;
  const { node, callee, method, target } = instruction;
  if (isTrustedCall(cx, node) && declaredTargetsOf(cx, node).some(({ kind }) => kind !== "unknown")) {
    if (taintsIn(heap, argumentsFrom(frame, call), "reach").length)
      frame.notes.set(node, { kind: "trusted", call: { node, name: callee } });
    return NOTHING;
  }
  const opening = openingOf(cx, node);
  if (opening) return open(frame, opening, call);
  if (libraryCallAt(cx, node)?.endsWith(".newWith")) return runMaker(frame, call);
  if (isWrapping(cx, node)) return (markWrapped(frame, call, call.written?.[0]), NOTHING);
  if (is(callee, cx.K.SuperKeyword)) return callSuper(frame, call);
  if (isLogger(frame, node)) return runDeclared(frame, call, NOTHING);
  if (!method) return callPlainly(frame, valueAt(temps, target), call);
  const [name, other] =
    method.key === undefined ? ((method.computed && keyChoiceOf(cx, method.computed).names) ?? []) : [method.key];
  const member = name !== undefined && other === undefined ? readModuleMember(frame, callee, name) : undefined;
  if (member) return callPlainly(frame, member, call);
  const isVariable = frame.program.marksAt(callee)?.some(({ kind }) => kind === "variable");
  if (name !== undefined && other === undefined && !isIndex(name) && !isVariable) return callMethod(frame, name, call);
  const found = withMarks(frame, callee, readProperty(frame, call.receiver, method));
  return callFunctions(frame, found, call, () => possibleTargetsOf(cx, node));
}

export function interpretCall(frame: Frame, temps: Temps, instruction: Invoke): Value {
  const { node } = instruction;
  const placeholder = placeholderFor(frame, node);
  if (!matters(frame, temps, instruction)) return objectValue(placeholder);
  const result = follow(frame, temps, instruction, invocationOf(frame, temps, instruction));
  frame.heap.share(placeholder, result);
  return withMarks(frame, node, result.taints.length || result.objects.length ? result : objectValue(placeholder));
}

function perform(
  frame: Frame,
  operation: Operation,
  operands: readonly Value[],
  site: Site,
  departures?: Departure[],
): Value {
  const [subject = NOTHING, second = NOTHING, spread = NOTHING, ...args] = operands;
  switch (operation.kind) {
    case "call": {
      const { method } = operation;
      const receiver = method === undefined ? second : subject;
      const call = {
        ...operation.call,
        site,
        receiver,
        args,
        spread: spread === NOTHING ? undefined : spread,
        isSingle: false,
        departures,
      };
      const declared = call.name && !call.isIndirect ? () => possibleTargetsOf(frame.cx, call.node) : undefined;
      const result =
        method === undefined ? callFunctions(frame, subject, call, declared) : callMethod(frame, method, call);
      return join(result, objectValue(placeholderFor(frame, call.node)));
    }
    case "read": {
      const { step, choice, family } = operation;
      const [key, other] = choice.names ?? [];
      const isNamed = key !== undefined && other === undefined && !family;
      return isNamed
        ? readProperty(frame, subject, { ...step, key }, site)
        : readUnder(frame, subject, choice, family, step, site);
    }
    case "write":
      writeProperty(frame, subject, operation.step, second, site);
      return NOTHING;
    case "show":
      return taintValue(show(frame, subject, operation.view, site));
    case "iterate":
      return elementsOf(frame, subject, site);
  }
}

export const RUNNER: Runner = { call: callFunctions, callMethod, run: runTarget, perform };
