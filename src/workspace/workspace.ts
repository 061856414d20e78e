import { posix } from "node:path";
import type { SourceFile } from "../analysis/compiler/compiler.js";
import { Configs, foldersAbove } from "./configs.js";
import { Disk, type Change } from "./disk.js";
import type { Engine } from "./engines/engine.js";
import { findTypeScript, loadEngine } from "./engines/start.js";
import { LinkingEngine } from "./linked/engine.js";
import { namesOf, toFileName } from "./paths.js";
import type { Project } from "./project.js";
import { Strays } from "./strays.js";
import { Texts } from "./texts.js";
import { isFile, readConfig, type Config } from "./tsconfig/read.js";

/** A file in the project that it belongs to. */
export interface Located {
  readonly project: Project;
  readonly file: SourceFile;
}

interface Solution {
  readonly engine: Engine;
  readonly configs: readonly Config[];
}

/**
 * Projects in their own TypeScript, kept up to date with unsaved text and with the disk. What it hands out holds
 * until the next change; ask again after that. What cannot be opened is a `CannotRun`.
 */
export class Workspace {
  private readonly texts = new Texts();
  private readonly strays = new Strays(this.texts);
  private readonly disk: Disk | undefined;
  private readonly configs: Configs;
  /** By the folder of a tsconfig. */
  private readonly compilers = new Map<string, { id: string; start: (texts: Texts) => Engine }>();
  /** By the compiler's id. */
  private readonly engines = new Map<string, Engine>();
  private readonly noted = new WeakSet<Project>();

  /** A workspace that is used `once` keeps no record of the disk, so `refresh` finds nothing. */
  constructor({ once = false } = {}) {
    this.disk = once ? undefined : new Disk();
    this.configs = new Configs(this.texts, this.disk);
  }

  /** Lays text over a file, which need not exist. `undefined` goes back to the disk. Tells whether that is a change. */
  setText(path: string, text: string | undefined): boolean {
    const { texts } = this;
    let isChanged = false;
    for (const fileName of namesOf(path)) {
      const before = texts.textOf(fileName);
      if (text === undefined) texts.unsaved.delete(fileName);
      else texts.unsaved.set(fileName, text.replace(/^\uFEFF/, ""));
      const after = texts.textOf(fileName);
      if (after === before) continue;
      isChanged = true;
      this.notice(fileName, after === undefined ? "deleted" : before === undefined ? "created" : "changed");
    }
    return isChanged;
  }

  /** Looks at the disk, with one `stat` for each file and folder, and tells whether anything has changed. */
  refresh(): boolean {
    const changes = this.disk?.changes() ?? new Map<string, Change>();
    for (const [fileName, change] of changes) this.notice(fileName, change);
    return changes.size > 0;
  }

  /** What a watcher must watch to know when to `refresh`. Installed packages are left out. */
  inputs(): { files: string[]; folders: string[] } {
    const isOwn = (path: string): boolean => !path.includes("/node_modules");
    return {
      files: [...(this.disk?.files.keys() ?? [])].filter((path) => isOwn(path) && isFile(path)),
      folders: [...(this.disk?.folders.keys() ?? [])].filter(isOwn),
    };
  }

  /** The projects of a tsconfig: itself and those that it references. */
  async projectsOf(configPath: string): Promise<Project[]> {
    const { engine, configs } = (await this.prepare(configPath))();
    return configs.map((config) => this.open(engine, config));
  }

  /** For a tsconfig that has several projects, those that have `text` in a file. The others are not opened. */
  async siblingsMentioning(configPath: string, text: string): Promise<Project[]> {
    const { engine, configs } = (await this.prepare(configPath))();
    const mentions = (config: Config): boolean =>
      [...engine.rootsOf(config)].some((fileName) => this.texts.textOf(fileName)?.includes(text));
    return configs.length > 1 ? configs.filter(mentions).map((config) => this.open(engine, config)) : [];
  }

  /** As `projectsOf`, but each project is let go before the next is opened. */
  async *eachProjectOf(configPath: string): AsyncIterable<Project & { readonly isLast: boolean }> {
    const { engine, configs } = (await this.prepare(configPath))();
    for (const config of configs) {
      yield { ...this.open(engine, config), isLast: config === configs.at(-1) };
      engine.release(config.path);
    }
  }

