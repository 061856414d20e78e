import { spawn } from "node:child_process";
import { basename } from "node:path";
import { build, type BuildFailure } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { bundlerProject, load, LOUD, PROGRAM, save } from "../support/bundlers.js";
import { annotationsIn, asAnnotations, FIXTURES, fixtureProject } from "../support/fixtures.js";

test.each([5, 6, 7] as const)("every fixture gets its diagnostics from a bundler on TypeScript %i", async (version) => {
  const project = fixtureProject(version);
  const { errors, warnings } = await build({
    absWorkingDir: project.root,
    entryPoints: Object.keys(FIXTURES),
    outdir: "out",
    logLevel: "silent",
    plugins: [(await load(project, "secretally/esbuild")).default()],
  }).catch((failure: BuildFailure) => failure);
  const rows = [...errors, ...warnings]
    .filter(({ pluginName }) => pluginName === "secretally")
    .map(({ location, text }) => ({
      file: basename(location?.file ?? ""),
      line: location?.line ?? 0,
      column: 0,
      code: parseInt(text.slice("TS".length)),
      message: text,
    }));
  // TypeScript's own errors are not the plugin's to report.
  expect(asAnnotations(rows)).toEqual(annotationsIn(FIXTURES).filter((annotation) => !annotation.includes(" TS")));
});

test.each([6, 7] as const)(
  "vitest's watch mode follows files that no test loads, on TypeScript %i",
  async (version) => {
    const project = bundlerProject(
      {
        ...PROGRAM,
        "vitest.config.js": `import secretally from "secretally/vite";\nexport default { plugins: [secretally()] };`,
        "test/main.test.ts": `import { test } from "vitest";\ntest("runs", () => import("../src/main"));`,
      },
      version,
    );
    const vitest = spawn(process.execPath, [`${project.modules}/vitest/vitest.mjs`, "watch", "--reporter=default"], {
      cwd: project.root,
      env: { ...process.env, NO_COLOR: "1" },
    });
    onTestFinished(() => void vitest.kill());
    let output = "";
    for (const stream of [vitest.stdout, vitest.stderr]) stream.on("data", (chunk) => (output += chunk));
    const step = async (files: Record<string, string>, expected: RegExp) => {
      output = "";
      await save(project, files, () => expect(output).toMatch(expected));
    };
    await step({}, /limit 2[^]*Waiting for file changes/);
    await step({ "src/limit.ts": `export type Limit = 3;` }, /limit 3[^]*Waiting for file changes/);
    await step({ "src/quiet.ts": LOUD }, /secret-logged[^]*Tests failed/);
    await step({ "src/quiet.ts": PROGRAM["src/quiet.ts"] }, /limit 3[^]*PASS/);
  },
);
