// Runs generated programs with a marked value, and compares what they print with the analysis's verdict.
// COUNT and SEED choose the programs. BATCH is how many share a compiler; 1 rules out that they affect each other.

import { eachAlone, generate } from "../test/judge/generator.js";
import { Judge, type Judgement } from "../test/judge/judge.js";
import { failing, figures, listFailures, showFailures } from "../test/judge/report.js";
import { shrink } from "../test/judge/shrinker.js";
import { print } from "./measure.mjs";

function setting(name: string): number | undefined {
  const text = process.env[name];
  if (text !== undefined && !/^[1-9]\d*$/.test(text)) throw new Error(`${name} must be a positive integer.`);
  return text === undefined ? undefined : Number(text);
}

function printFigures(judgements: readonly Judgement[]): void {
  for (const [measure, result] of figures(judgements)) print(measure, result);
}

export function executed(): void {
  const [count, seed] = [setting("COUNT") ?? 10_000, setting("SEED") ?? 1];
  const judge = new Judge(setting("BATCH"));
  const judgements = judge.judge(generate(count, seed));
  print("programs", `${count}, from seed ${seed}`);
  printFigures(judgements);
  console.log(`\n${showFailures(shrink(judge, failing(judgements)))}`);
}

/** Each idiom alone. IDIOM picks those whose name has that text, and shows their failing programs too. */
export function idioms(): void {
  const namePart = process.env.IDIOM;
  const plans = eachAlone(namePart);
  if (!plans.length) throw new Error(`No idiom has "${namePart}" in its name.`);
  const judgements = new Judge(setting("BATCH")).judge(plans);
  print("idioms", String(new Set(plans.map(({ steps }) => steps[0].idiom)).size));
  printFigures(judgements);
  console.log(`\n${(namePart === undefined ? listFailures : showFailures)(failing(judgements))}`);
}
