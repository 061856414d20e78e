import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createSandbox } from "./sandbox.js";

export default function setup() {
  const sandbox = createSandbox();
  // tspc patches the compiler on its first run, under a lock that parallel tests would wait on.
  execFileSync(process.execPath, ["node_modules/ts-patch/bin/tspc.js", "--version"]);
  return () => {
    rmSync(sandbox, { recursive: true, force: true });
  };
}
