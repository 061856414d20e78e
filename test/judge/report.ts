// Judgements as figures and as text.

import type { Failure, Judgement } from "./judge.js";
import { formOf, idiomsOf } from "./plan.js";
import { listing, sourceOf } from "./source.js";
import type { Verdict } from "./verdicts.js";

export function failing(judgements: readonly Judgement[], ...kinds: Failure[]): Judgement[] {
  return judgements.filter(({ failure }) => failure && (!kinds.length || kinds.includes(failure)));
}

function share(part: number, whole: number): string {
  return `${part} of ${whole} (${(whole && (100 * part) / whole).toFixed(1)}%)`;
}

/** The largest group comes first. */
function groups(judgements: readonly Judgement[], nameOf: (judgement: Judgement) => string): [string, Judgement[]][] {
  const byName = new Map<string, Judgement[]>();
  for (const judgement of judgements) {
    const group = byName.get(nameOf(judgement)) ?? [];
    group.push(judgement);
    byName.set(nameOf(judgement), group);
  }
  return [...byName].sort(([a, first], [b, second]) => second.length - first.length || a.localeCompare(b));
}

function levelsIn(judgements: readonly Judgement[]): string {
  const count = (level: Verdict["level"]) => judgements.filter(({ verdict }) => verdict.level === level).length;
  return `${count("error")} with an error, ${count("warning")} with only a warning, ${count("clean")} clean`;
}

/** Pairs of a measure and its result. */
export function figures(judgements: readonly Judgement[]): [string, string][] {
  const leaking = judgements.filter(({ leaked }) => leaked).length;
  const forms = groups(judgements, ({ plan }) => formOf(plan)).sort(([a], [b]) => b.localeCompare(a));
  const falseAlarms = failing(judgements, "false error", "false warning").length;
  return [
    ["leaks without a diagnostic", share(failing(judgements, "missed leak").length, leaking)],
    ["harmless programs with one", share(falseAlarms, judgements.length - leaking)],
    ["programs on which the analysis failed", share(failing(judgements, "analysis failed").length, judgements.length)],
    ...forms.map(([form, group]): [string, string] => [`${form}: ${group.length}`, levelsIn(group)]),
  ];
}

function heading(name: string, group: readonly Judgement[]): string {
  const openings = groups(group, ({ plan }) => plan.opening).map(([opening, { length }]) => `${length} ${opening}`);
  return `${name} (${openings.join(", ")})`;
}

function example({ plan, verdict }: Judgement): string {
  return [listing(sourceOf(plan)), ...verdict.messages.map((message) => `// ${message}`)].join("\n");
}

function byIdiom(failures: readonly Judgement[]): [string, Judgement[]][] {
  return groups(failures, ({ failure, plan }) => `${failure}: ${idiomsOf(plan)}`);
}

/** A line for each kind of failure of each idiom. */
export function listFailures(failures: readonly Judgement[]): string {
  return byIdiom(failures)
    .map(([name, group]) => heading(name, group))
    .join("\n");
}

/** The same, each with its shortest program. */
export function showFailures(failures: readonly Judgement[]): string {
  return byIdiom(failures)
    .map(([name, group]) => {
      const [shortest] = group.map(example).sort((a, b) => a.length - b.length);
      return `${heading(name, group)}\n${shortest.replace(/^/gm, "    ")}\n`;
    })
    .join("\n");
}
