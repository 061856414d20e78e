import childProcess from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { Agent } from "node:https";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { node } from "../../src/analysis/models/standard/node.js";
import { faultsOf, type Call } from "./support/claims.js";
import { mark } from "./support/mark.js";
import { entriesOf } from "./support/names.js";

const calls = Object.fromEntries(entriesOf(node.calls));

async function runChildren(call: Call) {
  const folder = mkdtempSync(path.join(tmpdir(), "secretally-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const missing = path.join(folder, mark);
  const promises = { exec: promisify(childProcess.exec), execFile: promisify(childProcess.execFile) };
  const start = async (name: string, ...args: unknown[]) => {
    const child = await call(`child_process.${name}`, childProcess, ...args);
    if (child instanceof childProcess.ChildProcess) {
      await new Promise((resolve) => child.on("error", resolve).on("close", resolve));
    }
    if (name in promises) await call(`child_process.${name}`, promises, ...args);
  };

  // A program that fails, and one that cannot start.
  for (const options of [{ stdio: "pipe" }, { stdio: "pipe", cwd: path.join(folder, "missing") }]) {
    for (const name of ["exec", "execSync"]) {
      await start(name, `false ${mark}`, options);
      await start(name, "false", { ...options, shell: missing });
      await start(name, "false", { ...options, argv0: mark });
      await start(name, "false", { ...options, env: { KEY: mark } });
    }
    for (const name of ["execFile", "execFileSync", "spawn", "spawnSync", "fork"]) {
      const common = name === "fork" ? { ...options, execPath: "false", execArgv: [] } : options;
      await start(name, missing, common);
      await start(name, "false", [mark], common);
      await start(name, "false", { ...common, env: { KEY: mark } });
      for (const extra of [{ shell: missing }, { argv0: mark }, { execArgv: [mark] }]) {
        await start(name, "false", { ...common, ...extra });
        await start(name, "false", [], { ...common, ...extra });
      }
    }
  }
}

async function run(call: Call) {
  await runChildren(call);
  for (const name of ["key", "passphrase", "pfx"]) await call("new Agent", Agent, { [name]: mark });
}

test("Node's holders do what their model says", async () => {
  const holders = Object.entries(calls).filter(([, { holds }]) => holds);
  expect(await faultsOf({ ...node, calls: Object.fromEntries(holders) }, { run })).toEqual([]);
});

// These write from Node's own code, and only if the process was started for it.
const LOGGERS = {
  "Process.emitWarning": "process.emitWarning('old key', { detail: mark })",
  DebugLogger: "util.debuglog('app')('key %s', mark)",
  DebugLoggerFunction: "util.debuglog('app', (log) => log(mark))('ready')",
  // Node 23 has dropped it.
  "util.log": "(util.log ?? console.log)(mark)",
};

test.each(Object.keys(calls).filter((name) => calls[name].logs))("%s logs", async (name) => {
  expect(LOGGERS).toHaveProperty([name]);
  const program = `const mark = process.env.MARK; ${LOGGERS[name]}`;
  const env = { MARK: mark, NODE_DEBUG: "app" };
  const { stdout, stderr } = await promisify(childProcess.execFile)(process.execPath, ["-e", program], { env });
  expect(stdout + stderr).toContain(mark);
});
