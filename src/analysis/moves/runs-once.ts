// Functions that run at most once, where they are written, and so may move their parent's secrets.

import type ts from "typescript";
import { libraryCallbackOf } from "../calls/library-calls.js";
import type { Node } from "../compiler/compiler.js";
import { isDeadEnd } from "../flow/dead-ends.js";
import { nodeOf, type Block, type Graph, type Instruction } from "../flow/graph.js";
import { graphOf } from "../flow/lower-function.js";
import { memoized, perProgram, type Context } from "../program/context.js";
import {
  is,
  isCall,
  isInlineFunction,
  mentions,
  methodOf,
  modifiersOf,
  rewrap,
  unwrap,
  walk,
  type Call,
} from "../syntax/syntax.js";
import { startsWith, type Path } from "./extents.js";
import { bodyWith, parametersGiven, passingOf, readsOfArgument, type ArgumentRead } from "./parameters.js";

/** A callback may be passed on this many times. */
const MAX_DEPTH = 100;

export interface SingleRun {
  readonly call: Call;
  /** Whether the call is sure to run the function, and to throw if that does. */
  readonly isCertain: boolean;
}

/** The call that runs the function which `value` gives, or has at `inner`, if it does so at most once. */
function singleRunAt(cx: Context, value: Node, inner: Path = []): SingleRun | undefined {
  const { K } = cx;
  const expression = rewrap(K, value);
  const { parent } = expression;
  if (isCall(K, parent) && parent.expression === expression) return { call: parent, isCertain: true };
  const passing = passingOf(cx, value);
  if (!passing) return undefined;
  const { call } = passing;
  const path = [...passing.path, ...inner];
  const callback = libraryCallbackOf(cx, call);
  if (callback && unwrap(K, callback) === value) return { call, isCertain: true };
  const isSingle = parametersGiven(cx, passing)?.every((parameter) => callsAtMostOnce(cx, parameter, path));
  return isSingle ? { call, isCertain: false } : undefined;
}

/** Whether a read runs the callback at `path` of the argument once, only looks at it, or may do anything with it. */
function effectOf(cx: Context, { read, base, isExact }: ArgumentRead, path: Path): "runs" | "none" | "unknown" {
  const { K } = cx;
  const { place, use } = read;
  const keys = [...base, ...place.steps.map(({ key }) => key)];
  if (!isExact) return "unknown";
  if (!startsWith(path, keys)) return startsWith(keys, path) && use.kind !== "borrow" ? "unknown" : "none";
  const inner = path.slice(keys.length);
  if (use.kind === "receiver" && isCall(K, use.call)) {
    const name = methodOf(K, use.call)?.name;
    // Any other method of an object could call the callback through `this`.
    return (inner.length ? inner.length === 1 && name === inner[0] : name === "call" || name === "apply")
      ? "runs"
      : "unknown";
  }
  if (singleRunAt(cx, nodeOf(place), inner)) return "runs";
  return use.kind === "borrow" && isTested(cx, nodeOf(place)) ? "none" : "unknown";
}

/** As in `if (run)`. A borrowed function can also be a tag, a decorator or one of several that are called. */
function isTested({ K }: Context, value: Node): boolean {
  let node = rewrap(K, value);
  while (is(node.parent, K.BinaryExpression) || is(node.parent, K.ConditionalExpression)) {
    if (is(node.parent, K.ConditionalExpression) && node.parent.condition === node) return true;
    node = rewrap(K, node.parent);
  }
  const { parent } = node;
  return (
    (parent.kind >= K.FirstStatement && parent.kind <= K.LastStatement) ||
    is(parent, K.PrefixUnaryExpression) ||
    is(parent, K.TypeOfExpression) ||
    is(parent, K.VariableDeclaration)
  );
}

/** 0, 1, or 2 for more: how many of `runs` one path through a function, and the functions in it, can pass. */
function mostRuns(cx: Context, graph: Graph, runs: ReadonlySet<Instruction>): number {
  const weightOf = (instruction: Instruction): number => {
    if (instruction.op !== "closure") return Number(runs.has(instruction));
    const inside = mostRuns(cx, graphOf(cx, instruction.node), runs);
    return inside && !runsOnce(cx, instruction.node) ? 2 : inside;
  };
  const weights = graph.blocks.map(({ instructions }) => instructions.reduce((sum, one) => sum + weightOf(one), 0));
  const before = new Map<Block | undefined, number>([[graph.blocks[0], 0]]);
  const open = new Set(graph.blocks.slice(0, 1));
  let most = 0;
  for (const block of open) {
    open.delete(block);
    const after = (before.get(block) ?? 0) + (weights[block.index] ?? 0);
    if (after > 1) return 2;
    most = Math.max(most, after);
    const successors = block.instructions.some((one) => isDeadEnd(cx, one)) ? [] : block.successors;
    for (const next of block.handler ? [...successors, block.handler] : successors) {
      if ((before.get(next) ?? -1) >= after) continue;
      before.set(next, after);
      open.add(next);
    }
  }
  return most;
}

/** A package's decorator may run a method again, as one that retries does. */
function isDecorated({ K }: Context, fn: Node): boolean {
  return modifiersOf(fn).some((modifier) => is(modifier, K.Decorator));
}

const searchOf = perProgram(() => ({ depth: 0, verdicts: new Map<Node, Map<string, boolean>>() }));

function callsAtMostOnce(cx: Context, parameter: ts.ParameterDeclaration, path: Path): boolean {
  const search = searchOf(cx);
  const verdicts = search.verdicts.get(parameter) ?? new Map<string, boolean>();
  const key = JSON.stringify(path);
  const known = verdicts.get(key);
  if (known !== undefined || search.depth > MAX_DEPTH) return known ?? false;
  // A function that passes its callback to itself finds this answer.
  search.verdicts.set(parameter, verdicts.set(key, false));
  search.depth++;
  try {
    const effects = readsOfArgument(cx, parameter)?.map((use) => ({ read: use.read, effect: effectOf(cx, use, path) }));
    const graph = effects?.every(({ effect }) => effect !== "unknown") && graphOf(cx, bodyWith(cx, parameter));
    const runs = new Set(effects?.flatMap(({ read, effect }) => (effect === "runs" ? [read] : [])));
    verdicts.set(
      key,
      !!graph && !graph.isGenerator && !isDecorated(cx, parameter.parent) && mostRuns(cx, graph, runs) < 2,
    );
  } catch (error) {
    verdicts.delete(key);
    throw error;
  } finally {
    search.depth--;
  }
  return !!verdicts.get(key);
}

function usesThis({ K }: Context, fn: Node): boolean {
  let isFound = false;
  walk(fn, (node) => !(isFound ||= is(node, K.ThisKeyword)));
  return isFound;
}

/** How a function runs, if it is a scope, a maker, called on the spot, or a callback that is called at most once. */
export const singleRunOf = memoized((cx, fn: Node): SingleRun | undefined => {
  const { K } = cx;
  if (is(fn, K.MethodDeclaration) && is(fn.parent, K.ObjectLiteralExpression))
    return usesThis(cx, fn) ? undefined : singleRunAt(cx, fn);
  if (!isInlineFunction(K, fn)) return undefined;
  if (is(fn, K.FunctionExpression) && fn.name && mentions(K, fn.body, (text) => text === fn.name?.text))
    return undefined;
  return singleRunAt(cx, fn);
});

export function runsOnce(cx: Context, fn: Node): boolean {
  return !!singleRunOf(cx, fn);
}
