// What declarations say of the function that a call runs.

import { accessorOf } from "../../calls/bodies.js";
import { isListed } from "../../calls/declared-names.js";
import { calledDeclarationOf, libraryCallOf } from "../../calls/library-calls.js";
import { mentionsOf } from "../../calls/mentions.js";
import { propertyModelOf } from "../../calls/model-lookup.js";
import { openingAt, type Opening } from "../../calls/openings.js";
import { originsOf } from "../../calls/origins.js";
import { assignedTo, declarationsNamedBy } from "../../calls/references.js";
import { targetsNamedBy, targetsOf, withCallers } from "../../calls/resolver.js";
import type { Target } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import { ownerOf } from "../../flow/variables.js";
import { PROPERTY_KEYS } from "../../models/catalogue.js";
import type { Property } from "../../models/model.js";
import { memoized, type Context } from "../../program/context.js";
import { accessedKey, is, isAccess, isCall, isClass, isFunction, isName, keyOf } from "../../syntax/syntax.js";
import { unwrap } from "../../syntax/syntax.js";
import { capturesOf } from "./variables.js";

/** A parameter of an outer function, such as a factory's or a setter's, is whatever its callers gave. */
function withOuterArguments(cx: Context, place: Node, targets: readonly Target[]): readonly Target[] {
  return targets.flatMap((target) => {
    const isOuter =
      target.kind === "unknown" && target.parameter && ownerOf(cx, target.parameter) !== ownerOf(cx, place);
    const given = isOuter ? withCallers(cx, [target]) : [];
    return given.length ? given : target;
  });
}

/** What a call runs if nothing is known of its values. */
export const declaredTargetsOf = memoized((cx, call: Node): readonly Target[] => targetsOf(cx, call));

/** The same, with the functions that any caller gives to an outer function's parameter. */
export const possibleTargetsOf = memoized((cx, call: Node) =>
  withOuterArguments(cx, call, declaredTargetsOf(cx, call)),
);

/** The functions that an expression may be if nothing is known of its value. */
export const possibleFunctionsIn = memoized((cx, expression: Node): readonly Target[] =>
  isName(cx.K, expression) || isCall(cx.K, expression)
    ? withOuterArguments(cx, expression, targetsNamedBy(cx, expression))
    : [],
);

export const functionsGivenTo = memoized((cx, call: Node) => withCallers(cx, declaredTargetsOf(cx, call)));

/** Whether a declaration always has the one function: not a variable or a field that may be given another. */
function isConstantFunction(cx: Context, declaration: Node): boolean {
  const { K, compiler } = cx;
  if (!compiler.isSource(declaration.getSourceFile().fileName)) return true;
  if (is(declaration, K.FunctionDeclaration) || isClass(K, declaration)) return true;
  if (is(declaration, K.ModuleDeclaration) || is(declaration, K.InterfaceDeclaration)) return true;
  if (is(declaration, K.MethodDeclaration)) return isClass(K, declaration.parent);
  const isConstant = is(declaration, K.VariableDeclaration) && !!(declaration.parent.flags & compiler.nodeFlags.Const);
  const value = isConstant && declaration.initializer ? unwrap(K, declaration.initializer) : undefined;
  return !!value && isFunction(K, value);
}

function needsNoValue(cx: Context, target: Target): boolean {
  if (target.kind === "body")
    return !capturesOf(cx, target.fn).length && !target.wrapping && target.bound === undefined;
  return target.kind === "model" || !target.parameter;
}

/** Whether a name says all that there is to know of the function, so that its value need not be followed. */
export const namesOneFunction = memoized((cx, name: Node): boolean => {
  const declarations = isName(cx.K, name) ? declarationsNamedBy(cx, name) : [];
  return declarations.length > 0 && declarations.every((declaration) => isConstantFunction(cx, declaration));
});

/** The functions that a name such as `console.log` or `helper` stands for, whatever flows there. */
export const fixedFunctionsIn = memoized((cx, name: Node): readonly Target[] => {
  const isElement = is(name, cx.K.BindingElement) && is(name.name, cx.K.Identifier);
  const isFixed = isElement
    ? declarationsNamedBy(cx, name).some((declaration) => isConstantFunction(cx, declaration))
    : namesOneFunction(cx, name);
  const targets = isFixed ? targetsNamedBy(cx, isElement ? name.name : name) : [];
  return targets.every((target) => needsNoValue(cx, target)) ? targets : [];
});

