import { readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { CannotRun } from "../../workspace/errors.js";
import { toFileName } from "../../workspace/paths.js";
import type { Project } from "../../workspace/project.js";
import { displayPath, findConfig } from "../../workspace/tsconfig/read.js";
import type { Located, Workspace } from "../../workspace/workspace.js";
import type { Options } from "../options.js";
import { moduleOf } from "./modules.js";

/** How a bundler reads code, for a file with no tsconfig anywhere near. */
const BUNDLER_OPTIONS = {
  strict: true,
  allowJs: true,
  module: "preserve",
  target: "esnext",
  jsx: "preserve",
  types: ["node"],
};

/** A file in its project. It has no tree, since TypeScript 7 would have to send that, and most are never read. */
export interface Found {
  readonly project: Project;
  readonly fileName: string;
}

function ownedBy(project: Project | undefined, fileName: string): Found | undefined {
  return project?.cx.compiler.isOwn(fileName) ? { project, fileName } : undefined;
}

function toFound(located: Located | undefined): Found | undefined {
  return located && { project: located.project, fileName: located.file.fileName };
}

/** Finds a project for every script that a bundler takes, whether or not a tsconfig has it. */
export class Finder {
  /** By folder, the project that has the first claim on its files. */
  private readonly nearest = new Map<string, Project>();
  /** The projects that were made for files without one, by the tsconfig that lends its options. */
  private readonly homes = new Map<string, Project>();
  /** By folder, the first file in it that no tsconfig has. */
  private readonly firstStrays = new Map<string, string>();
  private readonly unconfigured: string[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly root: string,
    private readonly options: Options,
  ) {}

  async find(path: string): Promise<Found> {
    const found = ownedBy(this.nearest.get(dirname(path)), path) ?? (await this.search(path));
    if (!found) throw new CannotRun(`TypeScript cannot read ${displayPath(path)}, so it is not checked.`);
    return found;
  }

  /** The projects that use secretally, where the bundler's tsconfig has several, as one for a server and one for a page. */
  async siblings(): Promise<Project[]> {
    const [configPath] = [...this.given(), ...this.workspace.configsAbove(resolve(this.root, "package.json"))];
    return configPath ? this.workspace.siblingsMentioning(configPath, "secretally") : [];
  }

  /** Projects hold only until the next change. */
  forget(): void {
    this.nearest.clear();
    this.homes.clear();
  }

  private given(): string[] {
    const { tsconfig } = this.options;
    return tsconfig === undefined ? [] : [toFileName(findConfig(resolve(this.root, tsconfig)))];
  }

  private async search(path: string): Promise<Found | undefined> {
    const { workspace, root } = this;
    const configs = [...this.given(), ...workspace.configsAbove(path)];
    const found = toFound(await workspace.locate(path, configs));
    if (found && found.project.configPath === configs[0]) this.nearest.set(dirname(path), found.project);
    if (found) return found;
    const inMemory = toFileName(resolve(root, "tsconfig.secretally.json"));
    const lender = configs[0] ?? workspace.configsAbove(inMemory)[0];
    return lender ? this.adopt(path, lender) : this.invent(path, inMemory);
  }

  private async adopt(path: string, configPath: string): Promise<Found | undefined> {
    // Each adoption makes a new program, and most files have come into the last one through an import.
    const found =
      ownedBy(this.homes.get(configPath), path) ??
      toFound(await this.workspace.adopt(path, configPath, this.companionsOf(path)));
    if (found) this.homes.set(configPath, found.project);
    return found;
  }

  /** A second file from one folder, such as a folder of tests, means that the rest will follow. */
  private companionsOf(path: string): string[] {
    const folder = dirname(path);
    const first = this.firstStrays.get(folder) ?? path;
    this.firstStrays.set(folder, first);
    if (first === path) return [];
    return readdirSync(folder).flatMap((name) => {
      const module = moduleOf(join(folder, name));
      return module?.isScript ? module.path : [];
    });
  }

  private async invent(path: string, configPath: string): Promise<Found | undefined> {
    const { workspace, unconfigured } = this;
    const known = unconfigured.length ? await workspace.locate(path, [configPath]) : undefined;
    if (known) return toFound(known);
    unconfigured.push(path);
    workspace.setText(configPath, JSON.stringify({ compilerOptions: BUNDLER_OPTIONS, files: unconfigured }));
    this.forget();
    return toFound(await workspace.locate(path, [configPath]));
  }
}
