// From a function or a variable to the places that use it. A name only says where to look; declarations decide.

import type ts from "typescript";
import { candidatesFor, declarationsNamedBy, givenTo } from "../../calls/references.js";
import { mentionsOf, referenceAt } from "../../calls/mentions.js";
import { originsOf } from "../../calls/origins.js";
import type { Target } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import { ownerOf } from "../../flow/variables.js";
import { memoized, type Context } from "../../program/context.js";
import { findAncestor, is, isAccess, isCall, isClass, isFunction, isReference } from "../../syntax/syntax.js";
import { isTypeNode, nameNodeOf, nameOf, rewrap, unwrap } from "../../syntax/syntax.js";
import { typeOf } from "../../types/expression-types.js";
import { facetsOf } from "../../types/types.js";
import { declaredTargetsOf, possibleFunctionsIn, possibleTargetsOf } from "./callees.js";

/** How many callers in a row are asked where an object comes from. */
const MAX_CALLERS = 3;

export const declarationsAt = memoized((cx, reference: Node) => declarationsNamedBy(cx, reference));

/** The expression, or the element of a pattern, in which a mention of a name reads or writes something. */
function useAt(cx: Context, mention: Node): Node | undefined {
  const { K } = cx;
  const { parent } = mention;
  if (is(parent, K.BindingElement) && is(parent.parent, K.ObjectBindingPattern))
    return (parent.propertyName ?? parent.name) === mention ? parent : undefined;
  const reference = referenceAt(cx, mention);
  if (isAccess(K, reference)) return reference;
  const isLink = [K.ImportSpecifier, K.ExportSpecifier, K.QualifiedName].includes(parent.kind);
  const isType = isTypeNode(K, parent) && parent.kind !== K.ExpressionWithTypeArguments;
  return is(mention, K.Identifier) && isReference(K, mention) && !isLink && !isType ? mention : undefined;
}

export function usesOfDeclaration(cx: Context, declaration: Node): Node[] {
  const uses = Array.from(candidatesFor(cx, declaration), (mention) => useAt(cx, mention));
  return uses.filter((use): use is Node => !!use && declarationsAt(cx, use).includes(declaration));
}

/** The property accesses and the elements of patterns that have a name. */
export function accessesNamed(cx: Context, name: string): Node[] {
  return mentionsOf(cx, name).flatMap((mention) => {
    const use = useAt(cx, mention);
    return use && use !== mention ? use : [];
  });
}

/** The call that an expression is the function of. */
export function callOf({ K }: Context, callee: Node): Node | undefined {
  const whole = rewrap(K, callee);
  const { parent } = whole;
  const isCalled =
    (isCall(K, parent) && parent.expression === whole) ||
    (is(parent, K.TaggedTemplateExpression) && parent.tag === whole);
  return isCalled ? parent : undefined;
}

/** The functions with a body that an access may run or give. With a receiver of type `any`, it is `"any"`. */
const bodiesAt = memoized((cx, access: Node): readonly Node[] | "any" => {
  const call = callOf(cx, access);
  const named = is(access, cx.K.BindingElement) ? access.name : access;
  const targets: readonly Target[] = call ? possibleTargetsOf(cx, call) : possibleFunctionsIn(cx, named);
  const declared = declarationsAt(cx, access);
  if (
    call &&
    !declared.length &&
    targets.every((one) => one.kind === "unknown" && !one.declaration && !one.packages.length)
  )
    return "any";
  return [...targets.flatMap((target) => (target.kind === "body" ? target.fn : [])), ...declared];
});

const accessesByBody = memoized((cx, name: string): ReadonlyMap<Node | "any", readonly Node[]> => {
  const accesses = new Map<Node | "any", Node[]>();
  for (const access of accessesNamed(cx, name)) {
    const bodies = bodiesAt(cx, access);
    for (const body of bodies === "any" ? [bodies] : new Set(bodies)) {
      const known = accesses.get(body);
      if (known) known.push(access);
      else accesses.set(body, [access]);
    }
  }
  return accesses;
});

/** The declaration that gives a function its name: itself, or the variable or the property that it is the value of. */
function namerOf({ K }: Context, fn: Node): Node | undefined {
  if (!is(fn, K.ArrowFunction) && !is(fn, K.FunctionExpression) && !is(fn, K.ClassExpression)) return fn;
  const { parent } = rewrap(K, fn);
  const isNamed = [K.VariableDeclaration, K.PropertyAssignment, K.PropertyDeclaration, K.ExportAssignment].includes(
    parent.kind,
  );
  return isNamed ? parent : undefined;
}

