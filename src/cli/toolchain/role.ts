import type { Config } from "../../workspace/tsconfig/read.js";

/** What one run of a tool does for the checks. */
export interface Role {
  /** Present if it runs them. */
  readonly checks?: {
    /** Missing for a bundler's plugin, which finds the projects of what is bundled. */
    readonly projects?: readonly Config[];
    /** Whether they run as the transformer, which needs ts-patch and the plugin entry. */
    readonly needsPatch: boolean;
    /** Whether it skips a project that its build info calls up to date. */
    readonly maySkip?: boolean;
    readonly detail: string;
  };
  /** For a tool that makes or runs JavaScript: whether left-out `Reified` arguments are filled in. */
  readonly fills?: boolean | undefined;
  /** What keeps it from checking or from filling in. */
  readonly gap?: Gap | undefined;
}

export interface Gap {
  readonly cause: string;
  /** Lines that say what to add. */
  readonly remedy: readonly string[];
  /** Whether the remedy only adds `secretally check`, so that limits are still not filled in. */
  readonly onlyChecks?: boolean;
  /** The part of docs/setup.md that has more. */
  readonly section: string;
}
