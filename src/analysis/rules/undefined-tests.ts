// Tells where a type is only asked whether it is `Undefined`, so that having no result is no mistake.

import type ts from "typescript";
import type { Node } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { referencedLibraryName, referencedSymbol, typeArgumentNodesOf } from "../program/library.js";
import { scanOf } from "../reach/scan.js";
import { contains, hasModifier, is, isTypeNode, nameOf, walk } from "../syntax/syntax.js";

/** Aliases may refer to each other in a circle. */
const MAX_ALIASES = 8;

function nodesIn(root: Node, isWanted: (node: Node) => boolean): Node[] {
  const found: Node[] = [];
  walk(root, (node) => {
    if (isWanted(node)) found.push(node);
    return true;
  });
  return found;
}

function aliasBehind(cx: Context, reference: Node): ts.TypeAliasDeclaration | undefined {
  const symbol = referencedLibraryName(cx, reference) ? undefined : referencedSymbol(cx, reference);
  const [alias] = symbol && symbol.flags & cx.compiler.symbolFlags.TypeAlias ? cx.compiler.declarationsOf(symbol) : [];
  return is(alias, cx.K.TypeAliasDeclaration) ? alias : undefined;
}

function namesUndefined(cx: Context, type: Node, depth: number): boolean {
  const names = (node: Node): boolean => {
    const alias = depth < MAX_ALIASES ? aliasBehind(cx, node) : undefined;
    return alias ? namesUndefined(cx, alias.type, depth + 1) : referencedLibraryName(cx, node) === "Undefined";
  };
  return nodesIn(type, names).length > 0;
}

/** Whether a name that stands for the type is used, and only ever under a test. */
function isTestedAs(cx: Context, name: string | undefined, scope: Node, depth: number): boolean {
  const { K } = cx;
  const uses = nodesIn(
    scope,
    (node) => is(node, K.TypeReference) && is(node.typeName, K.Identifier) && node.typeName.text === name,
  );
  return depth < MAX_ALIASES && uses.length > 0 && uses.every((use) => isTested(cx, use, depth + 1));
}

/** Whether a conditional type asks about its check type, itself or under the name that `infer` gives it. */
function asks(cx: Context, { extendsType, trueType }: ts.ConditionalTypeNode, depth: number): boolean {
  const inferred = nodesIn(extendsType, (node) => node.kind === cx.K.InferType) as ts.InferTypeNode[];
  return (
    namesUndefined(cx, extendsType, 0) ||
    inferred.some(({ typeParameter }) => isTestedAs(cx, typeParameter.name.text, trueType, depth))
  );
}

/** Whether `holder`, somewhere around the type, tests it or stands behind a test of it. */
function testsIn(cx: Context, holder: Node, type: Node, depth: number): boolean {
  const { K, compiler } = cx;
  if (is(holder, K.ConditionalType)) {
    const isSame = (node: Node): boolean =>
      is(node, K.TypeReference) && compiler.typeOfTypeNode(node) === compiler.typeOfTypeNode(type);
    const isAsked = contains(holder.checkType, type) || nodesIn(holder.checkType, isSame).length > 0;
    return isAsked && asks(cx, holder, depth);
  }
  const index = typeArgumentNodesOf(holder).findIndex((argument) => contains(argument, type));
  const alias = index < 0 ? undefined : aliasBehind(cx, holder);
  const parameter = alias?.typeParameters?.[index];
  return !!alias && !!parameter && isTestedAs(cx, nameOf(K, parameter), alias.type, depth);
}

/** Whether a type is tested with `extends Undefined`: there, in a branch of that test, or through aliases. */
export function isTested(cx: Context, type: Node, depth = 0): boolean {
  const { K } = cx;
  let holder = type.parent;
  for (; isTypeNode(K, holder); holder = holder.parent) if (testsIn(cx, holder, type, depth)) return true;
  const file = type.getSourceFile();
  if (!is(holder, K.TypeAliasDeclaration) || hasModifier(holder, K.ExportKeyword) || holder.typeParameters)
    return false;
  const uses = scanOf(cx, file).typeReferences.filter((reference) => aliasBehind(cx, reference) === holder);
  return depth < MAX_ALIASES && uses.length > 0 && uses.every((use) => isTested(cx, use, depth + 1));
}
