// Remembers the answers to questions that may lead back to themselves.

import type { Node } from "../compiler/compiler.js";
import { LimitError, perProgram, type Context } from "../program/context.js";

/** Before the stack overflows. */
const MAX_DEPTH = 600;

interface Answer<Item> {
  items: readonly Item[];
  /** While it is being worked out, its depth. After that, the least depth of an open question that it rests on. */
  restsOn: number;
}

// One stack serves all questions, as a circle may pass through several kinds.
const stackOf = perProgram(() => ({ depth: 0, restsOn: Infinity, undo: [] as (() => void)[] }));

/** Like `memoized`. A question that is asked again while it is open adds nothing to its own answer. */
export function recursive<Item>(
  compute: (cx: Context, node: Node) => readonly Item[],
): (cx: Context, node: Node) => readonly Item[] {
  const answersOf = perProgram(() => new Map<Node, Answer<Item>>());
  return (cx, node) => {
    const [answers, stack] = [answersOf(cx), stackOf(cx)];
    const known = answers.get(node);
    if (known) {
      stack.restsOn = Math.min(stack.restsOn, known.restsOn);
      return known.items;
    }
    if (stack.depth > MAX_DEPTH)
      throw new LimitError(`A function is defined by way of more than ${MAX_DEPTH} others. Shorten the chain.`);
    const { depth, restsOn: outer } = stack;
    const undone = stack.undo.length;
    const answer: Answer<Item> = { items: [], restsOn: depth };
    answers.set(node, answer);
    Object.assign(stack, { depth: depth + 1, restsOn: Infinity });
    try {
      answer.items = [...new Set(compute(cx, node))];
      return answer.items;
    } catch (error) {
      answers.delete(node);
      throw error;
    } finally {
      // An answer from inside a circle lacks what the circle's start adds, so it is kept only until that has its own.
      answer.restsOn = stack.restsOn < depth ? stack.restsOn : Infinity;
      if (answer.restsOn < depth) stack.undo.push(() => answers.delete(node));
      else for (const forget of stack.undo.splice(undone)) forget();
      Object.assign(stack, { depth, restsOn: Math.min(outer, answer.restsOn) });
    }
  };
}
