// The comments that silence a diagnostic.

import type { SourceFile } from "../compiler/compiler.js";
import { insertAt, type Finding, type Fix, type Range } from "./findings.js";

export interface Directive extends Range {
  readonly kind: "ignore" | "expect-error";
  readonly names: readonly string[];
  readonly reason: string;
}

const COMMENT_LINE = /^\s*(?:\/\/+|\{?\s*\/\*+)\s*(.*?)(?:\*\/\s*\}?)?\s*$/;
const IGNORE = /^secretally-ignore\b([^:]*)(?::(.*))?$/;

export function lineRange(file: SourceFile, line: number): Range {
  const starts = file.getLineStarts();
  return { start: starts[line] ?? 0, end: starts[line + 1] ?? file.text.length };
}

function lineText(file: SourceFile, line: number): string {
  const { start, end } = lineRange(file, line);
  return file.text.slice(start, end);
}

export function directiveOn(file: SourceFile, line: number): Directive | undefined {
  const comment = COMMENT_LINE.exec(lineText(file, line))?.[1] ?? "";
  const range = lineRange(file, line);
  if (comment.startsWith("@ts-expect-error")) return { ...range, kind: "expect-error", names: [], reason: "" };
  const [, names, reason = ""] = IGNORE.exec(comment) ?? [];
  if (names === undefined) return undefined;
  return { ...range, kind: "ignore", names: names.split(/[\s,]+/).filter(Boolean), reason: reason.trim() };
}

/** The directives that apply at a position. As with TypeScript's own, blank lines and comments may lie between. */
export function directivesAbove(file: SourceFile, position: number): Directive[] {
  const directives: Directive[] = [];
  for (let line = file.getLineAndCharacterOfPosition(position).line - 1; line >= 0; line--) {
    const directive = directiveOn(file, line);
    if (directive) directives.push(directive);
    else if (!/^\s*(?:\/\/|$)/.test(lineText(file, line))) break;
  }
  return directives;
}

export function ignoreFix({ file, start, name }: Finding, isInJsx: boolean): Fix {
  const { line } = file.getLineAndCharacterOfPosition(start);
  const indent = /^[ \t]*/.exec(lineText(file, line))?.[0] ?? "";
  const newline = file.text.includes("\r\n") ? "\r\n" : "\n";
  const text = `secretally-ignore ${name}: TODO say why this is safe`;
  const comment = isInJsx ? `{/* ${text} */}` : `// ${text}`;
  return {
    kind: "ignore",
    title: `Ignore ${name} here, with a reason`,
    edits: [insertAt(lineRange(file, line).start, indent + comment + newline)],
  };
}
