// Works out one summary, as precisely as its budget allows: exactly, with a coarse heap, or as the worst case.

import { graphOf } from "../../flow/lower-function.js";
import type { Context } from "../../program/context.js";
import { Heap } from "../heap/heap.js";
import { siteAt, valueOf } from "../heap/values.js";
import type { Driver, Request, Summary } from "../interpreter/effects.js";
import { Frame } from "../interpreter/frame.js";
import { interpret } from "../interpreter/interpret.js";
import { invoke } from "../interpreter/invoke.js";
import { assumeTheWorst } from "./worst-case.js";

// A function that builds linked structures can take far more steps than it is long.
const BASE_STEPS = 20_000;
const STEPS_PER_VALUE = 200;
const COARSE_FACTOR = 20;
const TOO_INTRICATE = new Error("The function needs a coarser analysis.");

export function* summarise(cx: Context, request: Request, driver: Driver): Generator<readonly Request[], Summary> {
  const { fn, subject, idleDepth } = request;
  const graph = graphOf(cx, fn);
  const frameWith = (isCoarse: boolean, budget: number): Frame => {
    let stepsLeft = budget;
    const spend = (steps: number): void => {
      const isAffordable = budget === Infinity || idleDepth > 0 || driver.spend(steps);
      if ((stepsLeft -= steps) < 0 || !isAffordable) throw TOO_INTRICATE;
    };
    return new Frame(new Heap(cx, fn, graph.tempCount, isCoarse, spend), {
      fn,
      subject,
      idleDepth,
      summaryFor: driver.summaryFor,
      invoke,
    });
  };
  const budget = BASE_STEPS + STEPS_PER_VALUE * graph.tempCount;
  const hasSecret = [request.self, request.receiver, ...request.args].some(({ carried }) => carried);
  // A coarse heap would take a holder's clean properties for held ones, so holders get the larger budget at once.
  const attempts = hasSecret
    ? [budget, budget * COARSE_FACTOR]
    : [subject === "holders" ? budget * COARSE_FACTOR : budget];
  for (const [index, steps] of attempts.entries()) {
    try {
      return yield* interpret(frameWith(index > 0, steps), graph, request);
    } catch (error) {
      if (error !== TOO_INTRICATE) throw error;
    }
  }
  const frame = frameWith(true, Infinity);
  if (hasSecret) assumeTheWorst(frame, request);
  // Its result may be anything out there. The trail of a holder is lost here.
  frame.record({ kind: "return", site: siteAt(fn) }, valueOf(frame.heap.input("outside")));
  return frame.finish();
}
