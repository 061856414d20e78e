// Installs what is missing, also in the folders that it is given, and builds. Plain JavaScript, because it runs before
// anything is installed.

import { execSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";

for (const cwd of [".", ...process.argv.slice(2)]) {
  const [record, lock] = [join(cwd, "node_modules/.package-lock.json"), join(cwd, "package-lock.json")];
  const isInstalled = existsSync(record) && statSync(record).mtimeMs >= statSync(lock).mtimeMs - 1000;
  if (!isInstalled) execSync("npm ci --include=dev --loglevel=error", { cwd, stdio: "inherit" });
}
execSync("npm run --silent build", { stdio: "inherit" });
