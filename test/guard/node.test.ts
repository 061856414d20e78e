// What Node itself does with a value or an object, in each version.

import { stripVTControlCharacters } from "node:util";
import { describe, expect, test } from "vitest";
import { all, program, project, runBoth } from "./programs.js";
import { HOSTS, NODES, PLAIN, PRELUDE, runInto, stars } from "./support.js";

const RANDOM_PART = PLAIN.slice(8, 16);

describe.each(NODES)("%s", (host) => {
  test("scrub leaves objects with native state in working order", async () => {
    const file = program(`import crypto from "node:crypto";
      import net from "node:net";
      import { createHistogram, monitorEventLoopDelay } from "node:perf_hooks";
      import { inspect } from "node:util";
      import v8 from "node:v8";
      import vm from "node:vm";
      import zlib from "node:zlib";
      ${PRELUDE}
      const make = () => [monitorEventLoopDelay(), createHistogram(), crypto.createHash("sha1"), crypto.createSecretKey("key"),
        crypto.createECDH("prime256v1"), new net.BlockList(), new net.SocketAddress(), new v8.Serializer(), new vm.Script("1"),
        zlib.createGzip(), new Blob(["a"]), new MessageChannel().port1, new TextDecoder("utf-16le"), new WeakRef({})];
      const natives = make();
      console.log(scrub({ natives }).natives.map((native, index) => inspect(native) === inspect(natives[index])).every(Boolean));
      const holders = make().map((native) => Object.assign(native, { value }));
      for (const holder of holders) for (const key of Reflect.ownKeys(holder)) if (typeof key === "symbol" && typeof holder[key] === "object") Reflect.set(holder[key] ?? {}, "value", value);
      const copies = scrub(holders);
      console.log(copies.every((copy) => copy.value === redact(value)), inspect(copies, { depth: 4 }).includes(value));`);
    const outcome = await runInto("pipe", project, [...HOSTS[host], file]);
    expect(outcome).toEqual({ status: 0, stdout: "true\ntrue false\n", stderr: "" });
  });

  test("scrub trips no deprecated getter, and the program's own use of one still warns", async () => {
    const file = program(`import crypto from "node:crypto";
      import fs from "node:fs";
      import http from "node:http";
      import { deprecate } from "node:util";
      ${PRELUDE}
      const tell = () => process.emitWarning("by a helper", "DeprecationWarning");
      class Client {
        #token = value;
        get token() { return this.#token; }
        get old() { console.warn("by hand"); return this.#token; }
        get older() { tell(); return this.#token; }
      }
      const own = Object.defineProperty({}, "old", { enumerable: true, get: deprecate(() => 1, "its own") });
      const entries = fs.readdirSync(".", { withFileTypes: true }).slice(0, 1);
      console.log(scrub([new Client(), own, entries, crypto, fs, new http.OutgoingMessage()])[0].token);
      setImmediate(() => (console.error("now"), own.old));`);
    const { stdout, stderr } = await runInto("pipe", project, [...HOSTS[host], "--pending-deprecation", file]);
    expect(stdout).toBe(`${stars(PLAIN)}\n`);
    expect(stderr).toMatch(/^now\n.*DeprecationWarning: its own\n.*--trace-deprecation.*\n$/);
  });

  test("a failed assert shows no value on a terminal, however it is printed", async () => {
    const file = program(`import assert from "node:assert";
      ${PRELUDE}
      for (const pair of [[value, "another text"], ["sk_test_zzQ9", value], [value, value + " "], ["key " + value, "key"]]) {
        try { assert.strictEqual(...pair); } catch (error) { console.log(error, [error.message], JSON.stringify(error.message)); }
      }
      assert.strictEqual(value, "");`);
    const outcomes = await runBoth("terminal", [...HOSTS[host], file], { FORCE_COLOR: "1" });
    const [guarded, plain] = outcomes.map(({ stdout }) =>
      stripVTControlCharacters(stdout.replace(/\\x1B|\\u001b/g, "\x1b")),
    );
    expect([plain.includes(RANDOM_PART), guarded.match(/.*(?:Xw2|Tb6).*/g)]).toEqual([true, null]);
    expect(outcomes[0].status).toBe(1);
  });

  test("node --test shows no value in a name, a diagnostic or an error", async () => {
    const file = program(`import assert from "node:assert";
      import { test } from "node:test";
      ${PRELUDE}
      test("✖ name " + value, (t) => t.diagnostic("✖ diagnostic " + value));
      test("error", () => { throw new Error("✖ error " + value + " " + btoa(value)); });
      test("diff", () => assert.strictEqual("✖ " + value, "✖ other"));`);
    const [guarded, plain] = await runBoth("pipe", [...HOSTS[host], "--test", "--test-reporter=tap", file], {
      FORCE_COLOR: "1",
    });
    for (const place of ["name", "diagnostic", "error"]) {
      expect(all(plain)).toContain(`✖ ${place} ${PLAIN}`);
      expect(all(guarded)).toContain(`✖ ${place} ${stars(PLAIN)}`);
    }
    expect(stripVTControlCharacters(all(guarded))).not.toMatch(new RegExp(`Xw2|${btoa(PLAIN)}`));
    expect(all(guarded)).toMatch(/# pass 1\n# fail 2\n/);
  });
});
