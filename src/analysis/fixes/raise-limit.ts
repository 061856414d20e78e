import { isCreation, libraryCallOf } from "../calls/library-calls.js";
import type { Node } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { replaceNode, type Fix } from "../findings/findings.js";
import { argumentsOf, accessedKey, is, isAccess, isCall, methodOf, unwrap, type Call } from "../syntax/syntax.js";
import { variableSymbolAt } from "../types/expression-types.js";

const MAX_HANDLES = 1000;

/** The receiver of the exposure that gave a pair. */
function exposedBy(cx: Context, pair: Node | undefined): Node | undefined {
  const call = pair && unwrap(cx.K, pair);
  const isExposure = call && isCall(cx.K, call) && libraryCallOf(cx, call) === "Secret.exposeSecret";
  return isExposure ? methodOf(cx.K, call)?.receiver : undefined;
}

/** The expression that a handle came from, one step back. */
function sourceOf(cx: Context, handle: Node): Node | undefined {
  const { K } = cx;
  if (is(handle, K.AwaitExpression)) return handle.expression;
  if (isAccess(K, handle)) return accessedKey(K, handle) === "0" ? exposedBy(cx, handle.expression) : undefined;
  const symbol = is(handle, K.Identifier) ? variableSymbolAt(cx, handle) : undefined;
  const [declaration] = symbol ? cx.compiler.declarationsOf(symbol) : [];
  if (declaration?.getSourceFile() !== handle.getSourceFile()) return undefined;
  if (is(declaration, K.VariableDeclaration)) return declaration.initializer;
  const isFirstOfPair = is(declaration, K.BindingElement) && declaration.parent.elements[0] === declaration;
  return isFirstOfPair ? exposedBy(cx, declaration.parent.parent.initializer) : undefined;
}

/** The call in the same file that made the secret behind a handle. */
export function creationBehind(cx: Context, handle: Node): Call | undefined {
  let node: Node | undefined = handle;
  for (let steps = 0; node && steps < MAX_HANDLES; steps++) {
    node = unwrap(cx.K, node);
    if (isCall(cx.K, node)) return isCreation(cx, node) ? node : undefined;
    node = sourceOf(cx, node);
  }
  return undefined;
}

export function raiseLimit(cx: Context, creation: Call, limit: number): Fix | undefined {
  const { K } = cx;
  // A token's limit was fixed when it was sealed.
  if (libraryCallOf(cx, creation)?.startsWith("unseal")) return undefined;
  const annotation = is(creation.parent, K.VariableDeclaration) ? creation.parent.type : undefined;
  if (annotation && !is(annotation, K.TypeReference)) return undefined;
  const annotated = annotation && (annotation.typeArguments?.[1] ?? annotation);
  const places = [argumentsOf(creation)[1], creation.typeArguments?.[1], annotated].filter(
    (place) => place !== undefined,
  );
  if (!places.length || !places.every((place) => is(place, K.NumericLiteral) || is(place, K.LiteralType)))
    return undefined;
  return {
    kind: "raise-limit",
    title: `Raise the limit to ${limit}`,
    edits: places.map((place) => replaceNode(place, String(limit))),
  };
}
