// webpack keeps built modules, even on disk. So verdicts are given once all modules are known, and are never kept.

import { join, resolve } from "node:path";
import type { UnpluginOptions } from "unplugin";
import type { Problem } from "../../workspace/project.js";
import { Checker } from "../checking/checker.js";
import { tooLateToFill } from "../checking/failures.js";
import { CODE_ID, moduleOf, type Module } from "../checking/modules.js";
import { warningsAbout, type Emitted } from "../checking/output.js";
import { describeWithPlace, isError, onlyOnce } from "../checking/problems.js";
import { fillIn } from "../filling/fill-in.js";
import { stampOf } from "../filling/fills.js";
import { createWebpackPlugin } from "../libraries/index.js";
import type { Options } from "../options.js";
import type { Compilation, Compiler, LoaderContext, NormalModule } from "./webpack-types.js";

const NAME = "secretally";

function moduleBehind({ resource, type }: NormalModule): Module | undefined {
  // webpack puts a NUL before a `#` that is part of a path.
  return resource && !type.startsWith("asset") ? moduleOf(resource.replaceAll("\0", "")) : undefined;
}

class Compilations {
  private readonly checker: Checker;
  private readonly inputs = new Set<string>();

  constructor(
    private readonly compiler: Compiler,
    options: Options,
  ) {
    this.checker = new Checker(compiler.context, options);
  }

  follow(): void {
    const { checker, compiler } = this;
    const { hooks } = compiler;
    const start = (): Promise<void> => {
      this.inputs.clear();
      return checker.refresh();
    };
    hooks.run.tapPromise(NAME, start);
    hooks.watchRun.tapPromise(NAME, start);
    hooks.shutdown.tapPromise(NAME, () => checker.close());
    hooks.compilation.tap(NAME, (compilation) => {
      compiler.webpack.NormalModule.getCompilationHooks(compilation).needBuild.tapPromise(NAME, (module) =>
        this.isStale(module),
      );
      compilation.hooks.finishModules.tapPromise(NAME, (modules) => this.report(compilation, modules));
    });
    // The assets of a child compilation end up among its parent's.
    hooks.thisCompilation.tap(NAME, (compilation) => {
      const stage = compiler.webpack.Compilation.PROCESS_ASSETS_STAGE_REPORT;
      compilation.hooks.processAssets.tapPromise({ name: NAME, stage }, (assets) => {
        const folder = compilation.outputOptions.path ?? compiler.context;
        const files = Object.entries(assets).map(([name, asset]) => ({
          path: join(folder, name),
          content: () => asset.source(),
        }));
        return this.scan(compilation, files);
      });
    });
  }

  async transform(built: NormalModule, code: string): Promise<ReturnType<typeof fillIn>> {
    const module = moduleBehind(built);
    if (!module) return undefined;
    const review = await this.review(module, code);
    const filled = review.fills.length ? fillIn(review, code) : undefined;
    const failures = review.fills.length && !filled ? [tooLateToFill(module.path)] : [];
    built.buildInfo.secretally = {
      stamp: stampOf(review.fills),
      problems: module.isScript ? failures : [...review.problems],
    };
    return filled;
  }

  private async review(module: Module, code?: string): ReturnType<Checker["review"]> {
    const review = await this.checker.review(module, code);
    for (const path of review.inputs) this.inputs.add(path);
    return review;
  }

  /** A change to another file may have changed the limits. `false` would keep other plugins from being asked. */
  private async isStale(built: NormalModule): Promise<true | undefined> {
    const module = moduleBehind(built);
    if (!module?.isScript) return undefined;
    const { fills } = await this.review(module);
    return stampOf(fills) !== built.buildInfo.secretally?.stamp || undefined;
  }

  private async report(compilation: Compilation, modules: Iterable<NormalModule>): Promise<void> {
    const problems: Problem[] = [];
    for (const built of modules) {
      const module = moduleBehind(built);
      if (!module) continue;
      const review = await this.review(module);
      const kept = built.buildInfo.secretally;
      // A request that starts with `-!` or `!!` turns our loader off.
      problems.push(
        ...review.problems,
        ...(kept?.problems ?? (review.fills.length ? [tooLateToFill(module.path)] : [])),
      );
    }
    for (const problem of problems.filter(onlyOnce()))
      (isError(problem) ? compilation.errors : compilation.warnings).push(this.toError(describeWithPlace(problem)));
    for (const path of this.inputs) compilation.fileDependencies.add(resolve(path));
  }

  private async scan(compilation: Compilation, files: readonly Emitted[]): Promise<void> {
    const warnings = await warningsAbout(files, await this.checker.loaded(), [process.cwd(), this.compiler.context]);
    compilation.warnings.push(...warnings.map((warning) => this.toError(warning)));
  }

  private toError(message: string): Error {
    return Object.assign(new this.compiler.webpack.WebpackError(message), { hideStack: true });
  }
}

function hooksFor(compiler: Compiler, options: Options): UnpluginOptions {
  const compilations = new Compilations(compiler, options);
  return {
    name: NAME,
    enforce: "pre",
    transform: {
      filter: { id: CODE_ID },
      handler(code) {
        const { loaderContext } = this.getNativeBuildContext?.() as { loaderContext: LoaderContext };
        return compilations.transform(loaderContext._module, code);
      },
    },
    webpack: () => compilations.follow(),
  };
}

export function webpackPlugin(options: Options): { apply(compiler: Compiler): void } {
  return createWebpackPlugin((_options, meta) =>
    hooksFor((meta as { webpack: { compiler: Compiler } }).webpack.compiler, options),
  )(options) as { apply(compiler: Compiler): void };
}
