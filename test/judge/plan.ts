// A program before it is written out. The generator and the shrinker work on these.

import type { Idiom } from "./idiom.js";

export const HELPER_PLACES = ["same file", "second file", "local"] as const;
export const LINKS = ["named", "namespace", "barrel"] as const;

export interface Step {
  readonly idiom: Idiom;
  readonly helpers: (typeof HELPER_PLACES)[number];
  /** Whether the body is a function of its own, beside the helpers. */
  readonly isFunction: boolean;
  /** Whether the value goes through the idiom as one field of a record. */
  readonly inRecord: boolean;
  /** How a harmless program loses the value here: by the idiom's near miss, or by reading the record's other field. */
  readonly miss?: "idiom" | "field";
}

export interface Plan {
  readonly steps: readonly Step[];
  readonly opening: "scope" | "handed over";
  /** What is meant; the run must bear it out. A harmless program with no `miss` prints the length. */
  readonly leaks: boolean;
  /** How the second file is imported. */
  readonly link: (typeof LINKS)[number];
}

export function plainStep(idiom: Idiom, miss?: Step["miss"]): Step {
  return { idiom, helpers: "same file", isFunction: false, inRecord: miss === "field", miss };
}

export function isHarmlessScope({ opening, leaks }: Plan): boolean {
  return opening === "scope" && !leaks;
}

export function printsLength({ leaks, steps }: Plan): boolean {
  return !leaks && !steps.some(({ miss }) => miss);
}

function fits({ starts, prints, traits }: Idiom, plan: Plan): boolean {
  if (starts && plan.opening === "scope") return false;
  if (prints && printsLength(plan)) return false;
  return !(traits.includes("global") && isHarmlessScope(plan));
}

/** Whether a program of this form can be written with these idioms. */
export function isPossible(plan: Plan): boolean {
  return plan.steps.every(({ idiom }) => fits(idiom, plan));
}

export function formOf({ opening, leaks }: Pick<Plan, "opening" | "leaks">): string {
  return `${leaks ? "leaking" : "harmless"}, ${opening}`;
}

export function idiomsOf({ steps }: Plan): string {
  return steps.map(({ idiom }) => idiom.name).join(" + ") || "no idiom";
}

/** The same for two plans of the same program. */
export function keyOf(plan: Plan): string {
  const steps = plan.steps.map((step) => [step.idiom.name, step.helpers, step.isFunction, step.inRecord, step.miss]);
  return JSON.stringify([formOf(plan), plan.link, steps]);
}
