// A web API is the standard one, whichever runtime's declarations a project has.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, test } from "vitest";
import { expectCases } from "../models/support/cases.js";
import { install, slowFolder } from "../models/support/installs.js";

const folder = slowFolder("sdks");

beforeAll(() => install(folder), 900_000);

describe.each([6, 7] as const)("on TypeScript %i", (version) => {
  test.each(["node", "@cloudflare/workers-types", "bun"])("web APIs as %s declares them", (types) =>
    expectCases(folder, "web-apis", version, { lib: ["esnext"], types: [types] }),
  );

  test("web APIs as Deno declares them", () => {
    const deno = path.resolve("test/node_modules/.bin/deno");
    const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1", DENO_DIR: path.join(folder, ".scratch") };
    const declarations = execFileSync(deno, ["types"], { env, encoding: "utf8", maxBuffer: 2 ** 24 });
    const files = { "deno.d.ts": declarations.replaceAll(/^\/\/\/ <reference.*/gm, "") };
    // Its timers are Node's.
    return expectCases(folder, "web-apis", version, { lib: ["esnext"], types: ["node"] }, files);
  });

  test("web APIs as Wrangler writes them into the project", () => {
    const declarations = readFileSync(path.join(folder, "node_modules/@cloudflare/workers-types/index.d.ts"), "utf8");
    const files = { "worker-configuration.d.ts": declarations };
    return expectCases(folder, "web-apis", version, { lib: ["esnext"], types: [] }, files);
  });
});
