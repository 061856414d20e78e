#!/usr/bin/env node
import { createRequire } from "node:module";
import { inspect, parseArgs } from "node:util";
import type * as LanguageServer from "../language-server/index.js";
import { VERSION } from "../manifest/version.js";
import { CannotRun } from "../workspace/errors.js";
import { findConfig } from "../workspace/tsconfig/read.js";
import { audit } from "./audit.js";
import { check } from "./check.js";
import { doctor } from "./doctor/doctor.js";
import { init } from "./init/init.js";
import { print, printable } from "./output.js";
import { scan } from "./scan.js";

const HELP = `Usage: secretally <command> [options]

Commands:
  check    Report TypeScript's errors and secretally's. Formats: pretty, json, sarif.
  audit    List the secrets, their exposures, and each way past the checks. Formats: pretty, json.
  scan     Look in the given files and folders, such as a build's output, for the values of the project's secrets.
  init     Add the plugin entry to the tsconfig, and print the set-up that fits the project.
  doctor   Say which layers of protection are active, and how to mend the rest.
  lsp      Start the language server. It needs --stdio.

Options:
  -p, --project   The tsconfig or its folder; by default the nearest tsconfig.json. Its references are included.
      --format    The output format; by default pretty.
      --env-file  With scan: a file of variables, whose values are looked for too. It may be repeated.
      --variable  With scan: one more variable to look for. It may be repeated.
      --strict    With init: also make unsafe channels and untrusted calls errors.
      --stdio     With lsp: talk over standard input and output.
  -h, --help      Show this text.
  -v, --version   Show the version.

Exit status: 0 clean, 1 findings, 2 could not run.`;

const OPTIONS = {
  project: { type: "string", short: "p" },
  format: { type: "string" },
  "env-file": { type: "string", multiple: true },
  variable: { type: "string", multiple: true },
  strict: { type: "boolean" },
  stdio: { type: "boolean" },
  // Editors add this for the language server, whose library reads it.
  clientProcessId: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

type Values = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>["values"];

interface Command {
  readonly options: readonly string[];
  readonly formats: readonly string[];
  readonly takesPaths?: boolean;
  /** Gives the exit status, unless it goes on running. */
  readonly run: (values: Values, paths: string[]) => Promise<number> | undefined;
}

function onProject(formats: string[], run: (configPath: string, format: string) => Promise<number>): Command {
  return {
    options: ["project", "format"],
    formats,
    run: (values) => run(findConfig(values.project), values.format ?? "pretty"),
  };
}

function serve({ stdio }: Values): undefined {
  if (!stdio) throw new CannotRun("The language server needs --stdio.");
  // Loaded only here, and past the bundler, so that the other commands do not pay for it.
  const server = createRequire(__filename)("../language-server/index.js") as typeof LanguageServer;
  server.startLanguageServer();
}

function runScan(
  { project, "env-file": envFiles = [], variable: names = [] }: Values,
  paths: string[],
): Promise<number> {
  return scan({ paths, project, envFiles, names });
}

const COMMANDS = new Map<string | undefined, Command>([
  ["check", onProject(["pretty", "json", "sarif"], check)],
  ["audit", onProject(["pretty", "json"], audit)],
  ["scan", { options: ["project", "env-file", "variable"], formats: [], takesPaths: true, run: runScan }],
  [
    "init",
    {
      options: ["project", "format", "strict"],
      formats: ["pretty"],
      run: ({ project, strict = false }) => init(project, strict),
    },
  ],
  ["doctor", { options: ["project", "format"], formats: ["pretty"], run: ({ project }) => doctor(project) }],
  ["lsp", { options: ["stdio", "clientProcessId"], formats: [], run: serve }],
]);

async function main(): Promise<number | undefined> {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: OPTIONS });
  if (values.help ?? values.version) {
    await print(values.help ? HELP : VERSION);
    return 0;
  }
  const [name, ...paths] = positionals;
  const [stray] = paths;
  const command = COMMANDS.get(name);
  if (!name || !command)
    throw new CannotRun(`${name ? `There is no command "${name}".` : "Give a command."}\n\n${HELP}`);
  if (stray && !command.takesPaths) throw new CannotRun(`Unexpected argument "${stray}". To choose a project, use -p.`);
  const foreign = Object.keys(values).find((option) => !command.options.includes(option));
  if (foreign) throw new CannotRun(`${name} has no option --${foreign}.`);
  if (values.format !== undefined && !command.formats.includes(values.format))
    throw new CannotRun(`The format must be one of: ${command.formats.join(", ")}.`);
  return command.run(values, paths);
}

// Should the work stop short with nothing left to wait for, that must not look like a pass.
process.exitCode = 2;
main().then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    // Node's own errors, such as a bad flag or a file that cannot be written, have a code and say enough.
    const isExpected = error instanceof CannotRun || (error instanceof Error && "code" in error);
    console.error(printable(`secretally: ${isExpected ? error.message : inspect(error)}`));
  },
);
