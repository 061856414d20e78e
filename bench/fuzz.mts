// Usage: npm run fuzz -- [programs] [seed]

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { fuzz } from "../test/support/fuzzing.js";
import { createSandbox } from "../test/support/sandbox.js";

const [count = 10_000, seed = 1] = process.argv.slice(2).map(Number);
const sandbox = createSandbox();
const { failures, diagnostics, slowest } = fuzz(seed, count);
rmSync(sandbox, { recursive: true, force: true });

failures.forEach(({ name, text, cause }, index) => {
  mkdirSync(".scratch", { recursive: true });
  writeFileSync(`.scratch/${index}-${name}`, text);
  console.log(`.scratch/${index}-${name}: ${cause}`);
});
console.log(
  `${count} programs, ${diagnostics} diagnostics, ${failures.length} crashes, slowest ${Math.round(slowest)} ms`,
);
process.exitCode = failures.length ? 1 : 0;
