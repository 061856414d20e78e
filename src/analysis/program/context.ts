import type { Compiler, Kinds } from "../compiler/compiler.js";
import type { Options } from "../findings/options.js";

export interface Cancellation {
  /** Throws if the host no longer wants the answer. */
  check(): void;
  /** Tells what `check` throws from a crash. */
  threw(error: unknown): boolean;
}

/** One program under analysis. Nothing in it outlives that program. */
export interface Context {
  readonly compiler: Compiler;
  readonly K: Kinds;
  readonly options: Options;
  cancellation?: Cancellation;
  /** Switches the reach filter off, so that every statement of every file is analysed. It must change no verdict. */
  readonly unfiltered?: boolean;
  readonly caches: unknown[];
}

let cacheCount = 0;

/** A value that is made once for each program. */
export function perProgram<Value extends object>(make: (cx: Context) => Value): (cx: Context) => Value {
  const slot = cacheCount++;
  return (cx) => (cx.caches[slot] ??= make(cx)) as Value;
}

/** Stands for a remembered `undefined`, so that one lookup tells it from a miss. */
const NOTHING = Symbol("nothing");

/** Remembers a function's results for as long as the program lives. */
export function memoized<Key, Value>(compute: (cx: Context, key: Key) => Value): (cx: Context, key: Key) => Value {
  const cacheOf = perProgram(() => new Map<Key, Value | typeof NOTHING>());
  return (cx, key) => {
    const cache = cacheOf(cx);
    const known = cache.get(key);
    if (known !== undefined) return (known === NOTHING ? undefined : known) as Value;
    const value = compute(cx, key);
    cache.set(key, value === undefined ? NOTHING : value);
    return value;
  };
}

/** Remembers what follows from a node's text alone. An editor keeps the trees of unchanged files, and so these too. */
export function perNode<Key extends object, Value>(
  compute: (cx: Context, key: Key) => Value,
): (cx: Context, key: Key) => Value {
  const cache = new WeakMap<Key, Value | typeof NOTHING>();
  return (cx, key) => {
    const known = cache.get(key);
    if (known !== undefined) return (known === NOTHING ? undefined : known) as Value;
    const value = compute(cx, key);
    cache.set(key, value === undefined ? NOTHING : value);
    return value;
  };
}

const ids = new WeakMap<object, number>();
let idCount = 0;

/** A number that stands for an object in keys, the same in every program. */
export function idOf(object: object): number {
  let id = ids.get(object);
  if (id === undefined) ids.set(object, (id = idCount++));
  return id;
}

/** The analysis met one of its documented limits. */
export class LimitError extends Error {}
