/*! secretally */

import type { Bytes } from "../runtime/bytes.js";
import type { RTSecret } from "../runtime/rt-secret.js";
import { readVariable } from "./environment.js";
import { loadAll } from "./load-all.js";
import { namedMaker } from "./maker.js";
import { readBytes } from "./read-bytes.js";
import { readText } from "./read-text.js";

/** How often a variable may be exposed, and whether it may be missing or empty. */
export type EnvLimit = number | { readonly limit: number; readonly optional?: boolean | undefined };

/** What `secretsFromEnv` gives for one variable. */
export type EnvSecret<Limit> = Limit extends number
  ? RTSecret<string, Limit>
  : Limit extends { readonly limit: infer N extends number }
    ? RTSecret<string, N> | (true extends Limit["optional" & keyof Limit] ? undefined : never)
    : never;

interface EnvOptions {
  /** `process.env` by default. */
  env?: Record<string, string | undefined>;
  /** Deletes the variables, so that dumps and child processes do not get them. */
  unset?: boolean;
  /** For a host that evaluates a module more than once: a later call gets the same values, and a save renews limits. */
  reloadable?: boolean;
  /** With `"defer"`, a missing variable throws when its secret is opened, so that a build needs no secrets. */
  missing?: "defer" | undefined;
}

/**
 * Reads each variable as `fromEnv` does, into an `RTSecret` with the given limit. One error names every variable that
 * is missing or wrong, and then nothing has been changed.
 */
export function secretsFromEnv<const S extends Record<keyof S, EnvLimit>>(
  limits: S,
  options: EnvOptions = {},
): { -readonly [Name in keyof S]: EnvSecret<S[Name]> } {
  return loadAll(limits, options) as { [Name in keyof S]: EnvSecret<S[Name]> };
}

/**
 * A maker for `newWith` that reads the variable `name`, or the file that `name_FILE` names. Both set, neither set, or
 * an empty value is an error.
 */
export function fromEnv(name: string): () => string {
  return namedMaker(name, () => {
    const reading = readVariable(process.env, name);
    if ("absence" in reading) throw new Error(reading.absence);
    return reading.value;
  });
}

/** A maker for `newWith` that reads a text file, without its byte-order mark and one final line break. */
export function fromFile(path: string | URL, as?: "string"): () => string;
/** A maker for `newWith` that reads a file's exact bytes, into a buffer of their own. */
export function fromFile(path: string | URL, as: "bytes"): () => Bytes;
export function fromFile(path: string | URL, as: string = "string"): () => string | Uint8Array {
  if (as !== "string" && as !== "bytes")
    throw new TypeError(`The second argument of fromFile must be "string" or "bytes".`);
  const subject = `The file ${String(path)}`;
  return namedMaker(String(path), () => {
    if (as === "bytes") return readBytes(path, subject);
    const text = readText(path, subject);
    if (!text) throw new Error(`${subject} is empty.`);
    return text;
  });
}
