// Builds in Rollup, and in Vite, which has the same hooks.

import { dirname, resolve } from "node:path";
import type { Checker, Review } from "../checking/checker.js";
import { tooLateToFill } from "../checking/failures.js";
import { moduleOf } from "../checking/modules.js";
import { warningsAbout, type Loaded } from "../checking/output.js";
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

interface OutputOptions {
  readonly dir?: string;
  readonly file?: string;
}

/** Chunks have code, and assets a source. */
type Bundle = Record<string, { readonly code?: string; readonly source?: string | Uint8Array }>;

export class Builds {
  /** What each module was last filled with. */
  private readonly stamps = new Map<string, string>();
  private isNew = onlyOnce();
  private loaded: Loaded | undefined;

  constructor(
    private readonly checker: Checker,
    private readonly envFolders: readonly string[],
  ) {}

  start(): Promise<void> {
    this.isNew = onlyOnce();
    return this.checker.refresh();
  }

  async end(): Promise<void> {
    this.loaded = await this.checker.loaded();
  }

  async scan(context: RollupContext, { dir, file }: OutputOptions, bundle: Bundle): Promise<void> {
    const files = Object.entries(bundle).map(([name, output]) => ({
      path: resolve(dir ?? dirname(file ?? "."), name),
      content: () => output.code ?? output.source ?? "",
    }));
    for (const warning of this.loaded ? await warningsAbout(files, this.loaded, this.envFolders) : [])
      context.warn(warning);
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
    async buildEnd(this: RollupContext, failure?: Error) {
      const { checker, builds, server } = partsOf(this);
      try {
        if (!server && !failure) await builds.end();
      } finally {
        if (server ?? !this.meta.watchMode) await checker.close();
      }
    },
    generateBundle: {
      // After the plugins that add pages and styles.
      order: "post",
      handler(this: RollupContext, options: OutputOptions, bundle: Bundle) {
        return partsOf(this).builds.scan(this, options, bundle);
      },
    },
    closeWatcher(this: RollupContext) {
      return partsOf(this).checker.close();
    },
  };
}
