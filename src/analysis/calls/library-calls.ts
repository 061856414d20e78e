import type { Node } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { libraryFunctionOf } from "../program/library.js";
import {
  argumentsOf,
  is,
  isCall,
  isInlineFunction,
  mentions,
  methodOf,
  rewrap,
  unwrap,
  type Call,
} from "../syntax/syntax.js";
import { typeOf } from "../types/expression-types.js";
import { wrappersOf } from "../types/types.js";

const SCOPE_CALLS = new Set(["Secret.exposeSecret", "RTSecret.exposeSecret", "RTSecret.tryExposeSecret"]);
const MAKER_CALLS = new Set(["Secret.newWith", "RTSecret.newWith"]);
const CREATIONS = new Set([...MAKER_CALLS, "Secret.new", "RTSecret.new", "unseal", "unsealRuntime"]);

/** The methods that move their receiver. */
export const MOVING_METHODS: ReadonlySet<string | undefined> = new Set(["exposeSecret", "split", "toRuntime"]);

export const calledDeclarationOf = memoized(({ compiler }, call: Node): Node | undefined => {
  const signature = compiler.signatureOf(call);
  return signature && compiler.declarationOfSignature(signature);
});

/** `"Secret.exposeSecret"`, `"declassify"` and so on, for a call of the library. */
export const libraryCallOf = memoized((cx, call: Call): string | undefined => {
  const declaration = calledDeclarationOf(cx, call);
  const name = declaration && libraryFunctionOf(cx, declaration);
  if (name) return name;
  // A cast hides the method from the checker, but not the wrapper from us.
  const method = methodOf(cx.K, call);
  if (!method || !(MOVING_METHODS.has(method.name) || method.name === "tryExposeSecret")) return undefined;
  const [wrapper] = wrappersOf(cx, typeOf(cx, unwrap(cx.K, method.receiver)));
  return wrapper && `${wrapper.name}.${method.name ?? ""}`;
});

export function isExposure(cx: Context, call: Call): boolean {
  return SCOPE_CALLS.has(libraryCallOf(cx, call) ?? "");
}

export function isCreation(cx: Context, call: Call): boolean {
  return CREATIONS.has(libraryCallOf(cx, call) ?? "");
}

/** Whether a function is a scope, a maker, or called on the spot, and so runs once where it is written. */
export const runsOnce = memoized((cx, fn: Node): boolean => {
  const { K } = cx;
  if (!isInlineFunction(K, fn)) return false;
  if (is(fn, K.FunctionExpression) && fn.name && mentions(K, fn.body, (text) => text === fn.name?.text)) return false;
  const expression = rewrap(K, fn);
  const call = expression.parent;
  if (!isCall(K, call)) return false;
  if (call.expression === expression) return true;
  return (
    argumentsOf(call)[0] === expression && (isExposure(cx, call) || MAKER_CALLS.has(libraryCallOf(cx, call) ?? ""))
  );
});
