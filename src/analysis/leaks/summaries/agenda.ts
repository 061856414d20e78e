// The functions that wait to be analysed, most promising first, and the budget of the whole program.

import type { Unit } from "./unit.js";

/** The program's budget grows with the number of functions that open a secret. */
const BASE_STEPS = 6_000_000;
const STEPS_PER_START = 100_000;

/** What may be spent on following holders exactly. After that, the functions that they reach start at the rough stage. */
const BASE_EXACT_STEPS = 120_000;
const EXACT_STEPS_PER_START = 10_000;

export class Agenda {
  /** Those that were too deep to be analysed in the middle of their callers. */
  readonly urgent: Unit[] = [];
  /** Those that open a secret. Each is analysed once, whatever the others have cost. */
  readonly starts = new Set<Unit>();
  /** Those that have read a shared place before something more was put there. */
  readonly readers = new Set<Unit>();
  /** What all analyses have cost so far. */
  stepCount = 0;
  exactStepCount = 0;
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

  get affordsExactness(): boolean {
    return this.exactStepCount <= BASE_EXACT_STEPS + EXACT_STEPS_PER_START * this.starts.size;
  }

  get isSpent(): boolean {
    return this.stepCount > BASE_STEPS + STEPS_PER_START * this.starts.size;
  }

  private admitReaders(): void {
    for (const reader of this.readers) reader.noticeChange();
    this.readers.clear();
  }

  next(): Unit | undefined {
    if (this.isSpent) return [...this.starts].find(({ runCount, isOutOfDate }) => isOutOfDate && !runCount);
    if (!this.urgent.length && !this.early.size) this.admitReaders();
    const [[early], [late]] = [this.early, this.late];
    const unit = this.urgent.pop() ?? early ?? late;
    if (unit) for (const queue of [this.early, this.late]) queue.delete(unit);
    return unit;
  }

  /** Those for which the budget did not last. */
  get abandoned(): Unit[] {
    this.admitReaders();
    return [...new Set([...this.urgent, ...this.early, ...this.late])].filter(({ isOutOfDate }) => isOutOfDate);
  }
}
