import { expect } from "vitest";
import { MASK, VALUE, type Trials } from "./trials.js";

export const FILE_SET_UP = `import pino from "pino";
import winston from "winston";
const early = fs.openSync("early.log", "a");
const RUN = "JSON.stringify([require.main === module, process.argv.slice(1), typeof globalThis.require, process._eval, process.execArgv])";
async function finish(worker) {
  const [[code], output] = await Promise.all([once(worker, "exit"), text(worker.stdout)]);
  return code || output;
}`;

const WAYS = {
  writeFileSync: `writeFileSync(path, value)`,
  "appendFileSync in halves": `for (const half of [value.slice(0, 7), value.slice(7)]) fs.appendFileSync(path, half)`,
  "writeFile with an encoding": `await new Promise((done) => fs.writeFile(path, btoa(value), "base64", done))`,
  "promises.writeFile of pieces": `await fs.promises.writeFile(path, [value.slice(0, 7), value.slice(7)])`,
  writevSync: `fs.writevSync(fs.openSync(path, "w"), [value.slice(0, 15), value.slice(15)].map((half) => Buffer.from(half)))`,
  "a FileHandle": `const handle = await fs.promises.open(path, "w"); await handle.write(value); await handle.close()`,
  "a stream": `await pipeline(Readable.from([value.slice(0, 7), value.slice(7)]), fs.createWriteStream(path))`,
};

const inFile = (name: string) => new RegExp(`^The secret at KEY was written to the file \\S*${name}, and is masked`);

