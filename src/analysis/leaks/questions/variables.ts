// Which variables closures share, and which a whole module does.

import { mentionsIn } from "../../calls/mentions.js";
import type { Node } from "../../compiler/compiler.js";
import { ownerOf, argumentsObjectOf, thisOf, thisOwnerOf, variableAt, type Variable } from "../../flow/variables.js";
import { perNode, type Context } from "../../program/context.js";
import { contains, findAncestor, hasModifier, is, isClass, isFunction } from "../../syntax/syntax.js";
import { isCall, isReference, isTypeNode, walk } from "../../syntax/syntax.js";

function variableNamedAt(cx: Context, node: Node): Variable | undefined {
  const { K } = cx;
  if (is(node, K.ThisKeyword) || is(node, K.SuperKeyword)) return thisOf(cx, thisOwnerOf(cx, node));
  if (!is(node, K.Identifier) || !isReference(K, node)) return undefined;
  return node.text === "arguments" ? argumentsObjectOf(cx, thisOwnerOf(cx, node)) : variableAt(cx, node);
}

/** The variables of outer functions that a function or a class uses. A module's own are shared places instead. */
export const capturesOf = perNode((cx, fn: Node): readonly Variable[] => {
  const { K } = cx;
  const isNested = !is(fn, K.SourceFile) && findAncestor(fn.parent, (node) => isFunction(K, node) || isField(cx, node));
  const captures = new Set<Variable>();
  if (!isNested) return [];
  walk(fn, (node) => {
    const variable = variableNamedAt(cx, node);
    const { owner } = variable ?? {};
    if (variable && owner && !is(owner, K.SourceFile) && !contains(fn, owner)) captures.add(variable);
    return !isTypeNode(K, node);
  });
  return [...captures];
});

function isField({ K }: Context, node: Node): boolean {
  return is(node, K.PropertyDeclaration) && !hasModifier(node, K.StaticKeyword);
}

/** A function's own variables that its closures use. */
export const capturedFrom = perNode((cx, fn: Node): ReadonlySet<Variable> => {
  const { K } = cx;
  const captured = new Set<Variable>();
  walk(fn, (node) => {
    const isClosure = node !== fn && (isFunction(K, node) || isClass(K, node)) && !is(node, K.Constructor);
    if (isClosure) for (const variable of capturesOf(cx, node)) if (variable.owner === fn) captured.add(variable);
    return !isClosure;
  });
  return captured;
});

/** Whether code other than its file's top level can name a module's variable. */
export const isSharedVariable = perNode((cx, { declaration, name }: Variable): boolean => {
  const { K, compiler } = cx;
  if (!declaration || is(declaration, K.ExportAssignment)) return true;
  const file = declaration.getSourceFile();
  const isSeenOutside = (node: Node): boolean =>
    hasModifier(node, K.ExportKeyword) || hasModifier(node, K.DeclareKeyword);
  if (!compiler.isModule(file) || findAncestor(declaration, isSeenOutside)) return true;
  return mentionsIn(cx, file, name).some(
    (mention) => mention.parent.kind === K.ExportSpecifier || ownerOf(cx, mention) !== file,
  );
});

/** Whether a function names nothing outside itself, calls nothing but itself and throws nothing. */
export const isSelfContained = perNode((cx, fn: Node): boolean => {
  const { K } = cx;
  const isItself = (name: Node): boolean => is(name, K.Identifier) && variableAt(cx, name).declaration === fn;
  const reachesOut = (node: Node): boolean => {
    if (isCall(K, node)) return !isItself(node.expression);
    if (is(node, K.Identifier)) return isReference(K, node) && !isItself(node) && variableAt(cx, node).owner !== fn;
    return is(node, K.ThisKeyword) || is(node, K.ThrowStatement) || is(node, K.TaggedTemplateExpression);
  };
  let isContained = true;
  walk(fn, (node) => !isTypeNode(K, node) && (isContained &&= !reachesOut(node)));
  return isContained;
});
