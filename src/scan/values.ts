import { resolve } from "node:path";
import { SHORTEST } from "../guard/scan/fingerprints.js";
import { isRandom } from "../guard/values/looks.js";
import { fileVariableOf } from "../node/environment.js";
import { readText } from "../node/read-text.js";
import { isFile } from "../workspace/tsconfig/read.js";
import type { Settings } from "./env-files.js";
import type { Variables } from "./variables.js";

export interface Values {
  /** A variable has several if the environment and the env files differ. */
  readonly byVariable: ReadonlyMap<string, readonly string[]>;
  /** The files that `_FILE` variables name. */
  readonly files: readonly string[];
  /** For each value that cannot be looked for, a sentence that says why. */
  readonly omissions: readonly string[];
}

function settingOf({ env }: Settings, name: string): string | undefined {
  return (Object.hasOwn(env, name) && env[name]) || undefined;
}

function filesFor(name: string, all: readonly Settings[]): string[] {
  return all.flatMap((settings) => {
    const path = settingOf(settings, fileVariableOf(name));
    return path ? ([resolve(path), resolve(settings.folder, path)].find(isFile) ?? resolve(path)) : [];
  });
}

function readVariable(name: string, all: readonly Settings[]): { values: string[]; faults: string[] } {
  const texts = all.flatMap((settings) => settingOf(settings, name) ?? []);
  const faults: string[] = [];
  for (const path of new Set(filesFor(name, all))) {
    try {
      texts.push(readText(path, `The file that ${fileVariableOf(name)} names`));
    } catch (error) {
      faults.push((error as Error).message);
    }
  }
  const values = [...new Set(texts)].filter((text) => Buffer.byteLength(text) >= SHORTEST);
  if (texts.some(Boolean) && !values.length)
    faults.push(`${name} is shorter than ${SHORTEST} bytes, so it would be found in other text too.`);
  return { values, faults };
}

/** Whether a text is safe to print as the name of a variable. */
export function isVariableName(text: string, all: readonly Settings[]): boolean {
  if (all.some(({ env }) => Object.hasOwn(env, text))) return true;
  if (all.some(({ env }) => Object.values(env).includes(text))) return false;
  return /^[A-Z][A-Z\d]*(?:_[A-Z\d]+)+$/.test(text) || (/^[A-Za-z_][\w.-]*$/.test(text) && !isRandom(text));
}

export function valuesOf({ named, guessed }: Variables, all: readonly Settings[]): Values {
  const byVariable = new Map<string, string[]>();
  const omissions: string[] = [];
  const names = [...new Set([...named, ...guessed])];
  for (const name of names) {
    const { values, faults } = readVariable(name, all);
    if (values.length) byVariable.set(name, values);
    else if (!faults.length && named.includes(name)) faults.push(`${name} is not set.`);
    omissions.push(...faults);
  }
  return { byVariable, omissions, files: names.flatMap((name) => filesFor(name, all)) };
}
