// Fixes that give a call a secret's value in place of its wrapper.

import type { Node } from "../compiler/compiler.js";
import { insertAt, replaceNode, spanOf, type Edit, type Fix } from "../findings/findings.js";
import { ownerOf } from "../flow/variables.js";
import type { Context } from "../program/context.js";
import { contains, dottedName, is, isFunction, rewrap, walk, type Call } from "../syntax/syntax.js";
import { typeOf } from "../types/expression-types.js";
import { alternativesOf, wrapperOf, type WrapperType } from "../types/types.js";
import { freeName } from "./names.js";

/** The cast that hid the wrapper goes too. */
function replaceWrapper({ K }: Context, wrapper: Node, text: string): Edit {
  const isShorthand = is(wrapper.parent, K.ShorthandPropertyAssignment);
  return replaceNode(rewrap(K, wrapper), isShorthand ? `${wrapper.getText()}: ${text}` : text);
}

/** The dot that a method of the expression needs, if it is a wrapper or else missing. */
function dotAfter(cx: Context, wrapper: Node): "." | "?." | undefined {
  const { Undefined, Null } = cx.compiler.typeFlags;
  const others = alternativesOf(cx, typeOf(cx, wrapper)).filter((type) => !wrapperOf(cx, type));
  if (!others.length) return ".";
  return others.every(({ flags }) => flags & (Undefined | Null)) ? "?." : undefined;
}

export function handOver(cx: Context, wrapper: Node): Fix | undefined {
  const dot = dotAfter(cx, wrapper);
  if (!dot) return undefined;
  const edit = replaceWrapper(cx, wrapper, `${wrapper.getText()}${dot}handOver()`);
  return { kind: "hand-over", title: "Hand the value over with handOver()", edits: [edit] };
}

function suspends({ K }: Context, call: Call): boolean {
  let isFound = false;
  walk(call, (node) => {
    isFound ||= is(node, K.AwaitExpression) || is(node, K.YieldExpression);
    return !isFunction(K, node);
  });
  return isFound;
}

export function openScope(cx: Context, wrapper: Node, { name }: WrapperType, call: Call): Fix | undefined {
  const { K } = cx;
  const isInCall = contains(call, wrapper) && ownerOf(cx, call) === ownerOf(cx, wrapper);
  const receiver = dottedName(K, wrapper);
  if (!receiver || !isInCall || dotAfter(cx, wrapper) !== "." || suspends(cx, call)) return undefined;
  const value = freeName(cx, call.getSourceFile(), "value");
  return {
    kind: "open-scope",
    title: "Make the call inside exposeSecret",
    edits: [
      insertAt(spanOf(call).start, `${receiver}.exposeSecret((${value}) => `),
      replaceWrapper(cx, wrapper, value),
      // A Secret gives its next handle beside the result.
      insertAt(call.end, name === "Secret" ? ")[1]" : ")"),
    ],
  };
}
