#!/usr/bin/env node
import { parseArgs } from "node:util";
import { VERSION } from "../manifest/version.js";
import { audit } from "./audit.js";
import { check } from "./check.js";
import { doctor } from "./doctor/doctor.js";
import { CannotRun } from "../workspace/errors.js";
import { init } from "./init/init.js";
import { findConfig } from "./tsconfig/read.js";

const HELP = `Usage: secretally <command> [-p <tsconfig or folder>] [--format <format>]

Commands:
  check    Report TypeScript's errors and secretally's. Formats: pretty, json, sarif.
  audit    List every secret, exposure, declassify and ignore comment. Formats: pretty, json.
  init     Add the plugin entry to the tsconfig.
  doctor   Say which layers of protection are active, and how to mend the rest.

Options:
  -p, --project   The tsconfig; by default the nearest tsconfig.json. Its references are included.
      --format    The output format; by default pretty.
  -h, --help      Show this text.
  -v, --version   Show the version.

Exit status: 0 clean, 1 findings, 2 could not run.`;

interface Command {
  readonly formats: readonly string[];
  readonly run: (configPath: string, format: string) => number | Promise<number>;
}

const COMMANDS = new Map<string | undefined, Command>([
  ["check", { formats: ["pretty", "json", "sarif"], run: check }],
  ["audit", { formats: ["pretty", "json"], run: audit }],
  ["init", { formats: ["pretty"], run: init }],
  ["doctor", { formats: ["pretty"], run: doctor }],
]);

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      project: { type: "string", short: "p" },
      format: { type: "string", default: "pretty" },
      help: { type: "boolean", short: "h" },
      version: { type: "boolean", short: "v" },
    },
  });
  if (values.help ?? values.version) {
    console.log(values.help ? HELP : VERSION);
    return 0;
  }
  const [name, stray] = positionals;
  const command = COMMANDS.get(name);
  if (!command) throw new CannotRun(`${name ? `There is no command "${name}".` : "Give a command."}\n\n${HELP}`);
  if (stray) throw new CannotRun(`Unexpected argument "${stray}". To choose a project, use -p.`);
  if (!command.formats.includes(values.format))
    throw new CannotRun(`The format must be one of: ${command.formats.join(", ")}.`);
  return command.run(findConfig(values.project), values.format);
}

main().then(
  (status) => (process.exitCode = status),
  (error: unknown) => {
    // Node's own errors, such as a bad flag or a file that cannot be written, have a code and say enough.
    const isExpected = error instanceof CannotRun || (error instanceof Error && "code" in error);
    console.error("secretally:", isExpected ? error.message : error);
    process.exitCode = 2;
  },
);
