import { expect, test } from "vitest";
import type { Outcome } from "../support/project.js";
import { all, IMPORTS, program, project, runBoth } from "./programs.js";
import { HOSTS, MARK, PLAIN, PRELUDE, runInto, stars, type Host, type Sink } from "./support.js";

/** Each prints `text` once. */
const EVERYWHERE = {
  ...Object.fromEntries(
    ["log", "info", "debug", "warn", "error", "trace", "dir", "dirxml", "count"].map((name) => [
      `console.${name}`,
      `console.${name}(text)`,
    ]),
  ),
  "console.group": `console.group(text); console.groupEnd()`,
  "console.groupCollapsed": `console.groupCollapsed(text); console.groupEnd()`,
  "console.assert": `console.assert(false, text)`,
  "console.table": `console.table([{ text }])`,
  "console.timeEnd": `console.time(text); console.timeEnd(text)`,
  "console.timeLog": `console.time("t"); console.timeLog("t", text)`,
  "console.dir, deep": `console.dir([[[[[[[[[text]]]]]]]]], { depth: null })`,
  "an object": `console.log({ map: new Map([[1, text]]) })`,
  "a custom printer": `console.log({ [Symbol.for("nodejs.util.inspect.custom")]: () => text })`,
  "a format": `console.log("%s%s", text.slice(0, -12), text.slice(-12))`,
  "a new Console": `new console.Console(process.stdout).log(text)`,
  stdout: `await promisify(process.stdout.write.bind(process.stdout))(text)`,
  stderr: `process.stderr.write(Buffer.from(text))`,
  cork: `process.stdout.cork(); process.stdout.write(text.slice(0, -21)); process.stdout.write(Buffer.from(text.slice(-21))); process.stdout.uncork()`,
  "a pipe": `await pipeline(Readable.from([text]), process.stdout, { end: false })`,
  "a child": `const child = spawn("echo", [text]); child.stdout.pipe(process.stdout); await once(child, "close")`,
  writeSync: `fs.writeSync(1, text)`,
  "writeSync of a part": `fs.writeSync(2, Buffer.from("--" + text + "--"), 2, text.length)`,
  "writeSync with options": `fs.writeSync(1, Buffer.from("--" + text), { offset: 2 })`,
  "writeSync with an encoding": `fs.writeSync(1, btoa(text), null, "base64")`,
  write: `assert.equal((await promisify(fs.write)(1, text)).buffer, text)`,
  "write of bytes": `const bytes = Buffer.from(text); assert.equal((await promisify(fs.write)(1, bytes)).buffer, bytes)`,
  writevSync: `assert.equal(fs.writevSync(1, [text.slice(0, -9), text.slice(-9)].map((part) => Buffer.from(part))), text.length)`,
  writev: `await promisify(fs.writev)(1, [Buffer.from(text)])`,
  writeFileSync: `fs.writeFileSync(1, text)`,
  "writeFileSync with an encoding": `fs.writeFileSync(1, btoa(text), "base64")`,
  appendFileSync: `fs.appendFileSync(2, Buffer.from(text))`,
  writeFile: `await promisify(fs.writeFile)(1, text)`,
  createWriteStream: `await promisify((done) => fs.createWriteStream("", { fd: 1, autoClose: false }).write(text, done))()`,
  pino: `pino({ base: null }).info(text)`,
  "pino, asynchronous": `const sink = pino.destination({ sync: false }); pino({ base: null }, sink).info(text); await once(sink, "drain")`,
  winston: `winston.createLogger({ transports: [new winston.transports.Console()] }).info(text)`,
  debug: `debug.enable("app"); debug("app")(text)`,
  "@actions/core": `core.info(text)`,
  emitWarning: `process.emitWarning(text)`,
};

const ONLY_IN: Record<string, Record<string, string>> = {
  node: {
    "a promise": `console.log(Promise.resolve(text))`,
    "an encoding": `process.stdout.write(Buffer.from(text).toString("hex"), "hex")`,
    "a named import": `writeSync(1, text)`,
    "a write bound earlier": `early.write(text)`,
    "a function taken earlier": `early.writeSync(1, text)`,
    "a stream, then fs": `await promisify(early.write)(text.slice(0, -21)); fs.writeSync(1, text.slice(-21))`,
    _rawDebug: `process._rawDebug(text)`,
  },
  bun: {
    "a named import": `writeSync(1, text)`,
    "Bun.write": `await Bun.write(Bun.stdout, text)`,
    "Bun.stdout.writer": `const writer = Bun.stdout.writer(); writer.write(text); await writer.flush()`,
    "console.write": `console.write(text)`,
    "fs.promises": `await fs.promises.writeFile(1, text)`,
  },
  deno: {
    "a promise": `console.log(Promise.resolve(text))`,
    "Deno.stdout.writeSync": `Deno.stdout.writeSync(Buffer.from(text))`,
    "Deno.stderr.write": `await Deno.stderr.write(Buffer.from(text))`,
  },
};

