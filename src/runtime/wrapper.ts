/// <reference lib="esnext.disposable" preserve="true" />

import { dispose, type Budget } from "./budget.js";
import { show } from "./vault.js";
import { watch, type Watcher } from "./watcher.js";

// Hosts without Symbol.dispose get the key that transpiled `using` falls back on.
const disposeKey: typeof Symbol.dispose = ((Symbol as Partial<SymbolConstructor>).dispose ??
  Symbol.for("Symbol.dispose")) as typeof Symbol.dispose;

const self = Symbol();

let wrappers = 0;

/** @internal A private field would not do, as a proxy of the wrapper has none. */
export function budgetOf(wrapper: Wrapper): Budget {
  const find = (wrapper as { [self]?: () => Budget })[self];
  if (!find) throw new TypeError("A secret cannot be copied.");
  return find();
}

/** What `Secret` and `RTSecret` share: the mask, and disposal. */
export abstract class Wrapper {
  /** Makes the type nominal. */
  declare private readonly brand: never;
  /** @internal An own property, so that printers that skip every hook show it too. */
  declare readonly mask: string;
  /** @internal Keeps two secrets from ever being deep-equal. */
  readonly id: number = ++wrappers;

  /** @internal */
  protected constructor(className: string, budget: Budget) {
    this.mask = `${className}<${budget.vault.label ?? "[REDACTED]"}>`;
    // Deep copies skip a hidden property, and reactive proxies do not wrap a function.
    Object.defineProperty(this, self, { value: () => budget, writable: true });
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
    const vault = budgetOf(this).vault;
    vault.watcher = watcher;
    show(vault);
  }

  /** Gives up what is left of the budget. The value is wiped once no scope and no other part needs it. */
  [disposeKey](): void {
    dispose(budgetOf(this));
  }
}
