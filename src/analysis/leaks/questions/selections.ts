// Generic helpers that choose properties by the names that they are given. Only the call's type says which are left.
//
//   function omit<T, K extends keyof T>(from: T, name: K): Omit<T, K> { const copy = { ...from }; delete copy[name]; … }
//   console.log(omit(settings, "token"));    // clean

import type ts from "typescript";
import type { Node } from "../../compiler/compiler.js";
import { perNode, type Context } from "../../program/context.js";
import { argumentsOf, is, isCall, mentions, nameOf, unwrap } from "../../syntax/syntax.js";
import { resultTypeOf } from "../../types/expression-types.js";

function listedBy({ K }: Context, names: Node): readonly Node[] {
  const node = unwrap(K, names);
  return is(node, K.ArrayLiteralExpression) ? Array.from(node.elements) : [node];
}

/** Whether it has a type parameter for keys, and its body uses the parameter that has them. */
export const takesKeys = perNode(({ K }, fn: Node): boolean => {
  const { typeParameters = [], parameters = [], body } = fn as Partial<ts.FunctionDeclaration>;
  const [, keys] = Array.from(parameters, (parameter) => nameOf(K, parameter));
  const hasKeys = Array.from(typeParameters).some(({ constraint }) => constraint?.getText().includes("keyof"));
  return hasKeys && !!body && mentions(K, body, (text) => text === keys);
});

/** Whether a call of such a helper leaves a name out of its result, as it says with `Pick` or `Omit`. */
export function leavesOut(cx: Context, call: Node, name: string): boolean {
  const { compiler, K } = cx;
  const written = isCall(K, call)
    ? argumentsOf(call)
        .slice(1)
        .flatMap((names) => listedBy(cx, names))
    : [];
  if (!written.length || !written.every((one) => is(one, K.StringLiteral))) return false;
  const alias = compiler.aliasNameOf(resultTypeOf(cx, call));
  return written.some(({ text }) => text === name) ? alias === "Omit" : alias === "Pick";
}
