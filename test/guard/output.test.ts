// All on this Node, and the main cases on other hosts. test/slow/guard.slow.ts has the rest.

import { describe, expect, test } from "vitest";
import { testMainEndings, testOtherEndings } from "./endings.js";
import { testPermissionModel, testWaysOfPrinting, testWhatIsLeftAlone, testWhatIsMasked } from "./printing.js";
import { program, project, runBoth } from "./programs.js";
import { testSlowPipe } from "./slow-pipe.js";
import { HOSTS, PRELUDE, runInto, SINKS } from "./support.js";

describe("node", () => {
  testWaysOfPrinting("node", SINKS);
  testWhatIsMasked("node");
  testWhatIsLeftAlone("node");
  testMainEndings("node");
  testOtherEndings("node");
  testSlowPipe("the stream");

  test("the end of a process is the listeners' to decide, and they get the error as it was thrown", async () => {
    const file = program(`${PRELUDE}
      for (const event of ["uncaughtExceptionMonitor", "uncaughtException"])
        process.on(event, (error) => console.log(error.message === value));
      throw new Error(value);`);
    expect(await runInto("pipe", project, [...HOSTS.node, file])).toEqual({
      status: 0,
      stdout: "true\ntrue\n",
      stderr: "",
    });
  });

  test("pino keeps its own way to the descriptor, and the stream keeps its class", async () => {
    const file = program(`import { Socket } from "node:net";
      import pino from "pino";
      ${PRELUDE}
      const classes = [pino()[pino.symbols.streamSym], process.stdout].map((stream) => stream.constructor.name);
      console.log(...classes, process.stdout instanceof Socket);`);
    const outcome = { status: 0, stdout: "SonicBoom Socket true\n", stderr: "" };
    expect(await runBoth("pipe", [...HOSTS.node, file])).toEqual([outcome, outcome]);
  });
});

describe.each(["node 24", "bun", "deno"] as const)("%s", (host) => {
  testWaysOfPrinting(host, ["pipe"]);
  testWhatIsMasked(host);
  testMainEndings(host);
});

testPermissionModel();
