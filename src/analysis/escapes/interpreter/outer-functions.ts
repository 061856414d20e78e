// Puts functions from outside on the heap as they are read. Once they are mixed with others, they have no name.

import { definitionOf } from "../../calls/bodies.js";
import type { Node } from "../../compiler/compiler.js";
import { memoized, type Context } from "../../program/context.js";
import { variableOf, type Place } from "../../flow/graph.js";
import {
  argumentsOf,
  dottedName,
  is,
  isAccess,
  isCall,
  isInlineFunction,
  isName,
  nameOf,
  rewrap,
  unwrap,
} from "../../syntax/syntax.js";
import { callablesNamedBy, isTrusted } from "./callables.js";
import type { Frame } from "./frame.js";
import { ANY_KEY, callablesIn, CLEAN, valueOf, type Callable, type Input, type Value } from "../heap/values.js";

const MAX_DEPTH = 3;

/** The functions that are written in a literal. */
interface Table {
  readonly callables: readonly Callable[];
  readonly parts: readonly (readonly [key: string, table: Table])[];
}

/** The name for the first `length` steps of a place. A local needs none: the heap knows what it holds. */
function outerNameOf(frame: Frame, place: Place, length: number): Node | undefined {
  const [node, variable] = [place.steps[length - 1]?.node ?? place.node, variableOf(place)];
  return isName(frame.cx.K, node) && !(variable && !length && frame.owns(variable)) ? node : undefined;
}

export function withNamedFunctions(frame: Frame, place: Place, value: Value): Value {
  const { cx } = frame;
  const node = outerNameOf(frame, place, place.steps.length);
  if (!node || value.secret || callablesIn(value).length) return value;
  const { parent } = rewrap(cx.K, node);
  if (isCall(cx.K, parent) || isAccess(cx.K, parent)) return value;
  return frame.withFunctions(
    value,
    callablesNamedBy(cx, node).filter((callable) => !isTrusted(cx, callable)),
  );
}

/** The parts of an object, an array, or the array that a `Map` or a `Set` is made from. */
function membersOf({ K }: Context, node: Node): (readonly [key: string, member: Node])[] {
  if (is(node, K.ObjectLiteralExpression))
    return Array.from(node.properties, (member) => [nameOf(K, member) ?? ANY_KEY, member]);
  if (is(node, K.ArrayLiteralExpression)) {
    const hasSpread = node.elements.some((member) => is(member, K.SpreadElement));
    return Array.from(node.elements, (member, index) => [hasSpread ? ANY_KEY : String(index), member]);
  }
  const isCollection = is(node, K.NewExpression) && /^(?:Map|Set)$/.test(dottedName(K, node.expression) ?? "");
  const [list] = isCollection ? argumentsOf(node) : [];
  return is(list, K.ArrayLiteralExpression) ? Array.from(list.elements, (member) => [ANY_KEY, member]) : [];
}

function tableAt(cx: Context, member: Node, depth: number): Table {
  const { K } = cx;
  const node = unwrap(K, member);
  if (is(node, K.PropertyAssignment)) return tableAt(cx, node.initializer, depth);
  if (is(node, K.ShorthandPropertyAssignment)) return tableAt(cx, node.name, depth);
  if (is(node, K.MethodDeclaration)) return { callables: [{ declaration: node, logs: false }], parts: [] };
  if (isName(K, node) || isInlineFunction(K, node)) return { callables: callablesNamedBy(cx, node), parts: [] };
  return { callables: [], parts: depth < MAX_DEPTH ? partsAt(cx, node, depth) : [] };
}

function partsAt(cx: Context, literal: Node, depth: number): Table["parts"] {
  return membersOf(cx, literal)
    .map(([key, member]) => [key, tableAt(cx, member, depth + 1)] as const)
    .filter(([, table]) => table.callables.length || table.parts.length);
}

const partsOf = memoized((cx, definition: Node) => partsAt(cx, definition, 0));

function fill(frame: Frame, object: Input, parts: Table["parts"]): void {
  for (const [key, table] of parts) {
    const inner = table.parts.length ? frame.child(object, key) : undefined;
    frame.addToCell(object, key, frame.withFunctions(inner ? valueOf(inner) : CLEAN, table.callables));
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
  if (definition) fill(frame, thing, partsOf(cx, definition));
}
