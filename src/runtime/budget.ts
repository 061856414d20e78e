import { ExposureLimitError, SecretDisposedError } from "./errors.js";
import { cloneSecret, debugSecret, type MaybeFollower } from "./protocols.js";
import type { Watcher } from "./watcher.js";
import { wipe } from "./wipe.js";

/** A value, shared by every budget that was split from its first one. */
interface Vault {
  value: unknown;
  /** Bytes that the value may be a view of, wiped with it. */
  backing: unknown;
  /** Open budgets plus running scopes. The value is wiped when none is left. */
  holds: number;
  readonly label: string;
  readonly watchers: Set<Watcher>;
}

/** The right to a number of exposures. All handles of one secret share one budget. */
export interface Budget {
  readonly vault: Vault;
  readonly limit: number;
  used: number;
  /** Whether it still holds the vault. */
  open: boolean;
  /** Whether what was left went to `parts` or into a sealed token. */
  moved: boolean;
  disposed: boolean;
  parts: Budget[];
}

function labelOf(value: unknown): string {
  const redacted = "[REDACTED]";
  try {
    return (value as MaybeFollower)?.[debugSecret]?.() ?? redacted;
  } catch {
    // Its error could quote the value, and the plain mask is always safe.
    return redacted;
  }
}

function share(vault: Vault, limit: number, used = 0): Budget {
  const open = used < limit;
  if (open) vault.holds++;
  return { vault, limit, used, open, moved: false, disposed: false, parts: [] };
}

function release(vault: Vault): void {
  if (--vault.holds) return;
  const contents = [vault.value, vault.backing];
  vault.value = vault.backing = undefined;
  wipe(contents);
}

export function close(budget: Budget): void {
  if (!budget.open) return;
  budget.open = false;
  release(budget.vault);
}

export function createBudget(value: unknown, limit: number, used = 0, parent?: Vault, label = labelOf(value)): Budget {
  const vault: Vault = { value, backing: undefined, holds: 1, label, watchers: new Set() };
  if (value !== undefined) for (const watcher of parent?.watchers ?? []) addWatcher(vault, watcher);
  const budget = share(vault, limit, used);
  release(vault);
  return budget;
}

export function addWatcher(vault: Vault, watcher: Watcher): void {
  if (vault.holds) watcher.learn(vault.value, undefined);
  vault.watchers.add(watcher);
}

function scrubbed({ watchers }: Vault, error: unknown): unknown {
  for (const watcher of watchers) error = watcher.scrubError(error);
  return error;
}

export function cloneBudget({ vault, limit, used, open }: Budget): Budget {
  const value = vault.value as MaybeFollower;
  if (open && !value?.[cloneSecret]) throw new TypeError("The secret has no [cloneSecret] method.");
  return createBudget(open ? value?.[cloneSecret]?.() : undefined, limit, used, vault, vault.label);
}

/** Throws unless `wanted` exposures are left. */
export function demand(budget: Budget, wanted: number): void {
  if (budget.disposed || budget.moved) throw new SecretDisposedError();
  if (budget.used + wanted > budget.limit) throw new ExposureLimitError(budget.limit, budget.used);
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
  }
  family.forEach(close);
}

/** Counts one exposure, and holds the value until somebody releases it. */
export function spend(budget: Budget): unknown {
  budget.vault.holds++;
  if (++budget.used === budget.limit) close(budget);
  return budget.vault.value;
}

/** Counts one exposure and runs its scope, holding the value until the scope has ended. */
export function expose<R>(budget: Budget, scope: (value: never) => R): R {
  const { vault } = budget;
  const value = spend(budget);
  let result: R;
  try {
    result = scope(value as never);
    if (isThenable(result)) return releaseOnceSettled(result, vault) as R;
  } catch (error) {
    const safe = scrubbed(vault, error);
    release(vault);
    throw safe;
  }
  release(vault);
  return result;
}

function isThenable(result: unknown): result is PromiseLike<unknown> {
  return typeof result === "object" && typeof (result as Partial<PromiseLike<unknown>> | null)?.then === "function";
}

function releaseOnceSettled(result: PromiseLike<unknown>, vault: Vault): unknown {
  const done = (): void => {
    release(vault);
  };
  // A promise with members of its own has to come back as it is.
  if (result instanceof Promise && (result.constructor !== Promise || Object.keys(result).length)) {
    result.then(done, (error: unknown) => {
      scrubbed(vault, error);
      done();
    });
    return result;
  }
  // A derived promise still reports an unhandled rejection, and runs a lazy thenable once.
  return Promise.resolve(result)
    .catch((error: unknown) => {
      throw scrubbed(vault, error);
    })
    .finally(done);
}
