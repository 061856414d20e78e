// Which parts of a value a callee moves, and which it only looks at. It narrows what the types alone would say.

import type ts from "typescript";
import { isLoggingCall } from "../calls/logging.js";
import type { Node, Type } from "../compiler/compiler.js";
import { nodeOf, type Read, type Use } from "../flow/graph.js";
import { memoized, perProgram, type Context } from "../program/context.js";
import { isCall } from "../syntax/syntax.js";
import { propertiesNamed, typeOf } from "../types/expression-types.js";
import { holdsSecret } from "../types/holding.js";
import { isUntyped, wrappersOf } from "../types/types.js";
import { placedIn, sameExtent, seenFrom, WHOLE, type Extent, type Path } from "./extents.js";
import { factsOf } from "./ownership.js";
import { parametersGiven, passingOf, readsOfArgument, type ArgumentRead } from "./parameters.js";
import { callbacksGiven, movesOut } from "./uses.js";

/** A function that walks a recursive type makes paths without end. One that is cut short covers more. */
const MAX_PATH = 6;
const MAX_EXTENTS = 64;
const MAX_TYPE_DEPTH = 3;

export interface Demand {
  readonly moved: readonly Extent[];
  /** Includes what is moved. */
  readonly used: readonly Extent[];
}

const EVERYTHING: Demand = { moved: [WHOLE], used: [WHOLE] };
const A_LOOK: Demand = { moved: [], used: [WHOLE] };

/** A value on its way to parameters. Without a `path`, whatever they do to any part counts for all of the value. */
interface Handing {
  readonly parameters: readonly ts.ParameterDeclaration[];
  readonly path: Path | undefined;
}

function handingOf(cx: Context, use: Use, value: Node): Handing | undefined {
  const callbacks = callbacksGiven(cx, use);
  if (callbacks) return { parameters: callbacks.flatMap(({ parameters }) => Array.from(parameters)), path: undefined };
  const passing = use.kind === "argument" ? passingOf(cx, value) : undefined;
  const parameters = passing && parametersGiven(cx, passing);
  return parameters && { parameters, path: passing.path };
}

/** Whether the callee's types may hide a `Secret` that its caller can see. */
function isOpaque(cx: Context, type: Type, depth = 0): boolean {
  const { compiler } = cx;
  const { Instantiable, UnionOrIntersection, Object: ObjectType } = compiler.typeFlags;
  if (isUntyped(cx, type) || type.flags & Instantiable) return true;
  if (type.flags & UnionOrIntersection) return compiler.membersOf(type).some((member) => isOpaque(cx, member, depth));
  if (!(type.flags & ObjectType)) return false;
  const { Class, Interface } = compiler.symbolFlags;
  const isNamed = !!((compiler.symbolOfType(type)?.flags ?? 0) & (Class | Interface)) || compiler.isTuple(type);
  const inner = isNamed
    ? compiler.typeArgumentsOf(type)
    : [
        ...compiler.propertiesOf(type).map((property) => compiler.typeOfSymbol(property)),
        ...compiler.indexTypesOf(type),
      ];
  return depth === MAX_TYPE_DEPTH || inner.some((content) => isOpaque(cx, content, depth + 1));
}

const hidesSecrets = memoized((cx, type: Type): boolean => isOpaque(cx, type));

function takesOpaque(cx: Context, use: Use): boolean {
  if (use.kind !== "argument") return use.kind !== "borrow";
  const signature = cx.compiler.signatureOf(use.call);
  if (isCall(cx.K, use.call) && isLoggingCall(cx, use.call)) return false;
  return !signature || !isUntyped(cx, cx.compiler.parameterTypeOf(signature, use.index));
}

/** What one read in a callee does to a part of the argument: something of its own, or what other parameters do. */
interface Step {
  readonly part: Extent;
  readonly isExact: boolean;
  readonly effect: Demand | Handing;
}

function stepOf(cx: Context, { read, base, isExact }: ArgumentRead): Step[] {
  const { place, use, except } = read;
  const facts = factsOf(cx, place);
  const isHidden = !facts.isTracked && hidesSecrets(cx, typeOf(cx, nodeOf(place)));
  if (!facts.isTracked && !isHidden) return [];
  const takes = movesOut(cx, read) || (isHidden && takesOpaque(cx, use));
  const handing = takes && !facts.member ? handingOf(cx, use, nodeOf(place)) : undefined;
  const part = isExact ? { path: [...base, ...facts.path], except } : { path: base, except: [] };
  return [{ part, isExact, effect: handing ?? (takes ? EVERYTHING : A_LOOK) }];
}

