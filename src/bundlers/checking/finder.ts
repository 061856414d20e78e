import { resolve } from "node:path";
import { CannotRun } from "../../workspace/errors.js";
import { toFileName } from "../../workspace/paths.js";
import type { Project } from "../../workspace/project.js";
import { displayPath, findConfig } from "../../workspace/tsconfig/read.js";
import type { Located, Workspace } from "../../workspace/workspace.js";
import type { Options } from "../options.js";

/** How a bundler reads code, for a file with no tsconfig anywhere near. */
const BUNDLER_OPTIONS = {
  strict: true,
  allowJs: true,
  module: "preserve",
  target: "esnext",
  jsx: "preserve",
  types: ["node"],
};

/** Finds a project for every script that a bundler takes, whether or not a tsconfig has it. */
export class Finder {
  /** The projects that were made for files without one, by the tsconfig that lends its options. */
  private readonly homes = new Map<string, Project>();
  private readonly unconfigured: string[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly root: string,
    private readonly options: Options,
  ) {}

  async find(path: string): Promise<Located> {
    const { workspace, root, options } = this;
    const given = options.tsconfig === undefined ? [] : [findConfig(resolve(root, options.tsconfig))];
    const configs = [...given, ...workspace.configsAbove(path)];
    const located = (await workspace.locate(path, configs)) ?? (await this.findStray(path, configs));
    if (!located) throw new CannotRun(`TypeScript cannot read ${displayPath(path)}, so it is not checked.`);
    return located;
  }

  /** Projects hold only until the next change. */
  forget(): void {
    this.homes.clear();
  }

  private findStray(path: string, configs: readonly string[]): Promise<Located | undefined> {
    const inMemory = toFileName(resolve(this.root, "tsconfig.secretally.json"));
    const lender = configs[0] ?? this.workspace.configsAbove(inMemory)[0];
    return lender ? this.adopt(path, lender) : this.invent(path, inMemory);
  }

  private async adopt(path: string, configPath: string): Promise<Located | undefined> {
    // Each adoption makes a new program, and most files have come into the last one through an import.
    const project = this.homes.get(configPath);
    const file = project?.cx.compiler.sourceFile(path);
    if (project && file && project.cx.compiler.isOwn(path)) return { project, file };
    const located = await this.workspace.adopt(path, configPath);
    if (located) this.homes.set(configPath, located.project);
    return located;
  }

  private async invent(path: string, configPath: string): Promise<Located | undefined> {
    const { workspace, unconfigured } = this;
    const known = unconfigured.length ? await workspace.locate(path, [configPath]) : undefined;
    if (known) return known;
    unconfigured.push(path);
    workspace.setText(configPath, JSON.stringify({ compilerOptions: BUNDLER_OPTIONS, files: unconfigured }));
    this.forget();
    return workspace.locate(path, [configPath]);
  }
}
