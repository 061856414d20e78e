import type { Block, Graph, Instruction } from "./graph.js";
import { joinMaps, type IntMap } from "./int-map.js";

/** A forward analysis whose state is a map of facts. */
export interface Dataflow<Fact, Wait = never> {
  /** The state at the current instruction. */
  state: IntMap<Fact>;
  /** Set by a step that passes through other states, in which it may throw too. */
  halfway?: IntMap<Fact>;
  /** Set by a step that is known not to throw. */
  cannotThrow?: boolean;
  /** Set where a step also leaves facts outside the state, which the blocks after it must then see. */
  readonly hasFactsBesideState?: boolean;
  /** Must give its first argument where the second adds nothing. */
  readonly join: (a: Fact, b: Fact) => Fact;
  /** Updates `state`. A result means that something has to be worked out first; the step is then made again. */
  step(instruction: Instruction, block: Block): Wait | undefined;
  /** Whether the instruction that has just run ends its path. */
  isDeadEnd(instruction: Instruction): boolean;
  /** Told of each state in which an exception may leave the function. */
  onUncaught?(state: IntMap<Fact>): void;
}

function mayThrow(instruction: Instruction): boolean {
  if (instruction.op === "read" || instruction.op === "write") return instruction.place.steps.length > 0;
  return (
    instruction.op === "call" ||
    instruction.op === "await" ||
    (instruction.op === "leave" && instruction.how !== "return")
  );
}

/** Runs an analysis to its fixed point. Gives the state at the normal exit, if that can be reached. */
export function* solve<Fact, Wait>(
  graph: Graph,
  flow: Dataflow<Fact, Wait>,
): Generator<Wait, { state: IntMap<Fact> } | undefined> {
  const entries: ({ state: IntMap<Fact>; isStale: boolean } | undefined)[] = graph.blocks.map(() => undefined);
  let [current, next] = [0, 0];
  const send = ({ index }: Block, state: IntMap<Fact>): void => {
    const entry = entries[index];
    const joined = entry ? joinMaps(entry.state, state, flow.join) : state;
    if (entry && entry.state === joined && !(flow.hasFactsBesideState && index > current)) return;
    entries[index] = { state: joined, isStale: true };
    next = Math.min(next, index);
  };
  const raise = ({ handler }: Block, state: IntMap<Fact>): void => {
    if (handler) send(handler, state);
    else flow.onUncaught?.(state);
  };

  entries[0] = { state: flow.state, isStale: true };
  while (next < entries.length) {
    const [entry, block] = [entries[next], graph.blocks[next]];
    current = next++;
    if (!entry?.isStale || !block) continue;
    entry.isStale = false;
    flow.state = entry.state;
    let goesOn = true;
    for (const instruction of block.instructions) {
      const before: IntMap<Fact> = flow.state;
      flow.halfway = undefined;
      for (let wait = flow.step(instruction, block); wait; wait = flow.step(instruction, block)) {
        yield wait;
        flow.state = before;
      }
      if (!flow.cannotThrow && mayThrow(instruction)) {
        raise(block, before);
        // A property access fails before it has any effect; a call may fail after.
        if (instruction.op !== "read" && instruction.op !== "write")
          raise(block, joinMaps(flow.state, flow.halfway, flow.join));
      }
      goesOn = !flow.isDeadEnd(instruction);
      if (!goesOn) break;
    }
    if (goesOn) for (const successor of block.successors) send(successor, flow.state);
  }
  return entries.at(-1);
}
