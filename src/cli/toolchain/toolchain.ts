import { closeSync, openSync, readSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isRecord } from "../../analysis/findings/options.js";
import type { Engine } from "../../workspace/engines/engine.js";
import { findTypeScript, loadEngine } from "../../workspace/engines/start.js";
import { CannotRun } from "../../workspace/errors.js";
import { findUp, type Installed } from "../../workspace/packages.js";
import { toFileName } from "../../workspace/paths.js";
import { Texts } from "../../workspace/texts.js";
import type { ConfigParser, Meaning } from "../../workspace/tsconfig/parser.js";
import { isFile, projectConfigs, readConfig, type Config } from "../../workspace/tsconfig/read.js";
import { readTextFile } from "../../workspace/tsconfig/text.js";
import { plainParser } from "./plain-parser.js";
import { readManifest, type Manifest, type Step } from "./scripts.js";
import { EXTENSIONS, SettingsReader, type Setting } from "./settings.js";
import { compilerOf } from "./typescript-6.js";

async function startEngine(folder: string): Promise<Engine | CannotRun> {
  try {
    return (await loadEngine(findTypeScript(folder)))(new Texts());
  } catch (error) {
    if (error instanceof CannotRun) return error;
    throw error;
  }
}

/** What `init` and `doctor` know of a project: its compiler, its scripts and its tools' configs. */
export class Toolchain {
  readonly folder: string;
  readonly typescript: Installed | undefined;
  readonly manifest: Manifest;
  /** Missing where the project has no TypeScript that can be used. */
  readonly settings: SettingsReader | undefined;
  private readonly parser: ConfigParser;
  private readonly solutions = new Map<string, Config[]>();

  private constructor(
    readonly configPath: string,
    readonly engine: Engine | CannotRun,
  ) {
    this.folder = dirname(configPath);
    this.typescript = compilerOf(this.folder);
    this.manifest = readManifest(this.folder);
    const isUsable = !(engine instanceof CannotRun);
    this.parser = isUsable ? engine.parser : plainParser(engine);
    this.settings = isUsable ? new SettingsReader((fileName, text) => engine.parseSource(fileName, text)) : undefined;
  }

  static async use<Result>(configPath: string, work: (toolchain: Toolchain) => Promise<Result>): Promise<Result> {
    const engine = await startEngine(dirname(configPath));
    try {
      return await work(new Toolchain(toFileName(configPath), engine));
    } finally {
      if (!(engine instanceof CannotRun)) engine.close();
    }
  }

  get isNative(): boolean {
    return (this.typescript?.major ?? 0) >= 7;
  }

  /** A tsconfig and those that it references, less those that only list references. */
  projectsOf(path: string = this.configPath): Config[] {
    const configs = this.solutions.get(path) ?? projectConfigs(this.parser, path);
    this.solutions.set(path, configs);
    return configs;
  }

  /** A config as it would be with another text. */
  withText(config: Config, text: string): Config {
    return readConfig(this.parser, config.path, (path) =>
      path === config.path ? { ...config, text } : readTextFile(path),
    );
  }

  meaningOf({ path, json }: Config): Meaning {
    return this.parser.interpret(path, json);
  }

  /** The tsconfig that a command is given, or else the nearest. */
  tsconfigFor({ folder }: Step, given: string | undefined): string | undefined {
    const candidates = given === undefined ? [findUp(folder, "tsconfig.json")] : [given, `${given}/tsconfig.json`];
    const path = candidates
      .map((candidate) => candidate && resolve(folder, candidate))
      .find((path) => path && isFile(path));
    return path && toFileName(path);
  }

  /** The config that a command is given, or else the first that there is of those with these stems. */
  configFor(
    { folder }: Step,
    given: string | undefined,
    ...stems: string[]
  ): { path: string; setting: Setting } | undefined {
    const names = stems.flatMap((stem) => [...EXTENSIONS, "json"].map((extension) => `${stem}.${extension}`));
    const path = (given === undefined ? names : [given]).map((name) => resolve(folder, name)).find(isFile);
    return path && this.settings ? { path, setting: this.settings.exportsOf(path) } : undefined;
  }

  dependsOn(name: string): boolean {
    const { dependencies, devDependencies } = this.manifest.json;
    return [dependencies, devDependencies].some((list) => isRecord(list) && name in list);
  }

  /** Whether `ts-patch install` has changed a module of the compiler. It says so in a header. */
  isPatched(module: "tsc" | "typescript"): boolean {
    const lib = join(dirname(this.typescript?.manifestPath ?? this.configPath), "lib");
    return [join(lib, `${module}.js`), join(lib, `_${module}.js`)].filter(isFile).some((path) => {
      const [descriptor, header] = [openSync(path, "r"), Buffer.alloc(256)];
      readSync(descriptor, header);
      closeSync(descriptor);
      return header.includes("tsp-module");
    });
  }
}
