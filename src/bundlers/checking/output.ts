// A bundler can write a value into its output, as `define` and `import.meta.env` do, where no source shows it.

import { envFilesIn, readEnvFiles, type Settings } from "../../scan/env-files.js";
import { describeFind, Matcher } from "../../scan/matcher.js";
import { valuesOf } from "../../scan/values.js";
import type { Variables } from "../../scan/variables.js";
import { CannotRun } from "../../workspace/errors.js";
import { displayPath } from "../../workspace/tsconfig/read.js";

export interface Emitted {
  readonly path: string;
  /** Asked only if there is a value to look for. */
  readonly content: () => string | Uint8Array;
}

/** What a build's secrets are called, and why some may be missing from that. */
export interface Loaded {
  readonly variables: Variables;
  readonly failure?: string;
}

const ADVICE =
  "Whoever can read the file has the secret. Read it at run time, and keep it out of `define` and public variables.";

function settingsIn(folders: readonly string[], warnings: string[]): Settings[] {
  const own = { env: process.env, folder: process.cwd() };
  try {
    return [own, ...readEnvFiles([...new Set(folders)].flatMap(envFilesIn))];
  } catch (error) {
    if (!(error instanceof CannotRun)) throw error;
    warnings.push(`The output is not scanned for the values in .env files. ${error.message}`);
    return [own];
  }
}

/** One for each file and variable. `envFolders` are where the build's `.env` files are. */
export async function warningsAbout(
  files: Iterable<Emitted>,
  { variables, failure }: Loaded,
  envFolders: readonly string[],
): Promise<string[]> {
  const warnings = failure ? [`The output is not scanned for the secrets of every project. ${failure}`] : [];
  if (!variables.named.length && !variables.guessed.length) return warnings;
  const { byVariable } = valuesOf(variables, settingsIn(envFolders, warnings));
  if (!byVariable.size) return warnings;
  // A developer's password, such as `postgres`, is in any bundle that has the driver.
  const matcher = new Matcher(byVariable, { plainWords: false });
  for (const { path, content } of files) {
    const data = content();
    const finds = await matcher.findIn([typeof data === "string" ? Buffer.from(data) : data]);
    const firsts = finds.filter((find) => find === finds.find(({ variable }) => variable === find.variable));
    warnings.push(...firsts.map((find) => matcher.redact(`${describeFind(displayPath(path), find)} ${ADVICE}`)));
  }
  return warnings;
}
