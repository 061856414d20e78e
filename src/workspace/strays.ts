// A file that no tsconfig has is checked in a project of its own, which exists only in memory.

import { posix } from "node:path";
import type { Texts } from "./texts.js";
import type { Config } from "./tsconfig/read.js";

interface Home {
  readonly path: string;
  readonly files: readonly string[];
}

export class Strays {
  /** By the tsconfig that lends its options. */
  private readonly homes = new Map<string, Home>();
  private count = 0;

  constructor(private readonly texts: Texts) {}

  /**
   * The path of a tsconfig that has the files, with the options and the declaration files of `base`. It takes the
   * place of the last one, under a new name, since a tsconfig that changed would restart every project.
   */
  homeFor(
    fileNames: readonly string[],
    base: Config,
    roots: Iterable<string>,
    retire: (configPath: string) => void,
  ): string {
    const old = this.homes.get(base.path);
    if (old && fileNames.every((fileName) => old.files.includes(fileName))) return old.path;
    if (old) retire(old.path);
    this.drop(old);
    const path = posix.join(posix.dirname(base.path), `tsconfig.secretally-${++this.count}.json`);
    const files = [...new Set([...(old?.files ?? []), ...fileNames])];
    const json = {
      extends: base.path,
      compilerOptions: { allowJs: true, composite: false },
      files: [...files, ...[...roots].filter((root) => /\.d\.[cm]?ts$/.test(root))],
      include: [],
      references: base.references.map((reference) => ({ path: reference })),
    };
    this.texts.unsaved.set(path, JSON.stringify(json));
    this.homes.set(base.path, { path, files });
    return path;
  }

  clear(): void {
    for (const home of this.homes.values()) this.drop(home);
    this.homes.clear();
  }

  private drop(home: Home | undefined): void {
    if (home) this.texts.unsaved.delete(home.path);
  }
}
