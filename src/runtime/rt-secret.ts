/*! secretally */

import type { Reified } from "../numerals/numeral.js";
import { cloneBudget, createBudget, demand, deriveBudget, spend, type Budget } from "./budget.js";
import { ExposureLimitError } from "./errors.js";
import { checkLimit } from "./limit.js";
import type { CloneableSecret } from "./protocols.js";
import type { ScopeResult } from "./scope-result.js";
import { runScope } from "./scope.js";
import type { Origin } from "./vault.js";
import { watch } from "./watcher.js";
import { budgetOf, Wrapper } from "./wrapper.js";

/** A value that may be exposed `MEC` times, counted at run time. It never moves, so it suits loops and fields. */
export class RTSecret<out T, out MEC extends number = number> extends Wrapper {
  private constructor(budget: Budget) {
    super("RTSecret", budget);
  }

  /** @internal A bundler may copy this module, as Next.js does for each layer. Every copy has the same `watch`. */
  static override [Symbol.hasInstance](value?: Partial<Wrapper> | null): unknown {
    return value?.[watch] && "derive" in value;
  }

  /** Wraps `value`, and takes ownership of its bytes. The limit may be any number, or `unlimited`. */
  static new<T, MEC extends number>(value: T, limit?: Reified<MEC>): RTSecret<T, MEC> {
    return new RTSecret(createBudget(value, checkLimit(limit, true)));
  }

  /** Wraps what `make` returns, so that the value never has a name of its own. */
  static newWith<T, MEC extends number>(make: () => T, limit?: Reified<MEC>): RTSecret<T, MEC> {
    const checked = checkLimit(limit, true);
    return new RTSecret(createBudget(make(), checked, make as Origin));
  }

  /** The maximum exposure count. */
  get limit(): MEC {
    return budgetOf(this).limit as MEC;
  }

  get exposureCount(): number {
    return budgetOf(this).used;
  }

  /** Spends one exposure to run `scope` on the value. Throws `ExposureLimitError` when none is left. */
  exposeSecret<R>(scope: (value: T) => R): ScopeResult<R> {
    return runScope(spend(this.claim(1)), scope) as ScopeResult<R>;
  }

  /** Like `exposeSecret`, but a spent budget is a result. An error from the scope is still thrown. */
  tryExposeSecret<R>(
    scope: (value: T) => R,
  ): { ok: true; value: ScopeResult<R> } | { ok: false; error: ExposureLimitError } {
    const budget = this.claim(0);
    return budget.open
      ? { ok: true, value: this.exposeSecret(scope) }
      : { ok: false, error: new ExposureLimitError(budget.limit, budget.used, budget.vault.secretName) };
  }

  /** Spends one exposure to give the value to something that keeps it, such as a client. It is then never wiped. */
  handOver(): T {
    return spend(this.claim(1)).value as T;
  }

  /** Spends one exposure to make another secret from the value. `make` is a scope whose result may carry it. */
  derive<U, N extends number>(make: (value: T) => U, limit?: Reified<N>): RTSecret<U, N> {
    return new RTSecret(deriveBudget(this.claim(1), make, checkLimit(limit, true)));
  }

  /** A copy with a budget of its own and the same count. The value's type has to opt in. */
  clone(this: RTSecret<CloneableSecret<T>, MEC>): RTSecret<T, MEC> {
    return new RTSecret(cloneBudget(this.claim(0)));
  }

  /** @internal The budget, if `wanted` exposures are left. */
  claim(wanted: number): Budget {
    return demand(budgetOf(this), wanted);
  }
}
