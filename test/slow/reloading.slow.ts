// secretsFromEnv under the real Next.js, which evaluates a module many times and builds without secrets.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { Project, run } from "../support/project.js";

const HOME = resolve("test/slow/hosts");
const NEXT = join(HOME, "node_modules/next/dist/bin/next");
const QUIET = { NEXT_TELEMETRY_DISABLED: "1", NO_COLOR: "1" };
const PASSWORD = "pw-8Hq2LmZ4xx";
const patience = { timeout: 120_000, interval: 200 };

const db = (version: number) => `import { schema } from "./schema.js";
import { env } from "./env.js";
let pool;
export const connect = () => (pool ??= ["db${version}", schema, env.DB_PASSWORD.handOver().length].join(" "));`;

const FILES = {
  "next.config.js": `export default { experimental: { agentUpgrade: false }, turbopack: { root: ${JSON.stringify(HOME)} } };`,
  "lib/env.js": `import { secretsFromEnv } from "secretally/node";
export const env = secretsFromEnv({ DB_PASSWORD: 1 }, { unset: true, reloadable: true, missing: "defer" });`,
  "lib/schema.js": `export const schema = "schema1";`,
  "lib/db.js": db(1),
  "instrumentation.js": `export async function register() {
  if (process.env.NEXT_RUNTIME === "nodejs") globalThis.early = (await import("./lib/env.js")).env.DB_PASSWORD;
}`,
  "app/layout.js": `export default ({ children }) => <html><body>{children}</body></html>;`,
  "app/page.js": `import { connect } from "../lib/db.js";
export const dynamic = "force-dynamic";
export default () => <p>{connect()}</p>;`,
  "app/facts/route.js": `import { RTSecret } from "secretally";
import { connect } from "../../lib/db.js";
import { env } from "../../lib/env.js";
export const GET = () => Response.json({
  pool: connect(),
  isSet: "DB_PASSWORD" in process.env,
  isInstance: globalThis.early instanceof RTSecret,
  isSpent: !env.DB_PASSWORD.tryExposeSecret(() => 0).ok,
});`,
};

beforeAll(() => {
  if (!existsSync(NEXT)) execFileSync("npm", ["ci", "--loglevel=error"], { cwd: HOME });
}, 900_000);

/** Turbopack follows no link out of its root, so the app stands beside Next, with a copy of the package. */
function createApp() {
  const project = new Project(FILES);
  const root = mkdtempSync(join(HOME, "app-"));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  cpSync(project.root, root, { recursive: true, filter: (path) => !path.endsWith("tsconfig.json") });
  cpSync(join(project.modules, "secretally"), join(root, "node_modules/secretally"), { recursive: true });
  return root;
}

async function serve(root: string, args: string[], env: object) {
  const child = spawn(process.execPath, [NEXT, ...args, "--hostname", "127.0.0.1", "--port", "0"], {
    cwd: root,
    env: { PATH: process.env.PATH, HOME: root, ...QUIET, ...env },
    detached: true,
  });
  const closed = once(child, "close");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  onTestFinished(async () => {
    if (child.exitCode === null) process.kill(-Number(child.pid), "SIGKILL");
    await closed;
  });
  await expect.poll(() => output, patience).toContain("Ready");
  const origin = /http:\/\/127\.0\.0\.1:\d+/.exec(output)?.[0];
  return { output: () => output, get: async (path: string) => (await fetch(origin + path)).text() };
}

const factsWith = (pool: string) => JSON.stringify({ pool, isSet: false, isInstance: true, isSpent: true });

test.each(["--turbopack", "--webpack"])("next dev %s serves each layer, and after each save", async (bundler) => {
  const root = createApp();
  const { get, output } = await serve(root, ["dev", bundler], { DB_PASSWORD: PASSWORD });
  expect(await get("/")).toContain("<p>db1 schema1 13</p>");
  expect(await get("/facts")).toBe(factsWith("db1 schema1 13"));

  writeFileSync(join(root, "lib/db.js"), db(2));
  await expect.poll(() => get("/"), patience).toContain("<p>db2 schema1 13</p>");
  writeFileSync(join(root, "lib/schema.js"), `export const schema = "schema2";`);
  await expect.poll(() => get("/"), patience).toContain("<p>db2 schema2 13</p>");
  expect(output()).not.toMatch(/ExposureLimitError|Neither DB_PASSWORD/);
});

test("next build needs no secrets, and next start says which one it lacks", async () => {
  const root = createApp();
  const built = await run(process.execPath, [NEXT, "build"], root, { ...QUIET, NODE_ENV: "production" });
  expect(built.status, built.stdout + built.stderr).toBe(0);

  const served = await serve(root, ["start"], { DB_PASSWORD: PASSWORD });
  expect(await served.get("/")).toContain("<p>db1 schema1 13</p>");
  expect(await served.get("/facts")).toBe(factsWith("db1 schema1 13"));

  const bare = await serve(root, ["start"], {});
  await bare.get("/");
  await expect.poll(bare.output, patience).toContain("Neither DB_PASSWORD nor DB_PASSWORD_FILE is set.");
});
