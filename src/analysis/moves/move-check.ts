// The move analysis: for each variable, which of its parts may have moved. It finds; `messages.ts` explains.
// It does not look inside generic functions, so one that returns its `T` twice goes unnoticed.

import type { Node } from "../compiler/compiler.js";
import { memoized, type Context } from "../program/context.js";
import {
  instructionsOf,
  KEYS,
  nodeOf,
  type Instruction,
  type Invoke,
  type Place,
  type Read,
  type Write,
} from "../flow/graph.js";
import { isDeadEnd } from "../flow/dead-ends.js";
import { joinMaps, lookup, update, type IntMap } from "../flow/int-map.js";
import { graphOf } from "../flow/lower-function.js";
import { solve, type Dataflow } from "../flow/solve.js";
import type { Variable } from "../flow/variables.js";
import { is } from "../syntax/syntax.js";
import { rootOf } from "./aliases.js";
import { demandOf, demandOn } from "./borrowing.js";
import { covers, overlap, sameExtent, startsWith, type Extent, type Path } from "./extents.js";
import { factsOf, obstacleTo, type Obstacle } from "./ownership.js";
import { readsIn } from "./parameters.js";
import { runsOnce, singleRunOf } from "./runs-once.js";
import { moves, movesOut, peeksAtSecret } from "./uses.js";

export interface Move extends Extent {
  readonly read: Read;
}

export type Violation =
  | { readonly kind: "moved"; readonly place: Place; readonly move: Move; readonly isEarlierTurn: boolean }
  | { readonly kind: "shared"; readonly node: Node; readonly obstacle: Obstacle };

/** The functions that each call in a function runs on the spot, in the order in which they are written. */
const singleRunsIn = memoized((cx, fn: Node): Map<Node, Set<Node>> => {
  const runs = new Map<Node, Set<Node>>();
  for (const instruction of instructionsOf(graphOf(cx, fn))) {
    const call = instruction.op === "closure" && singleRunOf(cx, instruction.node)?.call;
    if (call) runs.set(call, (runs.get(call) ?? new Set()).add(instruction.node));
  }
  return runs;
});

/** One move for each extent is enough to report, and keeps the lists short. */
function joinMoves(a: readonly Move[], b: readonly Move[]): readonly Move[] {
  const added = b.filter((move) => !a.some((other) => sameExtent(move, other)));
  return added.length ? [...a, ...added] : a;
}

class MoveCheck implements Dataflow<readonly Move[]> {
  state: IntMap<readonly Move[]>;
  halfway: IntMap<readonly Move[]>;
  readonly join = joinMoves;
  readonly violations = new Map<Node, Violation>();
  /** Blocks run in source order, so a conflict that shows only on a later visit came round a loop. */
  private readonly visited = new Set<Place>();
  private readonly slots = new Map<Variable, number>();
  private uncaught: IntMap<readonly Move[]>;
  private running: Node;

  constructor(
    private readonly cx: Context,
    private readonly unit: Node,
  ) {
    this.running = unit;
  }

  step(instruction: Instruction): undefined {
    if (instruction.op === "read") this.read(instruction);
    else if (instruction.op === "write") this.write(instruction);
    else if (instruction.op === "call") this.call(instruction);
    else if (instruction.op === "closure") this.capture(instruction.node);
  }

  isDeadEnd(instruction: Instruction): boolean {
    return isDeadEnd(this.cx, instruction);
  }

  onUncaught(state: IntMap<readonly Move[]>): void {
    this.uncaught = joinMaps(this.uncaught, state, joinMoves);
  }

  /** Runs a function where it stands. It may also stop halfway, by throwing or by suspending. */
  run(fn: Node, isCertain: boolean): void {
    const graph = graphOf(this.cx, fn);
    const [before, outerUncaught, outerHalfway, outer] = [this.state, this.uncaught, this.halfway, this.running];
    this.running = fn;
    this.uncaught = undefined;
    const exit = solve(graph, this).next().value;
    const halfway = joinMaps(before, this.uncaught, joinMoves);
    this.uncaught = outerUncaught;
    this.running = outer;
    const endsAtOnce = isCertain && exit && !graph.isAsync && !graph.isGenerator;
    this.state = endsAtOnce ? exit.state : joinMaps(halfway, exit?.state, joinMoves);
    this.halfway = joinMaps(outerHalfway, halfway, joinMoves);
  }

