// An app whose workspace's packages resolve to built declarations, without `references`.

import { mkdirSync, symlinkSync } from "node:fs";
import { Project, tsconfig, type Files, type Version } from "../support/project.js";

const manifest = (name: string, rest: object) => JSON.stringify({ name: `@acme/${name}`, type: "module", ...rest });
export const config = (options: object = {}, pluginOptions: object = {}) =>
  tsconfig({ lib: ["es2022", "dom", "esnext.disposable"], types: [], ...options }, pluginOptions, { include: ["src"] });

export const SHOW = `export function show(text: string) { console.log(text); }`;
export const SHOW_BUILT = `export declare function show(text: string): void;`;

/** Each package is built in another way. `config` imports `vault`, which its declarations do not show. */
const PACKAGES = {
  "packages/log/package.json": manifest("log", { types: "dist/index.d.ts" }),
  "packages/log/tsconfig.json": config({ rootDir: "src", outDir: "dist", declaration: true, strict: false }),
  "packages/log/src/index.ts": `${SHOW}\nexport const lax = (anything) => anything;`,
  "packages/log/dist/index.d.ts": SHOW_BUILT,

  "packages/config/package.json": manifest("config", { exports: { ".": { types: "./dist/types/index.d.mts" } } }),
  "packages/config/tsconfig.json": config({ module: "preserve", noEmit: true, paths: { "~/*": ["./src/*"] } }),
  "packages/config/src/index.ts": `export { settings as default } from "~/settings";`,
  "packages/config/src/settings.ts": `import { key } from "@acme/vault";\nexport const settings = { host: "db", password: key.handOver() };`,
  "packages/config/dist/types/index.d.mts": `declare const settings: { host: string; password: string };\nexport { settings as default };`,

  "packages/vault/package.json": manifest("vault", { types: "out/bundle.d.ts" }),
  "packages/vault/code/keys.ts": `import { RTSecret } from "secretally";\nexport const key = RTSecret.new("k", 1);`,
  "packages/vault/out/bundle.d.ts": `export declare const key: import("secretally").RTSecret<string, 1>;`,
  "packages/vault/out/bundle.d.ts.map": JSON.stringify({ sources: ["../code/keys.ts"] }),

  "packages/trace/package.json": manifest("trace", {
    exports: { "./a": { source: "./b.ts", default: "./dist/a.js" } },
  }),
  "packages/trace/b.ts": SHOW,
  "packages/trace/dist/a.d.ts": SHOW_BUILT,
};

export const MAIN = `import { RTSecret } from "secretally";
import settings from "@acme/config";
import { show } from "@acme/log";
import { show as trace } from "@acme/trace/a";
RTSecret.new("k", 1).exposeSecret((k) => { show(k); });
RTSecret.new("k", 1).exposeSecret((k) => { trace(k); });
console.log(settings);
console.log(settings.host);`;

export function monorepo(version: Version, files: Files = {}) {
  const app = { "tsconfig.json": config({ rootDir: "src" }), "src/main.ts": MAIN };
  const project = new Project({ ...PACKAGES, ...app, ...files }, version);
  mkdirSync(project.path("node_modules/@acme"), { recursive: true });
  for (const name of ["log", "config", "vault", "trace"])
    symlinkSync(`../../packages/${name}`, project.path(`node_modules/@acme/${name}`));
  return project;
}
