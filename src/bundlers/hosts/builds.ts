// Builds in Rollup, and in Vite, which has the same hooks.

import type { Checker, Review } from "../checking/checker.js";
import { tooLateToFill } from "../checking/failures.js";
import { moduleOf } from "../checking/modules.js";
import { describeWithPlace, isError, onlyOnce } from "../checking/problems.js";
import { fillInCompiled, type Compiled } from "../filling/compiled.js";
import { fillIn, type Filled } from "../filling/fill-in.js";
import { stampOf } from "../filling/fills.js";

/** The part of Rollup's plugin context that we use. Its own types are not at hand where Rollup is not installed. */
export interface RollupContext extends Compiled {
  readonly meta: { readonly watchMode: boolean };
  /** Vite has this from version 6 on. */
  readonly environment?: { getTopLevelConfig(): object };
  addWatchFile(path: string): void;
  warn(message: string): void;
  error(error: { message: string }): never;
}

export class Builds {
  /** What each module was last filled with. */
  private readonly stamps = new Map<string, string>();
  private isNew = onlyOnce();

  constructor(private readonly checker: Checker) {}

  start(): Promise<void> {
    this.isNew = onlyOnce();
    return this.checker.refresh();
  }

  async transform(context: RollupContext, code: string, id: string): Promise<Filled | undefined> {
    const review = await this.review(context, code, id);
    if (!review) return undefined;
    const { path, fills, problems } = review;
    const filled = fills.length ? (fillIn(review, code) ?? fillInCompiled(review, code, context)) : undefined;
    const errors = [...problems.filter(isError), ...(fills.length && !filled ? [tooLateToFill(path)] : [])];
    // Failing later, at the end of the build, would make Rollup forget what to watch.
    if (errors.length) context.error({ message: errors.map(describeWithPlace).join("\n") });
    this.stamps.set(id, stampOf(fills));
    return filled;
  }

  /** A module that has not changed may have a new verdict, or new limits, through a change to another file. */
  async isStale(context: RollupContext, code: string, id: string): Promise<boolean> {
    const review = await this.review(context, code, id);
    return !!review && (review.problems.some(isError) || stampOf(review.fills) !== this.stamps.get(id));
  }

  private async review(context: RollupContext, code: string, id: string): Promise<Review | undefined> {
    const module = moduleOf(id);
    if (!module) return undefined;
    const review = await this.checker.review(module, code);
    if (context.meta.watchMode) for (const path of review.inputs) context.addWatchFile(path);
    for (const problem of review.problems)
      if (!isError(problem) && this.isNew(problem)) context.warn(describeWithPlace(problem));
    return review;
  }
}

/** What serves one configuration. */
export interface Parts {
  readonly checker: Checker;
  readonly builds: Builds;
  /** Set for a dev server. */
  readonly server?: Pick<Builds, "transform">;
}

export function rollupHooks(partsOf: (context: RollupContext) => Parts): object {
  return {
    buildStart(this: RollupContext) {
      return partsOf(this).builds.start();
    },
    transform: {
      // Before any plugin that removes the types, wherever it stands in the list.
      order: "pre",
      handler(this: RollupContext, code: string, id: string) {
        const { builds, server } = partsOf(this);
        return (server ?? builds).transform(this, code, id);
      },
    },
    async shouldTransformCachedModule(this: RollupContext, { code, id }: { code: string; id: string }) {
      // `false` would keep later plugins from being asked.
      return (await partsOf(this).builds.isStale(this, code, id)) || null;
    },
    async buildEnd(this: RollupContext) {
      const { checker, server } = partsOf(this);
      if (server ?? !this.meta.watchMode) await checker.close();
    },
    closeWatcher(this: RollupContext) {
      return partsOf(this).checker.close();
    },
  };
}