/** Whether a function goes by the name of a module's variable. */
export function isModuleFunction(cx: Context, fn: Node): boolean {
  const { K } = cx;
  const namer = namerOf(cx, fn);
  const isVariable =
    !!namer &&
    [K.FunctionDeclaration, K.ClassDeclaration, K.VariableDeclaration, K.ExportAssignment].includes(namer.kind);
  return isVariable && is(ownerOf(cx, namer), K.SourceFile);
}

/** The accesses that may run a function or give it, also through an interface. */
export function accessesOf(cx: Context, fn: Node, withUntyped = false): readonly Node[] {
  const namer = namerOf(cx, fn);
  const name = namer && nameOf(cx.K, namer);
  const isLocal =
    !isModuleFunction(cx, fn) && (is(namer, cx.K.VariableDeclaration) || is(namer, cx.K.FunctionDeclaration));
  const accesses =
    name === undefined || (isLocal && !isReturnedByName(cx, namer)) ? undefined : accessesByBody(cx, name);
  return [...(accesses?.get(fn) ?? []), ...((withUntyped && accesses?.get("any")) || [])];
}

/** As in `return { send }`. */
function isReturnedByName(cx: Context, namer: Node | undefined): boolean {
  return (
    !!namer && Array.from(candidatesFor(cx, namer)).some(({ parent }) => is(parent, cx.K.ShorthandPropertyAssignment))
  );
}

/** Every expression that names a function. */
export function usesOfFunction(cx: Context, fn: Node, withUntyped = false): Node[] {
  const namer = namerOf(cx, fn);
  const named = namer && isModuleFunction(cx, fn) ? usesOfDeclaration(cx, namer) : [];
  return [...new Set([...named, ...accessesOf(cx, fn, withUntyped)])];
}

function comesFromProgram(cx: Context, expression: Node, callers: number): boolean {
  const { K } = cx;
  return originsOf(cx, expression).every((origin) => {
    if (is(origin, K.NewExpression) || is(origin, K.ThisKeyword) || is(origin, K.ObjectLiteralExpression)) return true;
    if (origin.parent.kind === K.CatchClause) return true;
    if (is(origin, K.CallExpression)) return declaredTargetsOf(cx, origin).every(({ kind }) => kind === "body");
    if (!is(origin, K.Parameter)) return false;
    // A callback is given what its caller has.
    if (isCall(K, rewrap(K, origin.parent).parent)) return true;
    const given = callers < MAX_CALLERS ? givenTo(cx, origin) : [];
    return given.length > 0 && given.every((argument) => comesFromProgram(cx, argument, callers + 1));
  });
}

/** The object that an access is on, unless the analysis can follow it from where it is made. */
export const untracedReceiverOf = memoized((cx, access: Node): Node | undefined => {
  const { K } = cx;
  const source = is(access, K.BindingElement) ? access.parent.parent : undefined;
  const whole = isAccess(K, access)
    ? access.expression
    : is(source, K.VariableDeclaration)
      ? source.initializer
      : source;
  const receiver = whole && unwrap(K, whole);
  return receiver && !is(receiver, K.SuperKeyword) && !comesFromProgram(cx, receiver, 0) ? receiver : undefined;
});

/** The classes and interfaces that a parameter is declared with, and those that they extend. The nearest come first. */
export const typesOfParameter = memoized((cx, parameter: Node): readonly Node[] => {
  const { compiler } = cx;
  const name = nameNodeOf(parameter);
  const types = new Set(is(name, cx.K.Identifier) ? facetsOf(cx, typeOf(cx, name)) : []);
  const declarations = new Set<Node>();
  for (const type of types) {
    const symbol = type.flags & compiler.typeFlags.Object ? compiler.symbolOfType(type) : undefined;
    const [declaration] = symbol ? compiler.declarationsOf(symbol) : [];
    if (!declaration || declarations.has(declaration) || isFunction(cx.K, declaration) || symbol?.name === "Array")
      continue;
    declarations.add(declaration);
    for (const base of compiler.baseTypesOf(type)) for (const facet of facetsOf(cx, base)) types.add(facet);
  }
  return [...declarations];
});

/** The class whose `extends` has this name. */
export function heirAt({ K }: Context, use: Node): Node | undefined {
  const clause = findAncestor(use, (node) => node.kind === K.HeritageClause || isFunction(K, node) || isClass(K, node));
  const isExtends = clause?.kind === K.HeritageClause && (clause as ts.HeritageClause).token === K.ExtendsKeyword;
  return isExtends && isClass(K, clause.parent) ? clause.parent : undefined;
}
