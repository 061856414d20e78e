// Which properties of a holder hold the value.

export interface Parts {
  /** Equal for equal trees. */
  readonly id: string;
  /** Whether it is the value itself, or made from it, so that every property holds. */
  readonly isText: boolean;
  /** Whether logging it shows the value. */
  readonly prints: boolean;
  readonly fields: ReadonlyMap<string, Parts>;
  /** For an error: the package that threw it, or `""` if that is not known. */
  readonly errorOf: string | undefined;
}

/** Errors that wrap each other in a loop must not nest without end. */
const MAX_DEPTH = 6;

export const TEXT: Parts = { id: "text", isText: true, prints: true, fields: new Map(), errorOf: undefined };

function objectParts(fields: ReadonlyMap<string, Parts>, prints: boolean, errorOf: string | undefined): Parts {
  const inner = Array.from(fields, ([key, field]) => `${key}:${field.id}`).sort();
  return {
    id: `${prints ? "" : "hidden"}${errorOf === undefined ? "" : `!${errorOf}`}{${inner.join()}}`,
    isText: false,
    prints,
    fields,
    errorOf,
  };
}

/** It holds as a whole, but in no property that is known. */
export function opaque(errorOf: string | undefined): Parts {
  return objectParts(new Map(), true, errorOf);
}

/** From a model's paths. `hidden` is how many keys down printing first shows the value. */
export function partsFromPaths(paths: readonly (readonly string[])[], hidden: number, errorOf?: string): Parts {
  if (paths.some((path) => !path.length)) return TEXT;
  const keys = new Set(paths.map(([key = ""]) => key));
  const below = (key: string): string[][] => paths.flatMap(([first, ...rest]) => (first === key ? [rest] : []));
  return objectParts(
    new Map(Array.from(keys, (key) => [key, partsFromPaths(below(key), hidden - 1)])),
    hidden <= 0,
    errorOf,
  );
}

export function partsAt(parts: Parts, key: string): Parts[] {
  if (parts.isText) return [parts];
  if (key === "*") return [...parts.fields.values()];
  return [key, "*"].flatMap((name) => parts.fields.get(name) ?? []);
}

/** What is left once the property at a path is deleted or overwritten, if anything is. */
export function partsWithout(parts: Parts, [key, ...rest]: readonly string[]): Parts | undefined {
  if (key === undefined) return undefined;
  const field = parts.fields.get(key);
  if (!field) return parts;
  const [fields, left] = [new Map(parts.fields), partsWithout(field, rest)];
  if (left) fields.set(key, left);
  else fields.delete(key);
  return fields.size ? objectParts(fields, parts.prints, parts.errorOf) : undefined;
}

function cut(parts: Parts, depth: number): Parts {
  if (!parts.fields.size) return parts;
  const fields = depth ? Array.from(parts.fields, ([key, field]) => [key, cut(field, depth - 1)] as const) : [];
  return objectParts(new Map(fields), parts.prints, parts.errorOf);
}

/** An object that has a holder under a key. The same key further down is not told apart. */
export function inside(key: string, inner: Parts, errorOf: string | undefined): Parts {
  const kept = inner.fields.has(key) ? objectParts(new Map(), inner.prints, inner.errorOf) : cut(inner, MAX_DEPTH - 1);
  return objectParts(new Map([[key, kept]]), inner.prints, errorOf);
}
