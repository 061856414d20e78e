import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Files } from "../test/support/project.js";

/** The TypeScript sources that a package ships, under `src/`. */
export function sourcesOf(name: string): Record<string, string> {
  const folder = join("node_modules", name, "src");
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".ts"));
  return Object.fromEntries(paths.map((path) => [`src/${path}`, readFileSync(join(folder, path), "utf8")]));
}

export const RXJS_OPTIONS = {
  module: "preserve",
  target: "es2020",
  lib: ["es2022", "dom"],
  types: [],
  rootDir: "src",
  strictFunctionTypes: false,
  noImplicitAny: false,
};

function plainPart(index: number): string {
  const parent = Math.floor((index - 1) / 2);
  return `${index ? `import { total${parent} } from "./module${parent}.js";` : ""}
export interface Order${index} { id: string; lines: { price: number; count: number }[] }
export function total${index}(order: Order${index}): number {
  const sum = order.lines.filter((line) => line.count > 0).reduce((all, line) => all + line.price * line.count, 0);
  return sum + ${index ? `total${parent}(order)` : "0"};
}
export class Ledger${index} {
  private readonly orders = new Map<string, Order${index}>();
  add(order: Order${index}): this { this.orders.set(order.id, order); return this; }
  describe(): string[] { return [...this.orders.values()].map((order) => \`\${order.id}: \${total${index}(order).toFixed(2)}\`); }
}
`;
}

function secretPart(index: number): string {
  return `import { RTSecret, Secret } from "secretally";
import { bearer, send, sign } from "./support.js";
const token${index} = RTSecret.new("token", 1000);
export function signTwice${index}(material: string, body: string): string {
  const key = Secret.new(material, 2);
  const [next, first] = key.exposeSecret((k) => sign(body, k));
  if (body.length > 10) return first;
  return next.exposeSecret((k) => sign(first, k.trim()))[1];
}
export async function post${index}(paths: string[]): Promise<number[]> {
  const statuses: number[] = [];
  for (const path of paths) {
    statuses.push(await token${index}.exposeSecret(async (t) => {
      const headers = { accept: "application/json", authorization: bearer(t) };
      return (await send(path, { headers })).status;
    }));
  }
  return statuses;
}
`;
}

const SUPPORT = `export declare function sign(body: string, key: string): string;
export declare function send(path: string, init: { headers: Record<string, string> }): Promise<{ status: number }>;
export function bearer(token: string): string { return "Bearer " + token; }
`;

/** Modules that import each other in a tree. The first `withSecrets`, which all others reach, use secrets. */
export function generatedProject(count: number, withSecrets: number): Files {
  const modules = Array.from({ length: count }, (_, index): [string, string] => [
    `src/module${index}.ts`,
    (index < withSecrets ? secretPart(index) : "") + plainPart(index),
  ]);
  return { "src/support.ts": SUPPORT, ...Object.fromEntries(modules) };
}

export function rxjsWithSecrets(): Files {
  const sources = Object.entries(sourcesOf("rxjs"))
    .filter(([path]) => !path.endsWith("umd.ts"))
    // It has a type error against the newer DOM declarations.
    .map(([path, text]) => [path, path.endsWith("/WebSocketSubject.ts") ? `// @ts-nocheck\n${text}` : text] as const);
  return { ...Object.fromEntries(sources), ...generatedProject(3, 3) };
}
