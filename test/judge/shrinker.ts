// Cuts a failing program down while it fails in the same way.

import type { Judge, Judgement } from "./judge.js";
import { isPossible, keyOf, plainStep, type Plan, type Step } from "./plan.js";

function simplerSteps(step: Step): Step[] {
  return [
    plainStep(step.idiom, step.miss),
    { ...step, isFunction: false },
    { ...step, helpers: "same file" },
    { ...step, inRecord: step.miss === "field" },
  ];
}

/** The boldest cuts come first. Most failures come from one idiom, whose verdict the judge then has already. */
function simplerPlans(plan: Plan): Plan[] {
  const { steps } = plan;
  const withSteps = (steps: readonly Step[]): Plan => ({ ...plan, steps });
  const plans: Plan[] = [
    ...steps.map(({ idiom, miss }): Plan => ({ ...plan, link: "named", steps: [plainStep(idiom, miss)] })),
    ...steps.map((_, index) => withSteps(steps.toSpliced(index, 1))),
    { ...plan, link: "named" },
    ...steps.flatMap((step, index) => simplerSteps(step).map((simpler) => withSteps(steps.with(index, simpler)))),
  ];
  return plans.filter((simpler) => isPossible(simpler) && keyOf(simpler) !== keyOf(plan));
}

/** All failures take a turn together, so that each round is one batch for the judge. */
export function shrink(judge: Judge, failures: readonly Judgement[]): Judgement[] {
  const searches = failures.map((smallest) => ({ smallest, untried: simplerPlans(smallest.plan) }));
  const unfinished = () => searches.filter(({ untried }) => untried.length);
  for (let round = unfinished(); round.length; round = unfinished()) {
    const attempts = judge.judge(round.map(({ untried }) => untried[0]));
    round.forEach((search, index) => {
      const attempt = attempts[index];
      if (attempt.failure !== search.smallest.failure) search.untried.shift();
      else Object.assign(search, { smallest: attempt, untried: simplerPlans(attempt.plan) });
    });
  }
  return searches.map(({ smallest }) => smallest);
}
