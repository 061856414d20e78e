// What the types say about a place: whether it holds a Secret, and whether this code may move that out.

import { MOVING_METHODS } from "../calls/library-calls.js";
import type { Node, Type } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { type Place, type Step } from "../flow/graph.js";
import { ownerOf } from "../flow/variables.js";
import { is, nameNodeOf } from "../syntax/syntax.js";
import { propertiesNamed, typeOf } from "../types/expression-types.js";
import { holdsSecret } from "../types/holding.js";
import { facetsOf, isSecret } from "../types/types.js";
import { isImported, rootOf } from "./aliases.js";
import { runsOnce } from "./runs-once.js";

export type Obstacle = "import" | "module" | "capture" | "field" | "getter" | "element";

export interface PlaceFacts {
  /** The keys that lead to what is used: a `Secret`'s own members count as the `Secret`. */
  readonly path: readonly (string | undefined)[];
  /** Whether what the path leads to is or holds a `Secret`. */
  readonly isTracked: boolean;
  /** Whether the place is a member of a `Secret`, such as `limit`, and if so whether it is a moving method. */
  readonly member: "plain" | "moving" | undefined;
  /** The first step of the path that no move can pass. */
  readonly obstacle: Obstacle | undefined;
}

/** The function that owns `node`'s variables, counting functions that run once as part of their parent. */
export const unitOf = memoized((cx, owner: Node): Node =>
  runsOnce(cx, owner) ? unitOf(cx, ownerOf(cx, owner)) : owner,
);

function typesAfter(cx: Context, bases: readonly Type[], { key, node, isPattern }: Step): Type[] {
  if (!isPattern) return [typeOf(cx, node)];
  const properties = key === undefined ? [] : bases.flatMap((base) => propertiesNamed(cx, base, key));
  const target = (is(node, cx.K.BindingElement) && nameNodeOf(node)) || node;
  return properties.length
    ? properties.map((property) => cx.compiler.typeOfSymbol(property))
    : [cx.compiler.typeAt(target)];
}

function obstacleAt(cx: Context, bases: readonly Type[], { key, isPattern }: Step): Obstacle | undefined {
  const { compiler, K } = cx;
  if (key === undefined) return "element";
  const properties = bases.flatMap((base) => propertiesNamed(cx, base, key));
  for (const declaration of properties.flatMap((property) => compiler.declarationsOf(property))) {
    if (is(declaration, K.GetAccessor)) return "getter";
    if (is(declaration, K.PropertyDeclaration) || is(declaration, K.Parameter)) return "field";
  }
  if (properties.some(({ flags }) => flags & (compiler.symbolFlags.Variable | compiler.symbolFlags.Alias)))
    return "import";
  const isArray = (base: Type): boolean =>
    facetsOf(cx, base).some((facet) => !!(facet.flags & compiler.typeFlags.Object) && compiler.isArrayLike(facet));
  return !isPattern && !properties.length && bases.some(isArray) ? "element" : undefined;
}

export const factsOf = memoized((cx, place: Place): PlaceFacts => {
  const levels: Type[][] = [[typeOf(cx, place.node)]];
  let member: PlaceFacts["member"];
  for (const step of place.steps) {
    const bases = levels.at(-1) ?? [];
    if (bases.some((base) => isSecret(cx, base))) {
      member = MOVING_METHODS.has(step.key) ? "moving" : "plain";
      break;
    }
    levels.push(typesAfter(cx, bases, step));
  }
  const steps = place.steps.slice(0, levels.length - 1);
  const isTracked = (levels.at(-1) ?? []).some((type) => holdsSecret(cx, type));
  const obstacles = isTracked ? steps.map((step, index) => obstacleAt(cx, levels[index] ?? [], step)) : [];
  return { path: steps.map(({ key }) => key), isTracked, member, obstacle: obstacles.find(Boolean) };
});

/** Why code in `unit` may not move out of a place, if there is a reason. */
export function obstacleTo(cx: Context, place: Place, unit: Node): Obstacle | undefined {
  const variable = rootOf(cx, place);
  if (variable && isImported(cx, variable)) return "import";
  if (variable?.name === "this") return "field";
  if (!variable || (variable.owner && unitOf(cx, variable.owner) === unit)) return factsOf(cx, place).obstacle;
  return !variable.owner || is(variable.owner, cx.K.SourceFile) ? "module" : "capture";
}
