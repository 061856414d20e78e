// Guards a `console` that prints natively, as in Bun, Deno and browsers. A call without a value is passed on as it is.

import { attempt } from "../attempt.js";
import { isObject } from "../objects/read.js";
import { scrubSparingly } from "../objects/scrub.js";
import type { Redactor } from "../scan/redactor.js";
import type { Gate } from "./gate.js";
import { builtIn, hostName, wrap } from "./host.js";

/** The methods that join their arguments, after any format string. */
const FORMATTING = ["log", "info", "debug", "warn", "error", "trace", "group", "groupCollapsed"];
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
  if (!inspect || typeof value === "string") return scrubSparingly(value, redactor);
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

export function guardConsole(gate: Gate): void {
  const { redactor } = gate;
  const format = hostName() === "other" ? undefined : builtIn("util").format;
  for (const name of [...FORMATTING, ...OTHERS]) {
    wrap(console, name, (original) => {
      return function (...args) {
        if (gate.isOpen) return original.apply(this, args);
        const depth = depthOf(name, args[1]);
        const masked = args.map((value) => maskArgument(value, depth, redactor));
        // A format string can put a value together, or have an object spell it.
        const isFormat = FORMATTING.includes(name) && typeof args[0] === "string" && args[0].includes("%");
        const line = format && isFormat ? maskedPrint(() => format(...masked), redactor) : undefined;
        return original.apply(this, line === undefined ? masked : ["%s", line]);
      };
    });
  }
}
