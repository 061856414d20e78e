import { readText } from "./read-text.js";

export type Environment = Record<string, string | undefined>;

/** A variable's value or, if it is missing or empty, the sentence that says so. */
export type Reading = { readonly value: string } | { readonly absence: string };

export function fileVariableOf(name: string): string {
  return `${name}_FILE`;
}

function lookUp(env: Environment, name: string): string | undefined {
  const value: unknown = Object.hasOwn(env, name) ? env[name] : undefined;
  if (value === undefined || typeof value === "string") return value;
  throw new Error(`${name} is not a string.`);
}

/** Reads the variable `name`, or the file that `name_FILE` names. It throws if either is set wrongly. */
export function readVariable(env: Environment, name: string): Reading {
  const fileVariable = fileVariableOf(name);
  const [value, path] = [lookUp(env, name), lookUp(env, fileVariable)];
  if (value !== undefined && path !== undefined) {
    const conflict = `Both ${name} and ${fileVariable} are set. Set only one.`;
    if (value || path) throw new Error(conflict);
    return { absence: conflict };
  }
  if (value !== undefined) return value ? { value } : { absence: `${name} is empty.` };
  if (path === undefined) return { absence: `Neither ${name} nor ${fileVariable} is set.` };
  if (!path) return { absence: `${fileVariable} is empty.` };
  // The path is not quoted: by a common slip, the variable may hold the secret itself.
  const subject = `The file that ${fileVariable} names`;
  const text = readText(path, subject);
  return text ? { value: text } : { absence: `${subject} is empty.` };
}
