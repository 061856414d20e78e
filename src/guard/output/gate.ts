import type { OutputRedactor } from "./output-redactor.js";

/** What every way out shares: the redactor, and whether `unguarded` is running. */
export class Gate {
  isOpen = false;

  constructor(readonly redactor: OutputRedactor) {}

  openFor<R>(write: () => R): R {
    const wasOpen = this.isOpen;
    this.isOpen = true;
    try {
      return write();
    } finally {
      this.isOpen = wasOpen;
    }
  }
}
