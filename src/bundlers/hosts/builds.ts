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

type Transformer = Pick<Builds, "transform">;

/** The parts are asked for late, because Vite tells its root and its command only after it has the plugin. */
export function rollupHooks(parts: () => { checker: Checker; builds: Builds; server?: Transformer }): object {
  return {
    buildStart: () => parts().builds.start(),
    transform: {
      // Before any plugin that removes the types, wherever it stands in the list.
      order: "pre",
      handler(this: RollupContext, code: string, id: string) {
        const { builds, server } = parts();
        return (server ?? builds).transform(this, code, id);
      },
    },
    async shouldTransformCachedModule(this: RollupContext, { code, id }: { code: string; id: string }) {
      // `false` would keep later plugins from being asked.
      return (await parts().builds.isStale(this, code, id)) || null;
    },
    async buildEnd(this: RollupContext) {
      const { checker, server } = parts();
      if (server ?? !this.meta.watchMode) await checker.close();
    },
    closeWatcher: () => parts().checker.close(),
  };
}
