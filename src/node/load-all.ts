// The work of secretsFromEnv: check everything, and only then change anything.

import { checkLimit } from "../runtime/limit.js";
import { withSecretName } from "../runtime/named.js";
import { RTSecret } from "../runtime/rt-secret.js";
import { fileVariableOf, readVariable, type Environment } from "./environment.js";
import { namedMaker } from "./maker.js";

type Loaded = RTSecret<string> | undefined;

interface Fault {
  readonly name: string;
  readonly error: Error;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** No message quotes the entry: by a slip it may be the secret, as in `{ KEY: process.env.KEY }`. */
function readEntry(name: string, entry: unknown): { limit: number; optional: boolean } {
  const { limit, optional = false, ...others } = isRecord(entry) ? entry : { limit: entry };
  if (typeof optional !== "boolean" || Object.keys(others).length)
    throw new TypeError(`The entry for ${name} must be a limit, or { limit, optional } with a boolean optional.`);
  try {
    return { limit: checkLimit(limit as number, true), optional };
  } catch {
    throw new RangeError(`The limit of ${name} must be a non-negative integer, or unlimited.`);
  }
}

function readOptions(options: unknown): { env: Environment; unset: boolean } {
  if (isRecord(options)) {
    const { env = process.env, unset = false, ...others } = options;
    if (isRecord(env) && typeof unset === "boolean" && !Object.keys(others).length)
      return { env: env as Environment, unset };
  }
  throw new TypeError("The options of secretsFromEnv are env, an object of variables, and unset, a boolean.");
}

function load(env: Environment, name: string, entry: unknown): Loaded {
  const { limit, optional } = readEntry(name, entry);
  const reading = readVariable(env, name);
  if ("value" in reading)
    return RTSecret.newWith(
      namedMaker(name, () => reading.value),
      limit,
    );
  if (!optional) throw new Error(reading.absence);
  return undefined;
}

function variablesOf(name: string): string[] {
  return [name, fileVariableOf(name)];
}

function checkRemovable(env: Environment, name: string): void {
  const fixed = variablesOf(name).find((key) => Object.getOwnPropertyDescriptor(env, key)?.configurable === false);
  if (fixed) throw new TypeError(`${fixed} cannot be unset, as the env object is frozen or sealed.`);
}

function combine([first, ...others]: [Fault, ...Fault[]]): Error {
  if (!others.length) return withSecretName(first.error, first.name);
  const lines = [first, ...others].map(({ error }) => `\n- ${error.message}`);
  return withSecretName(new Error(`${lines.length} secrets cannot be loaded:${lines.join("")}`), first.name);
}

export function loadAll(limits: unknown, options: unknown): Record<string, Loaded> {
  if (!isRecord(limits)) throw new TypeError("secretsFromEnv takes an object of limits, as in { API_KEY: unlimited }.");
  const { env, unset } = readOptions(options);
  const secrets = new Map<string, Loaded>();
  const faults: Fault[] = [];
  for (const [name, entry] of Object.entries(limits)) {
    try {
      secrets.set(name, load(env, name, entry));
      if (unset) checkRemovable(env, name);
    } catch (error) {
      faults.push({ name, error: error as Error });
    }
  }
  const [first, ...others] = faults;
  if (first) throw combine([first, ...others]);
  if (unset) for (const key of Object.keys(limits).flatMap(variablesOf)) Reflect.deleteProperty(env, key);
  return Object.fromEntries(secrets);
}
