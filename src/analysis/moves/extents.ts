// Parts of a value, named by the keys that lead to them.

/** `undefined` is a computed key, which may be any key. */
export type Path = readonly (string | undefined)[];

export interface Extent {
  readonly path: Path;
  /** Properties right below the path that are left out. */
  readonly except: readonly string[];
}

export const WHOLE: Extent = { path: [], except: [] };

export function startsWith(path: Path, prefix: Path): boolean {
  return (
    prefix.length <= path.length &&
    prefix.every((key, index) => key === path[index] || key === undefined || path[index] === undefined)
  );
}

export function covers(outer: Extent, inner: Path): boolean {
  const next = inner[outer.path.length];
  return startsWith(inner, outer.path) && (next === undefined || !outer.except.includes(next));
}

export function overlap(a: Extent, b: Extent): boolean {
  return covers(a, b.path) || covers(b, a.path);
}

export function sameExtent(a: Extent, b: Extent): boolean {
  return (
    a.path.length === b.path.length &&
    a.path.every((key, index) => key === b.path[index]) &&
    a.except.join() === b.except.join()
  );
}

/** An extent of some part, as seen from the value that has that part at `outer`. */
export function placedIn(outer: Extent, { path, except }: Extent): Extent[] {
  if (!covers(outer, [...outer.path, ...path])) return [];
  return [{ path: [...outer.path, ...path], except: path.length ? except : [...outer.except, ...except] }];
}

/** What an extent has of the part at `path`, as seen from that part. */
export function seenFrom(path: Path, extent: Extent): Extent[] {
  if (startsWith(extent.path, path)) return [{ path: extent.path.slice(path.length), except: extent.except }];
  return covers(extent, path) ? [WHOLE] : [];
}
