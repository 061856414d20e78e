// How an argument arrives in the bodies that a call runs.

import type ts from "typescript";
import { parametersOf } from "../calls/references.js";
import { targetsOf } from "../calls/resolver.js";
import type { Kinds, Node } from "../compiler/compiler.js";
import { instructionsOf, type Read } from "../flow/graph.js";
import { graphOf } from "../flow/lower-function.js";
import { variableAt, type Variable } from "../flow/variables.js";
import { LimitError, memoized, type Context } from "../program/context.js";
import {
  argumentsOf,
  choicesOf,
  is,
  isCall,
  keyOf,
  mentions,
  modifiersOf,
  nameOf,
  unwrap,
  type Call,
} from "../syntax/syntax.js";
import { rootOf } from "./aliases.js";
import type { Path } from "./extents.js";

/** A value that is an argument of a call, or stands at `path` in a literal that is. */
export interface Passing {
  readonly call: Call;
  readonly index: number;
  readonly path: Path;
}

/** The key under which a literal has a child; nothing where it has the child's own properties. */
function keyIn(K: Kinds, child: Node): Path | undefined {
  const { parent } = child;
  if (is(parent, K.ObjectLiteralExpression)) return is(child, K.SpreadAssignment) ? [] : [nameOf(K, child)];
  if (is(parent, K.ArrayLiteralExpression)) {
    const index = parent.elements.findIndex((element) => element === child || is(element, K.SpreadElement));
    return [parent.elements[index] === child ? String(index) : undefined];
  }
  const isMember = is(parent, K.PropertyAssignment) || is(parent, K.ShorthandPropertyAssignment);
  const isSame = unwrap(K, parent) === unwrap(K, child) || choicesOf(K, parent).includes(child);
  return isMember || isSame || is(parent, K.SpreadAssignment) ? [] : undefined;
}

export function passingOf({ K }: Context, value: Node): Passing | undefined {
  const path: (string | undefined)[] = [];
  let node = value;
  for (; !isCall(K, node.parent); node = node.parent) {
    const keys = keyIn(K, node);
    if (!keys) return undefined;
    path.unshift(...keys);
  }
  const args = argumentsOf(node.parent);
  const index = args.findIndex((argument) => argument === node || is(argument, K.SpreadElement));
  return args[index] === node ? { call: node.parent, index, path } : undefined;
}

/** Every function or class that a call can run, if all have bodies that get its arguments as they are written. */
function bodiesOf(cx: Context, call: Call): readonly Node[] | undefined {
  const targets = targetsOf(cx, call);
  const bodies = targets.flatMap((target) =>
    target.kind === "body" && !target.bound && !target.wrapping ? [target.fn] : [],
  );
  return bodies.length === targets.length ? bodies : undefined;
}

/** The parameters that get an argument. `undefined` where some body cannot be seen, or gets it in another way. */
export function parametersGiven(cx: Context, { call, index }: Passing): ts.ParameterDeclaration[] | undefined {
  const bodies = bodiesOf(cx, call);
  const parameters: ts.ParameterDeclaration[] = [];
  for (const body of bodies ?? []) {
    const all = parametersOf(cx, body);
    const parameter = all[index] ?? all.find(({ dotDotDotToken }) => dotDotDotToken);
    if (parameter) parameters.push(parameter);
    else if (mentions(cx.K, body, (name) => name === "arguments")) return undefined;
  }
  return bodies?.length ? parameters : undefined;
}

/** The reads in a function and in those inside it that `enters` accepts. */
export function* readsIn(cx: Context, fn: Node, enters: (cx: Context, inner: Node) => boolean): Iterable<Read> {
  for (const instruction of instructionsOf(graphOf(cx, fn))) {
    if (instruction.op === "read") yield instruction;
    else if (instruction.op === "closure" && enters(cx, instruction.node)) yield* readsIn(cx, instruction.node, enters);
  }
}

/** A read of an argument in the callee. */
export interface ArgumentRead {
  readonly read: Read;
  /** The part of the argument that the read's variable stands for. */
  readonly base: Path;
  /** Whether the variable has that part's keys. A rest element of an array numbers them anew. */
  readonly isExact: boolean;
}

function bindingsOf(
  cx: Context,
  name: Node | undefined,
  base: Path,
  isExact: boolean,
): [Variable, Omit<ArgumentRead, "read">][] {
  const { K } = cx;
  if (is(name, K.Identifier)) return [[variableAt(cx, name), { base, isExact }]];
  if (!is(name, K.ObjectBindingPattern) && !is(name, K.ArrayBindingPattern)) return [];
  const isArray = is(name, K.ArrayBindingPattern);
  return Array.from<Node>(name.elements).flatMap((element, index) => {
    if (!is(element, K.BindingElement)) return [];
    if (element.dotDotDotToken || !isExact) return bindingsOf(cx, element.name, base, isExact && !isArray);
    const key = isArray ? String(index) : keyOf(K, element.propertyName ?? element.name);
    return bindingsOf(cx, element.name, [...base, key], true);
  });
}

/** The function or class whose graph has a parameter. */
export function bodyWith({ K }: Context, { parent }: Node): Node {
  return is(parent, K.Constructor) ? parent.parent : parent;
}

/** `undefined` where the callee has other ways to its argument, or is too large to follow. */
export const readsOfArgument = memoized((cx, parameter: ts.ParameterDeclaration): ArgumentRead[] | undefined => {
  const bindings = new Map(bindingsOf(cx, parameter.name, [], !parameter.dotDotDotToken));
  const isField = modifiersOf(parameter).some((modifier) => !is(modifier, cx.K.Decorator));
  if (isField || [...bindings.keys()].some(({ declaration }) => !declaration)) return undefined;
  let reads: Read[];
  try {
    reads = [...readsIn(cx, bodyWith(cx, parameter), () => true)];
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
  if (reads.some(({ place }) => rootOf(cx, place)?.name === "arguments")) return undefined;
  return reads.flatMap((read) => {
    const variable = rootOf(cx, read.place);
    const binding = variable && bindings.get(variable);
    return binding ? [{ read, ...binding }] : [];
  });
});
