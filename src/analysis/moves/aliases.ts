// Names that only stand for something else: `const guarded = guard(key)`, and what `require` gives.

import { libraryCallOf } from "../calls/library-calls.js";
import type { Node } from "../compiler/compiler.js";
import { instructionsOf, variableOf, type Place } from "../flow/graph.js";
import { graphOf } from "../flow/lower-function.js";
import { ownerOf, variableAt, type Variable } from "../flow/variables.js";
import { memoized, type Context } from "../program/context.js";
import {
  argumentsOf,
  dottedName,
  findAncestor,
  is,
  isAccess,
  isCall,
  isFunction,
  rewrap,
  unwrap,
} from "../syntax/syntax.js";

function isConstant({ K, compiler }: Context, declaration: Node | undefined): boolean {
  return is(declaration, K.VariableDeclaration) && !!(declaration.parent.flags & compiler.nodeFlags.Const);
}

/** A parameter's one write is the one that binds it. */
function writesTo(cx: Context, variable: Variable, fn: Node): number {
  let count = 0;
  for (const instruction of instructionsOf(graphOf(cx, fn))) {
    if (instruction.op === "closure") count += writesTo(cx, variable, instruction.node);
    else if (instruction.op === "write" && instruction.place.root === variable && !instruction.place.steps.length)
      count++;
  }
  return count;
}

function keepsItsValue(cx: Context, variable: Variable): boolean {
  const { declaration, owner, isImport } = variable;
  const holder = findAncestor(declaration, (node) => is(node, cx.K.VariableDeclaration) || is(node, cx.K.Parameter));
  return (
    isImport || isConstant(cx, holder) || (is(holder, cx.K.Parameter) && !!owner && writesTo(cx, variable, owner) === 1)
  );
}

/** The variable that `const name = guard(variable)` gives another name. */
const originalOf = memoized((cx, declaration: Node): Variable | undefined => {
  const { K } = cx;
  const isPlain = is(declaration, K.VariableDeclaration) && is(declaration.name, K.Identifier);
  const call = isPlain && declaration.initializer && unwrap(K, declaration.initializer);
  const [argument] = call && isCall(K, call) ? argumentsOf(call) : [];
  const name = argument && unwrap(K, argument);
  if (!call || !isCall(K, call) || !is(name, K.Identifier) || libraryCallOf(cx, call) !== "guard") return undefined;
  const variable = variableAt(cx, name);
  // Names can only go round in a circle if one is used before its declaration.
  const isEarlier = !variable.declaration || variable.declaration.end <= declaration.pos;
  const isSteady = isEarlier && isConstant(cx, declaration) && keepsItsValue(cx, variable);
  return isSteady && (variable.isImport || variable.owner === ownerOf(cx, declaration))
    ? resolve(cx, variable)
    : undefined;
});

function resolve(cx: Context, variable: Variable): Variable {
  return (variable.declaration && originalOf(cx, variable.declaration)) ?? variable;
}

/** The variable whose value a place is part of. A move through either of two names is a move of both. */
export function rootOf(cx: Context, place: Place): Variable | undefined {
  const variable = variableOf(place);
  return variable && resolve(cx, variable);
}

/** Whether a call of `guard` only gives its argument another name. */
export function makesAlias(cx: Context, call: Node): boolean {
  return !!originalOf(cx, rewrap(cx.K, call).parent);
}

/** The `require` call of the declaration around a node, as in `const { key } = require(…)` or `= require(…).key`. */
function requireAround({ K }: Context, node: Node | undefined): Node | undefined {
  const declaration = findAncestor(node, (outer) => is(outer, K.VariableDeclaration) || isFunction(K, outer));
  let source: Node | undefined = is(declaration, K.VariableDeclaration) ? declaration.initializer : undefined;
  while (source && isAccess(K, source)) source = source.expression;
  return is(source, K.CallExpression) && dottedName(K, source.expression) === "require" ? source : undefined;
}

/** Compilers differ in which spellings of `require` they take for an import. */
export function isImported(cx: Context, { isImport, declaration }: Variable): boolean {
  return isImport || !!requireAround(cx, declaration);
}

/** Whether a place is only read to be imported. */
export function isImporting(cx: Context, { node }: Place): boolean {
  return is(node, cx.K.CallExpression) && requireAround(cx, node) === node;
}
