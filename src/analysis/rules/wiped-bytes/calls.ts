// What a call does with bytes that are its argument or its receiver.

import { STANDARD } from "../../calls/declared-names.js";
import { libraryCallOf } from "../../calls/library-calls.js";
import { borrowingOf } from "../../calls/model-lookup.js";
import { parametersOf } from "../../calls/references.js";
import { targetsNamedBy, targetsOf, withCallers } from "../../calls/resolver.js";
import type { BodyTarget, ModelTarget, Target, UnknownTarget } from "../../calls/targets.js";
import { isTrusted } from "../../leaks/interpreter/targets.js";
import type { Source } from "../../models/model.js";
import type { Context } from "../../program/context.js";
import { ADDERS, argumentsOf, is, methodOf, modifiersOf, nameOf, unwrap, type Call } from "../../syntax/syntax.js";
import { isThenable, resultTypeOf, typeOf } from "../../types/expression-types.js";
import { facetsOf } from "../../types/types.js";
import { isBytes } from "./byte-types.js";
import { ANY_KEY, inside, partOf, type Bytes, type LateUse } from "./bytes.js";
import { throughAssignment, throughParameter, throughThis } from "./names.js";

/** A call that goes on reading. `isPromised` says whether its own promise tells when it is done. */
export type Reading = LateUse & { readonly isPromised: boolean };

/** The receiver's place among the arguments. */
export const RECEIVER = -1;

/** The parts of a call's operand that a model's sources name. */
function partsNamed(cx: Context, sources: readonly Source[], index: number, bytes: Bytes): Bytes[] {
  return sources.flatMap((source) => {
    const [root = "", ...keys] = source.split(".");
    const first = root === "this" ? RECEIVER : parseInt(root);
    const isNamed = index === first || (index > first && root.endsWith("+"));
    const steps = keys.map((key) => (key === "#elements" ? ANY_KEY : key));
    return (isNamed && partOf(cx, bytes, steps)) || [];
  });
}

function intoBody(cx: Context, call: Call, target: BodyTarget, index: number, given: Bytes): Bytes[] {
  const { fn, bound = 0 } = target;
  const isBorrower = targetsOf(cx, call).some((one) => one.kind === "unknown" && !!one.parameter);
  const bytes = { ...given, links: [...given.links, { call, fn, isBorrower }] };
  if (index === RECEIVER) return throughThis(cx, fn, bytes);
  const parameter = parametersOf(cx, fn)[index + bound];
  const field = parameter && modifiersOf(parameter).length ? nameOf(cx.K, parameter) : undefined;
  return [...throughParameter(cx, fn, index + bound, bytes), ...(field ? [inside(given, call, field)] : [])];
}

/** The same memory under another name: a view, an element, or a collection that takes it. */
function viewsBy(cx: Context, call: Call, { behaviour }: ModelTarget, index: number, bytes: Bytes): Bytes[] {
  const { K } = cx;
  const { returns = [], collects = [], calls: [callback, element] = [], intrinsic } = behaviour;
  const method = methodOf(K, call);
  const [first] = argumentsOf(call);
  const isView = intrinsic === "view" && index === 0 && !!first && isBytes(cx, typeOf(cx, first), /ArrayBuffer$/);
  const isAdded = index !== RECEIVER && ADDERS.has(method?.name) && method && !isBytes(cx, typeOf(cx, method.receiver));
  const visitor = argumentsOf(call)[Number(callback)];
  const visited = partsNamed(cx, element === undefined ? [] : [element], index, bytes);
  return [
    ...[...(isView ? [bytes] : []), ...partsNamed(cx, returns, index, bytes)].map((part) => inside(part, call)),
    ...partsNamed(cx, collects, index, bytes).map((part) => inside(part, call, ANY_KEY)),
    ...(isAdded ? throughAssignment(cx, method.receiver, inside(bytes, call, ANY_KEY)) : []),
    ...(visitor ? visited.flatMap((part) => throughParameter(cx, unwrap(K, visitor), 0, part)) : []),
  ];
}

function isClient(cx: Context, call: Call): boolean {
  const { compiler } = cx;
  const result = resultTypeOf(cx, call);
  if (isThenable(cx, result) || isBytes(cx, result)) return false;
  return facetsOf(cx, result).some(
    (facet) =>
      facet.flags & compiler.typeFlags.Object &&
      !compiler.isArrayLike(facet) &&
      compiler.propertiesOf(facet).some(({ flags }) => flags & compiler.symbolFlags.Method),
  );
}

/** Without a model's word, what is asynchronous may read later, and a client may keep what it is made with. */
function presume(cx: Context, call: Call, target: ModelTarget | UnknownTarget, bytes: Bytes): (Bytes | Reading)[] {
  if (bytes.keeper && isClient(cx, call)) return [{ ...bytes, node: call, path: [] }];
  const isSafe = target.kind === "model" ? target.package === STANDARD : isTrusted(cx, target, call.expression);
  if (isSafe) return [];
  const use = { call, links: bytes.links, isGuess: true };
  const last = argumentsOf(call).at(-1);
  const isPromised = target.wrapping === "promisified" || isThenable(cx, resultTypeOf(cx, call));
  if (isPromised || (last && targetsNamedBy(cx, last).length)) return [{ ...use, isPromised }];
  const mayKeep = (target.kind === "unknown" || !!target.behaviour.holds) && isClient(cx, call);
  return mayKeep ? [{ ...bytes, node: call, path: [], keeper: use }] : [];
}

function intoTarget(cx: Context, call: Call, target: Target, index: number, bytes: Bytes): (Bytes | Reading)[] {
  if (target.kind === "body") return intoBody(cx, call, target, index, bytes);
  if (target.kind === "unknown") return index === RECEIVER ? [] : presume(cx, call, target, bytes);
  const borrowing = borrowingOf(cx, unwrap(cx.K, call.expression), target);
  const views = viewsBy(cx, call, target, index, bytes);
  if (index === RECEIVER) return views;
  if (!borrowing) return [...views, ...presume(cx, call, target, bytes)];
  const use = { call, links: bytes.links, isGuess: !!bytes.keeper?.isGuess };
  const position = index + (target.bound ?? 0);
  const isPromised = target.wrapping === "promisified" || isThenable(cx, resultTypeOf(cx, call));
  if (partsNamed(cx, borrowing.reads ?? [], position, bytes).length) return [{ ...use, isPromised }];
  const isKept = partsNamed(cx, borrowing.keeps ?? [], position, bytes).length > 0;
  return isKept ? [{ ...bytes, node: call, path: [], keeper: bytes.keeper ?? use }] : [];
}

export function throughCall(cx: Context, call: Call, index: number, bytes: Bytes): (Bytes | Reading)[] {
  const own = is(call, cx.K.CallExpression) ? libraryCallOf(cx, call) : undefined;
  // A new secret shares the bytes, which are then wiped with it.
  if (own) return own === "declassify" ? [{ ...bytes, node: call }] : [];
  return withCallers(cx, targetsOf(cx, call)).flatMap((target) => intoTarget(cx, call, target, index, bytes));
}
