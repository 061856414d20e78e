// What test/guard/output.test.ts leaves out of the matrix of hosts.

import { describe } from "vitest";
import { testMainEndings, testOtherEndings } from "../guard/endings.js";
import { testWaysOfPrinting, testWhatIsLeftAlone, testWhatIsMasked } from "../guard/printing.js";
import { testSlowPipe } from "../guard/slow-pipe.js";

describe("node 22", () => {
  testWaysOfPrinting("node 22", ["pipe"]);
  testWhatIsMasked("node 22");
  testMainEndings("node 22");
});

describe.each(["node 22", "node 24", "bun", "deno"] as const)("%s", (host) => {
  testWaysOfPrinting(host, ["file", "terminal"]);
  testWhatIsLeftAlone(host);
  testOtherEndings(host);
});

testSlowPipe("one buffer and writeSync", "pino's destination");