const stepsOf = memoized((cx, parameter: ts.ParameterDeclaration): Step[] => {
  const reads = readsOfArgument(cx, parameter);
  return reads?.flatMap((read) => stepOf(cx, read)) ?? [{ part: WHOLE, isExact: false, effect: EVERYTHING }];
});

function mapDemand({ moved, used }: Demand, map: (extent: Extent) => Extent[]): Demand {
  return { moved: moved.flatMap(map), used: used.flatMap(map) };
}

function unionOf(demands: readonly Demand[]): Demand {
  const tidy = (extents: Extent[]): Extent[] => {
    const kept: Extent[] = [];
    for (const { path, except } of extents) {
      const extent =
        path.length > MAX_PATH
          ? { path: path.slice(0, MAX_PATH), except: [] }
          : { path, except: [...new Set(except)].sort() };
      if (!kept.some((other) => sameExtent(extent, other))) kept.push(extent);
      if (kept.length > MAX_EXTENTS || sameExtent(extent, WHOLE)) return [WHOLE];
    }
    return kept;
  };
  return { moved: tidy(demands.flatMap(({ moved }) => moved)), used: tidy(demands.flatMap(({ used }) => used)) };
}

type Demands = Map<ts.ParameterDeclaration, Demand>;
const settledDemands = perProgram((): Demands => new Map());

function demandThrough(
  { parameters, path }: Handing,
  demandOf: (parameter: ts.ParameterDeclaration) => Demand | undefined,
): Demand {
  return unionOf(
    parameters.map((parameter) =>
      mapDemand(demandOf(parameter) ?? { moved: [], used: [] }, (extent) =>
        path && !parameter.dotDotDotToken ? seenFrom(path, extent) : [WHOLE],
      ),
    ),
  );
}

/** Works out the demands of these parameters and of all that they pass a part to. Calls may be deep, or go round. */
function settle(cx: Context, roots: readonly ts.ParameterDeclaration[]): Demands {
  const settled = settledDemands(cx);
  const callers = new Map(
    roots.filter((root) => !settled.has(root)).map((root) => [root, new Set<ts.ParameterDeclaration>()]),
  );
  for (const [parameter] of callers) {
    cx.cancellation?.check();
    for (const callee of stepsOf(cx, parameter).flatMap(({ effect }) =>
      "parameters" in effect ? effect.parameters : [],
    )) {
      if (!settled.has(callee)) callers.set(callee, (callers.get(callee) ?? new Set()).add(parameter));
    }
  }
  const stale = new Set([...callers.keys()].reverse());
  for (const parameter of stale) {
    stale.delete(parameter);
    const before = settled.get(parameter);
    const parts = stepsOf(cx, parameter).map(({ part, isExact, effect }) =>
      mapDemand("parameters" in effect ? demandThrough(effect, (callee) => settled.get(callee)) : effect, (extent) =>
        placedIn(part, isExact ? extent : WHOLE),
      ),
    );
    const after = unionOf(before ? [before, ...parts] : parts);
    if (JSON.stringify(after) === JSON.stringify(before)) continue;
    settled.set(parameter, after);
    for (const caller of callers.get(parameter) ?? []) stale.add(caller);
  }
  return settled;
}

function mayHoldSecretAt(cx: Context, type: Type, [key, ...rest]: Path): boolean {
  if (!holdsSecret(cx, type)) return false;
  const properties = key === undefined ? [] : propertiesNamed(cx, type, key);
  const isKnown = properties.length > 0 && !wrappersOf(cx, type).length;
  return !isKnown || properties.some((property) => mayHoldSecretAt(cx, cx.compiler.typeOfSymbol(property), rest));
}

/** For a use that moves `value` as far as the types say: what the bodies that get it really do with it. */
export function demandOn(cx: Context, use: Use, value: Node): Demand {
  const handing = handingOf(cx, use, value);
  if (!handing) return EVERYTHING;
  const settled = settle(cx, handing.parameters);
  const demand = demandThrough(handing, (parameter) => settled.get(parameter));
  return mapDemand(demand, (extent) =>
    !extent.path.length || mayHoldSecretAt(cx, typeOf(cx, value), extent.path) ? [extent] : [],
  );
}

/** The parts of its variable that a read moves and uses. */
export const demandOf = memoized((cx, read: Read): Demand => {
  const { place, use, except } = read;
  const { path, member } = factsOf(cx, place);
  const demand = !movesOut(cx, read) ? A_LOOK : member ? EVERYTHING : demandOn(cx, use, nodeOf(place));
  return mapDemand(demand, (extent) => placedIn({ path, except }, extent));
});
