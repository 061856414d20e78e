// The work of secretsFromEnv: check everything, and only then change anything.

import { checkLimit } from "../runtime/limit.js";
import { withSecretName } from "../runtime/named.js";
import { RTSecret } from "../runtime/rt-secret.js";
import type { Environment, Reading } from "./environment.js";
import { namedMaker } from "./maker.js";
import { fillWhenOpened, refillAfterSaves } from "./refilled.js";
import { Source } from "./source.js";
import { noteTurbopackSaves } from "./turbopack.js";

type Loaded = RTSecret<unknown> | undefined;

interface Entry {
  readonly limit: number;
  readonly optional: boolean;
}

interface Options {
  readonly source: Source;
  readonly reloadable: boolean;
  readonly defers: boolean;
}

interface Fault {
  readonly name: string;
  readonly error: Error;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** No message quotes the entry: by a slip it may be the secret, as in `{ KEY: process.env.KEY }`. */
function readEntry(name: string, entry: unknown): Entry {
  const { limit, optional = false, ...others } = isRecord(entry) ? entry : { limit: entry };
  if (typeof optional !== "boolean" || Object.keys(others).length)
    throw new TypeError(`The entry for ${name} must be a limit, or { limit, optional } with a boolean optional.`);
  try {
    return { limit: checkLimit(limit as number, true), optional };
  } catch {
    throw new RangeError(`The limit of ${name} must be a non-negative integer, or unlimited.`);
  }
}

function readOptions(options: unknown): Options {
  if (isRecord(options)) {
    const { env = process.env, unset = false, reloadable = false, missing, ...others } = options;
    const isKnown = (missing === undefined || missing === "defer") && !Object.keys(others).length;
    if (isRecord(env) && typeof unset === "boolean" && typeof reloadable === "boolean" && isKnown)
      return { source: new Source(env as Environment, { unset, reloadable }), reloadable, defers: !!missing };
  }
  throw new TypeError(
    'The options of secretsFromEnv are env, an object of variables; unset and reloadable, booleans; and missing: "defer".',
  );
}

/** Reads and takes a variable after the call has returned. */
function laterLoader(source: Source, name: string): () => string {
  return namedMaker(name, () => {
    const reading = source.read(name);
    if ("absence" in reading) throw new Error(reading.absence);
    source.checkRemovable(name);
    source.take(name, reading);
    return reading.value;
  });
}

function wrap(name: string, { limit, optional }: Entry, reading: Reading, options: Options): Loaded {
  if ("absence" in reading && optional) return undefined;
  if ("absence" in reading && !options.defers) throw new Error(reading.absence);
  const value = "value" in reading ? reading.value : undefined;
  const secret = RTSecret.newWith(
    namedMaker(name, () => value),
    limit,
  );
  if (value === undefined) fillWhenOpened(secret, laterLoader(options.source, name));
  if (options.reloadable) refillAfterSaves(secret, laterLoader(options.source, name));
  return secret;
}

function combine([first, ...others]: [Fault, ...Fault[]]): Error {
  if (!others.length) return withSecretName(first.error, first.name);
  const lines = [first, ...others].map(({ error }) => `\n- ${error.message}`);
  return withSecretName(new Error(`${lines.length} secrets cannot be loaded:${lines.join("")}`), first.name);
}

export function loadAll(limits: unknown, given: unknown): Record<string, Loaded> {
  if (!isRecord(limits)) throw new TypeError("secretsFromEnv takes an object of limits, as in { API_KEY: unlimited }.");
  const options = readOptions(given);
  const { source } = options;
  const loaded: { name: string; reading: Reading; secret: Loaded }[] = [];
  const faults: Fault[] = [];
  for (const [name, written] of Object.entries(limits)) {
    try {
      const entry = readEntry(name, written);
      const reading = source.read(name);
      loaded.push({ name, reading, secret: wrap(name, entry, reading, options) });
      source.checkRemovable(name);
    } catch (error) {
      faults.push({ name, error: error as Error });
    }
  }
  const [first, ...others] = faults;
  if (first) throw combine([first, ...others]);
  for (const { name, reading } of loaded) source.take(name, reading);
  if (options.reloadable) noteTurbopackSaves();
  return Object.fromEntries(loaded.map(({ name, secret }) => [name, secret]));
}
