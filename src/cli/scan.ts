import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import { plural } from "../analysis/findings/findings.js";
import { readEnvFiles } from "../scan/env-files.js";
import { codeOf, contentOf, entriesUnder, isPacked } from "../scan/files.js";
import { describeFind, Matcher } from "../scan/matcher.js";
import { isVariableName, valuesOf } from "../scan/values.js";
import { joinVariables, variablesOf, type Variables } from "../scan/variables.js";
import { CannotRun } from "../workspace/errors.js";
import { findUp } from "../workspace/packages.js";
import { findConfig } from "../workspace/tsconfig/read.js";
import { openProjects } from "../workspace/workspace.js";
import { formatLocation } from "./formats/pretty.js";
import { print, printable } from "./output.js";

export interface ScanRequest {
  readonly paths: readonly string[];
  readonly project: string | undefined;
  readonly envFiles: readonly string[];
  readonly names: readonly string[];
}

interface Outcome {
  files: number;
  readonly finds: string[];
  readonly notes: string[];
  readonly failures: string[];
}

async function variablesInProject(project: string | undefined): Promise<Variables> {
  const found: Variables[] = [];
  for await (const { cx } of openProjects(findConfig(project))) found.push(variablesOf(cx));
  return joinVariables(found);
}

/** With `--variable`, a scan needs no project, as in an image that has only the build. */
async function variablesFor({ project, names }: ScanRequest, notes: string[]): Promise<Variables> {
  const given = joinVariables([{ named: names }]);
  const isOptional = names.length > 0 && project === undefined;
  if (isOptional && !findUp(process.cwd(), "tsconfig.json")) return given;
  try {
    return joinVariables([given, await variablesInProject(project)]);
  } catch (error) {
    if (!(error instanceof CannotRun)) throw error;
    if (!isOptional) throw new CannotRun(`${error.message} Or name the variables with --variable.`);
    notes.push(`The project's own variables are not known. ${error.message}`);
    return given;
  }
}

async function scanPaths(paths: readonly string[], matcher: Matcher, sources: readonly string[]): Promise<Outcome> {
  const outcome: Outcome = { files: 0, finds: [], notes: [], failures: [] };
  const seen = new Set(sources.filter((path) => existsSync(path)).map((path) => realpathSync(path)));
  const fail = (path: string, code: string): unknown =>
    outcome.failures.push(code === "ENOENT" ? `${path} does not exist.` : `${path} cannot be read (${code}).`);
  for (const { path, code } of paths.flatMap((given) => [...entriesUnder(given, seen)])) {
    if (code) fail(path, code);
    else {
      if (isPacked(path)) outcome.notes.push(`What is compressed in ${path} is not seen. Unpack it first.`);
      try {
        for (const find of await matcher.findIn(contentOf(path))) outcome.finds.push(describeFind(path, find));
        outcome.files++;
      } catch (error) {
        fail(path, codeOf(error));
      }
    }
  }
  return outcome;
}

function nothingToLookFor(notes: readonly string[]): CannotRun {
  const causes = notes.length ? notes : ["The project loads no variable as a secret."];
  const remedy = "Set the variables, give a file of them with --env-file, or name others with --variable.";
  return new CannotRun(["There is no value to look for.", ...causes.map((cause) => `- ${cause}`), remedy].join("\n"));
}

export async function scan(request: ScanRequest): Promise<number> {
  const { paths, envFiles, names } = request;
  if (!paths.length) throw new CannotRun("Give the files or folders to scan, as in `secretally scan dist`.");
  const settings = [
    { env: process.env, folder: process.cwd() },
    ...readEnvFiles(envFiles.map((path) => resolve(path))),
  ];
  // The error quotes nothing: after `--variable $API_KEY`, the name is the secret.
  if (!names.every((name) => isVariableName(name, settings)))
    throw new CannotRun("--variable takes the name of a variable, as in --variable API_KEY, and not its value.");
  const notes: string[] = [];
  const variables = await variablesFor(request, notes);
  const { byVariable, omissions, files: valueFiles } = valuesOf(variables, settings);
  const unread = new Set(variables.unread.map(formatLocation));
  for (const place of unread) notes.push(`The variables that ${place} loads are not known. Name them with --variable.`);
  if (!byVariable.size) throw nothingToLookFor([...notes, ...omissions]);

  const matcher = new Matcher(byVariable, { plainWords: true });
  const { files, finds, failures, ...outcome } = await scanPaths(paths, matcher, [...envFiles, ...valueFiles]);
  if (!files && !failures.length) failures.push("There is no file to scan in those paths.");
  const summary = `${finds.length ? plural(finds.length, "find") : "No find"} in ${plural(files, "file")}, for ${plural(byVariable.size, "variable")}.`;
  const remarks = [...notes, ...omissions.map((cause) => `Not looked for: ${cause}`), ...outcome.notes];
  if (files) await print(matcher.redact([...finds, ...remarks, summary].join("\n")));
  for (const failure of failures) console.error(printable(matcher.redact(`secretally: ${failure}`)));
  return finds.length ? 1 : failures.length ? 2 : 0;
}
