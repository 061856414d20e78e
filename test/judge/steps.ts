// Writes out the idioms of a plan, each reading what the one before it left.

import { isHarmlessScope, printsLength, type Plan, type Step } from "./plan.js";

export const OPENED = "value";

/** Code, by where it goes. */
export interface Pieces {
  readonly sameFile: string[];
  readonly secondFile: string[];
  readonly main: string[];
}

interface Variable {
  readonly name: string;
  readonly isRecord: boolean;
}

export function block(head: string, lines: readonly string[], end = "}"): string {
  return `${head} {\n${lines.join("\n").replace(/^/gm, "  ")}\n${end}`;
}

export function awaits(lines: readonly string[]): boolean {
  return lines.some((line) => /\bawait\b/.test(line));
}

function record(token: string): string {
  return `{ host: "db", token: ${token} }`;
}

function textIn({ name, isRecord }: Variable): string {
  return isRecord ? `${name}.token` : name;
}

function fillIn(code: string, step: Step, input: string, suffix: string): string {
  const fixed = new Map([
    ["in", input],
    ["Value", step.inRecord ? "{ host: string; token: string }" : "string"],
    ["plain", step.inRecord ? `(${record(`"none"`)})` : `"plain"`],
  ]);
  return code
    .replace(/«([^¦]*)¦([^»]*)»/g, step.miss === "idiom" ? "$2" : "$1")
    .replace(/\$([A-Za-z]+)/g, (_, name: string) => fixed.get(name) ?? name + suffix);
}

function placeOfHelpers(plan: Plan, { idiom, helpers }: Step): Step["helpers"] {
  if (idiom.traits.includes("global") && helpers === "local") return "same file";
  return idiom.traits.includes("keeps") && isHarmlessScope(plan) ? "local" : helpers;
}

function asFunction({ idiom }: Step, body: readonly string[]): { declaration: string; call: string } {
  const head = `${awaits(body) ? "async " : ""}function $step(${idiom.starts ? "" : "$in: $Value"})`;
  const call = `${awaits(body) ? "await " : ""}$step(${idiom.starts ? "" : "$in"});`;
  return idiom.prints
    ? { declaration: block(head, body), call }
    : { declaration: block(head, [...body, "return $out;"]), call: `const $out = ${call}` };
}

/** A step's code outside the main function and inside it, still in the notation of idioms. */
function layOut(step: Step, place: Step["helpers"]): { outside: string[]; inside: string[] } {
  const helpers = step.idiom.helpers ? [step.idiom.helpers] : [];
  const outside = place === "local" ? [] : helpers;
  const inside = place === "local" ? [...helpers, step.idiom.body] : [step.idiom.body];
  if (!step.isFunction) return { outside, inside };
  const { declaration, call } = asFunction(step, inside);
  return { outside: [...outside, declaration], inside: [call] };
}

/** Adds a step's code, and gives the variable that it leaves the value in. */
function addStep(pieces: Pieces, plan: Plan, step: Step, previous: Variable, suffix: string): Variable {
  const input = step.inRecord === previous.isRecord ? previous.name : `input${suffix}`;
  if (input !== previous.name) {
    pieces.main.push(`const ${input} = ${step.inRecord ? record(previous.name) : textIn(previous)};`);
  }
  const place = placeOfHelpers(plan, step);
  const { outside, inside } = layOut(step, place);
  const fill = (code: string) => fillIn(code, step, input, suffix);
  (place === "second file" ? pieces.secondFile : pieces.sameFile).push(...outside.map(fill));
  pieces.main.push(...inside.map(fill));
  if (step.miss !== "field") return { name: `out${suffix}`, isRecord: step.inRecord };
  pieces.main.push(`const host${suffix} = out${suffix}.host;`);
  return { name: `host${suffix}`, isRecord: false };
}

/** `tag` ends each `$name`, so that programs which are compiled together share no interface and no global. */
export function writeSteps(plan: Plan, tag: string): Pieces {
  const pieces: Pieces = { sameFile: [], secondFile: [], main: [] };
  let last: Variable = { name: OPENED, isRecord: false };
  for (const [index, step] of plan.steps.entries()) last = addStep(pieces, plan, step, last, `${index + 1}${tag}`);
  if (!plan.steps.at(-1)?.idiom.prints) {
    pieces.main.push(`console.log(${textIn(last)}${printsLength(plan) ? ".length" : ""});`);
  }
  return pieces;
}
