import { libraryCallOf } from "../calls/library-calls.js";
import type { Node } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { insertAt, replaceNode, spanOf, type Edit, type Fix } from "../findings/findings.js";
import { scanOf } from "../reach/scan.js";
import { accessedKey, contains, is, isAccess, isCall, methodOf, statementOf, type Call } from "../syntax/syntax.js";
import { budgetOf } from "../types/budgets.js";
import { typeOf, variableSymbolAt } from "../types/expression-types.js";
import { wrappersOf } from "../types/types.js";
import { freeName } from "./names.js";

/** The exposure whose receiver is `handle`. */
export function exposureOf(cx: Context, handle: Node): Call | undefined {
  const call = handle.parent.parent;
  const isExposure = isCall(cx.K, call) && libraryCallOf(cx, call) === "Secret.exposeSecret";
  return isExposure && methodOf(cx.K, call)?.receiver === handle ? call : undefined;
}

/** The name that an exposure's next handle was given. */
export function nextHandleOf({ K }: Context, exposure: Call): Node | undefined {
  const pattern = is(exposure.parent, K.VariableDeclaration) ? exposure.parent.name : undefined;
  const first = is(pattern, K.ArrayBindingPattern) ? pattern.elements[0] : undefined;
  return is(first, K.BindingElement) && is(first.name, K.Identifier) && !first.dotDotDotToken ? first.name : undefined;
}

function isUnused(cx: Context, name: Node): boolean {
  const symbol = variableSymbolAt(cx, name);
  const isUse = (node: Node): boolean =>
    node !== name && is(node, cx.K.Identifier) && variableSymbolAt(cx, node) === symbol;
  return !scanOf(cx, name.getSourceFile()).references.some(isUse);
}

/** The edits that give the next handle a name, where the exposure drops it. */
function bindNextHandle({ K }: Context, exposure: Call, name: string): Edit[] | undefined {
  const { parent } = exposure;
  if (is(parent, K.ExpressionStatement)) return [insertAt(spanOf(parent).start, `const [${name}] = `)];
  if (is(parent, K.VariableDeclaration) && is(parent.name, K.ArrayBindingPattern) && !parent.type) {
    return [insertAt(spanOf(parent.name).start + 1, name)];
  }
  const takesResult = isAccess(K, parent) && accessedKey(K, parent) === "1";
  const declaration =
    takesResult && is(parent.parent, K.VariableDeclaration) && !parent.parent.type ? parent.parent : undefined;
  if (!declaration) return undefined;
  return [
    replaceNode(declaration.name, `[${name}, ${declaration.name.getText()}]`),
    { start: exposure.end, end: parent.end, text: "" },
  ];
}

/** Offered where it is sure to compile: the second of two exposures in straight-line code, with budget left. */
export function useNextHandle(cx: Context, moved: Node, use: Node): Fix | undefined {
  const { K } = cx;
  const exposure = exposureOf(cx, moved);
  if (!exposure || !exposureOf(cx, use) || use.pos < exposure.end) return undefined;
  const statement = statementOf(K, exposure);
  const isInList = is(statement.parent, K.Block) || is(statement.parent, K.SourceFile);
  const [wrapper] = wrappersOf(cx, typeOf(cx, moved));
  const budget = wrapper && budgetOf(cx, wrapper);
  if (!isInList || !contains(statement.parent, use) || !budget || budget.limit - budget.used < 2) return undefined;
  for (let node = use; node !== statement.parent; node = node.parent) {
    if (node.kind >= K.DoStatement && node.kind <= K.ForOfStatement) return undefined;
  }

  const next = nextHandleOf(cx, exposure);
  if (next && !isUnused(cx, next)) return undefined;
  const name = next?.getText() ?? freeName(cx, use.getSourceFile(), is(moved, K.Identifier) ? moved.text : "next");
  const binding = next ? [] : bindNextHandle(cx, exposure, name);
  return (
    binding && {
      kind: "next-handle",
      title: `Use the next handle, ${name}`,
      edits: [...binding, replaceNode(use, name)],
    }
  );
}
