// Guards a `console` that prints natively, as in Bun, Deno and browsers, or that has been put in the place of Node's. A
// call without a value is passed on as it is.

import { attempt } from "../attempt.js";
import { isObject } from "../objects/read.js";
import { scrubSparingly } from "../objects/scrub.js";
import type { Redactor } from "../scan/redactor.js";
import type { Gate } from "./gate.js";
import { builtIn, isRealNode, type Method } from "./host.js";
import type { OutputRedactor } from "./output-redactor.js";
import { needsNoWrapper, wrap } from "./patch.js";

/** The methods that join their arguments, after any format string. */
const FORMATTING = ["log", "info", "debug", "warn", "error", "fatal", "trace", "group", "groupCollapsed"];
const OTHERS = ["assert", "dir", "dirxml", "table", "count", "countReset", "time", "timeLog", "timeEnd", "write"];

/** Deeper than any host's console goes unasked. */
const DEPTH = 6;

type Inspect = (value: unknown, options: { depth: number }) => string;

function nativeInspect(): Inspect | undefined {
  const { Bun, Deno } = globalThis as Partial<Record<"Bun" | "Deno", { inspect: Inspect }>>;
  return (Bun ?? Deno)?.inspect;
}

/** The masked text, if it differs. */
function maskedPrint(print: () => string, redactor: Redactor): string | undefined {
  const text = attempt(print)?.value ?? "";
  const masked = redactor.redact(text);
  return masked === text ? undefined : masked;
}

function maskArgument(value: unknown, depth: number, redactor: Redactor): unknown {
  const inspect = nativeInspect();
  if (!inspect || typeof value === "string") return scrubSparingly(value, redactor, isRealNode());
  const shown = (candidate: unknown): string | undefined => maskedPrint(() => inspect(candidate, { depth }), redactor);
  if (shown(value) === undefined) return value;
  // The printer also shows state that no copy can mask, such as a promise's value.
  const copy = scrubSparingly(value, redactor);
  return shown(copy) ?? copy;
}

function depthOf(name: string, options: unknown): number {
  const depth: unknown = name === "dir" && isObject(options) ? Reflect.get(options, "depth") : undefined;
  return depth === null ? Infinity : Math.max(DEPTH, typeof depth === "number" ? depth : 0);
}

/** The masked line, if it has a field. A name and its value may be different arguments, or a key and its value. */
function maskedFields(args: unknown[], redactor: OutputRedactor): string | undefined {
  const { fields } = redactor;
  const line = fields && attempt(() => builtIn("util").formatWithOptions({ depth: DEPTH }, ...args))?.value;
  return line === undefined || fields?.redact(line) === line ? undefined : redactor.redact(line);
}

/** The arguments with which a method prints no value. */
function maskArguments(name: string, args: unknown[], format: Method | undefined, redactor: OutputRedactor): unknown[] {
  const withFields = FORMATTING.includes(name) ? maskedFields(args, redactor) : undefined;
  if (withFields !== undefined) return nativeInspect() ? ["%s", withFields] : [withFields];
  const depth = depthOf(name, args[1]);
  const masked = args.map((value) => maskArgument(value, depth, redactor));
  if (!format || !FORMATTING.includes(name)) return masked;
  // A format string can put a value together, or have an object spell it.
  const isFormat = typeof args[0] === "string" && args[0].includes("%");
  // Without a printer of the host's, nothing has yet looked at what only a printer shows.
  const mayShowMore =
    isFormat || (!nativeInspect() && args.some((value) => isObject(value) || typeof value === "function"));
  const line = mayShowMore ? maskedPrint(() => format(...masked) as string, redactor) : undefined;
  return line === undefined ? masked : nativeInspect() ? ["%s", line] : [line];
}

/** Guards the methods that are neither guarded already nor `isCovered` by the guard of a stream. */
export function guardConsole(gate: Gate, isCovered: (name: string) => boolean): void {
  const format = attempt(() => builtIn("util").format as Method)?.value;
  for (const name of [...FORMATTING, ...OTHERS]) {
    const method: unknown = Reflect.get(console, name);
    if (needsNoWrapper(method) || isCovered(name)) continue;
    const around = (original: Method): Method => {
      return function (...args) {
        return original.apply(this, gate.isOpen ? args : maskArguments(name, args, format, gate.redactor));
      };
    };
    wrap(console, name, around, "console.");
  }
}
