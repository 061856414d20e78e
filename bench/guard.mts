import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { Project } from "../test/support/project.js";
import { median, medianOf, mustPass, print, printRatio, sideBySide, timed } from "./measure.mjs";

const SHARED = `import { createHash } from "node:crypto";
import { RTSecret, unlimited } from "secretally";
import { guard, redact } from "secretally/guard";
let prefix = "";
const digest = (seed, encoding) => createHash("sha256").update(String(seed)).digest(encoding).slice(0, 32);
const keyOf = (index) => prefix + digest("key" + index, "base64url");
const guardKey = (index) => guard(RTSecret.new(keyOf(index), unlimited));
const fieldsOf = (i) => ({ reqId: digest(i, "hex"), url: "/v1/orders/" + i, status: 200 });
function cpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) * 1000;
}
/** Nanoseconds of CPU time for each of some runs: the least of several rounds, as noise only ever adds. */
function fastest(...runs) {
  const times = runs.map(() => Infinity);
  for (let round = 0; round < 25; round++) runs.forEach((run, index) => {
    const start = cpuTime();
    run();
    times[index] = Math.min(times[index], cpuTime() - start);
  });
  return times;
}
`;

const LINES = `${SHARED}
import { redactSensitiveConfig, resetRedactionMap } from "varlock/env";
const count = Number(process.argv[2]);
prefix = process.argv[3] ?? "";
const config = {};
for (let i = 0; i < count; i++) {
  guardKey(i);
  config["KEY_" + i] = { isSensitive: true, value: keyOf(i) };
}
resetRedactionMap({ config });
if ([redact, redactSensitiveConfig].some((mask) => mask("a " + keyOf(0)).includes(keyOf(0)))) throw new Error("not masked");
const lines = Array.from({ length: 1000 }, (_, i) => {
  const entry = { level: 30, time: 1_700_000_000_000 + 37 * i, pid: 4242, hostname: "api-7f9c", ...fieldsOf(i), msg: "" };
  entry.msg = "request completed and sent to the client".slice(0, 180 - JSON.stringify(entry).length);
  return JSON.stringify(entry);
});
if (lines.some((line) => line.length !== 180)) throw new Error("wrong length");
const times = fastest(
  () => { for (const line of lines) if (redact(line) !== line) throw new Error("mangled"); },
  () => { for (const line of lines) if (redactSensitiveConfig(line) !== line) throw new Error("mangled"); },
);
console.log(JSON.stringify(times.map((time) => time / lines.length)));
`;

const GROWTH = `${SHARED}
for (let i = 0; i < 100; i++) guardKey(i);
const units = {
  "log lines": (i) => JSON.stringify(fieldsOf(i)) + "\\n",
  "near misses": (i) => keyOf(i % 100).slice(0, -1) + " ",
  values: (i) => keyOf(i % 100) + " ",
  "lists of numbers": (i) => JSON.stringify([...Buffer.from(keyOf(i % 100).slice(0, -1))]) + ",",
};
console.log(JSON.stringify(Object.entries(units).map(([name, unit]) => {
  const sample = Array.from({ length: 1000 }, (_, i) => unit(i)).join("");
  const texts = [3e5, 3e6].map((size) => Buffer.alloc(size, sample).toString());
  return [name, ...fastest(...texts.map((text) => () => redact(text)))];
})));
`;

const PINO = `${SHARED}
import { once } from "node:events";
import pino from "pino";
for (let i = 0; i < Number(process.argv[2]); i++) guardKey(i);
const logger = process.argv[3] === "sync" ? pino(pino.destination({ sync: true })) : pino();
const entries = Array.from({ length: 5000 }, (_, i) => fieldsOf(i));
let time = Infinity;
for (let round = 0; round < 25; round++) {
  const start = cpuTime();
  for (const entry of entries) logger.info(entry, "request completed and sent");
  // By default the lines are only queued so far, and the guard has yet to see them.
  await once(logger[pino.symbols.streamSym], "drain");
  time = Math.min(time, cpuTime() - start);
}
console.error(entries.length / time * 1e6);
`;

const MEMORY = `${SHARED}
const used = () => (gc(), gc(), process.memoryUsage());
const before = used();
for (let i = 0; i < 10_000; i++) guardKey(i);
const after = used();
console.log((after.heapUsed + after.arrayBuffers - before.heapUsed - before.arrayBuffers) / 2 ** 20);
`;

