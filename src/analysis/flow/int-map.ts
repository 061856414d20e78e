// A persistent map from small integers. States at neighbouring points share nearly all of their nodes, and a join
// skips what is shared, which keeps the analyses linear in a function's length.

import { LimitError } from "../program/context.js";

interface Branch {
  readonly children: readonly unknown[];
  /** The last branch found to add nothing to this one. */
  absorbed?: Branch;
}

export type IntMap<Value> = (Branch & { readonly values?: Value }) | undefined;

// Four levels of 32 give a million keys.
const BITS = 5;
const MASK = (1 << BITS) - 1;
const TOP_SHIFT = 3 * BITS;

export function lookup<Value>(map: IntMap<Value>, key: number): Value | undefined {
  let node: unknown = map;
  if (key >> (TOP_SHIFT + BITS)) return undefined;
  for (let shift = TOP_SHIFT; node && shift >= 0; shift -= BITS)
    node = (node as Branch).children[(key >> shift) & MASK];
  return node as Value | undefined;
}

function updateBranch(branch: Branch | undefined, key: number, value: unknown, shift: number): Branch {
  const index = (key >> shift) & MASK;
  const children = branch ? branch.children.slice() : [];
  children[index] = shift ? updateBranch(children[index] as Branch | undefined, key, value, shift - BITS) : value;
  return { children };
}

export function update<Value>(map: IntMap<Value>, key: number, value: Value | undefined): IntMap<Value> {
  if (key >> (TOP_SHIFT + BITS)) throw new LimitError("A function has more than a million values. Split it up.");
  return lookup(map, key) === value ? map : updateBranch(map, key, value, TOP_SHIFT);
}

function joinBranches<Value>(a: Branch, b: Branch, joinValues: (a: Value, b: Value) => Value, shift: number): Branch {
  if (a.absorbed === b) return a;
  let children: unknown[] | undefined;
  for (let index = 0; index < b.children.length; index++) {
    const left = a.children[index];
    const right = b.children[index];
    if (left === right || right === undefined) continue;
    let joined: unknown = right;
    if (left !== undefined) {
      joined = shift
        ? joinBranches(left as Branch, right as Branch, joinValues, shift - BITS)
        : joinValues(left as Value, right as Value);
    }
    if (joined !== left) (children ??= a.children.slice())[index] = joined;
  }
  const result: Branch = children ? { children } : a;
  result.absorbed = b;
  return result;
}

/** Gives `a` itself where `b` adds nothing, provided that `joinValues` does the same. */
export function joinMaps<Value>(
  a: IntMap<Value>,
  b: IntMap<Value>,
  joinValues: (a: Value, b: Value) => Value,
): IntMap<Value> {
  if (!a || !b || a === b) return a ?? b;
  return joinBranches(a, b, joinValues, TOP_SHIFT);
}
