import { afterEach, describe, expect, test, vi } from "vitest";
import { BUNDLER_NAMES, bundlerProject, BUNDLERS, CLEAN, OPTIONS } from "../support/bundlers.js";
import { tsconfig } from "../support/project.js";

const KEY = "sk_live_4fQ9zXw2Lm81";
const LOADING = `import { secretsFromEnv } from "secretally/node";
export const env = secretsFromEnv({ TEST_KEY: 1, TEST_URL: 1 });`;

afterEach(() => {
  vi.unstubAllEnvs();
});

const placesIn = (warnings: string) =>
  Array.from(warnings.matchAll(/out\/(\S+):\d+ has the value of (\w+)/g), ([, file, name]) => `${file} ${name}`);

describe.each(BUNDLER_NAMES)("%s", (name) => {
  const { build } = BUNDLERS[name];

  test("warns of a value in what it emits, once for each file, and goes on", async () => {
    const project = bundlerProject(
      {
        "src/env.ts": LOADING,
        "src/main.ts": `console.log("${KEY}");\nconsole.log("${KEY}", "postgres", "placeholder-123");`,
        ".env.example": "TEST_KEY=placeholder-123",
        ".env": "TEST_URL=postgres://app:postgres@localhost/app",
      },
      7,
    );
    expect(await build(project)).toEqual(CLEAN);
    project.write({ ".env.production.local": `TEST_KEY=${KEY}` });
    // Rollup's root is the working folder, which a test cannot change.
    vi.stubEnv("TEST_KEY", name === "rollup" ? KEY : undefined);
    const { errors, warnings } = await build(project);
    expect([errors, placesIn(warnings).sort()]).toEqual(["", ["main.cjs TEST_KEY", "main.cjs.map TEST_KEY"]]);
    expect(warnings).not.toContain(KEY);
  });
});

test("esbuild's output is scanned where it is not written", async () => {
  vi.stubEnv("TEST_KEY", KEY);
  const project = bundlerProject({ "src/env.ts": LOADING, "src/main.ts": "console.log(process.env.TEST_KEY);" }, 7);
  const config = { write: false, define: { "process.env.TEST_KEY": JSON.stringify(KEY) } };
  expect(placesIn((await BUNDLERS.esbuild.build(project, { config })).warnings)).toEqual(["main.cjs TEST_KEY"]);
});

test("Vite's page is scanned for the secrets of the server's project", async () => {
  const part = (folder: string) =>
    tsconfig({ ...OPTIONS, rootDir: folder, composite: true }, {}, { include: [folder] });
  const project = bundlerProject({
    "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "page.json" }, { path: "server.json" }] }),
    "page.json": part("src"),
    "server.json": part("server"),
    "server/env.ts": LOADING,
    "src/main.ts": "console.log(import.meta.env.VITE_KEY);",
    "index.html": `<meta name="key" content="%VITE_KEY%"><script type="module" src="/src/main.ts"></script>`,
    "settings/.env": `TEST_KEY=${KEY}\nVITE_KEY=\${TEST_KEY}`,
  });
  const config = {
    envDir: "settings",
    build: { outDir: "out", rolldownOptions: { output: { entryFileNames: "page.js" } } },
  };
  expect(placesIn((await BUNDLERS.vite.build(project, { config })).warnings).sort()).toEqual([
    "index.html TEST_KEY",
    "page.js TEST_KEY",
  ]);
});
