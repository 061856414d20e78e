// The comments that silence a diagnostic.

import type { SourceFile } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import { commentsIn, type Comment } from "./ranges.js";
import { insertAt, type Finding, type Fix, type Range } from "../findings/findings.js";

export interface Directive extends Range {
  readonly kind: "ignore" | "expect-error";
  readonly names: readonly string[];
  readonly reason: string;
}

const IGNORE = "secretally-ignore";
const EXPECT_ERROR = "@ts-expect-error";

export function lineRange(file: SourceFile, line: number): Range {
  const starts = file.getLineStarts();
  return { start: starts[line] ?? 0, end: starts[line + 1] ?? file.text.length };
}

function lineText(file: SourceFile, line: number): string {
  const { start, end } = lineRange(file, line);
  return file.text.slice(start, end);
}

function directiveIn(file: SourceFile, { start, line, text }: Comment): Directive | undefined {
  const range = lineRange(file, line);
  // In JSX, a comment needs braces around it.
  if (!["", "{"].includes(file.text.slice(range.start, start).trim())) return undefined;
  const words = text
    .slice(0, range.end - start - 2)
    .replace(/^[/*]+/, "")
    .trim();
  if (words.startsWith(EXPECT_ERROR)) return { ...range, kind: "expect-error", names: [], reason: "" };
  const [head = "", ...reason] = words.split(":");
  const [keyword, ...names] = head.split(/[\s,]+/).filter(Boolean);
  return keyword === IGNORE ? { ...range, kind: "ignore", names, reason: reason.join(":").trim() } : undefined;
}

/** A file's directives, by line. */
export const directivesIn = memoized((cx, file: SourceFile): ReadonlyMap<number, Directive> => {
  const directives = new Map<number, Directive>();
  for (const comment of file.text.includes(IGNORE) || file.text.includes(EXPECT_ERROR) ? commentsIn(cx, file) : []) {
    const directive = directiveIn(file, comment);
    if (directive) directives.set(comment.line, directive);
  }
  return directives;
});

/** The directives that apply at a position. As with TypeScript's own, blank lines and comments may lie between. */
export function directivesAbove(cx: Context, file: SourceFile, position: number): Directive[] {
  const directives: Directive[] = [];
  for (let line = file.getLineAndCharacterOfPosition(position).line - 1; line >= 0; line--) {
    const [directive, text] = [directivesIn(cx, file).get(line), lineText(file, line).trim()];
    if (directive) directives.push(directive);
    else if (text && !text.startsWith("//")) break;
  }
  return directives;
}

export function ignoreFix({ file, start, name }: Finding, isInJsx: boolean): Fix {
  const { line } = file.getLineAndCharacterOfPosition(start);
  const code = lineText(file, line);
  const indent = code.slice(0, code.length - code.trimStart().length);
  const newline = file.text.includes("\r\n") ? "\r\n" : "\n";
  const text = `${IGNORE} ${name}: TODO say why this is safe`;
  const comment = isInJsx ? `{/* ${text} */}` : `// ${text}`;
  return {
    kind: "ignore",
    title: `Ignore ${name} here, with a reason`,
    edits: [insertAt(lineRange(file, line).start, indent + comment + newline)],
  };
}
