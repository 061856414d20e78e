// The calls that open a secret, and the code that lenders and holders may spread to from them.

import type { Node } from "../compiler/compiler.js";
import { makesHolders } from "../models/catalogue.js";
import { memoized, perProgram, type Context } from "../program/context.js";
import { argumentsOf, findAncestor, is, isCall, isFunction, methodOf, type Call } from "../syntax/syntax.js";
import { libraryFoldersOf, packageOfFile } from "./declared-names.js";
import { libraryCallOf, wrapperCallOf } from "./library-calls.js";
import { filesWithText, mentionsOf, referenceAt } from "./mentions.js";
import { parametersOf } from "./references.js";
import { Spread } from "./spread.js";

const SCOPE_METHODS = ["exposeSecret", "tryExposeSecret", "derive"];

export interface Opening {
  readonly call: Call;
  /** Such as `"Secret.exposeSecret"`. */
  readonly name: string;
  readonly method: string;
  readonly secret: Node | undefined;
  /** Missing for `handOver`. */
  readonly scope: Node | undefined;
}

export const openingAt = memoized((cx, call: Node): Opening | undefined => {
  if (!isCall(cx.K, call)) return undefined;
  const direct = wrapperCallOf(cx, call);
  // A method that was bound or destructured is known by its signature.
  const name = direct?.name ?? libraryCallOf(cx, call) ?? "";
  const [, method = ""] = name.split(".");
  if (method !== "handOver" && !SCOPE_METHODS.includes(method)) return undefined;
  const secret = direct?.receiver ?? methodOf(cx.K, call)?.receiver;
  return { call, name, method, secret, scope: (direct?.args ?? argumentsOf(call))[0] };
});

function mentionsOfMethods(cx: Context, methods: readonly string[]): Node[] {
  const mentions = libraryFoldersOf(cx).length ? methods.flatMap((method) => mentionsOf(cx, method)) : [];
  return mentions.filter((mention) => referenceAt(cx, mention) !== mention || is(mention.parent, cx.K.BindingElement));
}

function mayTakeFunction(cx: Context, fn: Node): boolean {
  const { K } = cx;
  const plain = [K.StringKeyword, K.NumberKeyword, K.BooleanKeyword];
  return parametersOf(cx, fn).some(({ type }) => {
    const element = type?.kind === K.ArrayType ? (type as Node as Node & { elementType: Node }).elementType : type;
    return !element || !plain.includes(element.kind);
  });
}

/** Where a helper that lends a value to its callback may be called. */
export const lenderSpread = perProgram((cx) => {
  const { K } = cx;
  const mayLend = (mention: Node): boolean =>
    !isCall(K, referenceAt(cx, mention).parent) ||
    !!findAncestor(mention, (node) => isFunction(K, node) && mayTakeFunction(cx, node));
  return new Spread(cx, mentionsOfMethods(cx, SCOPE_METHODS).filter(mayLend));
});

/** Whether a scope can make a holder: only a model does, and of Node's only those of child processes. */
function hasHolderModels(cx: Context): boolean {
  const packages = new Set(cx.compiler.fileNames().map(packageOfFile));
  return [...packages].some(makesHolders) || filesWithText(cx, "child_process").length > 0;
}

/** Where a holder may turn up. */
export const holderSpread = perProgram((cx) => {
  const methods = libraryFoldersOf(cx).length && hasHolderModels(cx) ? SCOPE_METHODS : [];
  return new Spread(cx, mentionsOfMethods(cx, ["handOver", ...methods]));
});
