// What an expression stands for beyond its own function. Marking one has its function analysed.

import type { Node } from "../../compiler/compiler.js";
import type { Mark } from "../interpreter/surroundings.js";

function subjectOf(mark: Mark): object {
  if (mark.kind === "function") return mark.fn;
  if (mark.kind === "start") return mark.call;
  return mark.kind === "object" ? mark.object : mark.box;
}

export class Marks {
  readonly byNode = new Map<Node, Mark[]>();
  /** The searches that have run. Each finds places in the program and marks them. */
  private readonly searches = new Map<object, Set<string>>();

  constructor(private readonly onMarked: (node: Node) => void) {}

  add(node: Node, mark: Mark): void {
    const marks = this.byNode.get(node) ?? [];
    if (marks.some((other) => subjectOf(other) === subjectOf(mark))) return;
    this.byNode.set(node, [...marks, mark]);
    this.onMarked(node);
  }

  /** Runs a search, unless it has run for this subject under this name. */
  search(subject: object, name: string, run: () => void): void {
    const known = this.searches.get(subject) ?? new Set<string>();
    if (known.has(name)) return;
    this.searches.set(subject, known.add(name));
    run();
  }
}
