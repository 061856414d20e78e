import type { Node } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { libraryFunctionOf } from "../program/library.js";
import { accessedKey, argumentsOf, dottedName, is, isAccess, methodOf, unwrap, type Call } from "../syntax/syntax.js";
import { typeOf } from "../types/expression-types.js";
import { wrappersOf } from "../types/types.js";

const SCOPE_CALLS = new Set(["Secret.exposeSecret", "RTSecret.exposeSecret", "RTSecret.tryExposeSecret"]);
const MAKER_CALLS = new Set(["Secret.newWith", "RTSecret.newWith"]);
const CREATIONS = new Set([...MAKER_CALLS, "Secret.new", "RTSecret.new", "RTSecret.derive", "unseal", "unsealRuntime"]);

/** The methods that move their receiver. */
export const MOVING_METHODS: ReadonlySet<string | undefined> = new Set([
  "exposeSecret",
  "handOver",
  "split",
  "toRuntime",
]);
const WRAPPER_METHODS: ReadonlySet<string | undefined> = new Set([...MOVING_METHODS, "tryExposeSecret", "derive"]);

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
  return wrapperMethodAt(cx, call.expression);
});

/** `"Secret.exposeSecret"` and so on, for an expression such as `key.exposeSecret`. */
function wrapperMethodAt(cx: Context, expression: Node): string | undefined {
  const access = unwrap(cx.K, expression);
  const key = isAccess(cx.K, access) ? accessedKey(cx.K, access) : undefined;
  if (!isAccess(cx.K, access) || !WRAPPER_METHODS.has(key)) return undefined;
  const [wrapper] = wrappersOf(cx, typeOf(cx, unwrap(cx.K, access.expression)));
  return wrapper && `${wrapper.name}.${key ?? ""}`;
}

/** A call of a wrapper's method, however it is spelt. */
export interface WrapperCall {
  /** Such as `"Secret.exposeSecret"` or `"RTSecret.derive"`. */
  readonly name: string;
  readonly receiver: Node;
  /** Empty where `apply` gets anything but an array literal. */
  readonly args: readonly Node[];
  /** Where the method is taken from, if it is called through `call`, `apply` or `Reflect.apply`. */
  readonly borrowed?: Node;
}

/** Sees through `key.exposeSecret.call(key, scope)` and its kind, which `libraryCallOf` does not. */
export const wrapperCallOf = memoized((cx, call: Call): WrapperCall | undefined => {
  const { K } = cx;
  const method = methodOf(K, call);
  if (!method) return undefined;
  if (method.name !== "call" && method.name !== "apply") {
    const name = WRAPPER_METHODS.has(method.name) ? libraryCallOf(cx, call) : undefined;
    return name ? { name, receiver: method.receiver, args: Array.from(argumentsOf(call)) } : undefined;
  }
  const owner = dottedName(K, method.receiver) === "Reflect" ? [] : [method.receiver];
  const [borrowed, receiver, ...rest] = [...owner, ...argumentsOf(call)];
  const name = borrowed && wrapperMethodAt(cx, borrowed);
  if (!name || !receiver) return undefined;
  const list = rest[0] && unwrap(K, rest[0]);
  const args = method.name === "call" ? rest : is(list, K.ArrayLiteralExpression) ? Array.from(list.elements) : [];
  return { name, receiver, args, borrowed: unwrap(K, borrowed) };
});

export function isCreation(cx: Context, call: Call): boolean {
  return CREATIONS.has(libraryCallOf(cx, call) ?? "");
}

/** The argument that a call of the library runs before it returns, and only once: a scope, a maker or the like. */
export function libraryCallbackOf(cx: Context, call: Call): Node | undefined {
  const wrapperCall = wrapperCallOf(cx, call);
  const name = wrapperCall?.name ?? libraryCallOf(cx, call) ?? "";
  const hasCallback =
    SCOPE_CALLS.has(name) || MAKER_CALLS.has(name) || name === "RTSecret.derive" || name === "unguarded";
  return hasCallback ? (wrapperCall?.args ?? argumentsOf(call))[0] : undefined;
}
