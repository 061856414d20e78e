// The part of webpack 5 that we use. Its own types are not at hand where webpack is not installed.

import type { Problem } from "../../workspace/project.js";

interface AsyncHook<Argument, Result = void> {
  tapPromise(name: string, listener: (argument: Argument) => Promise<Result>): void;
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
  readonly hooks: { readonly finishModules: AsyncHook<Iterable<NormalModule>> };
  readonly errors: Error[];
  readonly warnings: Error[];
  readonly fileDependencies: { add(path: string): unknown };
}

export interface Compiler {
  readonly context: string;
  readonly hooks: Record<"run" | "watchRun" | "shutdown", AsyncHook<unknown>> & {
    readonly compilation: { tap(name: string, listener: (compilation: Compilation) => void): void };
  };
  readonly webpack: {
    readonly WebpackError: new (message: string) => Error;
    readonly NormalModule: {
      getCompilationHooks(compilation: Compilation): { needBuild: AsyncHook<NormalModule, true | undefined> };
    };
  };
}
