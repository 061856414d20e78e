// The part of webpack 5 that we use. Its own types are not at hand where webpack is not installed.

import type { Problem } from "../../workspace/project.js";

interface AsyncHook<Argument, Result = void> {
  tapPromise(name: string | { name: string; stage: number }, listener: (argument: Argument) => Promise<Result>): void;
}

export interface NormalModule {
  /** Missing for a module that is no file. */
  readonly resource?: string;
  readonly type: string;
  /** What webpack caches with the module. */
  readonly buildInfo: { secretally?: { stamp: string; problems: Problem[] } };
}

export interface LoaderContext {
  readonly _module: NormalModule;
}

export interface Compilation {
  readonly hooks: {
    readonly finishModules: AsyncHook<Iterable<NormalModule>>;
    readonly processAssets: AsyncHook<Record<string, { source(): string | Uint8Array }>>;
  };
  readonly outputOptions: { readonly path?: string };
  readonly errors: Error[];
  readonly warnings: Error[];
  readonly fileDependencies: { add(path: string): unknown };
}

export interface Compiler {
  readonly context: string;
  readonly hooks: Record<"run" | "watchRun" | "shutdown", AsyncHook<unknown>> &
    Record<
      "compilation" | "thisCompilation",
      { tap(name: string, listener: (compilation: Compilation) => void): void }
    >;
  readonly webpack: {
    readonly Compilation: { readonly PROCESS_ASSETS_STAGE_REPORT: number };
    readonly WebpackError: new (message: string) => Error;
    readonly NormalModule: {
      getCompilationHooks(compilation: Compilation): { needBuild: AsyncHook<NormalModule, true | undefined> };
    };
  };
}
