// `secret-escapes`, `secret-logged`, `unsafe-channel`, `untrusted-call` and `possible-leak`.

import { addTo } from "../calls/mentions.js";
import type { Node, SourceFile } from "../compiler/compiler.js";
import { spanOf, type Finding } from "../findings/findings.js";
import { explain } from "../leaks/explanation/messages.js";
import { trustNameOf } from "../leaks/explanation/wording.js";
import { hasReached, STAGE } from "../leaks/heap/owners.js";
import { isInput } from "../leaks/heap/values.js";
import type { Leak } from "../leaks/interpreter/effects.js";
import { solutionOf } from "../leaks/summaries/solution.js";
import type { Solver } from "../leaks/summaries/solver.js";
import { ownerOf } from "../flow/variables.js";
import { perProgram, type Context } from "../program/context.js";
import { isCall, nameNodeOf } from "../syntax/syntax.js";
import { keepLeaks, keptLeaks, type LeakFinding } from "./kept-leaks.js";

/** A function that was given up may have secrets of its own, which no caller can report. */
function givenUp(cx: Context, solver: Solver): Finding[] {
  const failed = new Map(
    solver.allUnits.flatMap(({ node, summary }) => (summary.failure ? [[node, summary.failure]] : [])),
  );
  const reported = new Set<Node>();
  return [...(failed.size ? solver.marks.byNode : [])].flatMap(([node, marks]): Finding[] => {
    const owner = ownerOf(cx, node);
    const failure = failed.get(owner);
    const isStart = marks.some(({ kind }) => kind === "start");
    if (!failure || (!isStart && reported.has(owner))) return [];
    reported.add(owner);
    const span = spanOf(isCall(cx.K, node) ? node.expression : node);
    const detail = failure.isPastLimit
      ? (failure.detail ?? "")
      : "The function around it is too intricate to follow. Split it up.";
    return [
      {
        ...span,
        name: "possible-leak",
        message: `A secret's value may come from here, and is not followed. ${detail}`,
      },
    ];
  });
}

/** The first place in each function for which the whole program's budget did not last. */
export function abandonedIn(cx: Context): Finding[] {
  const { agenda, marks } = solutionOf(cx);
  const places = new Map<Node, Node>(agenda.abandoned.map(({ node }) => [node, nameNodeOf(node) ?? node]));
  for (const node of places.size ? [...marks.byNode.keys()].reverse() : [])
    if (places.has(ownerOf(cx, node))) places.set(ownerOf(cx, node), node);
  const message = "A secret's value may reach this function, but the budget for the whole program has run out.";
  return [...places.values()].map((node) => ({ ...spanOf(node), name: "possible-leak", message }));
}

/** One entry for all the functions that were followed roughly. It is no warning, as a large service always has some. */
export function roughlyFollowedIn(cx: Context): Omit<Finding, "name">[] {
  const rough = solutionOf(cx).allUnits.filter((unit) => hasReached(STAGE.rough, unit));
  const first = rough.find(({ node }) => cx.compiler.isOwn(node.getSourceFile().fileName))?.node;
  const count = new Set(rough.map(({ node }) => node)).size;
  const message = `Holders are followed only roughly here, and in ${count - 1} more functions.`;
  return first ? [{ ...spanOf(nameNodeOf(first) ?? first), message }] : [];
}

/** Hundreds of warnings with one cause would hide all others, so one stands for them, and `audit` lists them all. */
function oneForAll(cx: Context, findings: readonly Finding[]): Finding[] {
  const first = findings.find(({ file }) => cx.compiler.isOwn(file.fileName));
  const rest = ` \`secretally audit\` lists all ${findings.length} functions of which that is true.`;
  return first ? [{ ...first, message: first.message + rest }] : [];
}

function isInside(inner: Finding, outer: Finding): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Where two secrets leave together, or one leaves in two ways, that is one mistake. */
function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const sorted = findings.toSorted(
    (a, b) => a.start - b.start || a.end - b.end || Number(a.message > b.message) - Number(a.message < b.message),
  );
  const byPlace = new Map<string, Finding>();
  for (const finding of sorted)
    if (!byPlace.has(`${finding.name} ${finding.start}`)) byPlace.set(`${finding.name} ${finding.start}`, finding);
  const distinct = [...byPlace.values()];
  return distinct.filter((finding, index) => {
    for (let at = index + 1; at < distinct.length && (distinct[at]?.start ?? Infinity) < finding.end; at++) {
      const inner = distinct[at] as Finding;
      const isSameMistake = inner.name === finding.name && inner.name === "secret-escapes" && isInside(inner, finding);
      if (isSameMistake) return false;
    }
    const others = [distinct[index - 1], distinct[index + 1]];
    return finding.name !== "possible-leak" || !others.some((other) => other?.start === finding.start);
  });
}

function explained(cx: Context, isWanted: (leak: Leak) => boolean): LeakFinding[] {
  const leaks = solutionOf(cx).allUnits.flatMap((unit) => unit.leaks.filter(isWanted));
  return leaks.flatMap((leak) => {
    const {
      taint: { origin },
      sink,
    } = leak;
    return isInput(origin) ? [] : { ...explain(cx, leak, origin), trustName: trustNameOf(cx, sink.callee) };
  });
}

/** The places past which a value was not followed. */
export const lossesOf = perProgram((cx): Finding[] => [
  ...explained(cx, ({ sink }) => sink.how === "lost"),
  ...givenUp(cx, solutionOf(cx)),
]);

interface Outcome {
  readonly findings: readonly Finding[];
  readonly crashes: ReadonlyMap<SourceFile, Error>;
}

function solveAnew(cx: Context): Outcome {
  const solver = solutionOf(cx);
  const findings = [
    ...explained(cx, ({ sink }) => sink.how !== "lost"),
    ...lossesOf(cx),
    ...oneForAll(cx, abandonedIn(cx)),
  ];
  const crashes = new Map(solver.allUnits.flatMap(({ node, crash }) => (crash ? [[node.getSourceFile(), crash]] : [])));
  if (!crashes.size) keepLeaks(cx, solver, findings);
  return { findings, crashes };
}

const outcomeOf = perProgram((cx): Outcome => {
  const findings = keptLeaks(cx);
  return findings ? { findings, crashes: new Map() } : solveAnew(cx);
});

const findingsByFile = perProgram((cx) => {
  const byFile = new Map<SourceFile, Finding[]>();
  for (const finding of outcomeOf(cx).findings) addTo(byFile, finding.file, finding);
  return byFile;
});

export function* checkLeaks(cx: Context, file: SourceFile): Iterable<Finding> {
  yield* withoutRepeats(findingsByFile(cx).get(file) ?? []);
  const crash = outcomeOf(cx).crashes.get(file);
  if (crash) throw crash;
}

/** The files with something to report, which need not see the library's types. */
export function filesWithLeaks(cx: Context): SourceFile[] {
  return [...new Set([...findingsByFile(cx).keys(), ...outcomeOf(cx).crashes.keys()])];
}
