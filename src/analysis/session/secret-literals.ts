// The literals that no report may quote.

import { definitionOf } from "../calls/bodies.js";
import { isCreation, libraryCallOf } from "../calls/library-calls.js";
import type { Node, SourceFile } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { SECRETS, topicsOf } from "../reach/reach.js";
import { scanOf } from "../reach/scan.js";
import { argumentsOf, is, isAccess, isCall, isFunction, isReference, isTypeNode, walk } from "../syntax/syntax.js";

/** A loader's argument says where the value is, and reports need to show that. */
function isLoaderCall(cx: Context, node: Node): boolean {
  return isCall(cx.K, node) && /^from(?:Env|File)$/.test(libraryCallOf(cx, node) ?? "");
}

/** The literals from which a file makes secrets, also by way of constants. */
export function secretLiteralsIn(cx: Context, file: SourceFile): (Node & { readonly text: string })[] {
  const { K } = cx;
  const literals: (Node & { readonly text: string })[] = [];
  const calls = topicsOf(cx, file.fileName) & SECRETS ? scanOf(cx, file).calls : [];
  const values = new Set<Node>(calls.flatMap((call) => (isCreation(cx, call) ? argumentsOf(call).slice(0, 1) : [])));
  for (const value of values) {
    walk(value, (node) => {
      if (isLoaderCall(cx, node)) return false;
      const isLiteral = node.kind >= K.FirstLiteralToken && node.kind <= K.LastTemplateToken;
      if (isLiteral) literals.push(node as Node & { text: string });
      const isName = (is(node, K.Identifier) && isReference(K, node)) || isAccess(K, node);
      const definition = isName ? definitionOf(cx, node) : undefined;
      const isHelper =
        definition &&
        isFunction(K, definition) &&
        isCall(K, node.parent) &&
        node.parent.expression === node &&
        argumentsOf(node.parent).length > 0;
      if (definition && !isHelper && cx.compiler.isOwn(definition.getSourceFile().fileName)) values.add(definition);
      return !isTypeNode(K, node) && !definition;
    });
  }
  return literals;
}
