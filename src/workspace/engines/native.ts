import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { nativeCompiler, type api, type Native } from "../../analysis/compiler/native.js";
import { findPluginEntry } from "../../analysis/findings/options.js";
import { createContext } from "../../analysis/session/analysis.js";
import type { Change } from "../disk.js";
import { CannotRun } from "../errors.js";
import type { Installed } from "../packages.js";
import { toFileName } from "../paths.js";
import type { Project } from "../project.js";
import type { Texts } from "../texts.js";
import { NativeParser, type NativeFiles } from "../tsconfig/native-parser.js";
import { displayPath, effectivePlugins, projectConfigs, type Config, type ReadFile } from "../tsconfig/read.js";
import type { Engine } from "./engine.js";
import { FileMemory } from "./native-memory.js";
import { nativeProblems } from "./native-problems.js";
import { withSourcesOfReferences } from "./native-redirects.js";
import { Snapshots } from "./native-snapshots.js";

type Connection = Native & { readonly files: NativeFiles };

/** Gives a function that starts the compiler's process. */
export async function loadNative({ manifestPath, version }: Installed): Promise<() => Connection> {
  const require = createRequire(manifestPath);
  const load = (entry: string): Promise<unknown> => import(pathToFileURL(require.resolve(`typescript/${entry}`)).href);
  const fail = (error: unknown): never => {
    throw new CannotRun(
      `Cannot use the API of TypeScript ${version}, so nothing was checked: ${error instanceof Error ? error.message : "it did not load"}`,
    );
  };
  const loadAll = async (): Promise<unknown> => Promise.all([load("sync"), load("ast"), load("fs")]);
  const [sync, ast, files] = (await loadAll().catch(fail)) as [Native["sync"], Native["ast"], NativeFiles];
  return () => {
    try {
      return { sync, ast, files, client: new sync.API({ cwd: process.cwd() }) };
    } catch (error) {
      return fail(error);
    }
  };
}

/** What holds of a project until files come or go. */
interface Layout {
  readonly roots: ReadonlySet<string>;
  readonly referencedRoots: ReadonlySet<string>;
  readonly pluginEntry: Record<string, unknown> | undefined;
  readonly memory: FileMemory;
}

/** TypeScript 7. */
export class NativeEngine implements Engine {
  readonly parser: NativeParser;
  private readonly snapshots: Snapshots;
  private readonly layouts = new Map<string, Layout>();
  private readonly projects = new Map<string, Project>();
  private readonly read: ReadFile;

  constructor(
    private readonly native: Connection,
    private readonly texts: Texts,
  ) {
    this.snapshots = new Snapshots(native.client, texts);
    this.read = (path) => texts.read(toFileName(path));
    this.parser = new NativeParser(native, native.files);
  }

  parseSource(fileName: string, text: string): ReturnType<Engine["parseSource"]> {
    const { client, ast } = this.native;
    // The trees have the same shape in both versions, but their declarations are unrelated.
    const parsed: unknown = { K: ast.SyntaxKind, file: client.createSourceFile(fileName, text).sourceFile };
    return parsed as ReturnType<Engine["parseSource"]>;
  }

  rootsOf({ path, json }: Config): ReadonlySet<string> {
    return this.layouts.get(path)?.roots ?? new Set(this.parser.interpret(path, json).fileNames);
  }

  open(config: Config): Project {
    const { native } = this;
    const { path } = config;
    const known = this.projects.get(path);
    if (known) return known;
    const opened = this.snapshots.withProject(path).getConfiguredProject(path);
    if (!opened) throw new CannotRun(`${displayPath(path)} cannot be used: TypeScript did not open it.`);
    const layout = this.layouts.get(path) ?? this.layoutOf(config, opened.program);
    this.layouts.set(path, layout);
    const compiler = nativeCompiler(
      native,
      opened,
      layout.memory.textOf,
      (fileName) => layout.referencedRoots.has(fileName),
      layout.memory.imports,
    );
    layout.memory.moveOnTo(compiler.fileNames());
    const project: Project = {
      configPath: path,
      cx: createContext(config.references.length ? withSourcesOfReferences(compiler) : compiler, layout.pluginEntry),
      canTransform: false,
      compilerProblems: () => nativeProblems(native, path, opened.program),
    };
    this.projects.set(path, project);
    return project;
  }

  notice(fileName: string, change: Change): void {
    this.snapshots.notice(fileName, change);
    this.projects.clear();
    if (change !== "changed") this.layouts.clear();
    for (const { memory } of this.layouts.values()) memory.forget(fileName);
  }

  release(path: string): void {
    this.snapshots.release(path);
    this.projects.delete(path);
    this.layouts.delete(path);
  }

  close(): void {
    try {
      this.parser.close();
      this.native.client.close();
    } catch {
      // A process that has died cannot be asked to free anything. The connection is closed all the same.
      return;
    }
  }

  private layoutOf(config: Config, program: api.Program): Layout {
    const errors = program.getConfigFileParsingDiagnostics();
    if (errors.length)
      throw new CannotRun(`${displayPath(config.path)} cannot be used: ${errors.map(({ text }) => text).join(" ")}`);
    const referenced = config.references.flatMap((path) => projectConfigs(this.parser, path, this.read));
    return {
      roots: new Set(program.getRootFileNames()),
      referencedRoots: new Set(referenced.flatMap((other) => [...this.rootsOf(other)])),
      pluginEntry: findPluginEntry(effectivePlugins(config)),
      memory: new FileMemory(this.texts),
    };
  }
}
