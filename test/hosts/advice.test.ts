// What `init` and `doctor` tell a newcomer to do. test/slow/newcomers.slow.ts follows it with the real tools.

import { mkdirSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { adviceFor } from "../../src/cli/init/advice.js";
import { Toolchain } from "../../src/cli/toolchain/toolchain.js";
import { membersOf } from "../../src/workspace/members.js";
import { addCommand, execCommand } from "../../src/workspace/package-manager.js";
import { Project, tsconfig, type Files } from "../support/project.js";

const manifest = (json: object) => ({ "package.json": JSON.stringify(json) });

test.each<[Files, string, string]>([
  [{}, "npm install x", "npx x"],
  [{ "pnpm-lock.yaml": "", "pnpm-workspace.yaml": "onlyBuiltDependencies:\n  - esbuild" }, "pnpm add x", "pnpm exec x"],
  [{ "pnpm-workspace.yaml": "packages: [apps/*]" }, "pnpm add -w x", "pnpm exec x"],
  [{ "yarn.lock": "", ...manifest({ workspaces: ["apps/*"] }) }, "yarn add -W x", "yarn x"],
  [
    { "package-lock.json": "", ...manifest({ packageManager: "yarn@4.1.0", workspaces: ["a"] }) },
    "yarn add x",
    "yarn x",
  ],
  [{ "bun.lock": "" }, "bun add x", "bunx x"],
])("the package manager of %j is named", (files, add, exec) => {
  const project = new Project({ ...files, "apps/web/package.json": "{}" });
  expect([addCommand(project.root, "x"), execCommand(project.root, "x")]).toEqual([add, exec]);
  expect(addCommand(project.path("apps/web"), "x")).toBe(add.replace(/ -w/i, ""));
});

test.each<Files>([
  {
    "pnpm-workspace.yaml": `\uFEFF# all\r\npackages:\r\n  - "apps/*" # sites\r\n\r\n  - libs/**\r\n  - '!**/old'\r\ncatalog:\r\n  - other\r\n`,
  },
  { "pnpm-workspace.yaml": `packages: ["./apps/*/",\n  'libs/**', "!apps/old"]` },
  manifest({ workspaces: { packages: ["apps/w*", "libs/*/*"] } }),
])("the members of the workspace %j are found", (files) => {
  const folders = ["apps/web", "apps/old", "libs/deep/db", "libs/node_modules/x", "other"];
  const project = new Project({
    ...files,
    ...Object.fromEntries(folders.map((name) => [`${name}/package.json`, "{}"])),
  });
  expect(membersOf(project.root)).toEqual(["apps/web", "libs/deep/db"].map((name) => project.path(name)));
});

test("on TypeScript 7.0, the commands ask for a TypeScript 6 beside it, and then use it and say so", async () => {
  const project = new Project({
    "node_modules/typescript/package.json": `{ "version": "7.0.2" }`,
    "pnpm-lock.yaml": "",
    "tsconfig.json": tsconfig({ lib: ["es2022", "dom", "esnext.disposable"], types: [] }),
    "main.ts": `import { Secret } from "secretally";\nSecret.new<string, 1>("k").exposeSecret((k) => console.log(k));`,
  });
  const said = async (command: string) => {
    const { stdout, stderr } = await project.cli(command);
    return stdout + stderr;
  };
  for (const command of ["check", "init", "doctor"])
    expect(await said(command)).toContain("pnpm add -D @typescript/typescript6");
  mkdirSync(project.path("node_modules/@typescript"));
  symlinkSync(resolve("node_modules/typescript"), project.path("node_modules/@typescript/typescript6"));
  expect((await project.check()).map(({ name }) => name)).toEqual(["not-reifiable", "secret-logged"]);
  for (const command of ["init", "doctor"]) expect(await said(command)).toContain("they run on the TypeScript 6 of");
});

/** The line of package.json that `init` prints. */
async function printedScript(files: Files, config = "tsconfig.json") {
  const advice = await Toolchain.use(new Project(files).path(config), async (toolchain) =>
    adviceFor(toolchain).join("\n"),
  );
  return Object.entries(JSON.parse(`{${/^ {2}".*"$/m.exec(advice)?.[0] ?? ""}}`))
    .flat()
    .join(": ");
}

const CHECK = "secretally check";
const NEXT = `next typegen && ${CHECK} && next build`;

test.each<[Record<string, string>, string]>([
  [{ build: "next build" }, `build: ${NEXT}`],
  [{ build: "prisma generate && next build --webpack" }, `build: prisma generate && ${NEXT} --webpack`],
  [{ build: "SKIP=1 next build site" }, `build: SKIP=1 next typegen site && ${CHECK} && SKIP=1 next build site`],
  [{ build: "next typegen && next build" }, `build: ${NEXT}`],
  [{ prebuild: "next typegen", build: "next build" }, `build: ${CHECK} && next build`],
  [{ build: "next build || echo 'a && b'" }, `build: next typegen && ${CHECK} && (next build || echo 'a && b')`],
  [{ build: "react-router build" }, `build: react-router typegen && ${CHECK} && react-router build`],
  [{ build: "next build", postbuild: "tsx sitemap.ts" }, `build: ${NEXT}`],
  [{ build: "run-s build:*", "build:app": "next build", "build:docs": "astro build" }, `build:app: ${NEXT}`],
  [
    { "build:icons": "tsx icons.ts", compile: "tsx scripts/a.ts", start: "tsx main.ts" },
    `start: ${CHECK} && tsx main.ts`,
  ],
  [{ build: "tsx scripts/generate.ts && make" }, `build: tsx scripts/generate.ts && ${CHECK} && make`],
  [{ build: "pnpm -r build" }, `build: pnpm -r build && ${CHECK}`],
  [{ build: "turbo run build --filter=@acme/web" }, `build: turbo run build --filter=@acme/web && ${CHECK}`],
  [
    { build: "NODE_OPTIONS=--max-old-space-size=4096 TOKEN=$TOKEN swc src --copy-files-and-include-dotfiles" },
    `build: ${CHECK} && NODE_OPTIONS=--max-old-space-size=4096 TOKEN=$TOKEN swc src --copy-files-and-include-dotfiles`,
  ],
  [
    { build: `DB=pg://a:hunter2@db OPTIONS="--password=b c" make --api-key abc sk_4fQ9zXw2Lm81` },
    `build: ${CHECK} && DB=pg://a:...@db OPTIONS="--password=... c" make --api-key ... ...`,
  ],
])("for the scripts %j, init prints %s", async (scripts, line) => {
  expect(await printedScript(manifest({ scripts }))).toBe(line);
});

test("the printed script fits a project without one, an old Next.js, and a tsconfig in another folder", async () => {
  const next = manifest({ scripts: { build: "next build" } });
  expect([
    await printedScript(manifest({ dependencies: { next: "16" } })),
    await printedScript({ ...next, "node_modules/next/package.json": `{ "version": "15.4.0" }` }),
    await printedScript(
      { ...manifest({ scripts: { build: "swc a" } }), "my app/tsconfig.json": "{}" },
      "my app/tsconfig.json",
    ),
  ]).toEqual([`build: ${NEXT}`, `build: next build && ${CHECK}`, `build: ${CHECK} -p "my app/tsconfig.json" && swc a`]);
});

test("at a workspace's root, init and doctor work on the packages that have secrets", async () => {
  const member = (name: string, build: string, dependency: string) => ({
    [`packages/${name}/package.json`]: JSON.stringify({
      name,
      scripts: { build },
      dependencies: { [dependency]: "*" },
    }),
    [`packages/${name}/tsconfig.json`]: "{}",
    [`packages/${name}/main.ts`]: "",
  });
  const project = new Project(
    {
      ...manifest({ workspaces: ["packages/*"], scripts: { build: "turbo build", test: "vitest" } }),
      ...member("db", `${CHECK} && tsc`, "secretally"),
      ...member("web", "next build", "db"),
      ...member("ui", "tsc", "react"),
    },
    7,
  );
  const { stdout } = await project.cli("init");
  expect(stdout).toMatch(new RegExp(`^In packages/db:\n  tsconfig.json: added[^]*In packages/web:[^]*"${NEXT}"`));
  expect(["db", "web", "ui"].map((name) => project.read(`packages/${name}/tsconfig.json`) === "{}")).toEqual([
    false,
    false,
    true,
  ]);
  expect(await project.cli("doctor")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/db:[^]*Build +active[^]*web:[^]*Build +inactive/),
  });
});
