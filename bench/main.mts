import { rmSync } from "node:fs";
import { cpus } from "node:os";
import { createSandbox } from "../test/support/sandbox.js";
import { arithmetic } from "./arithmetic.mjs";
import { builds, nativeCheck } from "./builds.mjs";
import { bundlers } from "./bundlers.mjs";
import { corpus } from "./corpus.mjs";
import { editor } from "./editor.mjs";
import { executed, idioms } from "./executed.mjs";
import { logFiles, millionRequests, responses, standIns } from "./exits/index.mjs";
import { guard, outage } from "./guard.mjs";
import { languageServer } from "./language-server.mjs";
import { limits } from "./limits.mjs";
import { runtime } from "./runtime.mjs";
import { rustc } from "./rustc.mjs";
import { scaling } from "./scaling.mjs";
import { service } from "./service.mjs";

const benchmarks: Record<string, () => void | Promise<void>> = {
  arithmetic,
  builds,
  scaling,
  service,
  editor,
  languageServer,
  nativeCheck,
  bundlers,
  runtime,
  guard,
  outage,
  standIns,
  responses,
  logFiles,
  millionRequests,
  corpus,
  limits,
  rustc,
  executed,
  idioms,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks);
const unknown = chosen.find((name) => !(name in benchmarks));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(benchmarks).join(", ")}.`);

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
const sandbox = createSandbox();
try {
  for (const name of chosen) {
    console.log(name);
    await benchmarks[name]();
  }
} finally {
  rmSync(sandbox, { recursive: true, force: true });
}
