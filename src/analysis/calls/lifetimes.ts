// What the text of a function says about how long its timers and listeners live.

import type { Node } from "../compiler/compiler.js";
import { ownerOf, variableAt, type Variable } from "../flow/variables.js";
import { LISTENER_METHODS } from "../models/catalogue.js";
import { memoized, type Context } from "../program/context.js";
import {
  argumentsOf,
  boundNames,
  findAncestor,
  is,
  isCall,
  isFunction,
  mentions,
  methodOf,
  rewrap,
  rootOf,
  unwrap,
  walk,
  type Call,
} from "../syntax/syntax.js";
import { parametersOf } from "./references.js";
import { targetsOf } from "./resolver.js";

export function isExecutor(cx: Context, fn: Node): boolean {
  const call = isFunction(cx.K, fn) ? rewrap(cx.K, fn).parent : undefined;
  return (
    is(call, cx.K.NewExpression) &&
    targetsOf(cx, call).some((target) => target.kind === "model" && target.behaviour.promise === "executor")
  );
}

/** Whether there is a call in a function that may end a timer or remove a listener. */
export const mayCancel = memoized(({ K }, fn: Node): boolean =>
  mentions(K, fn, (name) => /^(?:clear|cancel)[A-Z]/.test(name) || !!LISTENER_METHODS.get(name)?.cancels),
);

/** The calls that end a timer or remove a listener whenever a function runs to its end, if there is one to end. */
export const cancelsIn = memoized((cx, fn: Node): readonly Call[] => {
  const { K } = cx;
  const body = isFunction(K, fn) && mayCancel(cx, fn) ? fn.body : undefined;
  const statements: Node[] = is(body, K.Block) ? Array.from(body.statements) : body ? [body] : [];
  const calls: Call[] = [];
  for (const statement of statements) {
    const isGuard = is(statement, K.IfStatement) && is(statement.expression, K.Identifier) && !statement.elseStatement;
    const isOnSubject =
      isGuard && mentions(K, statement.thenStatement, (name) => name === statement.expression.getText());
    const inner = isOnSubject ? statement.thenStatement : statement;
    for (const step of is(inner, K.Block) ? inner.statements : [inner]) {
      const call = unwrap(K, is(step, K.ExpressionStatement) ? step.expression : step);
      if (isCall(K, call) && targetsOf(cx, call).every((target) => target.kind === "model" && target.behaviour.cancels))
        calls.push(call);
      else if (!is(step, K.ExpressionStatement) && !is(step, K.VariableStatement)) return calls;
    }
  }
  return calls;
});

/** The variable that a chain such as `child.stdout.on(…)` starts from. */
function emitterOf(cx: Context, call: Node): Variable | undefined {
  const root = isCall(cx.K, call) ? rootOf(cx.K, call.expression, true) : undefined;
  return is(root, cx.K.Identifier) ? variableAt(cx, root) : undefined;
}

/** The executor of a promise that a listener on the emitter, or a callback of the call that makes it, settles. */
function executorSettledBy(cx: Context, call: Call): Node | undefined {
  const { K } = cx;
  return findAncestor(call, (fn) => {
    const names = isFunction(K, fn) ? parametersOf(cx, fn).flatMap(({ name }) => boundNames(K, name)) : [];
    const settles = argumentsOf(call).some((argument) =>
      mentions(K, argument, (text) => names.some((name) => name.text === text)),
    );
    return settles && isExecutor(cx, fn);
  });
}

function isWaitedFor(cx: Context, promise: Node): boolean {
  const { K } = cx;
  const owner = ownerOf(cx, promise);
  const waits = (node: Node): boolean =>
    is(node, K.AwaitExpression) ||
    is(node, K.ReturnStatement) ||
    (is(owner, K.ArrowFunction) && node === owner.body && !is(node, K.Block));
  const user = findAncestor(promise, (node) => node === owner || waits(node) || is(node, K.VariableDeclaration));
  if (!is(user, K.VariableDeclaration)) return user !== owner;
  const [name] = boundNames(K, user.name);
  let isAwaited = false;
  walk(owner, (node) => !(isAwaited ||= waits(node) && mentions(K, node, (text) => text === name?.text)));
  return isAwaited;
}

/**
 * For a listener on an object that a function made: that function, if it waits for a promise that one of the object's
 * listeners settles, or if it is such a promise's executor.
 */
export const functionThatOutlasts = memoized((cx, listen: Node): Node | undefined => {
  const { K } = cx;
  const emitter = emitterOf(cx, listen);
  const { owner, declaration } = emitter ?? {};
  if (!owner || !isFunction(K, owner)) return undefined;
  const made =
    is(declaration, K.VariableDeclaration) && declaration.initializer ? unwrap(K, declaration.initializer) : undefined;
  const creation = is(made, K.AwaitExpression) ? made.expression : made;
  // What a callback of the executor is given, such as a response, belongs to the object that the executor made.
  const home = is(declaration, K.Parameter)
    ? findAncestor(owner.parent, (fn) => isExecutor(cx, fn))
    : creation && isCall(K, creation)
      ? owner
      : undefined;
  let found: Node | undefined;
  if (!home) return undefined;
  walk(home, (node) => {
    if (found || !isCall(K, node)) return !found;
    const isListener =
      !!LISTENER_METHODS.get(methodOf(K, node)?.name)?.defers && (home !== owner || emitterOf(cx, node) === emitter);
    const executor = isListener || node === creation ? executorSettledBy(cx, node) : undefined;
    const [first] = argumentsOf(node);
    const isEventPromise =
      !!first &&
      is(rootOf(K, first), K.Identifier) &&
      rootOf(K, first).getText() === emitter?.name &&
      targetsOf(cx, node).some(
        (target) => target.kind === "model" && /\.(?:once|finished)$/.test(target.name) && !target.behaviour.defers,
      );
    if (executor && findAncestor(home, (node) => node === executor)) found = executor;
    else if ((executor && isWaitedFor(cx, executor.parent)) ?? (isEventPromise && isWaitedFor(cx, node))) found = home;
    return true;
  });
  return found;
});
