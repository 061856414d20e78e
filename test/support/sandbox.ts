// Packs the build and unpacks it outside the checkout, beside each compiler, so that tests meet what users install.

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

const COMPILERS = { 5: "typescript-5", 6: "typescript", 7: "typescript-7" };

/** What the checkout and its tests depend on, by name, with where it is installed. */
function installedPackages() {
  return [".", "test"].flatMap((folder) => {
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const names = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
    return names.map((name) => [name, resolve(folder, "node_modules", name)] as const);
  });
}

export function createSandbox() {
  const sandbox = realpathSync(mkdtempSync(join(tmpdir(), "secretally-")));
  const output = execFileSync("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", sandbox], {
    encoding: "utf8",
  });
  const tarball = join(sandbox, output.trim().split("\n").at(-1) ?? "");
  for (const [version, compiler] of Object.entries(COMPILERS)) {
    const modules = join(sandbox, version, "node_modules");
    mkdirSync(join(modules, "secretally"), { recursive: true });
    execFileSync("tar", ["-xzf", tarball, "--strip-components=1", "-C", join(modules, "secretally")]);
    for (const [link, target] of new Map([...installedPackages(), ["typescript", resolve("node_modules", compiler)]])) {
      mkdirSync(dirname(join(modules, link)), { recursive: true });
      symlinkSync(target, join(modules, link));
    }
  }
  process.env.SECRETALLY_SANDBOX = sandbox;
  process.env.SECRETALLY_TARBALL = tarball;
  return sandbox;
}
