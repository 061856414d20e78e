import { ExposureLimitError, SecretDisposedError } from "./errors.js";
import { cloneSecret, debugSecret, type MaybeFollower } from "./protocols.js";
import { runScope } from "./scope.js";
import { adopt, release, type Origin, type Vault } from "./vault.js";

/** The right to a number of exposures. All handles of one secret share one budget. */
export interface Budget {
  readonly vault: Vault;
  readonly limit: number;
  used: number;
  /** Whether it still holds the vault. */
  open: boolean;
  /** Whether what was left went to `parts` or into a sealed token. */
  moved?: boolean;
  disposed?: boolean;
  parts: Budget[];
}

/** The text that a value asks to be printed as. */
function labelOf(value: unknown): string | undefined {
  try {
    return (value as MaybeFollower)?.[debugSecret]?.();
  } catch {
    // Its error could quote the value, and the plain mask is always safe.
    return undefined;
  }
}

function share(vault: Vault, limit: number, used = 0): Budget {
  if (used < limit) vault.holds++;
  return { vault, limit, used, open: used < limit, parts: [] };
}

export function close(budget: Budget, isQuiet?: boolean): void {
  if (!budget.open) return;
  budget.open = false;
  release(budget.vault, isQuiet);
}

export function createBudget(value: unknown, limit: number, origin?: Origin, used = 0, label = labelOf(value)): Budget {
  const vault: Vault = {
    value,
    label,
    spans: [],
    holds: 1,
    secretName: origin?.secretName,
    watcher: origin?.watcher,
  };
  const budget = share(vault, limit, used);
  adopt(vault, value);
  release(vault);
  return budget;
}

/** A budget for what `make` gives from the value of `parent`. */
export function deriveBudget(parent: Budget, make: (value: never) => unknown, limit: number): Budget {
  const budget = createBudget(undefined, limit, parent.vault);
  const vault = budget.vault;
  vault.holds++;
  const value = runScope(spend(parent), make, (made) => {
    vault.label = labelOf(made);
    adopt(vault, made);
    release(vault, true);
  });
  if (budget.open) vault.value = value;
  return budget;
}

export function cloneBudget({ vault, limit, used, open }: Budget): Budget {
  const value = vault.value as MaybeFollower;
  if (open && !value?.[cloneSecret]) throw new TypeError("The secret has no [cloneSecret] method.");
  return createBudget(open ? value?.[cloneSecret]?.() : undefined, limit, vault, used, vault.label);
}

/** Throws unless `wanted` exposures are left. */
export function demand(budget: Budget, wanted: number): Budget {
  if (budget.moved || budget.disposed) throw new SecretDisposedError(budget.vault.secretName);
  if (budget.used + wanted > budget.limit)
    throw new ExposureLimitError(budget.limit, budget.used, budget.vault.secretName);
  return budget;
}

/** Hands what is left to new budgets with these limits. */
export function divide<Limits extends number[]>(budget: Budget, ...limits: Limits): { [I in keyof Limits]: Budget } {
  budget.parts = limits.map((limit) => share(budget.vault, limit));
  budget.moved = true;
  close(budget);
  return budget.parts as { [I in keyof Limits]: Budget };
}

export function dispose(budget: Budget): void {
  const family = [budget];
  for (const member of family) {
    member.disposed = true;
    family.push(...member.parts);
    close(member);
  }
}

/** Counts one exposure, and holds the value until somebody releases it. */
export function spend(budget: Budget): Vault {
  budget.vault.holds++;
  if (++budget.used === budget.limit) close(budget);
  return budget.vault;
}
