import { SecretError } from "./errors.js";
import { spanOf, type Span } from "./spans.js";
import type { Watcher } from "./watcher.js";
import { spansIn, wipe } from "./wipe.js";

/** What a new secret inherits from its loader, or from the secret that it is made from. */
export interface Origin {
  /** The variable or the path that the value was loaded from. */
  readonly secretName?: string | undefined;
  watcher?: Watcher | undefined;
}

/** A value, shared by every budget that was split from its first one. */
export interface Vault extends Origin {
  value: unknown;
  /** What is watched and wiped: the value or, if `derive` made a promise of it, what that has resolved to. */
  owned?: unknown;
  /** The memory that it needs. */
  spans: Span[];
  /** Open budgets, running scopes and handovers. The value is wiped when none is left. */
  holds: number;
  label: string | undefined;
}

/** Shows the value to the watcher, unless it has been wiped or is not there yet. */
export function show(vault: Vault): void {
  if (vault.owned !== undefined) vault.watcher?.learn(vault.owned, vault.secretName);
}

/** Shows `value` to the watcher, and keeps other secrets from wiping it. */
export function adopt(vault: Vault, value: unknown): void {
  vault.owned = value;
  show(vault);
  vault.spans = spansIn(value);
  for (const span of vault.spans) {
    span.holds++;
    span.spans.add(span);
  }
}

/** Keeps `bytes`, which the value may be an unseen view of, for as long as the value, and wipes them with it. */
export function attach(vault: Vault, bytes: Uint8Array): void {
  const span = spanOf(bytes);
  span.holds++;
  span.spans.add(span);
  span.parts.attached = bytes;
  vault.spans.push(span);
}

/** Gives up one hold. With `isQuiet`, the caller has an error or a result that a failed wipe must not replace. */
export function release(vault: Vault, isQuiet?: boolean): void {
  if (!--vault.holds && !empty(vault) && !isQuiet)
    throw new SecretError("A [zeroize] method threw. The rest of the secret was wiped.", vault.secretName);
}

function empty(vault: Vault): boolean {
  const parts = [vault.owned];
  for (const span of vault.spans) {
    if (--span.holds) continue;
    parts.push(span.parts);
    span.spans.delete(span);
  }
  vault.spans = [];
  vault.value = vault.owned = undefined;
  return wipe(parts);
}
