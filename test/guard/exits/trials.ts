// A trial is a few lines that write a secret to an exit, and return what came out there. One process runs many.

import { beforeAll, expect, test } from "vitest";
import { Project } from "../../support/project.js";
import { HOSTS, PLAIN, runInto, stars, type Host } from "../support.js";

/** In what a trial returns, these stand for its own value and for the mask. */
export const [VALUE, MASK] = ["<value>", stars(PLAIN)];

/** The code has `value`, which is guarded everywhere as `secret`. Each pattern stands for one warning, in order. */
export type Trials = Record<string, [code: string, expected: unknown, ...warnings: RegExp[]]>;

const HELPERS = `import { once } from "node:events";
import fs, { writeFileSync } from "node:fs";
import http from "node:http";
import http2 from "node:http2";
import { Readable } from "node:stream";
import { buffer, text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import zlib from "node:zlib";
import { RTSecret, unlimited } from "secretally";
import * as guarding from "secretally/guard";
const { guard, unguarded } = guarding;
process.umask(0o022);
const read = (path) => fs.readFileSync(path, "utf8");
const noise = (length) => crypto.getRandomValues(Buffer.alloc(length)).toString("hex");
async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return "http://127.0.0.1:" + server.address().port;
}
/** What a visitor gets from this handler. */
async function visit(handler, path = "/page?query") {
  const response = await fetch((await listen(http.createServer(handler))) + path, { redirect: "manual" });
  return { headers: Object.fromEntries(response.headers), body: await response.text() };
}
const decoders = { gzip: zlib.gunzipSync, deflate: zlib.inflateSync, br: zlib.brotliDecompressSync };
/** A server, and the bodies that it has got in full. */
async function collector(create = http.createServer) {
  const bodies = [];
  const url = await listen(create(async (request, response) => {
    const body = await buffer(request).catch(() => undefined);
    if (body && !request.aborted) bodies.push(String(decoders[request.headers["content-encoding"]]?.(body) ?? body));
    response.end("{}");
  }));
  return { url, bodies };
}`;

/** `setUp` runs before the guard starts. */
export function testTrials(host: Host, trials: Trials, setUp = "") {
  const functions = Object.values(trials).map(([code]) => `async (value, secret) => { ${code} }`);
  let outcomes: { result: unknown; warnings: string[] }[];
  beforeAll(async () => {
    const source = `${HELPERS}\n${setUp}
      const outcomes = [];
      let warnings;
      process.on("warning", ({ code, message }) => code?.startsWith("SECRETALLY") && warnings.push(message));
      for (const trial of [${functions.join(",\n")}]) {
        warnings = [];
        const value = "sk_live_" + noise(8);
        const { KEY } = guard({ KEY: RTSecret.new(value, unlimited) }, { everywhere: true });
        const result = await trial(value, KEY).catch((error) => "failed: " + error.stack);
        await sleep(0);
        outcomes.push(JSON.stringify({ result, warnings }).replaceAll(value, "${VALUE}"));
      }
      fs.writeFileSync("outcomes.json", "[" + outcomes + "]", { mode: 0o600 });
      process.exit();`;
    const project = new Project({ "main.js": source });
    const { status, stderr } = await runInto("pipe", project, [...HOSTS[host], "main.js"]);
    expect(status, stderr).toBe(0);
    outcomes = JSON.parse(project.read("outcomes.json"));
  });
  test.each(Object.keys(trials).map((name, index) => [name, index] as const))("%s", (name, index) => {
    const [, result, ...warnings] = trials[name];
    expect(outcomes[index]).toEqual({ result, warnings: warnings.map((pattern) => expect.stringMatching(pattern)) });
  });
}
