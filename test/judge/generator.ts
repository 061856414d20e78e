import { Random } from "../support/random.js";
import type { Idiom } from "./idiom.js";
import { IDIOMS } from "./idioms/index.js";
import { HELPER_PLACES, isPossible, LINKS, plainStep, type Plan, type Step } from "./plan.js";

const MOST_IDIOMS = 4;

function pickIdioms(random: Random): Idiom[] {
  const count = 1 + random.below(MOST_IDIOMS);
  return Array.from({ length: count }, (_, index) =>
    random.pick(IDIOMS.filter(({ starts, prints }) => (!starts || index === 0) && (!prints || index === count - 1))),
  );
}

function pickSteps(random: Random): Step[] {
  const usesRecords = random.below(3) === 0;
  return pickIdioms(random).map((idiom) => ({
    idiom,
    helpers: random.pick(HELPER_PLACES),
    isFunction: random.below(3) === 0,
    inRecord: usesRecords && !idiom.traits.includes("text"),
  }));
}

/** The near miss is most often last, since the idioms after it have no secret to get wrong. */
function withMiss(random: Random, steps: readonly Step[]): Step[] {
  const at = random.below(2) ? steps.length - 1 : random.below(steps.length);
  return steps.with(at, { ...steps[at], miss: steps[at].inRecord && random.below(2) ? "field" : "idiom" });
}

function fourForms(leaking: readonly Step[], harmless: readonly Step[], link: Plan["link"]): Plan[] {
  return (["scope", "handed over"] as const)
    .flatMap((opening) => [
      { steps: leaking, opening, leaks: true, link },
      { steps: harmless, opening, leaks: false, link },
    ])
    .filter(isPossible);
}

export function generate(count: number, seed: number): Plan[] {
  const random = new Random(seed);
  const plans: Plan[] = [];
  while (plans.length < count) {
    const steps = pickSteps(random);
    plans.push(...fourForms(steps, withMiss(random, steps), random.pick(LINKS)));
  }
  return plans.slice(0, count);
}

/** Each idiom whose name has this text, with nothing around it. */
export function eachAlone(namePart = ""): Plan[] {
  return IDIOMS.filter(({ name }) => name.includes(namePart)).flatMap((idiom) =>
    fourForms([plainStep(idiom)], [plainStep(idiom, "idiom")], "named"),
  );
}
