import { Project } from "../test/support/project.js";
import { median, mustPass, printRatio, timed } from "./measure.mjs";

const SCRIPT = `import { Redacted } from "effect";
import { RTSecret, unlimited } from "secretally";
const CALLS = 20_000_000;
const scope = (value) => value.length;
const ours = Array.from({ length: 8 }, (_, i) => RTSecret.new("key" + i, unlimited));
const theirs = Array.from({ length: 8 }, (_, i) => Redacted.make("key" + i));
const loops = [
  () => { let sum = 0; for (let i = 0; i < CALLS; i++) sum += ours[i & 7].exposeSecret(scope); return sum; },
  () => { let sum = 0; for (let i = 0; i < CALLS; i++) sum += scope(Redacted.value(theirs[i & 7])); return sum; },
];
const times = [[], []];
for (let round = 0; round < 9; round++) loops.forEach((loop, index) => {
  const start = performance.now();
  if (loop() !== 4 * CALLS) throw new Error("wrong sum");
  times[index].push((performance.now() - start) * 1e6 / CALLS);
});
console.log(JSON.stringify(times));
`;

export function runtime(): void {
  const [ours, theirs] = JSON.parse(
    mustPass(timed(new Project({ "main.js": SCRIPT }), ["main.js"])).stdout,
  ) as number[][];
  printRatio("RTSecret.exposeSecret against Redacted.value", median(ours), median(theirs), "ns");
}