const OUTAGE = `${SHARED}
import { fork } from "node:child_process";
import { once } from "node:events";
import axios from "axios";
const [count, isGuarded] = process.argv.slice(2).map(Number);
// In a process of its own, so that its time does not hide the guard's.
const upstream = fork("upstream.js", [count], { execArgv: [] });
const [port] = await once(upstream, "message");
const start = cpuTime();
const secret = RTSecret.new(keyOf(0), unlimited);
if (isGuarded) guard(secret);
const request = (key) => axios.get("http://127.0.0.1:" + port, { proxy: false, timeout: 600_000, headers: { authorization: key } });
const errors = await Promise.all(Array.from({ length: count }, () => secret.exposeSecret(request).catch((error) => error)));
const end = cpuTime();
upstream.kill();
if (errors.some(({ status, config }) => status !== 503 || (config.headers.authorization === keyOf(0)) === !!isGuarded)) throw new Error("wrong");
console.log(JSON.stringify({ process: end / 1e9, requests: (end - start) / 1e9 }));
`;

/** Fails all requests once the last has come. */
const UPSTREAM = `import http from "node:http";
const waiting = [];
const server = http.createServer((_, response) => {
  if (waiting.push(response) === Number(process.argv[2])) for (const one of waiting) one.writeHead(503).end("down");
});
server.listen({ port: 0, host: "127.0.0.1", backlog: 4096 }, () => process.send(server.address().port));
process.on("disconnect", () => process.exit());
`;

/** Thousands of lines for a second of CPU time, with stdout a file. */
function pinoRate(project: Project, values: number, mode: string): number {
  const file = openSync(project.path("pino.log"), "w");
  const { status, stderr } = spawnSync(process.execPath, ["pino.js", String(values), mode], {
    cwd: project.root,
    stdio: ["ignore", file, "pipe"],
    encoding: "utf8",
  });
  closeSync(file);
  if (status !== 0) throw new Error(stderr);
  return Number(stderr);
}

function printOutage(project: Project, count: number): void {
  const runs = ["1", "0"].map((isGuarded) => () => {
    const { stdout } = mustPass(timed(project, ["outage.js", String(count), isGuarded]));
    return JSON.parse(stdout) as Record<"process" | "requests", number>;
  });
  const [guarded, plain] = sideBySide(count < 1000 ? 15 : 5, ...runs);
  for (const part of ["process", "requests"] as const) {
    printRatio(
      `${count} failing requests, guarded against not: the ${part}`,
      medianOf(guarded, part),
      medianOf(plain, part),
      "s",
    );
  }
}

export function outage(): void {
  const project = new Project({ "outage.js": OUTAGE, "upstream.js": UPSTREAM });
  for (const count of [200, 2000]) printOutage(project, count);
}

export function installVarlock(project: Project): void {
  // It has optional packages that not every registry serves, which would keep a lock file from installing.
  execFileSync("npm", ["install", "--ignore-scripts", "--omit=optional", "--loglevel=error", "varlock@1.20"], {
    cwd: project.root,
  });
}

export function guard(): void {
  const project = new Project({
    "lines.js": LINES,
    "growth.js": GROWTH,
    "pino.js": PINO,
    "memory.js": MEMORY,
  });
  installVarlock(project);
  const resultOf = <Result,>(...args: string[]) => JSON.parse(mustPass(timed(project, args)).stdout) as Result;

  // A regular expression is at its best where all values start alike.
  for (const prefix of ["", "sk_live_"]) {
    for (const count of [10, 100, 1000]) {
      const [ours, theirs] = resultOf<number[]>("lines.js", String(count), prefix);
      printRatio(`varlock against redact, ${count} values${prefix && " with one prefix"}`, theirs, ours, "ns a line");
    }
  }
  for (const [name, short, long] of resultOf<[string, number, number][]>("growth.js")) {
    printRatio(`ten times the text, of ${name}`, long / 1e6, short / 1e6, "ms");
  }
  for (const mode of ["default", "sync"]) {
    const [guarded, plain] = sideBySide(5, ...[100, 0].map((values) => () => pinoRate(project, values, mode))).map(
      median,
    );
    print(
      `pino to a file descriptor (${mode}), guarded against not`,
      `${((100 * guarded) / plain).toFixed(0)}% (${guarded.toFixed(0)} against ${plain.toFixed(0)} thousand lines a second)`,
    );
  }
  print("memory for 10,000 values of 32 bytes", `${resultOf<number>("--expose-gc", "memory.js").toFixed(0)} MB`);
}
