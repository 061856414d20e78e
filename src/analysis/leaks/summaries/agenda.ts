// The functions that wait to be analysed, most promising first, and the budget of the whole program.

import type { Unit } from "./unit.js";

/** The program's budget grows with the number of functions that open a secret. */
const BASE_STEPS = 6_000_000;
const STEPS_PER_START = 100_000;

export class Agenda {
  /** Those that were too deep to be analysed in the middle of their callers. */
  readonly urgent: Unit[] = [];
  /** Those that open a secret. Each is analysed once, whatever the others have cost. */
  readonly starts = new Set<Unit>();
  /** What all analyses have cost so far. */
  stepCount = 0;
  private readonly early = new Set<Unit>();
  private readonly late = new Set<Unit>();
  private isPuttingOff = false;

  add(unit: Unit): void {
    (this.isPuttingOff && !this.early.has(unit) ? this.late : this.early).add(unit);
  }

  /** What is added meanwhile waits until all else is done. */
  putOff(add: () => void): void {
    this.isPuttingOff = true;
    try {
      add();
    } finally {
      this.isPuttingOff = false;
    }
  }

  get isSpent(): boolean {
    return this.stepCount > BASE_STEPS + STEPS_PER_START * this.starts.size;
  }

  next(): Unit | undefined {
    if (this.isSpent) return [...this.starts].find(({ runCount, isOutOfDate }) => isOutOfDate && !runCount);
    const [[early], [late]] = [this.early, this.late];
    const unit = this.urgent.pop() ?? early ?? late;
    if (unit) for (const queue of [this.early, this.late]) queue.delete(unit);
    return unit;
  }

  /** Those for which the budget did not last. */
  get abandoned(): Unit[] {
    return [...new Set([...this.urgent, ...this.early, ...this.late])].filter(({ isOutOfDate }) => isOutOfDate);
  }
}
