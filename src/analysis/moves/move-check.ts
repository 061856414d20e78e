// The move analysis: for each variable, which of its parts may have moved. It finds; `messages.ts` explains.
// It does not look inside generic functions, so one that returns its `T` twice goes unnoticed.

import { runsOnce } from "../calls/library-calls.js";
import type { Node } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import {
  KEYS,
  nodeOf,
  variableOf,
  type Instruction,
  type Invoke,
  type Place,
  type Read,
  type Write,
} from "../flow/graph.js";
import { joinMaps, lookup, update, type IntMap } from "../flow/int-map.js";
import { graphOf } from "../flow/lower-function.js";
import { solve, type Dataflow } from "../flow/solve.js";
import type { Variable } from "../flow/variables.js";
import { is, unwrap } from "../syntax/syntax.js";
import { factsOf, obstacleTo, type Obstacle } from "./ownership.js";
import { moves, movesOut, peeksAtSecret, readsIn } from "./uses.js";

type Path = readonly (string | undefined)[];

interface Extent {
  readonly path: Path;
  readonly except: readonly string[];
}

export interface Move extends Extent {
  readonly read: Read;
}

export type Violation =
  | { readonly kind: "moved"; readonly place: Place; readonly move: Move; readonly isEarlierTurn: boolean }
  | { readonly kind: "shared"; readonly node: Node; readonly obstacle: Obstacle };

/** A computed key may be any key. */
function startsWith(path: Path, prefix: Path): boolean {
  return (
    prefix.length <= path.length &&
    prefix.every((key, index) => key === path[index] || key === undefined || path[index] === undefined)
  );
}

function covers(outer: Extent, inner: Path): boolean {
  const next = inner[outer.path.length];
  return startsWith(inner, outer.path) && (next === undefined || !outer.except.includes(next));
}

function sameExtent(a: Extent, b: Extent): boolean {
  return a.path.length === b.path.length && startsWith(a.path, b.path) && a.except.join() === b.except.join();
}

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

  constructor(
    private readonly cx: Context,
    private readonly unit: Node,
  ) {}

  step(instruction: Instruction): undefined {
    if (instruction.op === "read") this.read(instruction);
    else if (instruction.op === "write") this.write(instruction);
    else if (instruction.op === "call") this.call(instruction);
    else if (instruction.op === "closure") this.capture(instruction.node);
  }

  onUncaught(state: IntMap<readonly Move[]>): void {
    this.uncaught = joinMaps(this.uncaught, state, joinMoves);
  }

  /** Runs a function where it stands. It may also stop halfway, by throwing or by suspending. */
  run(fn: Node): void {
    const graph = graphOf(this.cx, fn);
    const [before, outerUncaught, outerHalfway] = [this.state, this.uncaught, this.halfway];
    this.uncaught = undefined;
    const exit = solve(graph, this).next().value;
    const halfway = joinMaps(before, this.uncaught, joinMoves);
    this.uncaught = outerUncaught;
    const endsAtOnce = exit && !graph.isAsync && !graph.isGenerator;
    this.state = endsAtOnce ? exit.state : joinMaps(halfway, exit?.state, joinMoves);
    this.halfway = joinMaps(outerHalfway, halfway, joinMoves);
  }

  private movesOf(place: Place): readonly Move[] {
    const variable = variableOf(place);
    return (variable && lookup(this.state, this.slots.get(variable) ?? this.slots.size)) ?? [];
  }

  private setMoves(place: Place, list: readonly Move[]): void {
    const variable = variableOf(place);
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

  private checkRead({ place, except }: Read): void {
    this.checkUse(place, (move, path) => covers(move, path) || covers({ path, except }, move.path));
  }

  private read(read: Read): void {
    const { cx } = this;
    const { place, except } = read;
    this.checkRead(read);
    if (!movesOut(cx, read)) return;
    const obstacle = obstacleTo(cx, place, this.unit);
    if (obstacle) {
      this.report(nodeOf(place), { kind: "shared", node: nodeOf(place), obstacle });
      return;
    }
    const move = { path: factsOf(cx, place).path, except, read };
    this.setMoves(place, joinMoves([move], this.movesOf(place)));
  }

  private write({ place }: Write): void {
    const path = place.steps.map(({ key }) => key);
    if (path.includes(KEYS)) return;
    // Whoever took the whole value would see the new part too.
    if (path.length) this.checkUse(place, (move) => move.path.length < path.length && covers(move, path));
    const earlier = this.movesOf(place);
    if (earlier.length && !path.includes(undefined))
      this.setMoves(
        place,
        earlier.filter((move) => !startsWith(move.path, path)),
      );
  }

  private call({ node, callee, args, use }: Invoke): void {
    const { cx } = this;
    if (peeksAtSecret(cx, node) && moves(cx, use)) this.report(node, { kind: "shared", node, obstacle: "element" });
    for (const candidate of [callee, args[0] && unwrap(cx.K, args[0].node)]) {
      if (candidate && runsOnce(cx, candidate)) this.run(candidate);
    }
  }

  /** A function that is made after a move can only ever see the moved handle. */
  private capture(fn: Node): void {
    if (!this.state || is(fn, this.cx.K.FunctionDeclaration) || runsOnce(this.cx, fn)) return;
    for (const read of readsIn(this.cx, fn, () => true)) {
      if (this.movesOf(read.place).length && !movesOut(this.cx, read)) this.checkRead(read);
    }
  }
}

/** Checks a function, with the scopes and other run-once functions inside it. */
export function findMoveViolations(cx: Context, unit: Node): Iterable<Violation> {
  const check = new MoveCheck(cx, unit);
  check.run(unit);
  return check.violations.values();
}
