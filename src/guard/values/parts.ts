// The parts of a secret that are worth hiding on their own.

import { attempt } from "../attempt.js";
import type { Chunk } from "../bytes.js";
import { readAll } from "../objects/graph.js";
import { isObject, isSecret, type Watchable } from "../objects/read.js";

/** The strings and bytes of a value, and the secrets that are wrapped within it. */
export function leavesOf(value: unknown): { leaves: Chunk[]; secrets: Watchable[] } {
  if (typeof value === "number" || typeof value === "bigint") return { leaves: [String(value)], secrets: [] };
  if (!isObject(value)) return { leaves: typeof value === "string" ? [value] : [], secrets: [] };
  const leaves: Chunk[] = [];
  const secrets: Watchable[] = [];
  for (const { source, shape } of readAll(value, "A secret")) {
    if (isSecret(source)) secrets.push(source);
    if (shape?.content !== undefined) leaves.push(shape.content);
    for (const part of shape?.parts ?? []) if (typeof part.value === "string") leaves.push(part.value);
  }
  return { leaves, secrets };
}

// `URL` would refuse a list of hosts, and a password with an unescaped slash, which database drivers take.
const PASSWORDS = [
  /^[a-z][\w+.:-]*:\/\/[^:/?#]*:([^/?#]*)@/i,
  /^[a-z][\w+.:-]*:\/\/[^:/?#]*:(?!\d+[/?#])(.*)@/i,
  /^[a-z][\w+.:-]*:\/\/.*?[?&;]password=([^&;#]*)/i,
];

function passwordsIn(line: string): string[] {
  return PASSWORDS.flatMap((pattern) => {
    const password = pattern.exec(line)?.[1];
    return password ? [password, attempt(() => decodeURIComponent(password))?.value ?? password] : [];
  });
}

/** Each line of a text, and the password of each line that is a URL. The text itself is not among them. */
export function piecesOf(text: string): Set<string> {
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  const pieces = new Set([...lines, ...lines.flatMap(passwordsIn)]);
  pieces.delete(text);
  return pieces;
}
