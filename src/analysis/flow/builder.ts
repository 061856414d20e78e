import type { Kinds, Node } from "../compiler/compiler.js";
import { LimitError, type Context } from "../program/context.js";
import type { Block, Departure, Instruction, Operand, Part, Place, Temp, Use } from "./graph.js";

const MAX_NESTING = 400;
/** Each way out of a `try` gets its own copy of the `finally`, so nested ones multiply. */
const MAX_INSTRUCTIONS = 200_000;

/** Where a jump goes, and how many `finally` clauses were open there. */
export interface Target {
  readonly block: Block;
  readonly depth: number;
}

export interface Jumps {
  readonly labels: readonly string[];
  /** Whether a `break` without a label stops here. */
  readonly takesBreak: boolean;
  readonly onBreak: Target;
  readonly onContinue?: Target;
}

/** For each jump that leaves a `try`, the block where its copy of the `finally` starts. */
export type Detours = Map<Target, Block>;

export function newBlock(): Block {
  return { index: -1, instructions: [], successors: [], handler: undefined, isGuarded: false };
}

/** Syntax nests, so each part of lowering needs these two, which need all the parts. */
export interface Lowering {
  readonly expression: (b: Builder, node: Node, use: Use) => Operand;
  readonly statement: (b: Builder, node: Node, labels?: readonly string[]) => void;
}

/** The graph under construction, and where lowering stands in it. */
export class Builder {
  readonly K: Kinds;
  readonly blocks: Block[] = [];
  readonly exit: Target = { block: newBlock(), depth: 0 };
  readonly jumps: Jumps[] = [];
  readonly finalizers: Detours[] = [];
  handler: Block | undefined;
  isGuarded = false;
  tempCount = 0;
  private current = newBlock();
  private nesting = 0;
  private size = 0;

  constructor(
    readonly cx: Context,
    private readonly lowering: Lowering,
  ) {
    this.K = cx.K;
    this.start(this.current);
  }

  expression(node: Node, use: Use): Operand {
    return this.lowering.expression(this, node, use);
  }

  statement(node: Node, labels?: readonly string[]): void {
    this.lowering.statement(this, node, labels);
  }

  /** Continues in `block`, with no edge from where we were. */
  start(block: Block): void {
    block.index = this.blocks.push(block) - 1;
    block.handler = this.handler;
    block.isGuarded = this.isGuarded;
    this.current = block;
  }

  /** Continues in `block`, falling into it. */
  enter(block: Block): void {
    this.mayGoTo(block);
    this.start(block);
  }

  /** An edge from the end of the current block. Start another block before emitting more. */
  mayGoTo(block: Block): void {
    this.current.successors.push(block);
  }

  /** What follows is unreachable. */
  stop(): void {
    this.start(newBlock());
  }

  target(): Target {
    return { block: newBlock(), depth: this.finalizers.length };
  }

  /** Jumps, by way of the `finally` clauses in between. */
  jump(target: Target): void {
    const detours = this.finalizers.length > target.depth ? this.finalizers.at(-1) : undefined;
    if (detours && !detours.has(target)) detours.set(target, newBlock());
    this.mayGoTo(detours?.get(target) ?? target.block);
    this.stop();
  }

  return(from: Operand, node: Node): void {
    this.leave("return", from, node);
    // A `finally` can still put something into the value, so it is looked at again afterwards.
    if (this.finalizers.length) this.exit.block.instructions.push({ op: "leave", how: "return", from, node });
    this.jump(this.exit);
  }

  /** Lowers code that may or may not run. */
  maybe<Result>(lower: () => Result): Result {
    const after = newBlock();
    this.mayGoTo(after);
    this.enter(newBlock());
    const result = lower();
    this.enter(after);
    return result;
  }

  descend(): void {
    if (++this.nesting > MAX_NESTING)
      throw new LimitError(`Its code nests more than ${MAX_NESTING} levels deep. Split it up.`);
  }

  ascend(): void {
    this.nesting--;
  }

  temp(): Temp {
    return this.tempCount++;
  }

  emit(instruction: Instruction): void {
    if (++this.size > MAX_INSTRUCTIONS)
      throw new LimitError(`A function has more than ${MAX_INSTRUCTIONS} steps. Split it up.`);
    this.current.instructions.push(instruction);
  }

  /** Emits an instruction that has a result. */
  define(make: (to: Temp) => Instruction): Temp {
    const to = this.temp();
    this.emit(make(to));
    return to;
  }

  read(place: Place, use: Use, except: readonly string[] = []): Temp {
    return this.define((to) => ({ op: "read", to, place, use, except }));
  }

  write(place: Place, from: Operand, node: Node): void {
    this.emit({ op: "write", place, from, node });
  }

  get inLoop(): boolean {
    return this.jumps.some(({ onContinue }) => onContinue);
  }

  build(parts: readonly Part[], node: Node): Temp {
    return this.define((to) => ({ op: "build", to, node, parts, inLoop: this.inLoop }));
  }

  closure(node: Node): Temp {
    return this.define((to) => ({ op: "closure", to, node }));
  }

  await(from: Operand, node: Node): Temp {
    return this.define((to) => ({ op: "await", to, from, node }));
  }

  leave(how: Departure, from: Operand, node: Node): void {
    this.emit({ op: "leave", how, from, node });
  }
}
