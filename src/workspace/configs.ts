import { posix } from "node:path";
import type { Disk } from "./disk.js";
import { toFileName } from "./paths.js";
import type { Texts } from "./texts.js";
import { sourceFoldersOf } from "./tsconfig/folders.js";
import type { ConfigParser } from "./tsconfig/parser.js";
import { lineageOf, projectConfigs, type Config, type ReadFile } from "./tsconfig/read.js";

/** What a package manager touches when it installs. */
const INSTALLATION = [
  "package.json",
  "node_modules",
  "node_modules/.package-lock.json",
  "node_modules/.modules.yaml",
  "node_modules/.yarn-integrity",
];

export function foldersAbove(fileName: string): string[] {
  const folder = posix.dirname(fileName);
  return folder === fileName || folder === "." ? [] : [folder, ...foldersAbove(folder)];
}

/** The tsconfigs that have been read. */
export class Configs {
  /** The paths whose change may change everything: tsconfigs, manifests and installed packages. */
  readonly settings = new Set<string>();
  private readonly solutions = new Map<string, Config[]>();

  constructor(
    private readonly texts: Texts,
    private readonly disk: Disk | undefined,
  ) {}

  readonly read: ReadFile = (path) => {
    const fileName = toFileName(path);
    this.noteSetting(fileName);
    return this.texts.read(fileName);
  };

  /** The projects of a tsconfig: itself and those that it references. */
  of(parser: ConfigParser, configPath: string): Config[] {
    let configs = this.solutions.get(configPath);
    if (!configs) {
      configs = projectConfigs(parser, configPath, this.read);
      if (this.disk) for (const config of configs) this.noteSurroundings(this.disk, config);
      this.solutions.set(configPath, configs);
    }
    return configs;
  }

  noteSetting(path: string): void {
    this.settings.add(path);
    this.disk?.notePath(path);
  }

  /** Notes where the compiler and the packages of a tsconfig may be installed. */
  noteInstallation(configPath: string): void {
    for (const folder of this.disk ? foldersAbove(configPath) : [])
      for (const name of INSTALLATION) this.noteSetting(posix.join(folder, name));
  }

  clear(): void {
    this.solutions.clear();
  }

  private noteSurroundings(disk: Disk, config: Config): void {
    this.noteInstallation(config.path);
    disk.noteSourceFolders(sourceFoldersOf(config, lineageOf(config)));
  }
}
