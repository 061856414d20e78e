export interface Layer {
  readonly name: string;
  /** Lines that say what is wrong and what to do. None if it works. */
  readonly problems: readonly string[];
  /** What it does when it works. */
  readonly detail: string;
  readonly isOptional?: boolean;
}