/** A socket, which is what a parent's pipe is, cannot be opened by name. */
const BY_NAME = {
  "/dev/stdout": `fs.appendFileSync("/dev/stdout", text)`,
  "/dev/stdout, opened earlier": `fs.writeSync(early.fd, text)`,
  "fs.promises": `await fs.promises.appendFile("/dev/stderr", text)`,
  "a FileHandle": `const handle = await fs.promises.open("/dev/fd/1", "a"); await handle.write(text); await handle.close()`,
  "a link": `fs.appendFileSync(linkTo("/dev/stdout"), text)`,
  "a link, opened": `const fd = fs.openSync(linkTo("/dev/stderr"), "a"); fs.writeSync(fd, text); fs.closeSync(fd)`,
  "a link and pino": `pino({ base: null }, pino.destination(linkTo("/dev/stdout"))).info(text)`,
  "a link and fs.promises": `await fs.promises.appendFile(linkTo("/proc/self/fd/2"), text)`,
  "the process's number": `fs.appendFileSync("/proc/" + process.pid + "/fd/1", text)`,
  "a URL": `fs.appendFileSync(new URL("file:///dev/stdout"), text)`,
  "a path as bytes": `fs.appendFileSync(Buffer.from("/dev/../dev/stdout"), text)`,
  "a stream to /dev/stdout": `await once(fs.createWriteStream("/dev/stdout", { flags: "a" }).end(text), "close")`,
};

/** A stream of the program's own on the descriptor. A file has none but that of `node:fs`. */
const OWN_STREAMS = {
  pipe: { "net.Socket": `new (await import("node:net")).Socket({ fd: 2, readable: false }).write(text)` },
  terminal: { "tty.WriteStream": `new (await import("node:tty")).WriteStream(1).write(text)` },
  file: {},
};

const BEFORE_NAMES = `early.fd = fs.openSync("/dev/stdout", "a");
let links = 0;
function linkTo(target) {
  const path = process.env.HOME + "/link-" + ++links;
  fs.symlinkSync(target, path);
  return path;
}
`;

const LOGGERS = `import * as core from "@actions/core";
import debug from "debug";
import pino from "pino";
import winston from "winston";
`;

export function testWaysOfPrinting(host: Host, sinks: Sink[]) {
  test.each(sinks)("masks every way of printing to a %s", async (sink) => {
    const hasNames = host.startsWith("node") && sink !== "pipe";
    const ways = Object.entries({
      ...EVERYWHERE,
      ...ONLY_IN[host.split(" ")[0]],
      ...(hasNames && BY_NAME),
      ...(host.startsWith("node") && OWN_STREAMS[sink]),
    });
    const steps = ways.map(
      ([, code], index) => `{ const text = "way${index}=" + value; ${code}; await new Promise(setImmediate); }`,
    );
    const opening = hasNames ? BEFORE_NAMES : "";
    const file = program(`${LOGGERS}${IMPORTS}${opening}${PRELUDE}${steps.join("\n")}\nprocess.exitCode = 3;`);
    const [guarded, plain] = await runBoth(sink, [...HOSTS[host], file]);
    const lacking = (outcome: Outcome, pattern: string) =>
      ways.filter((_, index) => !new RegExp(`way${index}=${pattern}`).test(all(outcome))).map(([name]) => name);

    expect([plain.status, lacking(plain, PLAIN)], all(plain)).toEqual([3, []]);
    // Two ways split the value after its third byte.
    expect([guarded.status, lacking(guarded, String.raw`(sk_|\*{3})\*{21}`)], all(guarded)).toEqual([3, []]);
    expect(all(guarded)).not.toContain(PLAIN.slice(3, 11));
  });
}