  private movesOf(place: Place): readonly Move[] {
    const variable = rootOf(this.cx, place);
    return (variable && lookup(this.state, this.slots.get(variable) ?? this.slots.size)) ?? [];
  }

  private setMoves(place: Place, list: readonly Move[]): void {
    const variable = rootOf(this.cx, place);
    if (!variable) return;
    const slot = this.slots.get(variable) ?? this.slots.size;
    this.slots.set(variable, slot);
    this.state = update(this.state, slot, list.length ? list : undefined);
  }

  private report(node: Node, violation: Violation): void {
    if (!this.violations.has(node)) this.violations.set(node, violation);
  }

  private checkUse(place: Place, conflicts: (move: Move, path: Path) => boolean): void {
    const earlier = this.movesOf(place);
    const facts = earlier.length ? factsOf(this.cx, place) : undefined;
    const move = facts?.isTracked && earlier.find((candidate) => conflicts(candidate, facts.path));
    if (move) this.report(nodeOf(place), { kind: "moved", place, move, isEarlierTurn: this.visited.has(place) });
    this.visited.add(place);
  }

  /** A callee may be given a value that has lost parts, as long as it does not use those. */
  private checkRead(read: Read): void {
    this.checkUse(
      read.place,
      (move, path) => covers(move, path) || demandOf(this.cx, read).used.some((extent) => overlap(move, extent)),
    );
  }

  private read(read: Read): void {
    const { cx } = this;
    const { place } = read;
    this.checkRead(read);
    const moved = movesOut(cx, read) ? demandOf(cx, read).moved : [];
    if (!moved.length) return;
    const obstacle = obstacleTo(cx, place, this.unit);
    if (obstacle) this.report(nodeOf(place), { kind: "shared", node: nodeOf(place), obstacle });
    else
      this.setMoves(
        place,
        joinMoves(
          moved.map((extent) => ({ ...extent, read })),
          this.movesOf(place),
        ),
      );
  }

  private write({ place }: Write): void {
    const path = place.steps.map(({ key }) => key);
    const isAlias = !path.length && rootOf(this.cx, place) !== place.root;
    if (isAlias || path.includes(KEYS)) return;
    // Whoever took the whole value would see the new part too.
    if (path.length) this.checkUse(place, (move) => move.path.length < path.length && covers(move, path));
    const earlier = this.movesOf(place);
    if (earlier.length && !path.includes(undefined))
      this.setMoves(
        place,
        earlier.filter((move) => !startsWith(move.path, path)),
      );
  }

  private call({ node, use }: Invoke): void {
    const { cx } = this;
    if (peeksAtSecret(cx, node) && moves(cx, use) && demandOn(cx, use, node).moved.length)
      this.report(node, { kind: "shared", node, obstacle: "element" });
    for (const fn of singleRunsIn(cx, this.running).get(node) ?? []) this.run(fn, !!singleRunOf(cx, fn)?.isCertain);
  }

  /** A function that is made after a move can only ever see the moved handle. */
  private capture(fn: Node): void {
    if (!this.state || is(fn, this.cx.K.FunctionDeclaration) || runsOnce(this.cx, fn)) return;
    for (const read of readsIn(this.cx, fn, () => true)) {
      if (this.movesOf(read.place).length && !demandOf(this.cx, read).moved.length) this.checkRead(read);
    }
  }
}

/** Checks a function, with the scopes and other run-once functions inside it. */
export function findMoveViolations(cx: Context, unit: Node): Iterable<Violation> {
  const check = new MoveCheck(cx, unit);
  check.run(unit, true);
  return check.violations.values();
}
