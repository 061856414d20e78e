/// <reference lib="esnext.disposable" preserve="true" />

import { addWatcher, dispose, type Budget } from "./budget.js";
import { watch, type Watcher } from "./watcher.js";

// Hosts without Symbol.dispose get the key that transpiled `using` falls back on.
const disposeKey: typeof Symbol.dispose = ((Symbol as Partial<SymbolConstructor>).dispose ??
  Symbol.for("Symbol.dispose")) as typeof Symbol.dispose;

let wrappers = 0;

/** What `Secret` and `RTSecret` share: the mask, and disposal. */
export abstract class Wrapper {
  readonly #budget: Budget;
  /** @internal An own property, so that printers that skip every hook show it too. */
  readonly mask: string;
  /** @internal Keeps two secrets from ever being deep-equal. */
  readonly id: number = ++wrappers;

  /** @internal */
  protected constructor(className: string, budget: Budget) {
    this.mask = `${className}<${budget.vault.label}>`;
    this.#budget = budget;
  }

  toString(): string {
    return this.mask;
  }

  toJSON(): string {
    return this.mask;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.mask;
  }

  /** @internal */
  [watch](watcher: Watcher): void {
    addWatcher(this.#budget.vault, watcher);
  }

  /** Gives up what is left of the budget. The value is wiped once no scope and no other part needs it. */
  [disposeKey](): void {
    dispose(this.#budget);
  }
}
