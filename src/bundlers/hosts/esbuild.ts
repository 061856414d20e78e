import { readFileSync } from "node:fs";
import { extname, resolve } from "node:path";
import type { BuildResult, Loader, OnEndResult, PartialMessage, PluginBuild } from "esbuild";
import type { UnpluginOptions } from "unplugin";
import type { Problem } from "../../workspace/project.js";
import { displayPath, isFile } from "../../workspace/tsconfig/read.js";
import { Checker } from "../checking/checker.js";
import { tooLateToFill, unreadableCodeIn } from "../checking/failures.js";
import { CODE_ID, moduleOf } from "../checking/modules.js";
import { warningsAbout, type Emitted } from "../checking/output.js";
import { describe, isError, onlyOnce } from "../checking/problems.js";
import { fillIn } from "../filling/fill-in.js";
import { createEsbuildPlugin } from "../libraries/index.js";
import type { Options } from "../options.js";

const NAME = "secretally";

function placeOf({ path, line, column }: Problem): { file: string; line: number; column: number } {
  return { file: displayPath(path), line, column: column - 1 };
}

function toMessages(problems: readonly Problem[]): OnEndResult {
  const toMessage = (problem: Problem): PartialMessage => ({ text: describe(problem), location: placeOf(problem) });
  return {
    errors: problems.filter(isError).map(toMessage),
    warnings: problems.filter((problem) => !isError(problem)).map(toMessage),
  };
}

function loaderFor({ initialOptions }: PluginBuild, id: string): Loader {
  const extension = extname(moduleOf(id)?.path ?? id);
  return initialOptions.loader?.[extension] ?? (extension.replace(/^\.[cm]?/, "") as Loader);
}

/** esbuild hands over the files only where it does not write them. */
function emittedBy({ outputFiles, metafile }: BuildResult, root: string): Emitted[] {
  if (outputFiles) return outputFiles.map((file) => ({ path: file.path, content: () => file.contents }));
  const paths = Object.keys(metafile?.outputs ?? {}).map((name) => resolve(root, name));
  return paths.filter(isFile).map((path) => ({ path, content: () => readFileSync(path) }));
}

/** The hooks for one build and its rebuilds. esbuild loads every file each time, so nothing can go stale. */
function hooksFor(build: PluginBuild, root: string, checker: Checker): UnpluginOptions {
  const { initialOptions } = build;
  const loaded = new Set<string>();
  let isNew = onlyOnce();

  /** The first plugin that loads a file hides it from the others. */
  const reviewHidden = async (inputs: readonly string[]): Promise<Problem[]> => {
    const problems = unreadableCodeIn("<stdin>", String(initialOptions.stdin?.contents ?? ""));
    for (const input of inputs) {
      const module = moduleOf(resolve(root, input));
      if (!module?.isScript || loaded.has(module.path)) continue;
      const review = await checker.review(module);
      problems.push(...review.problems, ...(review.fills.length ? [tooLateToFill(module.path)] : []));
    }
    return problems;
  };

  return {
    name: NAME,
    buildStart() {
      loaded.clear();
      isNew = onlyOnce();
      return checker.refresh();
    },
    async transform(code, id) {
      const module = moduleOf(id);
      if (!module) return undefined;
      loaded.add(module.path);
      const review = await checker.review(module, code);
      const filled = review.fills.length ? fillIn(review, code) : undefined;
      for (const path of review.inputs) this.addWatchFile(path);
      const problems = [...review.problems, ...(review.fills.length && !filled ? [tooLateToFill(module.path)] : [])];
      for (const problem of problems.filter(isNew))
        this[isError(problem) ? "error" : "warn"]({ message: describe(problem), loc: placeOf(problem) });
      return filled;
    },
    esbuild: {
      onLoadFilter: CODE_ID,
      loader: (_code, id) => loaderFor(build, id),
      setup() {
        // Only the metafile names the files that another plugin has loaded, and those that were written.
        if (initialOptions.plugins?.[0]?.name !== NAME || initialOptions.write !== false)
          initialOptions.metafile = true;
        build.onEnd(async ({ metafile }) =>
          toMessages((await reviewHidden(Object.keys(metafile?.inputs ?? {}))).filter(isNew)),
        );
        build.onEnd(async (result) => {
          if (result.errors.length) return undefined;
          const warnings = await warningsAbout(emittedBy(result, root), await checker.loaded(), [process.cwd(), root]);
          return { warnings: warnings.map((text) => ({ text })) };
        });
        build.onDispose(() => void checker.close());
      },
    },
  };
}

export function esbuildPlugin(options: Options): { name: string; setup(build: PluginBuild): void | Promise<void> } {
  return {
    name: NAME,
    // One plugin may serve several builds at once, as under tsup, and each must hear of every error.
    setup(build) {
      const root = build.initialOptions.absWorkingDir ?? process.cwd();
      return createEsbuildPlugin(() => hooksFor(build, root, new Checker(root, options)))(options).setup(build);
    },
  };
}
