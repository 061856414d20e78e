import { DIAGNOSTIC_NAMES, type DiagnosticName } from "./findings.js";

export const PLUGIN_ENTRY = { name: "secretally/lsp", transform: "secretally/transformer", transformProgram: true };

/** The entry as it is written in a tsconfig. */
export const PLUGIN_ENTRY_TEXT = `{ "name": "${PLUGIN_ENTRY.name}", "transform": "${PLUGIN_ENTRY.transform}", "transformProgram": true }`;

export type Severity = "error" | "warning" | "off";

export interface Options {
  readonly rules: Partial<Record<DiagnosticName, Severity>>;
  readonly loggers: string[];
  readonly strict: boolean;
  /** Packages and functions that may be given a value although nothing is known of them. */
  readonly trust: string[];
  /** What was wrong with the entry. A bad option keeps its default. */
  readonly problems: string[];
}

/** Keys that tsserver and ts-patch read from the same entry. */
const HOST_KEYS = [
  "name",
  "transform",
  "transformProgram",
  "import",
  "type",
  "after",
  "afterDeclarations",
  "tsConfig",
  "isEsm",
  "resolvePathAliases",
  "global",
];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isOurEntry(entry: unknown): entry is Record<string, unknown> {
  return isRecord(entry) && (entry.name === PLUGIN_ENTRY.name || entry.transform === PLUGIN_ENTRY.transform);
}

/** Our entries in a `plugins` list, as one. */
export function findPluginEntry(plugins: unknown): Record<string, unknown> | undefined {
  const entries = Array.isArray(plugins) ? plugins.filter(isOurEntry) : [];
  return entries.length ? entries.reduce((merged, entry) => ({ ...merged, ...entry })) : undefined;
}

function readRules(rules: unknown, options: Options): void {
  if (!isRecord(rules)) {
    options.problems.push(`"rules" must be an object, such as { "mask-as-value": "warning" }.`);
    return;
  }
  for (const [key, severity] of Object.entries(rules)) {
    const name = DIAGNOSTIC_NAMES.find((candidate) => candidate === key);
    if (!name) options.problems.push(`"rules" names "${key}", which is none of ${DIAGNOSTIC_NAMES.join(", ")}.`);
    else if (severity !== "error" && severity !== "warning" && severity !== "off") {
      options.problems.push(`The rule "${name}" must be "error", "warning" or "off".`);
    } else if (name === "analysis-failed" && severity !== "error") {
      options.problems.push(`The rule "${name}" is always an error: code that was not checked must not pass.`);
    } else options.rules[name] = severity;
  }
}

function readLoggers(loggers: unknown, options: Options): void {
  const isName = (logger: unknown): logger is string =>
    typeof logger === "string" && /^[^\s.()]+(?:\.[^\s.()]+)*$/.test(logger);
  if (Array.isArray(loggers) && loggers.every(isName)) options.loggers.push(...loggers);
  else options.problems.push(`"loggers" must be a list of function names, such as ["audit.write"].`);
}

function readTrust(trust: unknown, options: Options): void {
  const examples = `["stripe", "@aws-sdk/*", "Vault.write"]`;
  if (!Array.isArray(trust)) {
    options.problems.push(`"trust" must be a list of packages or function names, such as ${examples}.`);
    return;
  }
  for (const name of trust as unknown[]) {
    if (typeof name === "string" && /^[^\s()*,.][^\s()*,]*\*?$/.test(name)) options.trust.push(name);
    else {
      options.problems.push(
        `"trust" has ${JSON.stringify(name)}, which is no package or function name such as those in ${examples}.`,
      );
    }
  }
}

export function readOptions(entry: Record<string, unknown> = {}): Options {
  const options: Options = { rules: {}, loggers: [], strict: entry.strict === true, trust: [], problems: [] };
  for (const [key, value] of Object.entries(entry)) {
    if (key === "rules") readRules(value, options);
    else if (key === "loggers") readLoggers(value, options);
    else if (key === "trust") readTrust(value, options);
    else if (key === "strict") {
      if (typeof value !== "boolean") options.problems.push(`"strict" must be true or false.`);
    } else if (!HOST_KEYS.includes(key)) {
      options.problems.push(`"${key}" is no option; there are "rules", "loggers", "strict" and "trust".`);
    }
  }
  return options;
}

/** The diagnostics that fail no build until the project sets `strict`. */
const LENIENT: Partial<Record<DiagnosticName, Severity>> = {
  "unsafe-channel": "warning",
  "untrusted-call": "off",
  "wiped-bytes": "warning",
};

export function severityOf({ rules, strict }: Pick<Options, "rules" | "strict">, name: DiagnosticName): Severity {
  // A guess fails no build, even under `strict`.
  if (name === "possible-leak") return rules[name] ?? "warning";
  return rules[name] ?? (strict ? undefined : LENIENT[name]) ?? "error";
}

/** Whether `trust` has this name of a package or a function. A final `*` stands for any ending. */
export function isTrustedName({ trust }: Options, name: string): boolean {
  return trust.some((entry) => (entry.endsWith("*") ? name.startsWith(entry.slice(0, -1)) : name === entry));
}
