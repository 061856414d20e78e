// Runs the editor set-ups of the docs as they are printed.

import { spawnSync } from "node:child_process";
import { readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "jsonc-parser";
import { expect, onTestFinished, test } from "vitest";
import { Client } from "../support/language-client.js";
import { Project, run } from "../support/project.js";

const MAIN = `import { Secret } from "secretally";\r
const key = Secret.new("k", 2);\r
export const [next] = key.exposeSecret(() => 0);\r
`;
const FILE = "a folder/main.ts";

function blockAfter(editor: string) {
  const fences = readFileSync("docs/setup.md", "utf8").split(`**${editor}**`)[1].split("```");
  return fences[1].slice(fences[1].indexOf("\n"));
}

function installed() {
  const project = new Project({ [FILE]: MAIN, "node_modules/.keep": "" }, 7);
  symlinkSync(join(project.modules, "secretally"), project.path("node_modules/secretally"));
  return project;
}

// .ci/run installs it, so there its absence is a failure.
const withNeovim = test.skipIf(!process.env.CI && spawnSync("nvim", ["--version"]).error);

withNeovim("Neovim shows a diagnostic, applies its quick fix and sees it go, on TypeScript 7", async () => {
  const project = installed();
  project.write({ "init.lua": blockAfter("Neovim") });
  const homes = ["CONFIG", "DATA", "CACHE", "STATE"].map((kind) => [`XDG_${kind}_HOME`, project.path(".nvim")]);
  const args = ["--headless", "-n", "-u", "init.lua", FILE, "-S", resolve("test/hosts/neovim.lua")];
  const { status, stdout } = await run("nvim", args, project.root, Object.fromEntries(homes));
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    source: "secretally",
    code: 77103,
    line: 3,
    byte: Buffer.byteLength("/* 😀 */ "),
    last: "/* 😀 */ next.exposeSecret(() => 0);",
  });
});

function helixCommand(): string[] {
  const settings = new Map(
    blockAfter("Helix")
      .split("\n")
      .map((line) => line.split(" = ") as [string, string]),
  );
  return ["command", "args"].flatMap((key) => JSON.parse(settings.get(key) ?? ""));
}

function zedCommand(): string[] {
  const { binary } = parse(blockAfter("Zed")).lsp["typescript-language-server"];
  return [binary.path, ...binary.arguments];
}

test.each([
  ["Helix", helixCommand],
  ["Zed", zedCommand],
])("the command for %s starts the server", async (_, commandOf) => {
  const client = new Client(installed(), commandOf());
  onTestFinished(() => client.stop());
  await client.initialize();
  client.open(FILE, `${MAIN}key.exposeSecret(() => 0);`);
  expect(await client.rows(FILE)).toMatchObject([{ code: 77103 }]);
});
