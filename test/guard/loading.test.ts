import { createContext, runInContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { Project } from "../support/project.js";
import { HOSTS, PLAIN, PRELUDE, runInto, stars } from "./support.js";

const MASK = stars(PLAIN);

async function printed(source: string, ...flags: string[]) {
  const { stdout, stderr } = await runInto("pipe", new Project({ "main.js": source }), [
    ...HOSTS.node,
    ...flags,
    "main.js",
  ]);
  return stdout + stderr;
}

function bundled(source: string, platform: "browser" | "node") {
  const { outputFiles, warnings } = buildSync({
    stdin: { contents: source, resolveDir: new Project({}).root },
    bundle: true,
    format: platform === "node" ? "esm" : "iife",
    platform,
    write: false,
  });
  expect(warnings).toEqual([]);
  return outputFiles[0].text;
}

test("the analysis can know the declarations by their first line", () => {
  expect(new Project({}).read("../node_modules/secretally/dist/guard/index.d.ts")).toMatch(/^\/\*! secretally \*\//);
});

test("importing it changes nothing, and the main entry point does not load it", async () => {
  const source = `import { createRequire } from "node:module";
    const require = createRequire(import.meta.url);
    require("secretally");
    console.log(Object.keys(require.cache).some((path) => path.includes("/dist/guard/")));
    const { redact, scrub } = require("secretally/guard");
    console.log(redact("some text"), scrub([1]), Object.hasOwn(process.stdout, "_write"));`;
  expect(await printed(source)).toBe("false\nsome text [ 1 ] false\n");
});

test("the CommonJS and the ES module build share one guard", async () => {
  const source = `${PRELUDE}
    const other = await import("../node_modules/secretally/dist/esm/guard/index.js");
    const { _write } = process.stdout;
    other.guard(RTSecret.new("second-value", 1));
    other.unguarded(() => console.log(value, other.redact(value), redact("second-value")));
    console.log(other.guard === guard, _write === process.stdout._write, guard(secret) === secret);`;
  expect(await printed(source)).toBe(`${PLAIN} ${MASK} ************\nfalse true true\n`);
});

test("wrong arguments, and a short value, are told without the value", async () => {
  const source = `${PRELUDE}
    for (const call of [guard, () => redact({ value }), unguarded]) try { call(value); } catch (error) { console.log(String(error)); }
    process.env.PIN = "hunter2";
    guard((await import("secretally/node")).secretsFromEnv({ PIN: 1 }));`;
  const output = await printed(source);
  expect(output).toMatch(/^TypeError: guard found no.*\nTypeError: redact takes.*\nTypeError: unguarded takes.*\n/);
  expect(output.match(/SecretallyWarning: .*?:/g)).toEqual(["SecretallyWarning: The secret PIN is not guarded:"]);
  expect(output).not.toMatch(/hunter2|\*/);
});

test("it works before Node 20.16, which has no getBuiltinModule, and in a bundle for Node", async () => {
  const source = `${PRELUDE} console.log(value);`;
  expect(await printed(`delete process.getBuiltinModule; ${source}`)).toBe(`${MASK}\n`);
  expect(await printed(bundled(source, "node"))).toBe(`${MASK}\n`);
  const [line, warning] = (await printed(`delete process.getBuiltinModule; ${bundled(source, "node")}`)).split("\n");
  expect([line, warning]).toEqual([MASK, expect.stringMatching(/SECRETALLY_REFUSED.*node:fs/)]);
});

test("a worker can guard its own output and errors", async () => {
  const source = `import { isMainThread, Worker } from "node:worker_threads";
    import { RTSecret } from "secretally";
    import { guard } from "secretally/guard";
    if (isMainThread) new Worker(new URL(import.meta.url)).on("error", (error) => console.log(error.message));
    else {
      guard(RTSecret.new(process.env.VALUE, 1));
      process.stdout.write(process.env.VALUE + "\\n", () => { throw new Error(process.env.VALUE); });
    }`;
  expect(await printed(source)).toBe(`${MASK}\n${MASK}\n`);
});

test("a worker masks a value that it writes in pieces", async () => {
  const source = `import { isMainThread, Worker } from "node:worker_threads";
    import { RTSecret } from "secretally";
    import { guard } from "secretally/guard";
    if (isMainThread) new Worker(new URL(import.meta.url));
    else {
      guard(RTSecret.new(process.env.VALUE, 1));
      for (const size of [1, 3, 5, 12])
        for (const piece of (process.env.VALUE + "\\n").match(new RegExp("[^]{1," + size + "}", "g")))
          await new Promise((done) => process.stdout.write(piece, done));
    }`;
  expect(await printed(source)).toMatch(/^(?:[\w*]{11}\*{13}\n){4}$/);
});

test.each([
  ["node:fs", `Object.freeze(process.binding("fs"))`, "fs.writeBuffer"],
  ["the stream", `Object.preventExtensions(process.stderr)`, "process.stderr"],
  ["a console of its own", `globalThis.console = Object.freeze({ ...console, info() {} })`, "console.info"],
  ["the global object", `Object.preventExtensions(globalThis); Object.freeze(process.binding("fs"))`, "fs.writeString"],
])("a host that refuses a change to %s gets one warning, and the rest is guarded", async (_, refuse, name) => {
  const output = await printed(`${refuse}; ${PRELUDE} guard(RTSecret.new("second-value", 1)); console.log(value);`);
  expect(output.split("\n")[0]).toBe(MASK);
  expect(output.match(/SECRETALLY_REFUSED.*/g)).toEqual([expect.stringContaining(name)]);
});

test.each(["postgres://app:password@db/main", "Server=db;Pwd=postgres", `{ "pin": 12345678 }`, "Changeme"])(
  "%s gets one warning that it would be masked in other text",
  async (value) => {
    const output = await printed(`import { RTSecret } from "secretally";
      import { guard } from "secretally/guard";
      guard(guard({ DATABASE: RTSecret.new(${JSON.stringify(value)}, 1), KEY: RTSecret.new("qzxkvbwt", 1) }));`);
    expect(output.match(/SECRETALLY_\w+|The secret at \w+/g)).toEqual(["SECRETALLY_COMMON", "The secret at DATABASE"]);
    expect(output).not.toContain("*");
  },
);

test("in a bundle without Node, it guards the console and errors", () => {
  const calls: unknown[][] = [];
  const record = (...args: unknown[]) => void calls.push(args);
  const console = { log: record, warn: record, table: record };
  const clean = { a: 1 };
  const source = `import { RTSecret } from "secretally";
    import { guard, unguarded } from "secretally/guard";
    const [secret] = guard([RTSecret.new(value, 2), RTSecret.new("short", 1)]);
    console.log("key", value, clean);
    console.table([{ value }]);
    unguarded(() => console.log(value));
    try { secret.exposeSecret((key) => { throw new Error(key); }); } catch (error) { unguarded(() => console.log(error.message)); }`;
  const globals = { console, clean, value: PLAIN, TextEncoder, TextDecoder, URL, URLSearchParams };
  runInContext(bundled(source, "browser"), createContext(globals));
  expect(calls).toEqual([
    [expect.stringContaining("The secret at 1 is not guarded")],
    ["key", MASK, clean],
    [[{ value: MASK }]],
    [PLAIN],
    [MASK],
  ]);
  expect(calls[1][2]).toBe(clean);
});

test("after a wipe, neither the heap nor any live buffer holds a copy that the guard made", async () => {
  // The value is made from numbers, so that the program holds no copy of its own.
  const source = `import { text } from "node:stream/consumers";
    import v8 from "node:v8";
    import { Secret } from "secretally";
    import { guard, redact, scrub } from "secretally/guard";
    const make = () => Uint8Array.from({ length: 40 }, (_, i) => (i === 39 ? 47 : 97 + ((i * i + 3 * i) % 26)));
    const buffers = [];
    globalThis.Uint8Array = new Proxy(Uint8Array, { construct: (type, args) => (buffers.push(new WeakRef(args = new type(...args))), args) });
    function use() {
      const secrets = guard([Secret.new(make(), 1), Secret.new(new TextDecoder().decode(make().reverse()), 1)]);
      return secrets.map((secret) => secret.exposeSecret((value) => {
        process.stdout.write(value);
        if (process.env.KEEP) globalThis.kept = [value, Buffer.from(value).toString()];
        return [redact(value), scrub({ text: "a text that is long enough to be sliced: " + value })];
      })[1]);
    }
    globalThis.results = use();
    await new Promise(setImmediate);
    const snapshot = await text(v8.getHeapSnapshot());
    const live = buffers.flatMap((buffer) => buffer.deref() ?? []).map((bytes) => Buffer.from(bytes.buffer));
    const spellings = [make(), make().reverse()].flatMap((bytes) => ["utf8", "hex", "base64"].map((to) => Buffer.from(bytes).toString(to).slice(4, 24)));
    console.log("", [snapshot, ...live].some((memory) => spellings.some((spelling) => memory.includes(spelling))), live.length > 2);`;
  expect(await printed(source)).toBe(`${"*".repeat(80)} false true\n`);
  expect(await printed(`process.env.KEEP = "1"; ${source}`)).toBe(`${"*".repeat(80)} true true\n`);
});
