// Packs the build once and unpacks it outside the checkout, beside each compiler. Tests meet what users install.

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { TestProject } from "vitest/node";

declare module "vitest" {
  export interface ProvidedContext {
    sandbox: string;
    tarball: string;
  }
}

const COMPILERS = { 5: "typescript-5", 6: "typescript", 7: "typescript-7" };
const PACKAGES = [
  "@standard-schema/spec",
  "@types/node",
  "effect",
  "eslint",
  "jose",
  "jsonc-parser",
  "pino",
  "ts-patch",
  "typescript-eslint",
  "zod",
];

export function createSandbox() {
  const sandbox = realpathSync(mkdtempSync(join(tmpdir(), "secretally-")));
  const [name] = execFileSync("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", sandbox], {
    encoding: "utf8",
  })
    .trim()
    .split("\n")
    .slice(-1);
  const tarball = join(sandbox, name);
  for (const [version, compiler] of Object.entries(COMPILERS)) {
    const modules = join(sandbox, version, "node_modules");
    mkdirSync(join(modules, "secretally"), { recursive: true });
    execFileSync("tar", ["-xzf", tarball, "--strip-components=1", "-C", join(modules, "secretally")]);
    for (const [link, target] of [["typescript", compiler], ...PACKAGES.map((same) => [same, same])]) {
      mkdirSync(dirname(join(modules, link)), { recursive: true });
      symlinkSync(resolve("node_modules", target), join(modules, link));
    }
  }
  return { sandbox, tarball };
}

export default function setup(project: TestProject) {
  const { sandbox, tarball } = createSandbox();
  project.provide("sandbox", sandbox);
  project.provide("tarball", tarball);
  return () => {
    rmSync(sandbox, { recursive: true, force: true });
  };
}