/** Whether the declared targets are all that a call can run. */
export const isFixedCall = memoized((cx, call: Node): boolean => {
  const { K } = cx;
  const callee = unwrap(K, isCall(K, call) ? call.expression : (call as Node & { tag: Node }).tag);
  const targets = declaredTargetsOf(cx, call);
  if (isAccess(K, callee) && is(callee.expression, K.SuperKeyword)) return true;
  if (!targets.every((target) => needsNoValue(cx, target))) return false;
  const bodies = targets.filter((target) => target.kind === "body");
  const isMethod = isAccess(K, callee) && accessedKey(K, callee) !== undefined;
  if (!bodies.length && isMethod && targets.every(({ kind }) => kind === "model")) return !isOwnMember(cx, callee);
  // A decorator's function is no other implementation.
  return namesOneFunction(cx, callee) && bodies.filter(({ fn }) => is(fn, K.MethodDeclaration)).length < 2;
});

/** Whether something is assigned to the method that a name stands for. */
export const isReplaced = memoized((cx, name: Node): boolean =>
  declarationsNamedBy(cx, name).some((one) => is(one, cx.K.MethodDeclaration) && assignedTo(cx, one).length > 0),
);

function isOwnMember(cx: Context, access: Node): boolean {
  return declarationsNamedBy(cx, access).some((member) => cx.compiler.isSource(member.getSourceFile().fileName));
}

/** Whether `trust` names the function, as it is written or as it is declared. */
export const isTrustedCall = memoized((cx, call: Node): boolean => {
  const { trust } = cx.options;
  if (!trust.length || !isCall(cx.K, call)) return false;
  return (
    isListed(cx, trust, call.expression, undefined) || isListed(cx, trust, undefined, calledDeclarationOf(cx, call))
  );
});

export const openingOf = memoized((cx, call: Node): Opening | undefined => openingAt(cx, call));

export const libraryCallAt = memoized((cx, call: Node): string | undefined =>
  isCall(cx.K, call) ? libraryCallOf(cx, call) : undefined,
);

const isAccessorName = memoized((cx, name: string): boolean =>
  mentionsOf(cx, name).some(({ parent }) => is(parent, cx.K.GetAccessor) || is(parent, cx.K.SetAccessor)),
);

function keyReadBy({ K }: Context, node: Node): string | undefined {
  if (is(node, K.BindingElement)) return keyOf(K, node.propertyName ?? node.name);
  if (is(node, K.Identifier)) return node.text;
  return isAccess(K, node) ? accessedKey(K, node) : undefined;
}

export const declaredGetterOf = memoized((cx, access: Node) => accessorOf(cx, access, "GetAccessor"));

export const declaredSetterOf = memoized((cx, access: Node) =>
  isAccessorName(cx, keyReadBy(cx, access) ?? "") ? accessorOf(cx, access, "SetAccessor") : undefined,
);

const propertyModelAt = memoized((cx, node: Node) => propertyModelOf(cx, keyReadBy(cx, node), node));

/** The model of the property or the global that an expression reads. */
export function modelOfProperty(cx: Context, node: Node): Property | undefined {
  return PROPERTY_KEYS.has(keyReadBy(cx, node)) ? propertyModelAt(cx, node) : undefined;
}

/** The model of what a module's constant, such as `const { env } = process`, stands for. */
export const modelOfConstant = memoized((cx, name: Node): Property | undefined => {
  const { K } = cx;
  const [declaration] = declarationsNamedBy(cx, name);
  if (is(declaration, K.BindingElement)) return modelOfProperty(cx, declaration);
  const value = is(declaration, K.VariableDeclaration) && declaration.initializer;
  const isAlias = value && isName(K, unwrap(K, value)) && originsOf(cx, value).length > 0;
  return modelOfProperty(cx, isAlias ? unwrap(K, value) : name);
});
