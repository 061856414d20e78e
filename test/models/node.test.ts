import childProcess from "node:child_process";
import crypto from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import http, { type ClientRequest } from "node:http";
import https, { Agent } from "node:https";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import tls from "node:tls";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { node } from "../../src/analysis/models/standard/node.js";
import { faultsOf, type Call } from "./support/claims.js";
import { mark, PRIVATE_KEY } from "./support/mark.js";
import { entriesOf } from "./support/names.js";
import { httpServer } from "./support/servers.js";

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

async function runConnections(call: Call) {
  const url = await httpServer();
  const { hostname: host, port } = new URL(url);
  const closed = (connection: ClientRequest | Socket) =>
    new Promise((resolve) => connection.on("error", resolve).on("close", resolve).destroy());
  // The server speaks no TLS, which changes nothing of what a request keeps.
  for (const [name, module] of Object.entries({ http, https })) {
    const parts = [{ pathname: mark }, { search: mark }, { username: mark }, { password: mark }];
    const urls = parts.map((part) => Object.assign(new URL(url.replace("http", name)), part));
    const options = [{ path: `/${mark}` }, { headers: { key: mark } }, { auth: `app:${mark}` }];
    for (const target of [...urls, ...options.map((option) => ({ host, port, ...option }))])
      for (const method of ["request", "get"]) await closed(await call(`${name}.${method}`, module, target));
  }
  for (const name of ["setHeader", "appendHeader"]) {
    const request = await call<ClientRequest>(`ClientRequest.${name}`, http.request(url), "key", mark);
    await call("ClientRequest.getHeader", request, "key");
    await call("ClientRequest.getHeaders", request);
    await closed(request);
  }
  for (const option of [{ key: PRIVATE_KEY }, { passphrase: mark }])
    await closed(await call("tls.connect", tls, { host, port, ...option }));
}

async function run(call: Call) {
  await runConnections(call);
  await call("KeyObject.export", await call("crypto.createSecretKey", crypto, Buffer.from(mark)));
  await call("KeyObject.export", await call("crypto.createPrivateKey", crypto, { key: PRIVATE_KEY }), {
    format: "jwk",
  });
  await runChildren(call);
  for (const name of ["key", "passphrase", "pfx"]) await call("new Agent", Agent, { [name]: mark });
}

test("Node's holders do what their model says", async () => {
  const holders = Object.entries(calls).filter(([, { holds, reveals }]) => holds ?? reveals);
  expect(
    await faultsOf({ ...node, calls: Object.fromEntries(holders) }, { run, internals: ["outputData", "agent", "ssl"] }),
  ).toEqual([]);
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