  /** The tsconfigs in the folders above a file, nearest first. */
  configsAbove(path: string): string[] {
    const candidates = foldersAbove(toFileName(path)).flatMap((folder) =>
      ["tsconfig.json", "jsconfig.json"].map((name) => posix.join(folder, name)),
    );
    for (const candidate of candidates) this.configs.noteSetting(candidate);
    return candidates.filter(isFile);
  }

  /**
   * Finds a file among the projects of the given tsconfigs. A project that lists or includes it comes before one that
   * only imports it.
   */
  async locate(path: string, configPaths: readonly string[] = this.configsAbove(path)): Promise<Located | undefined> {
    const names = namesOf(path);
    for (const configPath of configPaths) {
      const { engine, configs } = (await this.prepare(configPath))();
      const owner = configs.find((config) => {
        const roots = engine.rootsOf(config);
        return names.some((name) => roots.has(name));
      });
      for (const config of owner ? [owner] : configs) {
        const project = this.open(engine, config);
        const { compiler } = project.cx;
        for (const name of names) {
          const file = compiler.sourceFile(name);
          if (file && (owner ?? compiler.isOwn(name))) return { project, file };
        }
      }
    }
    return undefined;
  }

  /**
   * For a file that `locate` does not find: opens it with the options of a tsconfig, and with `allowJs`.
   * `companions` that may be asked for next come into the same program.
   */
  async adopt(path: string, configPath: string, companions: readonly string[] = []): Promise<Located | undefined> {
    const { engine, configs } = (await this.prepare(configPath))();
    const [base] = configs;
    if (!base) return undefined;
    const fileName = toFileName(path);
    const home = this.strays.homeFor([fileName, ...companions.map(toFileName)], base, engine.rootsOf(base), (old) =>
      engine.release(old),
    );
    const project = this.open(
      engine,
      readConfig(engine.parser, home, (name) => this.texts.read(name)),
    );
    const file = project.cx.compiler.sourceFile(fileName);
    return file && { project, file };
  }

  /** Frees the compilers. Unsaved text is kept, and the next question starts them again. */
  close(): void {
    const engines = [...this.engines.values()];
    this.engines.clear();
    this.compilers.clear();
    this.configs.clear();
    this.strays.clear();
    for (const engine of engines) engine.close();
  }

  private notice(fileName: string, change: Change): void {
    const isSetting =
      this.configs.settings.has(fileName) || fileName.endsWith("/package.json") || fileName.includes("/node_modules/");
    if (isSetting) this.close();
    for (const engine of this.engines.values()) engine.notice(fileName, change);
  }

  /** Does the waiting first, so that no change can come between opening a project and handing it out. */
  private async prepare(path: string): Promise<() => Solution> {
    const configPath = toFileName(path);
    const folder = posix.dirname(configPath);
    let compiler = this.compilers.get(folder);
    if (!compiler) {
      this.configs.noteSetting(configPath);
      this.configs.noteInstallation(configPath);
      const typescript = findTypeScript(folder);
      // Under pnpm, one TypeScript 6 may build one project and only check another.
      compiler = { id: [typescript.manifestPath, typescript.isBeside].join(), start: await loadEngine(typescript) };
      this.compilers.set(folder, compiler);
    }
    return () => {
      const engine = this.engines.get(compiler.id) ?? new LinkingEngine(compiler.start, this.texts, this.configs.read);
      this.engines.set(compiler.id, engine);
      return { engine, configs: this.configs.of(engine.parser, configPath) };
    };
  }

  private open(engine: Engine, config: Config): Project {
    const since = Date.now();
    const project = engine.open(config);
    if (this.disk && !this.noted.has(project)) {
      this.noted.add(project);
      for (const fileName of project.cx.compiler.fileNames()) this.disk.noteSource(fileName, since);
    }
    return project;
  }
}

/** Opens a tsconfig and those that it references, one at a time, for a single pass over them. */
export async function* openProjects(configPath: string): ReturnType<Workspace["eachProjectOf"]> {
  const workspace = new Workspace({ once: true });
  try {
    yield* workspace.eachProjectOf(configPath);
  } finally {
    workspace.close();
  }
}
