// Makes summaries on demand, on a stack of its own so that a long chain of helpers cannot overflow the real one.

import { LimitError, perProgram, type Context } from "../../program/context.js";
import { emptySummary, type Driver, type Request, type Summary } from "../interpreter/effects.js";
import { summarise } from "./precision.js";

const MAX_CALL_DEPTH = 2000;
/** Past these, the functions that are left count as doing the worst that their text allows. */
const MAX_STEPS = 10_000_000;
/** Recursion can deepen a shape in every round. After these, only a new effect calls for another. */
const EXACT_ROUNDS = 3;

interface Entry {
  readonly summary: Summary;
  /** The round that last worked on it. */
  round: object | undefined;
  state: "running" | "recursed" | "provisional" | "final";
}

const entriesOf = perProgram(() => new Map<string, Entry>());

/** Updates `summary` with `found`, and says whether anything was new. */
function absorb(summary: Summary, found: Summary, isExact: boolean): boolean {
  let isNew = found.usesAfterAwait && !summary.usesAfterAwait;
  for (const [id, effect] of found.effects) {
    const known = summary.effects.get(id);
    isNew ||= !known || (isExact && known.shape.id !== effect.shape.id);
    summary.effects.set(id, effect);
  }
  summary.usesAfterAwait ||= found.usesAfterAwait;
  return isNew;
}

/** Summarises a function and all that it calls, once each. Says whether a recursive call saw too little. */
function runRound(
  cx: Context,
  root: Request,
  isExact: boolean,
  spend: Driver["spend"],
): { touched: Entry[]; isStable: boolean } {
  const entries = entriesOf(cx);
  const round = { touched: [] as Entry[], isStable: true };
  const stack: {
    entry: Entry;
    isInCycle?: boolean;
    task: Generator<readonly Request[], Summary>;
    waiting: Request[];
  }[] = [];
  const summaryFor = ({ key }: Request): Summary | undefined => {
    const entry = entries.get(key);
    if (!entry || (entry.state !== "final" && entry.round !== round)) return undefined;
    if (entry.state === "running") entry.state = "recursed";
    const caller = stack.at(-1);
    if (caller && entry.state !== "final") caller.isInCycle = true;
    return entry.summary;
  };
  const start = (request: Request): void => {
    cx.cancellation?.check();
    if (stack.length >= MAX_CALL_DEPTH)
      throw new LimitError(`A secret passes through more than ${MAX_CALL_DEPTH} nested calls. Shorten the chain.`);

    const entry: Entry = { summary: entries.get(request.key)?.summary ?? emptySummary(), round, state: "running" };
    entries.set(request.key, entry);
    round.touched.push(entry);
    stack.push({ entry, waiting: [], task: summarise(cx, request, { summaryFor, spend }) });
  };

  start(root);
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const wanted = top.waiting.pop();
    if (wanted) {
      if (!summaryFor(wanted)) start(wanted);
      continue;
    }
    const progress = top.task.next();
    if (!progress.done) top.waiting = progress.value.toReversed();
    else {
      if (absorb(top.entry.summary, progress.value, isExact) && top.entry.state === "recursed") round.isStable = false;
      top.entry.state = top.isInCycle ? "provisional" : "final";
      stack.pop();
    }
  }
  return round;
}

export function summaryOf(cx: Context, request: Request): Summary {
  let stepsLeft = MAX_STEPS;
  const spend = (steps: number): boolean => (stepsLeft -= Math.max(steps, 0)) >= 0;
  for (let round = 0; ; round++) {
    const entry = entriesOf(cx).get(request.key);
    if (entry?.state === "final") return entry.summary;
    const { touched, isStable } = runRound(cx, request, round < EXACT_ROUNDS, spend);
    if (isStable) for (const done of touched) done.state = "final";
  }
}
