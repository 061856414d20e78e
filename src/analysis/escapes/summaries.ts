// Makes summaries on demand, on a stack of its own so that a long chain of helpers cannot overflow the real one.

import { LimitError, perProgram, type Context } from "../context.js";
import { emptySummary, type Request, type Summary } from "./frame.js";
import { summarise } from "./interpret.js";

const MAX_CALL_DEPTH = 2000;
const MAX_SUMMARIES = 20_000;

interface Entry {
  readonly summary: Summary;
  /** The round that last worked on it. */
  round: object | undefined;
  state: "running" | "recursed" | "provisional" | "final";
}

const entriesOf = perProgram(() => new Map<string, Entry>());

/** Adds `found` to `summary`, and says whether anything was new. */
function absorb(summary: Summary, found: Summary): boolean {
  const [size, used] = [summary.effects.size, summary.usesAfterAwait];
  for (const [id, effect] of found.effects) if (!summary.effects.has(id)) summary.effects.set(id, effect);
  summary.usesAfterAwait ||= found.usesAfterAwait;
  return summary.effects.size > size || summary.usesAfterAwait !== used;
}

/** Summarises a function and all that it calls, once each. Says whether a recursive call saw too little. */
function runRound(cx: Context, root: Request, budget: { left: number }): { touched: Entry[]; isStable: boolean } {
  const entries = entriesOf(cx);
  const round = { touched: [] as Entry[], isStable: true };
  const stack: { entry: Entry; task: Generator<Request, Summary> }[] = [];
  const summaryFor = ({ key }: Request): Summary | undefined => {
    const entry = entries.get(key);
    if (!entry || (entry.state !== "final" && entry.round !== round)) return undefined;
    if (entry.state === "running") entry.state = "recursed";
    return entry.summary;
  };
  const start = (request: Request): void => {
    cx.cancellation?.check();
    if (stack.length >= MAX_CALL_DEPTH)
      throw new LimitError(`A secret passes through more than ${MAX_CALL_DEPTH} nested calls. Shorten the chain.`);
    if (--budget.left < 0)
      throw new LimitError(`One scope reaches more than ${MAX_SUMMARIES} function summaries. Make the scope smaller.`);
    const entry: Entry = { summary: entries.get(request.key)?.summary ?? emptySummary(), round, state: "running" };
    entries.set(request.key, entry);
    round.touched.push(entry);
    stack.push({ entry, task: summarise(cx, request, summaryFor) });
  };

  start(root);
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const progress = top.task.next();
    if (!progress.done) start(progress.value);
    else {
      if (absorb(top.entry.summary, progress.value) && top.entry.state === "recursed") round.isStable = false;
      top.entry.state = "provisional";
      stack.pop();
    }
  }
  return round;
}

export function summaryOf(cx: Context, request: Request): Summary {
  const budget = { left: MAX_SUMMARIES };
  for (;;) {
    const entry = entriesOf(cx).get(request.key);
    if (entry?.state === "final") return entry.summary;
    const { touched, isStable } = runRound(cx, request, budget);
    if (isStable) for (const done of touched) done.state = "final";
  }
}
