// Vite's dev server, which vitest runs on too. It has no builds: it transforms a module when that is asked for, and
// keeps the result until the file changes.

import { noteSave } from "../../reloads/saves.js";
import type { Problem } from "../../workspace/project.js";
import type { Checker, Review } from "../checking/checker.js";
import { tooLateToFill } from "../checking/failures.js";
import { moduleOf, type Module } from "../checking/modules.js";
import { describeWithPlace, isError, onlyOnce } from "../checking/problems.js";
import { fillIn, type Filled } from "../filling/fill-in.js";
import { stampOf } from "../filling/fills.js";
import type { RollupContext } from "./builds.js";

export interface ViteServer {
  readonly config: { readonly logger: { warn(message: string): void; error(message: string): void } };
  readonly ws: { send(message: { type: "full-reload" }): void };
  readonly watcher: {
    add(paths: string[]): unknown;
    on(event: "all", listener: () => void): unknown;
    emit(event: "change", path: string): unknown;
  };
}

/** What the server holds for a module. */
interface Served {
  readonly module: Module;
  readonly text: string;
  readonly stamp: string;
  readonly errors: string;
}

/** Vite would quote the source at `loc`, secrets and all, unless the error has a frame already. */
function toError(errors: readonly Problem[], { path: file, line, column }: Problem): Error {
  const error = new Error(errors.map(describeWithPlace).join("\n"));
  // Nor may it attach the whole module.
  Object.defineProperty(error, "pluginCode", { get: () => undefined, set: () => undefined });
  return Object.assign(error, { id: file, loc: { file, line, column }, frame: " ", stack: error.message });
}

export class DevServer {
  private readonly served = new Map<string, Served>();
  private readonly watched = new Set<string>();
  private readonly isNew = onlyOnce();
  private server: ViteServer | undefined;
  private comparedVersion = 0;
  private isComparisonDue = false;

  constructor(private readonly checker: Checker) {}

  follow(server: ViteServer): void {
    this.server = server;
    server.watcher.on("all", () => {
      // The server's modules run in this process, and may have reloadable secrets.
      noteSave();
      if (this.isComparisonDue) return;
      this.isComparisonDue = true;
      // One look serves a burst of changes, such as a checkout.
      setImmediate(() => {
        this.isComparisonDue = false;
        this.compare(server).catch((error: unknown) => server.config.logger.error(`secretally: ${String(error)}`));
      });
    });
  }

  async transform(context: RollupContext, code: string, id: string): Promise<Filled | undefined> {
    const module = moduleOf(id);
    if (!module) return undefined;
    // The watcher may be slower than the request, or turned off.
    let review = this.served.has(module.path) ? undefined : await this.review(module, code);
    if (review?.text !== code) {
      await this.checker.refresh();
      review = await this.review(module, code);
    }
    const filled = review.fills.length ? fillIn(review, code) : undefined;
    if (module.isScript) this.served.set(module.path, this.stateOf(module, review));
    const errors = [...this.errorsOf(review), ...(review.fills.length && !filled ? [tooLateToFill(module.path)] : [])];
    if (errors[0]) context.error(toError(errors, errors[0]));
    return filled;
  }

  private async review(module: Module, code?: string): Promise<Review> {
    const review = await this.checker.review(module, code);
    const unwatched = review.inputs.filter((path) => !this.watched.has(path));
    for (const path of unwatched) this.watched.add(path);
    if (unwatched.length) this.server?.watcher.add(unwatched);
    for (const problem of review.problems)
      if (!isError(problem) && this.isNew(problem)) this.server?.config.logger.warn(describeWithPlace(problem));
    return review;
  }

  /** A file that is served answers for its own errors, so that one mistake does not reload all that import it. */
  private errorsOf({ path, problems }: Review): Problem[] {
    return problems.filter((problem) => isError(problem) && (problem.path === path || !this.served.has(problem.path)));
  }

  private stateOf(module: Module, review: Review): Served {
    const errors = this.errorsOf(review).map(describeWithPlace).join("\n");
    return { module, text: review.text, stamp: stampOf(review.fills), errors };
  }

  /** Treats a module as changed when a change to another file has altered its verdict or its limits. */
  private async compare({ watcher, ws }: ViteServer): Promise<void> {
    await this.checker.refresh();
    if (this.comparedVersion === this.checker.version) return;
    this.comparedVersion = this.checker.version;
    let isMended = false;
    for (const [path, before] of [...this.served]) {
      if (!moduleOf(path)?.isScript) {
        this.served.delete(path);
        continue;
      }
      const now = this.stateOf(before.module, await this.review(before.module));
      this.served.set(path, now);
      isMended ||= !!before.errors && !now.errors;
      const isNoticed = now.text !== before.text && !!now.text && !!before.text;
      if (!isNoticed && (now.stamp !== before.stamp || now.errors !== before.errors)) watcher.emit("change", path);
    }
    // A page that failed to load takes no updates.
    if (isMended) ws.send({ type: "full-reload" });
  }
}
