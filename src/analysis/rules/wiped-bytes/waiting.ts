// Whether a scope lasts until a call has finished its reading. It goes by what each function on the way waits for:
//
//   const done = finished(file);
//   file.end(key);
//   await done;

import { isExecutor } from "../../calls/lifetimes.js";
import { declarationsNamedBy, parametersOf, referencesTo } from "../../calls/references.js";
import type { Node } from "../../compiler/compiler.js";
import { ownerOf, variableAt } from "../../flow/variables.js";
import { memoized, type Context } from "../../program/context.js";
import { argumentsOf, boundNames, contains, dottedName, findAncestor, is, isAssignment } from "../../syntax/syntax.js";
import { isCall, isFunction, isReference, methodOf, rewrap, statementOf, unwrap, walk } from "../../syntax/syntax.js";
import { isThenable, typeOf } from "../../types/expression-types.js";
import { isPrimitive, isUntyped } from "../../types/types.js";
import { isBytes } from "./byte-types.js";
import type { Reading } from "./calls.js";

/** Unlike `isPrimitive`, it does not look into a promise. */
function isNoObject(cx: Context, expression: Node): boolean {
  const type = typeOf(cx, expression);
  return isPrimitive(cx, type) && !isThenable(cx, type);
}

function mayBePromise(cx: Context, expression: Node): boolean {
  const type = typeOf(cx, expression);
  return isThenable(cx, type) || isUntyped(cx, type) || !!(type.flags & cx.compiler.typeFlags.Instantiable);
}

/** The program's own objects that some code names, such as `file` and `this.socket`. Text and bytes link nothing. */
const objectsNamedIn = memoized((cx, root: Node): readonly string[] => {
  const { K } = cx;
  const names: string[] = [];
  walk(root, (node) => {
    const isField = is(node, K.PropertyAccessExpression) && is(node.expression, K.ThisKeyword);
    const isVariable = is(node, K.Identifier) && isReference(K, node) && !!variableAt(cx, node).declaration;
    if (!isField && !isVariable) return true;
    const isNamedFunction = declarationsNamedBy(cx, node).some((one) => isFunction(K, one));
    if (!isNamedFunction && !isNoObject(cx, node) && !isBytes(cx, typeOf(cx, node)))
      names.push(dottedName(K, node) ?? "");
    return false;
  });
  return names;
});

/** The groups of names that a function ties together, by making one from another or piping one into another. */
const tiesIn = memoized((cx, fn: Node): readonly (readonly string[])[] => {
  const { K } = cx;
  const ties: string[][] = [];
  walk(fn, (node) => {
    if (is(node, K.VariableDeclaration) && node.initializer)
      ties.push([...boundNames(K, node.name).map(({ text }) => text), ...objectsNamedIn(cx, node.initializer)]);
    else if (isAssignment(K, node)) ties.push([...objectsNamedIn(cx, node)]);
    else if (isCall(K, node) && /^(?:pipe\w*|push|on|once)$/.test(methodOf(K, node)?.name ?? ""))
      ties.push([...objectsNamedIn(cx, node)]);
    return true;
  });
  return ties;
});

function withTies(cx: Context, fn: Node, seeds: readonly string[]): ReadonlySet<string> {
  const names = new Set(seeds);
  for (const name of names)
    for (const tie of tiesIn(cx, fn)) if (tie.includes(name)) tie.forEach((one) => names.add(one));
  return names;
}

/** These promises, and the variables that are made from them, as by `then` or `Promise.all`. */
function madeFrom(cx: Context, fn: Node, promises: readonly string[]): ReadonlySet<string> {
  const names = new Set(promises);
  for (const [first = "", ...others] of tiesIn(cx, fn)) if (others.some((name) => names.has(name))) names.add(first);
  return names;
}

/** The expressions that a function awaits, iterates, or returns as a promise. */
const waitsIn = memoized((cx, fn: Node): readonly Node[] => {
  const { K } = cx;
  const operands: Node[] = is(fn, K.ArrowFunction) && !is(fn.body, K.Block) ? [fn.body] : [];
  const iterated: Node[] = [];
  walk(fn, (node) => {
    if ((is(node, K.AwaitExpression) || is(node, K.ReturnStatement)) && node.expression) operands.push(node.expression);
    else if (is(node, K.ForOfStatement) && node.awaitModifier) iterated.push(node.expression);
    return node === fn || !isFunction(K, node);
  });
  return [...operands.filter((operand) => mayBePromise(cx, operand)), ...iterated];
});

