/*! secretally */

import type { Reified } from "../numerals/numeral.js";
import type { Add, Sub } from "../numerals/operators.js";
import { cloneBudget, close, createBudget, demand, divide, spend, type Budget } from "./budget.js";
import { SecretMovedError } from "./errors.js";
import type { CanExpose, CanSplit } from "./guards.js";
import { checkLimit } from "./limit.js";
import type { CloneableSecret } from "./protocols.js";
import { RTSecret } from "./rt-secret.js";
import type { ScopeResult } from "./scope-result.js";
import { runScope } from "./scope.js";
import type { Origin } from "./vault.js";
import { budgetOf, Wrapper } from "./wrapper.js";

/** The constructor of `RTSecret`, which is private to users. */
type Over<T, MEC extends number> = new (budget: Budget) => RTSecret<T, MEC>;

/** A value that may be exposed `MEC` times, and has been `EC` times. Each use gives the handle for the next one. */
export class Secret<out T, in out MEC extends number, in out EC extends number = 0> extends Wrapper {
  /** @internal How much of the budget was used when this handle was made. */
  declare readonly used: number;

  private constructor(budget: Budget) {
    super("Secret", budget);
    this.used = budget.used;
  }

  /** Wraps `value`, and takes ownership of its bytes. */
  static new<T, MEC extends number>(value: T, limit?: Reified<MEC>): Secret<T, MEC> {
    return new Secret(createBudget(value, checkLimit(limit)));
  }

  /** Wraps what `make` returns, so that the value never has a name of its own. */
  static newWith<T, MEC extends number>(make: () => T, limit?: Reified<MEC>): Secret<T, MEC> {
    const checked = checkLimit(limit);
    return new Secret(createBudget(make(), checked, make as Origin));
  }

  /** The maximum exposure count. */
  get limit(): MEC {
    return budgetOf(this).limit as MEC;
  }

  get exposureCount(): EC {
    return this.used as EC;
  }

  /** Spends one exposure to run `scope` on the value. This handle moves: go on with `next`. */
  exposeSecret<R>(
    this: CanExpose<MEC, EC>,
    scope: (value: T) => R,
  ): [next: Secret<T, MEC, Add<EC, 1>>, result: ScopeResult<R>] {
    const budget = (this as Secret<T, MEC, EC>).claim(1);
    try {
      const result = runScope(spend(budget), scope) as ScopeResult<R>;
      return [new Secret(budget), result];
    } catch (error) {
      // The next handle is lost, so nobody could spend the rest.
      close(budget, true);
      throw error;
    }
  }

  /**
   * Spends one exposure to give the value to something that keeps it, such as a client. It is then never wiped. This
   * handle moves, and the other exposures are given up.
   */
  handOver(this: CanExpose<MEC, EC>): T {
    const budget = (this as Secret<T, MEC, EC>).claim(1);
    const value = spend(budget).value;
    close(budget);
    return value as T;
  }

  /** Divides what is left into `n` exposures and the rest, which share the value. This handle moves. */
  split<N extends number>(
    this: CanSplit<MEC, EC, N>,
    n: N,
  ): [part: Secret<T, N>, rest: Secret<T, Sub<Sub<MEC, EC>, N>>] {
    const size = checkLimit(n);
    const budget = (this as unknown as Secret<T, MEC, EC>).claim(size);
    const [part, rest] = divide(budget, size, budget.limit - budget.used - size);
    return [new Secret(part), new Secret(rest)];
  }

  /** Hands what is left to an `RTSecret`. This handle moves. */
  toRuntime(): RTSecret<T, Sub<MEC, EC>> {
    const budget = this.claim(0);
    return new (RTSecret as unknown as Over<T, Sub<MEC, EC>>)(...divide(budget, budget.limit - budget.used));
  }

  /** A copy with a budget of its own. That multiplies the exposures, so the value's type has to opt in. */
  clone(this: Secret<CloneableSecret<T>, MEC, EC>): Secret<T, MEC, EC> {
    return new Secret(cloneBudget(this.claim(0)));
  }

  /** @internal The budget, if this is its current handle and `wanted` exposures are left. */
  claim(wanted: number): Budget {
    const budget = budgetOf(this);
    if (budget.moved || budget.used !== this.used) throw new SecretMovedError(budget.vault.secretName);
    return demand(budget, wanted);
  }
}
