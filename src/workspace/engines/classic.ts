import { createRequire } from "node:module";
import { dirname } from "node:path";
import type ts from "typescript";
import type { TypeScript } from "../../analysis/compiler/classic.js";
import { installOracle } from "../../analysis/evaluator/oracle.js";
import { contextFor } from "../../analysis/session/classic-session.js";
import type { Change } from "../disk.js";
import { CannotRun } from "../errors.js";
import type { Installed } from "../packages.js";
import type { Project } from "../project.js";
import type { Texts } from "../texts.js";
import { classicParser, type ConfigParser } from "../tsconfig/parser.js";
import { displayPath, type Config } from "../tsconfig/read.js";
import { ClassicFiles } from "./classic-files.js";
import { classicProblems } from "./classic-problems.js";
import type { Engine } from "./engine.js";

interface Opened {
  readonly commandLine: ts.ParsedCommandLine;
  readonly roots: ReadonlySet<string>;
  program?: ts.Program;
  /** Missing while the program is out of date. */
  project?: Project;
}

/** Node keeps a module by its path, which stays the same when another version is installed. */
function load({ manifestPath, version }: Installed): TypeScript {
  const require = createRequire(manifestPath);
  const entry = require.resolve(dirname(manifestPath));
  const loaded = require.cache[entry]?.exports as Partial<TypeScript> | undefined;
  if (loaded?.version && loaded.version !== version) Reflect.deleteProperty(require.cache, entry);
  return require(entry) as TypeScript;
}

/** TypeScript 5 and 6. */
export class ClassicEngine implements Engine {
  readonly parser: ConfigParser;
  private readonly typescript: TypeScript;
  private readonly files: ClassicFiles;
  private readonly opened = new Map<string, Opened>();

  /** `canTransform` says whether the project is built by this compiler too, which ts-patch can then change. */
  constructor(
    installed: Installed,
    texts: Texts,
    private readonly canTransform: boolean,
  ) {
    this.typescript = load(installed);
    this.files = new ClassicFiles(this.typescript, texts);
    this.parser = classicParser(this.typescript, this.files.system);
  }

  parseSource(fileName: string, text: string): ReturnType<Engine["parseSource"]> {
    const { typescript } = this;
    const file = typescript.createSourceFile(fileName, text, typescript.ScriptTarget.Latest, true);
    return { K: typescript.SyntaxKind, file };
  }

  rootsOf({ path }: Config): ReadonlySet<string> {
    return this.stateOf(path).roots;
  }

  open({ path }: Config): Project {
    const state = this.stateOf(path);
    if (state.project) return state.project;
    const { typescript } = this;
    const { options, fileNames: rootNames, projectReferences = [] } = state.commandLine;
    // A compiler that ts-patch has changed would run the transformer as well.
    const create =
      (typescript as { originalCreateProgram?: TypeScript["createProgram"] }).originalCreateProgram ??
      typescript.createProgram;
    const host = this.files.hostFor(options);
    const program = create({ rootNames, options, projectReferences, host, oldProgram: state.program });
    installOracle(typescript, program);
    state.program = program;
    return (state.project = {
      configPath: path,
      cx: contextFor(typescript, program),
      canTransform: this.canTransform,
      plugins: this.canTransform ? options.plugins : undefined,
      compilerProblems: () => classicProblems(typescript, path, program),
    });
  }

  notice(fileName: string, change: Change): void {
    this.files.forget(fileName, change);
    // An old program would pass on what its imports resolved to.
    if (change !== "changed") this.opened.clear();
    for (const state of this.opened.values()) if (state.program?.getSourceFile(fileName)) delete state.project;
  }

  release(path: string): void {
    for (const root of this.opened.get(path)?.roots ?? []) this.files.forget(root, "changed");
    this.opened.delete(path);
  }

  close(): void {
    this.opened.clear();
  }

  private stateOf(configPath: string): Opened {
    let state = this.opened.get(configPath);
    if (!state) {
      const commandLine = this.parse(configPath);
      this.opened.set(configPath, (state = { commandLine, roots: new Set(commandLine.fileNames) }));
    }
    return state;
  }

  private parse(configPath: string): ts.ParsedCommandLine {
    const { typescript } = this;
    const fail = (errors: readonly ts.Diagnostic[]): never => {
      const causes = errors.map(({ messageText }) => typescript.flattenDiagnosticMessageText(messageText, " "));
      throw new CannotRun(`${displayPath(configPath)} cannot be used: ${causes.join(" ")}`);
    };
    const parsed = typescript.getParsedCommandLineOfConfigFile(configPath, undefined, {
      ...typescript.sys,
      ...this.files.system,
      onUnRecoverableConfigFileDiagnostic: (error) => fail([error]),
    });
    return !parsed || parsed.errors.length ? fail(parsed?.errors ?? []) : parsed;
  }
}