/** Whether an executor leaves its promise open as it returns, for a callback to settle. */
function settlesLater(cx: Context, executor: Node): boolean {
  const [resolve] = parametersOf(cx, executor);
  const isLater = (name: Node): boolean =>
    ownerOf(cx, name) !== executor || !is(name.parent, cx.K.CallExpression) || name.parent.expression !== name;
  return !!resolve && referencesTo(cx, resolve, isLater).length > 0;
}

/** The variables that take a value, or a list of it, in the statement that makes it. */
function namesGivenTo(cx: Context, node: Node): readonly string[] {
  const { K } = cx;
  const statement = statementOf(K, node);
  const declaration = findAncestor(node, (outer) => outer === statement || is(outer, K.VariableDeclaration));
  if (is(declaration, K.VariableDeclaration)) return boundNames(K, declaration.name).map(({ text }) => text);
  const { parent } = rewrap(K, node);
  if (isAssignment(K, parent)) return objectsNamedIn(cx, parent.left);
  const receiver = isCall(K, parent) ? methodOf(K, parent)?.receiver : undefined;
  return receiver ? objectsNamedIn(cx, receiver) : [];
}

/** Whether the promise of the function around `node` lasts until the work that `node` starts is done. */
function isOutlasted(cx: Context, node: Node, isPromised: boolean): boolean {
  const { K } = cx;
  const fn = ownerOf(cx, node);
  if (isExecutor(cx, fn) && settlesLater(cx, fn)) return true;
  // The promise of a helper that does not wait says nothing of the work.
  const isEmptyPromise = !isPromised && isThenable(cx, typeOf(cx, node));
  const given = isEmptyPromise ? [] : namesGivenTo(cx, node);
  const related = isPromised
    ? madeFrom(cx, fn, given)
    : withTies(cx, fn, [...given, ...objectsNamedIn(cx, statementOf(K, node))]);
  const isAround = (wait: Node): boolean => isPromised || (!isEmptyPromise && unwrap(K, wait) !== node);
  return waitsIn(cx, fn).some((wait) =>
    contains(wait, node)
      ? isAround(wait)
      : wait.pos >= node.end && objectsNamedIn(cx, wait).some((one) => related.has(one)),
  );
}

/** Where a function inside another is run: the call that is given it, or the uses of its name. */
function usesOf(cx: Context, fn: Node): Node[] {
  const { K } = cx;
  const user = is(fn, K.FunctionDeclaration) ? fn : rewrap(K, fn).parent;
  const isNamed = user === fn || is(user, K.VariableDeclaration);
  return (isNamed ? referencesTo(cx, user, () => true) : [fn]).flatMap((use) => {
    const statement = statementOf(K, use.parent);
    const call = findAncestor(use.parent, (node) => node === statement || isCall(K, node));
    const isGiven =
      !!call && isCall(K, call) && [call.expression, ...argumentsOf(call)].some((one) => contains(one, use));
    return isGiven ? call : [];
  });
}

/** The same for `outer`, which `node` may be in a nested function of. */
function isOutlastedBy(cx: Context, outer: Node, node: Node, isPromised: boolean, open: readonly Node[] = []): boolean {
  const fn = ownerOf(cx, node);
  const isWaited = isOutlasted(cx, node, isPromised);
  if (fn === outer || !contains(outer, fn)) return isWaited;
  if (open.includes(fn)) return true;
  // What `forEach` and its kind drop cannot be waited for.
  const givesPromise = (use: Node): boolean => isWaited && !isNoObject(cx, use);
  return usesOf(cx, fn).every((use) => isOutlastedBy(cx, outer, use, givesPromise(use), [...open, fn]));
}

export function isFinishedIn(cx: Context, scope: Node, { call, links, isPromised }: Reading): boolean {
  const calls = [...links.map((link) => link.call), call];
  const functions = [scope, ...links.map((link) => link.fn)];
  return calls.reduceRight(
    (isWaited, node, index) => isOutlastedBy(cx, functions[index] ?? scope, node, isWaited),
    isPromised,
  );
}
