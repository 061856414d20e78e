// Traces a wrapper back to the calls that may have made it, through variables, objects, fields and helpers.

import { isCreation, libraryCallOf, wrapperCallOf } from "../calls/library-calls.js";
import { originsOf, partsOf, returnedBy } from "../calls/origins.js";
import { argumentsFor, assignedTo, declarationsNamedBy, givenTo } from "../calls/references.js";
import { targetsOf } from "../calls/resolver.js";
import type { Node } from "../compiler/compiler.js";
import type { Path } from "../moves/extents.js";
import { idOf, type Context } from "../program/context.js";
import {
  accessedKey,
  argumentsOf,
  choicesOf,
  contains,
  is,
  isAccess,
  isAssignment,
  isCall,
  keyOf,
  methodOf,
  unwrap,
  type Call,
} from "../syntax/syntax.js";

const MAX_DEPTH = 200;
const MAX_PATH = 8;
const MAX_HELPERS = 8;

/** The methods whose result is the same secret under another handle. */
const HANDLES = new Set<string | undefined>(["Secret.split", "Secret.toRuntime", "Secret.clone", "RTSecret.clone"]);

/** A call of a function with a body, which the trace has gone into. */
export interface Helper {
  readonly call: Call;
  readonly fn: Node;
  /** Whether the call's result is the traced value itself, not an object with it inside. */
  readonly givesValue: boolean;
}

/** An expression that cannot be traced further, and the part of it that is meant. */
export interface Source {
  readonly node: Node;
  readonly path: Path;
  /** The outermost first. Each of their calls evaluates the expression anew. */
  readonly helpers: readonly Helper[];
}

function fromCall(cx: Context, call: Call, { path, helpers }: Source): Source[] {
  const to = (node: Node | undefined, rest: Path = path): Source[] => (node ? [{ node, path: rest, helpers }] : []);
  const name = libraryCallOf(cx, call);
  if (isCreation(cx, call) || name === "secretsFromEnv") return [];
  if (HANDLES.has(name)) return to(methodOf(cx.K, call)?.receiver, []);
  const wrapperCall = wrapperCallOf(cx, call);
  if (wrapperCall)
    return wrapperCall.name === "Secret.exposeSecret" && path[0] === "0" ? to(wrapperCall.receiver, []) : [];
  return targetsOf(cx, call).flatMap((target) => {
    if (target.kind === "model") return target.behaviour.returns?.includes("0") ? to(argumentsOf(call)[0]) : [];
    if (target.kind !== "body" || helpers.length > MAX_HELPERS || helpers.some(({ fn }) => fn === target.fn)) return [];
    const inside = [...helpers, { call, fn: target.fn, givesValue: !path.length }];
    return returnedBy(cx, target.fn).map((node) => ({ node, path, helpers: inside }));
  });
}

function fromDeclaration(cx: Context, declaration: Node, source: Source): Source[] {
  const { K } = cx;
  // What is declared outside a helper is the same for all of its calls.
  const helpers = source.helpers.slice(0, source.helpers.findLastIndex(({ fn }) => contains(fn, declaration)) + 1);
  const all = (nodes: readonly (Node | undefined)[], outer = helpers): Source[] =>
    nodes.flatMap((node) => (node ? { node, path: source.path, helpers: outer } : []));
  if (is(declaration, K.BindingElement)) {
    const { parent: pattern, propertyName, name, dotDotDotToken } = declaration;
    const index = String(Array.from<Node>(pattern.elements).indexOf(declaration));
    const key = is(pattern, K.ArrayBindingPattern) ? index : keyOf(K, propertyName ?? name);
    return fromDeclaration(cx, pattern.parent, {
      ...source,
      path: dotDotDotToken ? source.path : [key, ...source.path],
    });
  }
  if (is(declaration, K.Parameter)) {
    const helper = helpers.at(-1);
    return helper?.fn === declaration.parent
      ? all(argumentsFor(cx, declaration, argumentsOf(helper.call)), helpers.slice(0, -1))
      : all([declaration.initializer, ...givenTo(cx, declaration)]);
  }
  if (
    is(declaration, K.VariableDeclaration) ||
    is(declaration, K.PropertyDeclaration) ||
    is(declaration, K.PropertyAssignment)
  )
    return all([declaration.initializer, ...assignedTo(cx, declaration)]);
  if (is(declaration, K.ShorthandPropertyAssignment)) return all([declaration.name]);
  return all(originsOf(cx, declaration).filter((origin) => origin !== declaration));
}

/** One step back. */
function stepsFrom(cx: Context, source: Source): Source[] {
  const { K } = cx;
  const { node, path } = source;
  const to = (next: Node): Source => ({ ...source, node: next });
  if (is(node, K.AwaitExpression)) return [to(node.expression)];
  // By way of its target, which may outlive the helper, as a cache does.
  if (isAssignment(K, node)) return [to(node.left)];
  if (isCall(K, node)) return fromCall(cx, node, source);
  if (isAccess(K, node)) return [{ ...to(node.expression), path: [accessedKey(K, node), ...path] }];
  if (is(node, K.Identifier))
    return declarationsNamedBy(cx, node).flatMap((declaration) => fromDeclaration(cx, declaration, source));
  const parts = path.length ? partsOf(cx, node) : [];
  return [
    ...choicesOf(K, node).map(to),
    ...parts.flatMap(([key, part]): Source[] => {
      if (is(part, K.SpreadAssignment)) return [to(part.expression)];
      if (key !== undefined && path[0] !== undefined && key !== path[0]) return [];
      const inner = { ...source, node: part, path: path.slice(1) };
      return is(node, K.ObjectLiteralExpression) ? fromDeclaration(cx, part, inner) : [inner];
    }),
  ];
}

/** The expressions that a value may come from and that `isWanted`. `helpers` are the calls that it is evaluated for. */
export function sourcesOf(
  cx: Context,
  value: Node,
  isWanted: (source: Source) => boolean,
  helpers: readonly Helper[] = [],
): Source[] {
  const seen = new Set<string>();
  const trace = (given: Source, depth: number): Source[] => {
    const source = { ...given, node: unwrap(cx.K, given.node) };
    const { node, path } = source;
    const key = JSON.stringify([[node, ...source.helpers.map(({ call }) => call)].map((part) => idOf(part)), path]);
    if (seen.has(key) || depth > MAX_DEPTH || path.length > MAX_PATH) return [];
    seen.add(key);
    if (isWanted(source)) return [source];
    const follow = (steps: Source[]): Source[] => steps.flatMap((step) => trace(step, depth + 1));
    const found = follow(stepsFrom(cx, source));
    // Where the object itself leads nowhere, as `this` does, the property's declaration may.
    const declarations = !found.length && isAccess(cx.K, node) ? declarationsNamedBy(cx, node) : [];
    return [...found, ...follow(declarations.flatMap((declaration) => fromDeclaration(cx, declaration, source)))];
  };
  return trace({ node: value, path: [], helpers }, 0);
}
