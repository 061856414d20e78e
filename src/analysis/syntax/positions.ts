import type { Node, SourceFile } from "../compiler/compiler.js";

/** The innermost node whose text, or the space before it, covers a position. */
export function nodeAt(file: SourceFile, position: number): Node {
  const covering = (child: Node): Node | undefined =>
    child.pos <= position && position < child.end ? child : undefined;
  let node: Node = file;
  for (let child = node.forEachChild(covering); child; child = node.forEachChild(covering)) node = child;
  return node;
}

/** Line and column, counted from 1. */
export function locate(file: SourceFile, position: number): { line: number; column: number } {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  return { line: line + 1, column: character + 1 };
}
