// Under `-b --watch` a project is rebuilt for a referenced one only if declarations have changed, and a plugin cannot
// ask for more. But the compiler watches each package.json that module resolution has seen. So we show it one in a
// temporary folder, and write to that whenever referenced source changes.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type ts from "typescript";
import { isInstalled } from "../analysis/compiler/paths.js";
import type { Build } from "./build.js";

interface Signal {
  readonly folder: string;
  readonly watchers: Map<string, ts.FileWatcher | undefined>;
}

interface PackageCacheInternals {
  setPackageJsonInfo?(path: string, info: { packageDirectory: string; directoryExists: boolean }): void;
}

/** By the path of the tsconfig. */
const signals = new Map<unknown, Signal>();

function raise(folder: string): void {
  writeFileSync(join(folder, "package.json"), JSON.stringify({ changedAt: Date.now() }));
}

function createSignal(): Signal {
  const folder = mkdtempSync(join(tmpdir(), "secretally-watch-")).replaceAll("\\", "/");
  raise(folder);
  if (!signals.size) {
    process.once("exit", () => {
      for (const signal of signals.values()) rmSync(signal.folder, { recursive: true, force: true });
    });
  }
  return { folder, watchers: new Map() };
}

export function watchReferences({ typescript, program, host }: Build, analysed: ts.Program): void {
  const { watch, tscBuild, configFilePath } = program.getCompilerOptions();
  if (!watch || !tscBuild || analysed === program) return;
  const signal = signals.get(configFilePath) ?? createSignal();
  signals.set(configFilePath, signal);
  const { folder, watchers } = signal;
  const cache = host?.getModuleResolutionCache?.()?.getPackageJsonInfoCache() as PackageCacheInternals | undefined;
  cache?.setPackageJsonInfo?.(`${folder}/package.json`, { packageDirectory: folder, directoryExists: true });

  const compiled = new Set(program.getSourceFiles());
  for (const file of analysed.getSourceFiles()) {
    const { fileName } = file;
    if (compiled.has(file) || watchers.has(fileName) || isInstalled(fileName)) continue;
    watchers.set(
      fileName,
      typescript.sys.watchFile?.(fileName, () => raise(folder)),
    );
  }
}
