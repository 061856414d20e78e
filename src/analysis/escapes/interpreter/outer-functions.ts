// Puts the functions that the resolver knows of on the heap as they are read. Once they are mixed with others, they
// have no name to ask about.

import { definitionOf } from "../../calls/bodies.js";
import { partsOf } from "../../calls/origins.js";
import { bodyTarget, targetsNamedBy } from "../../calls/resolver.js";
import type { Target } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import { variableOf, type Place } from "../../flow/graph.js";
import { memoized, type Context } from "../../program/context.js";
import { is, isAccess, isCall, isInlineFunction, isName, rewrap, unwrap } from "../../syntax/syntax.js";
import { ANY_KEY, CLEAN, functionsOf, valueOf, type Input, type Value } from "../heap/values.js";
import type { Frame } from "./frame.js";

const MAX_DEPTH = 3;

/** The functions that are written in a literal. */
interface Table {
  readonly targets: readonly Target[];
  readonly parts: readonly (readonly [key: string, table: Table])[];
}

/** The name for the first `length` steps of a place. A local needs none: the heap knows what it holds. */
function outerNameOf({ cx, heap, setting }: Frame, place: Place, length: number): Node | undefined {
  const [node, variable] = [place.steps[length - 1]?.node ?? place.node, variableOf(place)];
  const isWanted = setting.subject === "value" && isName(cx.K, node);
  return isWanted && !(variable && !length && heap.owns(variable)) ? node : undefined;
}

export function withNamedFunctions(frame: Frame, place: Place, value: Value): Value {
  const { cx } = frame;
  const node = outerNameOf(frame, place, place.steps.length);
  if (!node || value.secret || functionsOf(value).length) return value;
  const { parent } = rewrap(cx.K, node);
  return isCall(cx.K, parent) || isAccess(cx.K, parent)
    ? value
    : frame.heap.withFunctions(value, targetsNamedBy(cx, node));
}

function tableAt(cx: Context, member: Node, depth: number): Table {
  const { K } = cx;
  const node = unwrap(K, member);
  if (is(node, K.PropertyAssignment)) return tableAt(cx, node.initializer, depth);
  if (is(node, K.ShorthandPropertyAssignment)) return tableAt(cx, node.name, depth);
  if (is(node, K.MethodDeclaration)) return { targets: [bodyTarget(cx, node)], parts: [] };
  if (isName(K, node) || isInlineFunction(K, node)) return { targets: targetsNamedBy(cx, node), parts: [] };
  return { targets: [], parts: depth < MAX_DEPTH ? tablesIn(cx, node, depth) : [] };
}

function tablesIn(cx: Context, literal: Node, depth: number): Table["parts"] {
  return partsOf(cx, literal)
    .map(([key = ANY_KEY, member]) => [key, tableAt(cx, member, depth + 1)] as const)
    .filter(([, table]) => table.targets.length || table.parts.length);
}

const tablesOf = memoized((cx, literal: Node) => tablesIn(cx, literal, 0));

function fill(frame: Frame, object: Input, parts: Table["parts"]): void {
  const { heap } = frame;
  for (const [key, table] of parts) {
    const inner = table.parts.length ? heap.child(object, key) : undefined;
    heap.addToCell(object, key, heap.withFunctions(inner ? valueOf(inner) : CLEAN, table.targets));
    if (inner) fill(frame, inner, table.parts);
  }
}

/** Gives an object from outside the functions that its definition lists. */
export function fillTable(frame: Frame, place: Place, length: number, value: Value): void {
  const { cx } = frame;
  const [thing, other] = value.things;
  if (value.secret || other || thing?.kind !== "input" || typeof thing.root === "number") return;
  const name = outerNameOf(frame, place, length);
  const definition = name && definitionOf(cx, name);
  if (definition) fill(frame, thing, tablesOf(cx, definition));
}
