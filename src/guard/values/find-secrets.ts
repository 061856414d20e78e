import { readAll, type Vertex } from "../objects/graph.js";
import { isObject, isSecret, type Watchable } from "../objects/read.js";

function pathTo(vertex: Vertex): string {
  const keys: string[] = [];
  for (let step = vertex; step.foundAt; step = step.foundAt.parent) {
    const { key } = step.foundAt;
    keys.push(typeof key === "string" || typeof key === "number" ? String(key) : "?");
  }
  return keys.reverse().join(".");
}

/** The secrets in a nest, each with the keys that lead to it. */
export function findSecrets(nest: unknown): Map<Watchable, string> {
  const vertices = isObject(nest) ? readAll(nest, "The argument of guard") : [];
  const secrets = new Map<Watchable, string>();
  for (const vertex of vertices) if (isSecret(vertex.source)) secrets.set(vertex.source, pathTo(vertex));
  if (secrets.size) return secrets;
  throw new TypeError(
    "guard found no secret in its argument. Give it a Secret or an RTSecret, or an object, array or map with one inside.",
  );
}