export function testWhatIsMasked(host: Host) {
  test("masks each spelling, and prints everything else as it did", async () => {
    const file = program(`${IMPORTS}${PRELUDE}
    const bytes = Buffer.from(value);
    console.log({ value }, [JSON.stringify({ value })], new URL("http://h/?" + new URLSearchParams({ value })).href);
    console.log(bytes, new Uint8Array(bytes), JSON.stringify(bytes), bytes.toString("hex"), bytes.toString("base64url"));
    console.error({ a: [1, "two", new Map([[3, new Date(0)]])] }, "%s", 4n); console.error("%s:%d", "é", 5);
    console.group("group"); console.table([{ a: 1 }]); console.groupEnd(); console.error();`);
    const [guarded, plain] = await runBoth("pipe", [...HOSTS[host], file], { VALUE: MARK });
    const shown = /mk7|Lw3|6d ?6b|109,|bWs3/g;
    expect([plain.stdout.match(shown)?.length, guarded.stdout.match(shown)]).toEqual([11, null]);
    expect([guarded.stderr, guarded.stdout.slice(guarded.stdout.indexOf("group"))]).toEqual([
      plain.stderr,
      plain.stdout.slice(plain.stdout.indexOf("group")),
    ]);
  });

  test("unguarded lets through its own writes and no others", async () => {
    const file = program(`${IMPORTS}${PRELUDE}
    const flushed = () => promisify(process.stdout.write.bind(process.stdout))("");
    const bytes = Buffer.from(value + "\\n");
    assert.equal(unguarded(() => (console.log(value), fs.writeSync(1, bytes), early.write(bytes), 5)), 5);
    await flushed();
    assert.throws(() => unguarded(() => assert.fail()));
    await unguarded(async () => { await 0; console.log(value); });
    process.stdout.cork();
    process.stdout.write(bytes);
    unguarded(() => process.stdout.write(bytes));
    process.stdout.write(bytes);
    process.stdout.uncork();
    await flushed();
    process.stdout.cork();
    process.stdout.write(bytes);
    unguarded(() => process.stdout.uncork());`);
    const { stdout, stderr } = await runInto("pipe", project, [...HOSTS[host], file]);
    expect([stdout.replaceAll(PLAIN, "open").replaceAll(stars(PLAIN), "masked").split("\n"), stderr]).toEqual([
      ["open", "open", "open", "masked", "masked", "open", "masked", "masked", ""],
      "",
    ]);
  });
}

export function testWhatIsLeftAlone(host: Host) {
  if (host.startsWith("node"))
    test("other files are untouched, and wrong arguments throw as they did", async () => {
      const file = program(`${IMPORTS}${PRELUDE}
    const path = "other-" + process.pid;
    fs.closeSync(fs.openSync("/dev/stdout", "a"));
    const fd = fs.openSync(path, "w");
    fs.writeSync(fd, value);
    console.log(fs.readFileSync(path, "utf8") === value);
    const wrong = [() => fs.writeSync(1, 5), () => fs.writeSync(1, Buffer.from(value), 99), () => fs.writevSync(1, [value]),
      () => fs.write(1, value), () => process.stdout.write(null), () => process.stdout.write("a", "none")];
    for (const call of wrong) try { call(); } catch (error) { console.log(error.code); }`);
      const [guarded, plain] = await runBoth("file", [...HOSTS[host], "--pending-deprecation", file]);
      expect(guarded).toEqual(plain);
      expect(guarded.stdout).toMatch(/^true\n(ERR_\w+\n){6}$/);
    });

  test("a pipe that no stream uses still takes a large write whole", async () => {
    const file = program(`import fs from "node:fs";
    ${PRELUDE}
    fs.writeSync(1, Buffer.alloc(5e6, "."));
    console.error(value);`);
    const [guarded, plain] = await runBoth("pipe", [...HOSTS[host], file]);
    expect([guarded.stdout.length, plain.stdout.length, guarded.stderr]).toEqual([5e6, 5e6, `${stars(PLAIN)}\n`]);
  });
}

export function testPermissionModel() {
  test("under the permission model, which hides Node's bindings, the functions of node:fs are guarded", async () => {
    const ways = Object.entries({ ...EVERYWHERE, ...ONLY_IN.node }).filter(([name]) =>
      /^(write|a named|stdout)/.test(name),
    );
    const steps = ways.map(([, code]) => `{ const text = value; ${code.replace("(2,", "(1,")}; }`);
    const file = program(IMPORTS + PRELUDE + steps.join("\n"));
    const outcome = await runInto("pipe", project, [...HOSTS["node 24"], "--permission", "--allow-fs-read=*", file]);
    expect(outcome).toEqual({ status: 0, stdout: stars(PLAIN).repeat(ways.length), stderr: "" });
  });
}
