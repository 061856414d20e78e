// A `console` or a `write` that is not Node's own. test/slow/hosts.slow.ts has the heavy hosts that make one.

import { resolve } from "node:path";
import { expect, test } from "vitest";
import { Project } from "../support/project.js";
import { all, program, project } from "./programs.js";
import { HOSTS, NODES, PLAIN, PRELUDE, runInto, stars } from "./support.js";

const MASK = stars(PLAIN);
const RECORDER = `import fs from "node:fs";
import { Writable } from "node:stream";
import { format } from "node:util";
const record = (text) => fs.appendFileSync(process.env.LOG, text);
const log = (...args) => record(format(...args) + "\\n");
`;
const REPLACEMENTS = {
  "a method": `console.log = log;`,
  "a bound method": `console.log = log.bind(null);`,
  "the console": `globalThis.console = new console.Console(new Writable({ write: (chunk, _, done) => done(record(chunk)) }));`,
  "a stream's write": `process.stdout.write = (chunk) => (record(chunk), true);`,
  "a write that also passes on": `const { write } = process.stdout; process.stdout.write = function (...args) { record(args[0]); return write.apply(this, args); };`,
  "the stream": `Object.defineProperty(process, "stdout", { value: new Writable({ write: (chunk, _, done) => done(record(chunk)) }) });`,
};

async function recorded(source: string) {
  const file = program(RECORDER + source);
  const { status, stderr } = await runInto("pipe", project, [...HOSTS.node, file], { LOG: `${file}.log` });
  expect([status, stderr]).toEqual([0, ""]);
  return project.read(`${file}.log`);
}

test.each(Object.entries(REPLACEMENTS))(
  "what has replaced %s gets no value, and all else as it was",
  async (_, replace) => {
    const log = await recorded(`${replace}${PRELUDE}
    console.log("key", value, { value }, 1n);
    console.log("%s%s", value.slice(0, 5), value.slice(5));
    console.log(Promise.resolve(value), "100%");
    console.log("%d%%", 5, new Map([[1, [2]]]));
    unguarded(() => console.log(value));`);
    expect(log).toBe(
      `key ${MASK} { value: '${MASK}' } 1n\n${MASK}\nPromise { '${MASK}' } 100%\n5% Map(1) { 1 => [ 2 ] }\n${PLAIN}\n`,
    );
  },
);

test.each([REPLACEMENTS["a method"], REPLACEMENTS["a stream's write"]])(
  "a later call of guard finds %s",
  async (replace) => {
    expect(await recorded(`${PRELUDE}${replace} guard(secret); console.log(value);`)).toBe(`${MASK}\n`);
  },
);

test("Node's own console, and a test's spy, stay the functions that they are", async () => {
  const file = program(`console.warn = Object.assign(() => {}, { _isMockFunction: true });
    const before = { ...console };
    ${PRELUDE}
    console.log(Object.keys(before).filter((name) => console[name] !== before[name]));`);
  for (const host of NODES) expect(all(await runInto("pipe", project, [...HOSTS[host], file]))).toBe("[]\n");
});

test("a host that has taken over the output gets uncaught errors scrubbed", async () => {
  const log = await recorded(`${REPLACEMENTS["a stream's write"]}
    for (const event of ["uncaughtException", "unhandledRejection"]) process.on(event, (error) => log(error.message ?? error));
    ${PRELUDE}
    Promise.reject(value);
    setTimeout(() => { throw new Error(value); });`);
  expect(log).toBe(`${MASK}\n${MASK}\n`);
});

const TEST = `test("logs", () => {
  console.log("log", value, { value });
  console.error(new Error("error " + value));
  process.stdout.write("write " + value + "\\n");
});`;
const VITEST = [resolve("node_modules/vitest/vitest.mjs"), "run", "--globals", "--reporter=verbose"];

test.each([
  ["Vitest's forks", [...VITEST, "--pool=forks"], "main.test.js"],
  ["Vitest's threads", [...VITEST, "--pool=threads"], "main.test.js"],
  [
    "Jest",
    [
      resolve("test/node_modules/jest/bin/jest.js"),
      "--no-watchman",
      "--cacheDirectory=cache",
      `--config={"testRegex":"test.cjs"}`,
    ],
    "main.test.cjs",
  ],
])("the console of %s is masked", async (_, command, name) => {
  const prelude = name.endsWith(".cjs")
    ? PRELUDE.replace(/import (.*) from (".*")/g, "const $1 = require($2)")
    : PRELUDE;
  const outcome = await runInto("pipe", new Project({ [name]: prelude + TEST }), [...HOSTS.node, ...command], {
    NO_COLOR: "1",
  });
  for (const place of ["log", "error", "write"]) expect(all(outcome)).toContain(`${place} ${MASK}`);
  expect(all(outcome)).not.toMatch(new RegExp(`${PLAIN}|SECRETALLY`));
  expect(outcome.status).toBe(0);
});
