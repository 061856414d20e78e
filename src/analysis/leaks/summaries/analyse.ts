// Analyses one unit until nothing more of it is wanted, within its budget.

import { graphOf } from "../../flow/lower-function.js";
import type { Graph } from "../../flow/graph.js";
import type { Node } from "../../compiler/compiler.js";
import { LimitError, memoized, type Context } from "../../program/context.js";
import { is, isClass } from "../../syntax/syntax.js";
import { Heap } from "../heap/heap.js";
import { countOfObjects } from "../heap/objects.js";
import { STAGE } from "../heap/owners.js";
import { objectsValue, objectValue } from "../heap/values.js";
import { RUNNER } from "../interpreter/calls.js";
import type { Sink } from "../interpreter/effects.js";
import { callAt, Frame, type Sighting } from "../interpreter/frame.js";
import type { Surroundings } from "../interpreter/surroundings.js";
import { interpret } from "../interpreter/interpret.js";
import { functionValue } from "../interpreter/places.js";
import { siteAt } from "../heap/trails.js";
import { callFromOutside, runToEnd, summarise } from "./summarise.js";
import type { Unit } from "./unit.js";

/** However many callers a function has and whatever they pass, it is analysed at most this often. */
const MAX_RUNS = 1000;
/** After these, its summary may only grow, so that recursion comes to rest. */
const FREE_RUNS = 40;
/** For one analysis, and for all of them together. */
const BASE_STEPS = 25_000;
const STEPS_PER_VALUE = 100;
const TOTAL_FACTOR = 8;
/** Holders reach much of a service, and going on roughly loses little of them. */
const HOLDER_FACTOR = 0.2;
/** At its last stage a function gets this much more, as running out again loses the value. */
const LAST_FACTOR = 10;
/** Recursion that is still followed may run out once more, and should do so soon. */
const RECURSION_FACTOR = 2;
const STEPS_PER_OBJECT = 10;

/** Whichever function spends next pays for the objects that have been made since. */
let objectsPaidFor = 0;

const OUT_OF_STEPS = new Error("The function has used up its budget.");
const TOO_INTRICATE: Sink = { how: "lost", detail: "That function is too intricate to follow." };

const lastingGraphOf = memoized((cx, node: Node) => graphOf(cx, node));

function budgetOf(unit: Unit, graph: Graph | undefined): number {
  const steps = BASE_STEPS + STEPS_PER_VALUE * (graph?.tempCount ?? 0);
  if (unit.stage === STAGE.exact) return unit.isVital ? steps : steps * HOLDER_FACTOR;
  return steps * (unit.nextStage ? RECURSION_FACTOR : LAST_FACTOR);
}

function newFrame(cx: Context, program: Surroundings, unit: Unit, graph: Graph | undefined): Frame {
  const stepsAtStart = unit.stepCount;
  let extraSteps = 0;
  const spend = (work: number): void => {
    const steps = work + STEPS_PER_OBJECT * (countOfObjects() - objectsPaidFor);
    objectsPaidFor = countOfObjects();
    unit.spend(steps);
    const budget = budgetOf(unit, graph) + extraSteps;
    const isOver = unit.stepCount - stepsAtStart > budget || unit.stepCount - unit.stepsBefore > budget * TOTAL_FACTOR;
    if (isOver) throw OUT_OF_STEPS;
  };
  const heap = new Heap(unit.table, is(unit.workspace.fn, cx.K.SourceFile), spend, (steps) => (extraSteps += steps));
  if (unit.runCount > FREE_RUNS) unit.sightings ??= new Map();
  return new Frame(cx, heap, unit.workspace, program, RUNNER, unit.sightings ?? new Map<string, Sighting>());
}

function runFromOutside(frame: Frame, { node, receivers }: Unit): boolean {
  const { cx, program } = frame;
  const receiver = objectsValue([...(receivers ?? [])]);
  frame.instruction = { op: "catch", to: -1 };
  if (isClass(cx.K, node)) {
    // A new object, as the one that stands for all instances has what this very constructor has put there before.
    const call = { ...callAt(siteAt(node), program.argumentsFromOutside(node)), isNew: true, isSingle: true };
    frame.attempt(() => frame.runner.run(frame, { kind: "body", fn: node }, undefined, call));
  } else callFromOutside(frame, node, objectValue(functionValue(frame, node, false)), receiver);
  return true;
}

function keepFindings(unit: Unit, frame: Frame | undefined, isComplete: boolean): void {
  unit.leaks = [...(frame?.leaks.values() ?? []), ...(isComplete ? [] : unit.leaks)];
  unit.notes = [...(frame?.notes.values() ?? []), ...(isComplete ? [] : unit.notes)];
}

/** What was found before a budget ran out still stands, and callers say that they lose the value here. */
export function analyse(cx: Context, program: Surroundings, unit: Unit): void {
  let frame: Frame | undefined;
  try {
    const graph = unit.receivers ? undefined : lastingGraphOf(cx, unit.node);
    do {
      cx.cancellation?.check();
      if (++unit.runCount > MAX_RUNS) throw OUT_OF_STEPS;
      Object.assign(unit, { isOutOfDate: false, hasNews: false });
      unit.waitingRoom.readers.delete(unit);
      frame = newFrame(cx, program, unit, graph);
      runToEnd(frame, graph ? interpret(frame, graph) : runFromOutside(frame, unit));
      if (!unit.isOutOfDate) unit.summary = summarise(frame);
    } while (unit.isOutOfDate);
    keepFindings(unit, frame, true);
  } catch (error) {
    if (cx.cancellation?.threw(error)) throw error;
    if (error === OUT_OF_STEPS && unit.nextStage) {
      unit.startAgain(unit.nextStage);
      return analyse(cx, program, unit);
    }
    const isPastLimit = error instanceof LimitError;
    if (error !== OUT_OF_STEPS && !isPastLimit) unit.crash = error instanceof Error ? error : new Error();
    const failure: Sink = isPastLimit ? { how: "lost", detail: error.message, isPastLimit } : TOO_INTRICATE;
    unit.summary = { ...unit.summary, failure, signature: `failed ${unit.summary.signature}` };
    keepFindings(unit, frame, false);
  }
}
