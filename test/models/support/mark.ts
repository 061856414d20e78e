import { inspect } from "node:util";

/** Stands for a secret. No encoding that a URL, JSON or SQL needs changes it. */
export const mark = "zq9mark7x3k";

/** An Ed25519 key is any 32 bytes after this header. */
const KEY_BYTES = Buffer.concat([
  Buffer.from("302e020100300506032b657004220420", "hex"),
  Buffer.from(mark.padEnd(32, ".")),
]);
export const PRIVATE_KEY = `-----BEGIN PRIVATE KEY-----\n${KEY_BYTES.toString("base64")}\n-----END PRIVATE KEY-----`;

/** The mark as keys and tokens have it: in base64 at each of three offsets, and as bytes that are printed. */
const SPELLINGS = [
  mark,
  ...[0, 1, 2].map((offset) => btoa(mark.slice(offset, offset + 9))),
  Buffer.from(mark).join(),
  Buffer.from(mark).toString("hex"),
];

const printers = [(value: unknown) => inspect(value, { depth: null, maxStringLength: null }), JSON.stringify, String];

/** Whether printing the value, in any of the usual ways, gives the mark away. */
export function shows(value: unknown): boolean {
  return printers.some((print) => {
    const text = attempt(() => print(value));
    return SPELLINGS.some((spelling) => text?.includes(spelling));
  });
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
  if (path === "") return value;
  return path.split(".").reduce((object, key) => attempt(() => object?.[key]), value);
}

/** The properties that a program can name, inherited getters included. A leading `_` means private. */
export function publicKeys(value: unknown): string[] {
  if (Object(value) !== value || Array.isArray(value)) return [];
  const inherited = Object.getPrototypeOf(value);
  const keys = [...Object.getOwnPropertyNames(value), ...(inherited === Object.prototype ? [] : publicKeys(inherited))];
  return [...new Set(keys)].filter((key) => !key.startsWith("_"));
}

/** The properties of a client that are objects, such as its resources, each of which leads back to it. */
export function partsOf(client: object): string[] {
  return publicKeys(client).filter((key) => typeof read(client, key) === "object" && read(client, key) !== null);
}
