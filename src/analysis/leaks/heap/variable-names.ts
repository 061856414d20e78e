// Which of a function's variables have had something that matters, so that an edit which names none of them is harmless.

export class VariableNames {
  private readonly all = new Set<string>();
  private readonly given = new Set<string>();
  /** Once an object has been filled, any variable may be a name for it. */
  hasFilledObject = false;

  note(name: string, matters: boolean): void {
    (matters ? this.given : this.all).add(name);
  }

  get thatMatter(): ReadonlySet<string> {
    return this.hasFilledObject ? new Set([...this.all, ...this.given]) : this.given;
  }
}
