import type { Node, SourceFile } from "../compiler/compiler.js";
import { memoized } from "../program/context.js";
import { walk } from "../syntax/syntax.js";
import type { Range } from "../findings/findings.js";

export interface Comment extends Range {
  readonly line: number;
  readonly isBlock: boolean;
  /** Without its delimiters. */
  readonly text: string;
}

function commentAt(file: SourceFile, start: number): Comment | undefined {
  const { text } = file;
  const isBlock = text[start + 1] === "*";
  if (!isBlock && text[start + 1] !== "/") return undefined;
  const { line } = file.getLineAndCharacterOfPosition(start);
  const close = isBlock ? text.indexOf("*/", start + 2) : (file.getLineStarts()[line + 1] ?? -1);
  const last = close < 0 ? text.length : close;
  return { start, end: isBlock ? last + 2 : last, line, isBlock, text: text.slice(start + 2, last) };
}

/** Every comment of a file. The tree says where the literals are; outside them, two characters always start one. */
export const commentsIn = memoized(({ K }, file: SourceFile): Comment[] => {
  const literals: Node[] = [];
  walk(file, (node) => node.kind < K.StringLiteral || node.kind > K.LastTemplateToken || !literals.push(node));
  literals.sort((a, b) => b.end - a.end);

  const comments: Comment[] = [];
  for (let at = file.text.indexOf("/"); at >= 0;) {
    while ((literals.at(-1)?.end ?? Infinity) <= at) literals.pop();
    const literal = literals.at(-1);
    const isInLiteral = literal && literal.pos <= at && (literal.kind === K.JsxText || literal.getStart(file) <= at);
    const comment = isInLiteral ? undefined : commentAt(file, at);
    if (comment) comments.push(comment);
    at = file.text.indexOf("/", isInLiteral ? literal.end : (comment?.end ?? at + 1));
  }
  return comments;
});
