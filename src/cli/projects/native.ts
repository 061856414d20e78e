import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { createContext } from "../../analysis/session/analysis.js";
import { nativeCompiler, type api, type Native } from "../../analysis/compiler/native.js";
import { findPluginEntry } from "../../analysis/findings/options.js";
import { CannotRun } from "../errors.js";
import type { Installed } from "../packages.js";
import { displayPath, effectivePlugins, type Config } from "../tsconfig/read.js";
import { readTextFile } from "../tsconfig/text.js";
import { COMPILER_NAME, startOfFile, type CompilerProblem, type Location, type Project } from "./project.js";

async function connect({ manifestPath, version }: Installed): Promise<Native> {
  const require = createRequire(manifestPath);
  const load = (entry: string): Promise<unknown> => import(pathToFileURL(require.resolve(`typescript/${entry}`)).href);
  try {
    const [sync, ast] = (await Promise.all([load("sync"), load("ast")])) as [Native["sync"], Native["ast"]];
    return { sync, ast, client: new sync.API({ cwd: process.cwd() }) };
  } catch (error) {
    throw new CannotRun(
      `Cannot use the API of TypeScript ${version}, so nothing was checked: ${error instanceof Error ? error.message : "it did not load"}`,
    );
  }
}

function flatten({ text, messageChain = [] }: api.Diagnostic, indent = "\n  "): string {
  return [text, ...messageChain.map((inner) => flatten(inner, `${indent}  `))].join(indent);
}

function toProblem({ sync }: Native, configPath: string, diagnostic: api.Diagnostic): CompilerProblem {
  const describe = (part: api.Diagnostic): Location & { message: string } => {
    const { fileName: path, startPosition: first, endPosition: last } = part;
    const location =
      path && first && last
        ? {
            path,
            line: first.line + 1,
            column: first.character + 1,
            endLine: last.line + 1,
            endColumn: last.character + 1,
          }
        : startOfFile(configPath);
    return { ...location, message: flatten(part) };
  };
  const { code, category, pos, end, relatedInformation = [] } = diagnostic;
  const severity = category === (sync.DiagnosticCategory.Error as number) ? "error" : "warning";
  return {
    ...describe(diagnostic),
    code,
    name: COMPILER_NAME,
    severity,
    start: pos,
    end,
    related: relatedInformation.map(describe),
  };
}

function diagnosticsOf(program: api.Program): api.Diagnostic[] {
  const { declaration, composite } = program.getCompilerOptions();
  return [
    ...program.getProgramDiagnostics(),
    ...program.getSyntacticDiagnostics(),
    ...program.getSemanticDiagnostics(),
    ...program.getGlobalDiagnostics(),
    ...((declaration ?? composite) ? program.getDeclarationDiagnostics() : []),
  ];
}

export async function* nativeProjects(installed: Installed, configs: readonly Config[]): AsyncIterable<Project> {
  const native = await connect(installed);
  try {
    const snapshot = native.client.createSnapshot({ openProjects: configs.map(({ path }) => path) });
    const opened = configs.map((config) => {
      const project = snapshot.getConfiguredProject(config.path);
      const errors = project?.program.getConfigFileParsingDiagnostics() ?? [];
      if (!project || errors.length)
        throw new CannotRun(`${displayPath(config.path)} cannot be used: ${errors.map(({ text }) => text).join(" ")}`);
      return { config, project };
    });
    const roots = new Set<string>(
      opened.length > 1 ? opened.flatMap(({ project }) => project.program.getRootFileNames()) : [],
    );
    for (const { config, project } of opened) {
      const compiler = nativeCompiler(
        native,
        project,
        (fileName) => readTextFile(fileName).text,
        (fileName) => roots.has(fileName),
      );
      const compilerProblems = (): CompilerProblem[] =>
        diagnosticsOf(project.program).map((diagnostic) => toProblem(native, config.path, diagnostic));
      yield {
        configPath: config.path,
        cx: createContext(compiler, findPluginEntry(effectivePlugins(config))),
        canTransform: false,
        compilerProblems,
      };
    }
  } finally {
    native.client.close();
  }
}
