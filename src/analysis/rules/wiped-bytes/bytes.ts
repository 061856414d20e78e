// An expression that has a secret's own memory, as opposed to a copy of it.

import type { Node, Type } from "../../compiler/compiler.js";
import type { Context } from "../../program/context.js";
import type { Call } from "../../syntax/syntax.js";
import { hasBytes, typesAt } from "./byte-types.js";

/** A call on the way from the scope, and the function that it runs. */
export interface Link {
  readonly call: Call;
  readonly fn: Node;
  /** Whether that function is a callback which a helper such as `withKey(use)` lends the bytes to. */
  readonly isBorrower: boolean;
}

/** A call without a body that has the bytes after it has returned. */
export interface LateUse {
  readonly call: Call;
  readonly links: readonly Link[];
  /** Whether no model says so. */
  readonly isGuess: boolean;
}

export interface Bytes {
  readonly node: Node;
  /** Where in the expression's value the secret, or a part of it, is. */
  readonly path: readonly string[];
  /** The types that that part may have. */
  readonly types: readonly Type[];
  readonly links: readonly Link[];
  /** Set where what is at the path is a client that keeps the bytes. */
  readonly keeper?: LateUse | undefined;
}

/** Stands for an element, and for a key that is not known. */
export const ANY_KEY = "*";

/** What is under these keys, if it may have the bytes. */
export function partOf(cx: Context, bytes: Bytes, keys: readonly string[]): Bytes | undefined {
  const { path, keeper } = bytes;
  const shared = path.slice(0, keys.length);
  if (shared.some((key, index) => key !== keys[index] && key !== ANY_KEY && keys[index] !== ANY_KEY)) return undefined;
  if (keys.length <= path.length) return { ...bytes, path: path.slice(keys.length) };
  const types = keeper ? [] : typesAt(cx, bytes.types, keys.slice(path.length)).filter((type) => hasBytes(cx, type));
  return types.length ? { ...bytes, path: [], types } : undefined;
}

/** A loop may wrap a value again and again. */
const MAX_KEYS = 6;

export function inside(bytes: Bytes, node: Node, ...keys: string[]): Bytes {
  return { ...bytes, node, path: [...keys, ...bytes.path].slice(0, MAX_KEYS) };
}
