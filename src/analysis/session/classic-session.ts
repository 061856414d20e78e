// What the hosts on TypeScript 5 and 6 share.

import type ts from "typescript";
import { createContext, type FileReport } from "./analysis.js";
import type { Context } from "../program/context.js";
import { CODES, type Diagnostic, type Span } from "../findings/findings.js";
import { findPluginEntry } from "../findings/options.js";
import { classicCompiler, type TypeScript } from "../compiler/classic.js";

const OUR_CODES: readonly number[] = Object.values(CODES);
const contexts = new WeakMap<ts.Program, Context>();
const strictContexts = new WeakMap<ts.Program, Context>();

/** A program's analysis, with the options of its tsconfig. `isStrict` sets `strict` whatever that says. */
export function contextFor(typescript: TypeScript, program: ts.Program, isStrict = false): Context {
  const known = isStrict ? strictContexts : contexts;
  let cx = known.get(program);
  if (!cx) {
    const entry = findPluginEntry(program.getCompilerOptions().plugins);
    cx = createContext(classicCompiler(typescript, program), isStrict ? { ...entry, strict: true } : entry);
    known.set(program, cx);
  }
  return cx;
}

export function toTypeScript(typescript: TypeScript, diagnostic: Diagnostic): ts.Diagnostic {
  const { Error, Warning, Message } = typescript.DiagnosticCategory;
  const { code, severity, message, related } = diagnostic;
  const at = ({ file, start, end }: Span): Pick<ts.Diagnostic, "file" | "start" | "length" | "code"> => ({
    file,
    start,
    length: end - start,
    code,
  });
  return {
    ...at(diagnostic),
    category: severity === "error" ? Error : Warning,
    messageText: message,
    source: "secretally",
    ...(related.length
      ? { relatedInformation: related.map((span) => ({ ...at(span), category: Message, messageText: span.message })) }
      : {}),
  };
}

/** TypeScript's own errors, less those that ours replace. Ours are there already where the compiler is patched. */
export function remainingErrors(
  typescript: TypeScript,
  report: FileReport,
  errors: readonly ts.Diagnostic[],
): ts.Diagnostic[] {
  return errors.filter(({ code, start = 0, length = 0, messageText }) => {
    const text = (): string => typescript.flattenDiagnosticMessageText(messageText, "\n");
    return !OUR_CODES.includes(code) && report.keeps({ code, start, end: start + length, text });
  });
}
