// Remembers what the checker has said about nodes. The answers last as long as their program.

import type { Node } from "../compiler/compiler.js";
import { perProgram, type Context } from "./context.js";

/** For each question, the answer for each node. */
export type Answers = Map<Node, unknown>[];

const answersOf = perProgram((): Answers => []);

let questionCount = 0;

export function remembered<Key extends Node, Answer>(
  ask: (cx: Context, node: Key) => Answer,
): (cx: Context, node: Key) => Answer {
  const question = questionCount++;
  return (cx, node) => {
    const answers = (answersOf(cx)[question] ??= new Map<Node, unknown>());
    const known = answers.get(node);
    if (known !== undefined || answers.has(node)) return known as Answer;
    const answer = ask(cx, node);
    answers.set(node, answer);
    return answer;
  };
}
