import { expect, test } from "vitest";
import { readManifest, stepsOf } from "../../src/cli/toolchain/scripts.js";
import { expectVerdict } from "../support/doctor.js";
import { Project, type Files, type Version } from "../support/project.js";
import { build, COMMON_SET_UPS, scripts } from "../support/toolchains.js";

test.each(COMMON_SET_UPS)("doctor recognises %s", expectVerdict);

test.each([
  ["secretally check && tsc", true],
  ["rimraf out; CI=1 npx -y secretally check --format 'sarif' > report.sarif 2>&1 && tsc", true],
  ["(cd . && ./node_modules/.bin/secretally check) && tsc", true],
  ["secretally check || exit 1; tsc", true],
  ["set -e; secretally check; tsc", true],
  ["npm run -s check:types && tsc", true],
  ["yarn check:types", true],
  ["pnpm exec secretally check", true],
  ["bun run check:types", true],
  ["node --run check:types", true],
  ["run-s check:* build", true],
  [`concurrently "npm:check:types" "tsc"`, true],
  ["cross-env A=b node node_modules/secretally/dist/cli/main.js check", true],
  ["secretally check; tsc", false],
  ["secretally check || true", false],
  ["secretally check && tsc || echo failed", false],
  ["secretally check | tee report", false],
  ["secretally check & tsc", false],
  ["tsc || secretally check", false],
  ["npm run check:types; tsc", false],
  ["sh -c 'secretally check; tsc'", false],
  ["echo secretally check", undefined],
  ["echo 'a && secretally check' # && secretally check", undefined],
  ["npm run check:types -w other", undefined],
  ["npm run build", undefined],
])("in the script %j, a failing check fails the build: %s", (command, expected) => {
  const { root } = new Project(scripts({ build: command, "check:types": "secretally check" }));
  const steps = stepsOf(readManifest(root), "build");
  expect(steps.find(({ tool, args }) => tool === "secretally" && args[0] === "check")?.isGate).toBe(expected);
});

test("doctor says whether the guard is called, under any name", async () => {
  const main = `import { RTSecret } from "secretally"; import { guard as protect, redact } from "secretally/guard";
const guard = (value: unknown) => value;
guard(RTSecret.new(redact("k"), 1)); // protect(key)`;
  const project = new Project({ "main.ts": main, ...build("secretally check") }, 7);
  expect(await project.cli("doctor")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Guard +inactive +No/),
  });
  project.write({ "main.ts": main.replace("\nguard(", "\nprotect(") });
  expect((await project.cli("doctor")).stdout).toMatch(/Guard +active .*main.ts:3:1/);
});

test.each<[string, Version, Files, RegExp]>([
  ["tsc", 6, {}, /ts-patch@4[^]*"build": "tspc"/],
  ["tsc on 7", 7, build("tsc -b"), /"build": "secretally check && tsc -b"[^]*secretally lsp --stdio/],
  ["Vite", 7, build("tsc && vite build"), /import secretally from "secretally\/vite"/],
  ["a bundler that no script names", 7, { "webpack.config.cjs": "" }, /require\("secretally\/webpack"\)/],
  [
    "Nest and Jest",
    6,
    scripts({ build: "nest build", test: "jest" }, { jest: { preset: "ts-jest" } }),
    /ts-patch install && nest build[^]*"ts-jest", \{ compiler/,
  ],
  ["a finished set-up", 6, build("tspc"), /entry\.\n\nRun `npx secretally doctor`/],
])("init prints the set-up for %s", async (_, version, files, advice) => {
  expect(await new Project(files, version).cli("init")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(advice),
  });
});
