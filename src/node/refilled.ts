// Secrets whose budget is filled after they are made: a deferred one when it is first opened, and a reloadable one
// again after each save.

import { countOfSaves } from "../reloads/saves.js";
import { createBudget, type Budget } from "../runtime/budget.js";
import type { RTSecret } from "../runtime/rt-secret.js";

/** Each opening starts with `claim`. The hook is on the instance, which keeps it out of the main entry's 3 kB. */
function beforeEachUse(secret: RTSecret<unknown>, prepare: (budget: Budget, wanted: number) => void): void {
  const claim = secret.claim.bind(secret);
  const prepared = (wanted: number): Budget => {
    prepare(claim(0), wanted);
    return claim(wanted);
  };
  Object.defineProperty(secret, "claim", { value: prepared, writable: true, configurable: true });
}

/** The old vault passes on the name and the guard. */
function refill(budget: Budget, value: string): void {
  Object.assign(budget, createBudget(value, budget.limit, budget.vault));
}

/** Has a secret that was made without a value get one from `load` when it is opened. Until then, `load` may throw. */
export function fillWhenOpened(secret: RTSecret<unknown>, load: () => string): void {
  let isFilled = false;
  beforeEachUse(secret, (budget, wanted) => {
    if (isFilled || !wanted) return;
    refill(budget, load());
    isFilled = true;
  });
}

/** A module that is evaluated again repeats its exposures, on the secret of a module that is not. */
export function refillAfterSaves(secret: RTSecret<unknown>, load: () => string): void {
  let saves = countOfSaves();
  beforeEachUse(secret, (budget) => {
    if (budget.used && saves !== countOfSaves()) refill(budget, load());
    saves = countOfSaves();
  });
}
