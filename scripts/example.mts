// Usage: npm run example -- [service | signing | tensors]

import { execSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";

const folder = `examples/${process.argv[2] ?? "service"}`;
if (!existsSync(`${folder}/mistake`)) throw new Error(`Choose the example "service", "signing" or "tensors".`);

function step(title: string, args: string[], shouldPass = true): void {
  console.log(`\n# ${title}`);
  const { status } = spawnSync(process.execPath, args, { cwd: folder, stdio: "inherit" });
  if ((status === 0) !== shouldPass) process.exit(1);
}

// The example finds this checkout as its secretally, and its other packages here too.
mkdirSync("examples/node_modules", { recursive: true });
rmSync("examples/node_modules/secretally", { force: true });
symlinkSync(resolve("."), "examples/node_modules/secretally", "junction");

const isService = folder.endsWith("/service");
if (isService && !existsSync(`${folder}/node_modules/.package-lock.json`)) {
  console.log(`\n# Installing the packages of ${folder}`);
  // Its secretally is this checkout, which is built already.
  execSync("npm ci --include=dev --ignore-scripts --loglevel=error", { cwd: folder, stdio: "inherit" });
}

const tspc = resolve("node_modules/ts-patch/bin/tspc.js");
step(`Building ${folder} with tspc`, [tspc]);
step("Running it", [isService ? "dist/demo/main.js" : "dist/main.js"]);
step(
  `Building ${folder}/mistake, which must fail`,
  [tspc, "-p", "mistake", "--pretty", String(process.stdout.isTTY || false)],
  false,
);
