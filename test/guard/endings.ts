import { expect, test } from "vitest";
import type { Outcome } from "../support/project.js";
import { all, program, runBoth } from "./programs.js";
import { HOSTS, PLAIN, PRELUDE, SINKS, stars, type Host, type Sink } from "./support.js";

const MAIN_ENDINGS = {
  "an uncaught error": `setTimeout(() => { throw new Error("failed " + value, { cause: { value } }); });`,
  "a thrown string": `setTimeout(() => { throw "failed " + value; });`,
  "a rejection": `Promise.reject(new Error("failed " + value));`,
};
const OTHER_ENDINGS = {
  "an error at the top level": `throw Object.freeze(new Error("failed " + value));`,
  "a rejected string": `Promise.reject("failed " + value);`,
  "a listener that logs": `process.on("uncaughtException", console.error); Promise.reject(new Error("failed " + value));`,
  "a listener that throws": `process.on("uncaughtException", (error) => { throw error; }); setTimeout(() => { throw new Error("failed " + value); });`,
};
const NODE_ENDINGS = {
  "an exit listener's code": `process.on("exit", (code) => { console.log("exit", code); process.exitCode = 9; }); throw new Error("failed " + value);`,
  "a thrown object": `throw { deep: [[{ reason: "failed " + value }]] };`,
  "JSON that does not parse": `console.log("failed " + value); JSON.parse('{ "key": "' + value + '", }');`,
  "JSON.parse as a callback": `console.log("failed " + value); Promise.resolve('{ "key": "' + value + '", }').then(JSON.parse);`,
  "JSON.parse without a stack": `console.log("failed " + value); Error.stackTraceLimit = 0; JSON.parse('{ "key": "' + value + '", }');`,
  "code that was made from text": `console.log("failed " + value); new Function('"' + value + '".no.such')();`,
  "a worker's error": `new (await import("node:worker_threads")).Worker('throw new Error("failed " + process.env.VALUE)', { eval: true });`,
};

async function expectMasked(command: string[], sink: Sink = "pipe") {
  const [guarded, plain] = await runBoth(sink, command);
  expect(all(plain)).toContain(`failed ${PLAIN}`);
  expect(all(guarded)).toContain(`failed ${stars(PLAIN)}`);
  expect(all(guarded)).not.toContain(PLAIN.slice(0, 8));
  expect([guarded.status, guarded.stdout.includes("exit 1")]).toEqual([plain.status, plain.stdout.includes("exit 1")]);
}

function testEndings(host: Host, endings: Record<string, string>) {
  test.each(Object.entries(endings).map(([name, code], index) => [name, SINKS[index % SINKS.length], code] as const))(
    "an ending by %s is masked, to a %s",
    (_, sink, code) => expectMasked([...HOSTS[host], program(PRELUDE + code)], sink),
  );
}

export function testMainEndings(host: Host) {
  testEndings(host, MAIN_ENDINGS);
}

export function testOtherEndings(host: Host) {
  testEndings(host, { ...OTHER_ENDINGS, ...(host.startsWith("node") && NODE_ENDINGS) });

  if (host !== "deno")
    test.each(["strict", "warn", "warn-with-error-code"])("masks with --unhandled-rejections=%s", (mode) =>
      expectMasked([...HOSTS[host], `--unhandled-rejections=${mode}`, program(PRELUDE + MAIN_ENDINGS["a rejection"])]),
    );

  test("prints its own report where no value shows", async () => {
    for (const code of [`throw new Error("clean");`, `Promise.reject(new Error("clean"));`]) {
      const [guarded, plain] = await runBoth("pipe", [...HOSTS[host], program(PRELUDE + code)]);
      // Bun adds its version to its own report.
      const report = ({ status, stderr }: Outcome) => [status, stderr.replace(/^Bun v.*/m, "").trim()];
      expect(report(guarded)).toEqual(report(plain));
    }
  });
}
