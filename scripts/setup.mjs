// Installs what is missing, and builds. Plain JavaScript, because it runs before anything is installed.

import { execSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";

const RECORD = "node_modules/.package-lock.json";
const isInstalled = existsSync(RECORD) && statSync(RECORD).mtimeMs >= statSync("package-lock.json").mtimeMs - 1000;
// `npm ci` builds too, through the prepare script.
execSync(isInstalled ? "npm run --silent build" : "npm ci --include=dev --loglevel=error", { stdio: "inherit" });
