// Real installs from the registry, outside the checkout.

import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { codesIn, run } from "../support/project.js";

const sandbox = process.env.SECRETALLY_SANDBOX ?? "";
const tarball = process.env.SECRETALLY_TARBALL ?? "";
const INSTALL = ["install", "--prefer-offline", "--no-audit", "--loglevel=warn"];

/** A repository of the working tree, so that changes count before they are committed. */
function gitUrl() {
  const repository = mkdtempSync(join(sandbox, "repository-"));
  const git = (...args: string[]) =>
    execFileSync("git", [
      "-c",
      "user.name=test",
      "-c",
      "user.email=test@example.com",
      "--git-dir",
      join(repository, ".git"),
      ...args,
    ]);
  execFileSync("git", ["init", "--quiet", repository]);
  git("--work-tree", ".", "add", "--all");
  git("commit", "--quiet", "--message", "Snapshot");
  return `git+file://${repository}`;
}

test.each([
  ["a tarball, TypeScript 5.9 and ts-patch 3", () => [tarball, "typescript@5.9", "ts-patch@3"]],
  ["a git URL, TypeScript 6.0 and ts-patch 4", () => [gitUrl(), "typescript@6.0", "ts-patch@4"]],
  [
    "a tarball, TypeScript 6.0 and ts-patch 4 on Node 22",
    () => [tarball, "typescript@6.0", "ts-patch@4", `node-${process.platform}-${process.arch}@22`],
  ],
])("the signing example works from %s", async (name, packages) => {
  const folder = mkdtempSync(join(sandbox, "installed-"));
  cpSync("examples/signing", folder, { recursive: true, filter: (path) => !/node_modules|dist|package/.test(path) });
  await run("npm", ["init", "--yes", "--init-type=module"], folder);
  await run("npm", ["pkg", "set", "type=module", "scripts.build=tspc"], folder);
  const { status, stderr } = await run("npm", [...INSTALL, "@types/node@20", ...packages()], folder);
  // ts-patch 4 brings warnings of its own.
  expect({ status, stderr }).toEqual({ status: 0, stderr: expect.not.stringContaining("secretally@") });

  const executable = name.includes("Node 22") ? join(folder, "node_modules/.bin/node") : process.execPath;
  const node = (...args: string[]) => run(executable, args, folder);
  if (executable !== process.execPath) expect((await node("--version")).stdout).toMatch(/^v22/);
  expect(await node("node_modules/ts-patch/bin/tspc.js")).toMatchObject({ status: 0, stdout: "" });
  expect((await node("dist/main.js")).stdout).toContain("Secret<[REDACTED]> has used 2 of 2 exposures");
  expect(codesIn(await node("node_modules/ts-patch/bin/tspc.js", "-p", "mistake"))).toEqual([77101]);
  expect(await node("node_modules/.bin/secretally", "doctor")).toMatchObject({ status: 0 });
});

test("alone, it installs without a warning and with little else, and its hosts have their libraries", async () => {
  const folder = mkdtempSync(join(sandbox, "alone-"));
  writeFileSync(join(folder, "package.json"), "{}");
  expect(await run("npm", [...INSTALL, tarball], folder)).toMatchObject({ status: 0, stderr: "" });
  const installed = readdirSync(join(folder, "node_modules")).filter((name) => !name.startsWith("."));
  expect(installed).toEqual(["@standard-schema", "jsonc-parser", "secretally"]);

  const script = `for (const name of ["vite", "rollup", "esbuild", "webpack"]) require("secretally/" + name)();
import("./node_modules/secretally/dist/bundlers/libraries/webpack/loaders/transform.mjs");`;
  expect(await run(process.execPath, ["-e", script], folder)).toMatchObject({ status: 0, stderr: "" });
  const notices = readFileSync(join(folder, "node_modules/secretally/dist/THIRD-PARTY-LICENSES.txt"), "utf8");
  for (const name of ["unplugin", "magic-string"]) expect(notices).toContain(`\n${name} `);
});
