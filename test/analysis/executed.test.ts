// A short run of `npm run bench -- executed`.

import { beforeAll, expect, test } from "vitest";
import { generate } from "../judge/generator.js";
import { Judge, type Failure, type Judgement } from "../judge/judge.js";
import { failing, showFailures } from "../judge/report.js";
import { shrink } from "../judge/shrinker.js";

const MOST_EXAMPLES = 5;

let judge: Judge;
let judgements: Judgement[];

beforeAll(() => {
  judge = new Judge();
  judgements = judge.judge(generate(300, 1));
});

function expectAtMost(limit: number, ...kinds: Failure[]) {
  const failures = failing(judgements, ...kinds);
  // Shrinking takes time, so only a test that fails does it.
  const examples = failures.length > limit ? showFailures(shrink(judge, failures.slice(0, MOST_EXAMPLES))) : "";
  expect(failures.length, examples).toBeLessThanOrEqual(limit);
}

test("the analysis ends on every generated program", () => {
  expectAtMost(0, "analysis failed");
});

test("every generated program that prints the value has a diagnostic", () => {
  expectAtMost(0, "missed leak");
});

test("at most 5% of those that do not print it have one", () => {
  const harmless = judgements.filter(({ leaked }) => !leaked);
  expectAtMost(harmless.length * 0.05, "false error", "false warning");
});
