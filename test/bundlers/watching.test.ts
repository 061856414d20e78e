import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  BUNDLER_NAMES,
  bundlerProject,
  BUNDLERS,
  CLEAN,
  LEAK,
  load,
  LOUD,
  OPTIONS,
  PROGRAM,
  runBundle,
  save,
  type Verdict,
} from "../support/bundlers.js";
import { run, tsconfig, type Files, type Project } from "../support/project.js";

const LOGGED = expect.stringContaining("(secret-logged)");

async function startDevServer(project: Project) {
  const server = await (
    await load(project, "vite")
  ).createServer({
    root: project.root,
    configFile: false,
    logLevel: "silent",
    optimizeDeps: { noDiscovery: true },
    server: { middlewareMode: true, hmr: { server: createServer() } },
    plugins: [(await load(project, "secretally/vite")).default()],
  });
  onTestFinished(() => server.close());
  return server;
}

describe.each([6, 7] as const)("on TypeScript %i", (version) => {
  test.each(BUNDLER_NAMES)("%s follows changes, also to files that it does not take", async (name) => {
    const project = bundlerProject(PROGRAM, version);
    let latest: Verdict | undefined;
    onTestFinished(await BUNDLERS[name].watch(project, (verdict) => void (latest = verdict)));
    const step = (files: Files, verdict: Partial<Verdict>) =>
      save(project, files, () => expect(latest).toMatchObject(verdict));
    await step({}, CLEAN);

    await step(
      { "src/main.ts": LEAK },
      { errors: expect.stringMatching(/main\.ts:3:[^]*secret-logged|logged[^]*main\.ts:3:/) },
    );
    await step({ "src/main.ts": PROGRAM["src/main.ts"] }, CLEAN);
    await save(project, { "src/limit.ts": `export type Limit = 3;\n` }, async () =>
      expect((await runBundle(project)).stdout).toBe("limit 3\n"),
    );
    await step({ "src/quiet.ts": LOUD }, { errors: LOGGED });
    const lenient = tsconfig(OPTIONS, { rules: { "secret-logged": "warning" } }, { include: ["src"] });
    await step({ "tsconfig.json": lenient }, { errors: "", warnings: LOGGED });
  });

  test("Vite's dev server sends the error to the overlay, and reloads the page when it is mended", async () => {
    const project = bundlerProject({ ...PROGRAM, "src/quiet.ts": LOUD }, version);
    const server = await startDevServer(project);
    const http = createServer(server.middlewares);
    await new Promise<void>((resolve) => http.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => void http.close().closeAllConnections());
    const get = async () =>
      (await fetch(`http://127.0.0.1:${(http.address() as AddressInfo).port}/src/main.ts`)).text();
    const sent = vi.spyOn(server.ws, "send");
    const messages = () => sent.mock.calls.flat();

    await get();
    const loc = { file: project.path("src/main.ts"), line: 7 };
    expect(messages()).toMatchObject([{ type: "error", err: { message: LOGGED, loc, plugin: "secretally" } }]);
    expect(JSON.stringify(messages())).not.toContain("hunter2");

    await save(project, { "src/quiet.ts": PROGRAM["src/quiet.ts"] }, () =>
      expect(messages()).toContainEqual({ type: "full-reload" }),
    );
    expect(await get()).toContain(`Secret.new("hunter2-hunter2", 2)`);
    await save(project, { "src/limit.ts": `export type Limit = 3;\n` }, async () =>
      expect(await get()).toContain(`Secret.new("hunter2-hunter2", 3)`),
    );
    await save(project, { "src/loud.ts": LOUD }, () =>
      expect(server.transformRequest("/src/main.ts")).rejects.toThrow("secret-logged"),
    );
  });
});

test("under Vite's dev server, a save renews the limit of a reloadable secret", async () => {
  const db = (version: number) => `import { env } from "./env";
export const pool = { version: ${version}, size: env.PASSWORD.handOver().length };
export const again = () => env.PASSWORD.handOver().length;`;
  const project = bundlerProject({
    "src/env.ts": `import { secretsFromEnv } from "secretally/node";
export const env = secretsFromEnv({ PASSWORD: 1 }, { env: { PASSWORD: "abc" }, reloadable: true });`,
    "src/db.ts": db(1),
  });
  const server = await startDevServer(project);
  expect((await server.ssrLoadModule("/src/db.ts")).again).toThrow("has used 1 of 1");
  await save(project, { "src/db.ts": db(2) }, async () =>
    expect((await server.ssrLoadModule("/src/db.ts")).pool).toEqual({ version: 2, size: 3 }),
  );
});

test("vitest fills in limits, shows warnings and fails on a leak, whatever it has cached", async () => {
  const project = bundlerProject(
    {
      ...PROGRAM,
      "vitest.config.js": `import secretally from "secretally/vite";
export default { plugins: [secretally()], test: { experimental: { fsModuleCache: true, fsModuleCachePath: "cache" } } };`,
      "test/main.test.ts": `import { expect, test } from "vitest";
import { Secret } from "secretally";
import { limit } from "../src/main";
test("limits", () => expect([limit, Secret.new<string, 5>("k").limit]).toEqual([2, 5]));
export const header = "Bearer " + Secret.new("k", 1);`,
    },
    7,
    { rules: { "mask-as-value": "warning" } },
  );
  const vitest = async () => {
    const args = [`${project.modules}/vitest/vitest.mjs`, "run"];
    const { status, stdout, stderr } = await run(process.execPath, args, project.root, { NO_COLOR: "1" });
    return { status, output: stdout + stderr };
  };
  expect(await vitest()).toMatchObject({ status: 0, output: expect.stringContaining("(mask-as-value)") });
  project.write({ "src/quiet.ts": LOUD });
  const failed = await vitest();
  expect(failed).toMatchObject({ status: 1, output: LOGGED });
  expect(failed.output).not.toContain("hunter2");
});
