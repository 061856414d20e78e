// A shape is a value as a small tree, free of the heap that it came from. Shapes carry arguments into a summary and
// results out of it.

import { idOf, type Context } from "../../program/context.js";
import type { Variable } from "../../flow/variables.js";
import { targetId, type Target } from "../../calls/targets.js";
import { opaque } from "./parts.js";
import { capturesOf } from "./captures.js";
import { ALIASES, type Heap } from "./heap.js";
import {
  CLEAN,
  CONTENT,
  join,
  joinAll,
  valueOf,
  type Address,
  type Holder,
  type Pending,
  type Thing,
  type Trail,
  type Value,
} from "./values.js";

const MAX_DEPTH = 5;
/** For the parts that do not carry the secret. */
const MAX_CLEAN_DEPTH = 2;
const MAX_NODES = 64;

export interface Shape {
  /** Equal for shapes that behave the same. Trails are no part of it. */
  readonly id: string;
  readonly secret: Trail | undefined;
  /** Set where the secret is anywhere inside. */
  readonly carried: Trail | undefined;
  readonly functions: readonly Target[];
  readonly holders: readonly Holder[];
  /** Whether a holder is anywhere inside. */
  readonly holds: boolean;
  readonly fields: ReadonlyMap<string, Shape>;
  /** What the functions capture. */
  readonly boxes: ReadonlyMap<Variable, Shape>;
  /** The caller's objects that it may be, and whether each was known to carry the secret. */
  readonly inputs: readonly (Address & { readonly carries: boolean })[];
  readonly fresh: "single" | "object" | "blob" | undefined;
  readonly pending: Pending | undefined;
  readonly rejection: Shape | undefined;
}

export const EMPTY: Shape = {
  id: "",
  secret: undefined,
  carried: undefined,
  functions: [],
  holders: [],
  holds: false,
  fields: new Map(),
  boxes: new Map(),
  inputs: [],
  fresh: undefined,
  pending: undefined,
  rejection: undefined,
};

export function addressId(cx: Context, { root, path }: Address): string {
  return JSON.stringify([typeof root === "object" ? `v${idOf(root)}` : root, ...path]);
}

function withId(cx: Context, shape: Omit<Shape, "id">): Shape {
  const parts = [
    ...shape.functions.map((target) => targetId(cx, target)),
    ...new Set(shape.holders.map(({ parts, isReceived }) => `${parts.id}${isReceived ? "<" : ""}`)),
    ...shape.inputs.map((input) => addressId(cx, input) + (input.carries ? "!" : "")),
    ...Array.from(shape.fields, ([key, field]) => `${JSON.stringify(key)}(${field.id})`),
    ...Array.from(shape.boxes, ([variable, box]) => `v${idOf(variable)}(${box.id})`),
  ];
  const marks = [
    shape.secret && "secret",
    shape.pending && "pending",
    shape.rejection && `rejection(${shape.rejection.id})`,
    shape.fresh,
  ];
  return { ...shape, id: [...marks.filter(Boolean), ...parts.sort()].join() };
}

/** Going in, only the secret and functions matter. Coming out, so do the objects that a value may be. */
export function shapeOf(heap: Heap, root: Value, direction: "in" | "out"): Shape {
  const { cx } = heap;
  const isOut = direction === "out";
  let budget = MAX_NODES;

  const build = (value: Value, ancestors: readonly Thing[], depth: number): Shape => {
    const isPlain = value.things.every(
      (thing) =>
        !isOut && !thing.slots && thing.kind !== "function" && thing.kind !== "holder" && thing.kind !== "rejection",
    );
    if (isPlain) return value.secret ? { ...EMPTY, id: "secret", secret: value.secret, carried: value.secret } : EMPTY;
    const carried = heap.carried(value);
    const things = value.things.filter((thing) => !ancestors.includes(thing));
    const held = heap.holdersIn(value, true);
    const maxDepth = heap.isCoarse ? Number(!isOut) : carried || held.length ? MAX_DEPTH : MAX_CLEAN_DEPTH;
    const isCut = depth >= maxDepth || --budget < 0;
    const functions = things.flatMap((thing) => (thing.kind === "function" ? thing.target : []));
    const opened = isCut ? [] : things.filter((thing) => thing.kind === "fresh" || (!isOut && thing.kind === "input"));
    const inner = (part: Value): Shape => build(part, [...ancestors, ...things], depth + 1);
    const isTelling = ([, shape]: readonly [unknown, Shape]): boolean => !["", "object", "single"].includes(shape.id);

    const cells = new Map<string, Value>();
    for (const [key, cell] of opened.flatMap((thing) => heap.cells(thing)))
      cells.set(key, join(cells.get(key) ?? cell, cell));
    // Every part of the secret is secret already, so only the functions in it are news.
    const isNews = ([, cell]: [string, Value]): boolean =>
      isOut || !value.secret || cell.things.some(({ kind }) => kind === "function");
    const fields = new Map(
      [...cells]
        .filter(isNews)
        .map(([key, cell]) => [key, inner(cell)] as const)
        .filter(isTelling),
    );
    const captures = isCut ? [] : functions.flatMap((target) => capturesOf(cx, target));
    const travelling = [...new Set(captures)].filter((variable) => !isOut || heap.owns(variable));
    const boxes = new Map(
      travelling
        .map((variable) => [variable, inner(heap.cell(heap.box(variable), CONTENT))] as const)
        .filter((box) => isOut || isTelling(box)),
    );

    const outward = !isOut ? [] : isCut ? heap.everythingIn(value) : things;
    const outside = outward.flatMap((thing) =>
      thing.kind === "input" ? thing : heap.cell(thing, ALIASES).things.filter((alias) => alias.kind === "input"),
    );
    const inputs = Array.from(new Set(outside), (input) => ({
      root: input.root,
      path: input.path,
      carries: heap.matters(valueOf(input)),
    }));
    const made = outward.filter((thing) => thing.kind === "fresh");

    const isSingle = made.length === 1 && made[0]?.isSingle;
    const own = things.filter((thing) => thing.kind === "holder");
    // Where the tree is cut off, the way to a holder is lost, but not that there is one.
    const below = isCut ? heap.holdersIn(value).filter((thing) => !own.includes(thing) && thing.parts.prints) : [];
    const holders = [...own, ...below.slice(0, 1).map((thing) => ({ ...thing, parts: opaque(undefined) }))];
    const reasons = (isOut ? outward : things).flatMap((thing) => (thing.kind === "rejection" ? thing.reason : []));
    const reason = isOut ? joinAll(reasons) : valueOf(...joinAll(reasons).things);

    return withId(cx, {
      // Where the tree is cut off, all that is below counts as the secret if any of it is.
      secret: isCut ? carried : value.secret,
      carried,
      functions,
      holders: holders.map(({ parts, trail, isReceived }) => ({ parts, trail, isReceived: isReceived || !isOut })),
      holds: held.length > 0,
      fields,
      boxes,
      inputs,
      fresh: made.length
        ? isCut || made.some((thing) => thing.isBlob)
          ? "blob"
          : isSingle
            ? "single"
            : "object"
        : undefined,
      pending: outward.find((thing) => thing.kind === "pending")?.pending,
      rejection: reason === CLEAN ? undefined : shapeOf(heap, reason, direction),
    });
  };
  return build(root, [], 0);
}

/** The first answer that `pick` gives for a shape or one inside it. */
export function findInShape<Result>(shape: Shape, pick: (shape: Shape) => Result | undefined): Result | undefined {
  let found = pick(shape);
  for (const field of shape.fields.values()) found ??= findInShape(field, pick);
  return found;
}