export const FILE_TRIALS: Trials = {
  ...Object.fromEntries(
    Object.entries(WAYS).map(([name, code], index) => [
      `${name} is masked`,
      [
        `const path = "${index}.txt"; ${code}; return read(path);`,
        expect.stringMatching(/^(?:sk_live|\*{7})\*{17}$/),
        inFile(`${index}.txt`),
      ],
    ]),
  ),
  "a file that was opened earlier is masked, with one warning": [
    `for (let i = 0; i < 2; i++) fs.writeSync(early, value + "\\n"); return read("early.log");`,
    `${MASK}\n${MASK}\n`,
    inFile("early.log"),
  ],
  "the caller's buffer stays, and its callback gets it back": [
    `const bytes = Buffer.from(value);
    const [, length, given] = await new Promise((done) => fs.write(fs.openSync("own.txt", "w"), bytes, (...all) => done(all)));
    return [String(bytes), length, given === bytes, read("own.txt")];`,
    [VALUE, 24, true, MASK],
    inFile("own.txt"),
  ],
  "a private file is left alone": [
    `writeFileSync("p1", value, { mode: 0o600 });
    await fs.promises.writeFile("p2", value, { mode: 0o400 });
    fs.appendFileSync("p1", value);
    process.umask(0o077);
    writeFileSync("p3", value);
    process.umask(0o022);
    return ["p1", "p2", "p3"].map(read);`,
    [VALUE + VALUE, VALUE, VALUE],
  ],
  "the mode that counts is the file's own": [
    `writeFileSync("shared", "", { mode: 0o640 }); writeFileSync("shared", value, { mode: 0o600 }); return read("shared");`,
    MASK,
    inFile("shared"),
  ],
  "unguarded lets a write through, also a late one, and no other": [
    `unguarded(() => writeFileSync("u1", value));
    await unguarded(() => fs.promises.writeFile("u2", value));
    await new Promise((done) => unguarded(() => fs.appendFile("u3", value, done)));
    const stream = fs.createWriteStream("u4");
    stream.write(value);
    unguarded(() => stream.write(value));
    await once(stream.end(value), "close");
    return ["u1", "u2", "u3", "u4"].map(read);`,
    [VALUE, VALUE, VALUE, MASK + VALUE + MASK],
    inFile("u4"),
  ],
  "a secret that is only guarded is left alone": [
    `guard(RTSecret.new("only-output-7Hq2", 1)); writeFileSync("plain", "only-output-7Hq2"); return read("plain");`,
    "only-output-7Hq2",
  ],
  "what is derived is masked too, however often it is guarded": [
    `const child = guard(secret.derive((key) => key.toUpperCase(), 1));
    child.derive((key) => key.replaceAll("_", "-"), 1);
    writeFileSync("derived", value.toUpperCase() + " " + value.toUpperCase().replaceAll("_", "-"));
    return read("derived");`,
    `${MASK} ${MASK}`,
    inFile("derived"),
  ],
  "a warning names each secret that was found, and shows no value": [
    `guard({ OTHER: RTSecret.new("other-" + value.slice(8), 1), IDLE: RTSecret.new(noise(8), 1) }, { everywhere: true });
    writeFileSync(value, value + " other-" + value.slice(8));`,
    undefined,
    /KEY was written to the file \*{24},/,
    /OTHER was written to the file \*{24},/,
  ],
  "errors stay as they were": [
    `const calls = [() => writeFileSync("missing/file", "text"), () => fs.writeSync(9999, "text"), () => fs.writeSync(early, 5)];
    return calls.map((call) => { try { call(); } catch ({ code }) { return code; } });`,
    ["ENOENT", "EBADF", "ERR_INVALID_ARG_TYPE"],
  ],
  "pino's destination is masked": [
    `const destination = pino.destination("pino.log");
    pino({ base: null, timestamp: false }, destination).info({ value });
    destination.end();
    await once(destination, "close");
    return JSON.parse(read("pino.log"));`,
    { level: 30, value: MASK },
    inFile("pino.log"),
  ],
  "pino's transport is, in its worker, also for a secret that comes later": [
    `const transport = pino.transport({ target: "pino/file", options: { destination: "worker.log" } });
    await once(transport, "ready");
    const later = noise(12);
    guard(RTSecret.new(later, 1), { everywhere: true });
    pino({ base: null, timestamp: false }, transport).info({ value, later });
    transport.ref();
    transport.end();
    await once(transport, "close");
    return JSON.parse(read("worker.log"));`,
    { level: 30, value: MASK, later: MASK },
  ],
  "winston's file is masked": [
    `const file = new winston.transports.File({ filename: "winston.log" });
    winston.createLogger({ transports: [file] }).info(value);
    while (!fs.existsSync("winston.log") || !read("winston.log")) await sleep(10);
    return JSON.parse(read("winston.log")).message;`,
    MASK,
    inFile("winston.log"),
  ],
  "each kind of worker is guarded, and so is a worker's worker": [
    `const write = 'fs.writeFileSync(threads.workerData.path, threads.workerData.value); console.log(threads.workerData.value);';
    const script = 'const fs = require("fs"), threads = require("worker_threads");' + write;
    const module = 'import fs from "node:fs"; import threads from "node:worker_threads";' + write;
    writeFileSync("w.cjs", script);
    writeFileSync("w.mjs", module);
    const nested = 'const { Worker, workerData } = require("worker_threads"); new Worker("./w.cjs", { workerData });';
    const starts = [["./w.cjs"], ["./w.mjs", { execArgv: [], env: {} }], [script, { eval: true }], [nested, { eval: true }],
      [new URL("data:text/javascript," + encodeURIComponent(module))]];
    return Promise.all(starts.map(async ([code, options], index) => {
      const workerData = { path: "w" + index, value };
      return (await finish(new Worker(code, { ...options, workerData, stdout: true }))) + read(workerData.path);
    }));`,
    Array(5).fill(`${MASK}\n${MASK}`),
  ],
  "a worker's requests are guarded": [
    `const { url, bodies } = await collector();
    const code = 'fetch(...require("worker_threads").workerData)';
    await finish(new Worker(code, { eval: true, stdout: true, workerData: [url, { method: "POST", body: value }] }));
    return bodies;`,
    [MASK],
  ],
  "a worker runs as it would have": [
    `writeFileSync("main.cjs", "console.log(" + RUN + ")");
    const file = JSON.parse(await finish(new Worker("./main.cjs", { argv: ["a"], stdout: true })));
    const strict = await finish(new Worker('// Note\\n"use strict"; console.log((function () { return this; })())', { eval: true, stdout: true }));
    const failures = [new Worker("./absent.js"), new Worker("\\nthrow new RangeError()", { eval: true })].map((worker) => once(worker, "error"));
    const [[absent], [thrown]] = await Promise.all(failures);
    return [file, strict, absent.code, thrown.name, thrown.stack.includes("[worker eval]:2")];`,
    [
      [true, [expect.stringMatching(/main.cjs$/), "a"], "undefined", null, []],
      "undefined\n",
      "MODULE_NOT_FOUND",
      "RangeError",
      true,
    ],
  ],
};
