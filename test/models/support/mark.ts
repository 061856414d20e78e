import { inspect } from "node:util";

/** Stands for a secret. No encoding that a URL, JSON or SQL needs changes it. */
export const mark = "zq9mark7x3k";

const printers = [(value: unknown) => inspect(value, { depth: null, maxStringLength: null }), JSON.stringify, String];

/** Whether printing the value, in any of the usual ways, gives the mark away. */
export function shows(value: unknown): boolean {
  return printers.some((print) => attempt(() => print(value))?.includes(mark));
}

/** Nothing where it throws, as a getter may, or `JSON.stringify` on a cycle. */
function attempt<T>(run: () => T): T | undefined {
  try {
    return run();
  } catch {
    return undefined;
  }
}

export function read(value: unknown, path: string): unknown {
  return path.split(".").reduce((object, key) => attempt(() => object?.[key]), value);
}

/** The properties that a program can name, inherited getters included. A leading `_` means private. */
export function publicKeys(value: unknown): string[] {
  if (Object(value) !== value || Array.isArray(value)) return [];
  const inherited = Object.getPrototypeOf(value);
  const keys = [...Object.getOwnPropertyNames(value), ...(inherited === Object.prototype ? [] : publicKeys(inherited))];
  return [...new Set(keys)].filter((key) => !key.startsWith("_"));
}
