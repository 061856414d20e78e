// Runs one function on its inputs: each instruction's effect on the heap.

import type { Node } from "../../compiler/compiler.js";
import { neverEnds } from "../../flow/dead-ends.js";
import type { Block, Graph, Instruction, Operand } from "../../flow/graph.js";
import { joinMaps } from "../../flow/int-map.js";
import { solve, type Dataflow } from "../../flow/solve.js";
import { memoized } from "../../program/context.js";
import { is, rewrap } from "../../syntax/syntax.js";
import type { State } from "../heap/heap.js";
import { ANY_ELEMENT, IN_USE, TARGET } from "../heap/keys.js";
import { childOf } from "../heap/objects.js";
import { siteAt } from "../heap/trails.js";
import { changed, join, joinAll, NOTHING, objectsValue, objectValue, passing, taintValue } from "../heap/values.js";
import type { Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { declaredTargetsOf } from "../questions/callees.js";
import { kindOf } from "../questions/kinds.js";
import { assume } from "./assumptions.js";
import { interpretCall } from "./calls.js";
import { abandonDeferrals, hasDeferrals } from "./deferrals.js";
import { callAt, tick, type Frame } from "./frame.js";
import { hooksIn } from "./hooks.js";
import { build, makeClosure } from "./literals.js";
import { read, SUSPENDED, withMarks, write, type Temps } from "./places.js";
import { promiseAt, runJobs, settled, useLater, waitFor } from "./promises.js";
import { receive } from "./requests.js";
import { show } from "./showing.js";

const isDeadEndAt = memoized((cx, node: Node) => neverEnds(cx, node));

/** The `catch` that gets a block's exceptions, past any `finally`. */
function catchFor({ handler }: Block): Block | undefined {
  let block = handler;
  while (block && block.instructions[0]?.op !== "catch") block = block.handler;
  return block;
}

class Interpreter implements Dataflow<Value> {
  readonly join = join;
  readonly hasFactsBesideState = true;
  cannotThrow = false;
  /** The states in which an exception may leave: all of them, and those that a careful author provides for. */
  thrownOut: State;
  leftEarly: State;
  private readonly temps: Temps = [];
  private readonly caught = new Map<Block, Value>();
  /** The position of each block's first instruction. */
  private readonly starts: number[] = [];
  private block: Block | undefined;
  private offset = 0;

  constructor(
    private readonly frame: Frame,
    graph: Graph,
  ) {
    let count = 0;
    for (const { instructions } of graph.blocks) this.starts.push((count += instructions.length) - instructions.length);
  }

  get state(): State {
    return this.frame.heap.state;
  }

  set state(state: State) {
    this.frame.heap.state = state;
  }

  private enter(block: Block): void {
    const handler = block.isGuarded ? catchFor(block) : undefined;
    this.block = block;
    this.offset = 0;
    this.frame.catcher =
      handler && ((error) => this.caught.set(handler, join(this.caught.get(handler) ?? NOTHING, error)));
  }

  step(instruction: Instruction, block: Block): undefined {
    const { frame, temps } = this;
    if (block !== this.block || instruction === block.instructions[0]) this.enter(block);
    frame.instruction = instruction;
    frame.stepStart = tick();
    frame.position = (this.starts[block.index] ?? 0) + this.offset++;
    if (frame.attached.size) frame.attached.clear();
    frame.heap.spend(1);
    const result = this.evaluate(instruction, block);
    if (result && "to" in instruction) temps[instruction.to] = join(temps[instruction.to] ?? NOTHING, result);
    this.cannotThrow = instruction.op === "call" && hasDeferrals(frame) && this.onlyTimes(instruction.node);
  }

  private onlyTimes(call: Node): boolean {
    return declaredTargetsOf(this.frame.cx, call).every(
      (target) => target.kind === "model" && (target.behaviour.cancels ?? target.behaviour.defers),
    );
  }

  /** Only a statement that ends a branch is asked about, and only where a secret is at stake. */
  isDeadEnd(instruction: Instruction): boolean {
    const { frame, block } = this;
    if ((instruction.op !== "call" && instruction.op !== "await") || !frame.mayHaveCarriers) return false;
    const isStatement = is(rewrap(frame.cx.K, instruction.node).parent, frame.cx.K.ExpressionStatement);
    return isStatement && instruction === block?.instructions.at(-1) && isDeadEndAt(frame.cx, instruction.node);
  }

  onUncaught(state: State): void {
    const { frame } = this;
    const { instruction, cx } = frame;
    if (instruction?.op === "leave" || instruction?.op === "await")
      this.thrownOut = joinMaps(this.thrownOut, state, join);
    if (!hasDeferrals(frame) || !instruction || instruction.op === "read" || instruction.op === "write") return;
    // A function that gives a promise fails through it, and one with a model is not expected to fail.
    const mayFailAtOnce =
      instruction.op !== "call" ||
      (!kindOf(cx, instruction.node).isThenable &&
        declaredTargetsOf(cx, instruction.node).some(({ kind }) => kind !== "model"));
    if (mayFailAtOnce) this.leftEarly = joinMaps(this.leftEarly, state, join);
  }

  private valueAt(operand: Operand): Value {
    return (operand === undefined ? undefined : this.temps[operand]) ?? NOTHING;
  }

  private evaluate(instruction: Instruction, block: Block): Value | undefined {
    const { frame, temps } = this;
    switch (instruction.op) {
      case "parameter":
        return this.parameter(instruction.isRest ? `rest${instruction.index}` : String(instruction.index));
      case "read":
        return read(frame, temps, instruction);
      case "write":
        return void write(frame, temps, instruction);
      case "call":
        return interpretCall(frame, temps, instruction);
      case "assume":
        return void assume(frame, instruction);
      case "build":
        return build(frame, temps, instruction);
      case "concat":
        return this.concat(joinAll(instruction.from.map((operand) => this.valueAt(operand))), instruction.node);
      case "copy":
        return this.valueAt(instruction.from);
      case "closure":
        return withMarks(frame, instruction.node, makeClosure(frame, instruction.node));
      case "await":
        return this.await(this.valueAt(instruction.from), instruction.node);
      case "catch":
        return join(this.caught.get(block) ?? NOTHING, objectValue(frame.object("unknown", "error")));
      case "leave":
        return void this.leave(instruction.how, this.valueAt(instruction.from), instruction.node);
    }
  }

  private parameter(key: string): Value {
    const { heap, workspace } = this.frame;
    return heap.read(objectValue(workspace.inputs), key);
  }

  private leave(how: "return" | "yield" | "throw" | "unmodelled", value: Value, node: Node): void {
    const { frame } = this;
    const { heap, workspace } = frame;
    const site = siteAt(node);
    if (how === "throw") frame.raise(value, site);
    else if (how === "unmodelled") frame.sink({ how }, site, taintsIn(heap, value, "reach"));
    else if (value !== NOTHING) {
      heap.share(how === "yield" ? childOf(workspace.asked, ANY_ELEMENT) : workspace.asked, value);
      // Work that is handed to the caller is the caller's to wait for.
      waitFor(frame, value);
      frame.record({ kind: how }, site, [value]);
    }
  }

  private concat(operands: Value, node: Node): Value {
    const { frame } = this;
    const { cx } = frame;
    const text = taintValue(changed(show(frame, operands, "string", siteAt(node)), { isString: true }));
    if (text === NOTHING) return NOTHING;
    // Arithmetic is clean, but a `+` before a number changes nothing.
    if (is(node, cx.K.PrefixUnaryExpression)) return kindOf(cx, node.operand).isNumeric ? text : NOTHING;
    const isArithmetic = !is(node, cx.K.TemplateExpression) && kindOf(cx, node).isScalar;
    return isArithmetic ? NOTHING : passing(text, { node, verb: "concatenated" });
  }

  /** An object with a `then` of its own is asked for its value. */
  private callThen(given: Value, node: Node): Value {
    const { frame } = this;
    const thenables = given.objects.filter(
      (one) => one.kind === "made" && one.slots && hooksIn(frame, one).includes("then"),
    );
    if (!thenables.length) return given;
    const promise = promiseAt(frame, siteAt(node));
    const settlers = (["resolve", "reject"] as const).map((builtin) =>
      objectValue(frame.object("made", builtin, { builtin })),
    );
    for (const {
      objects: [fn],
    } of settlers)
      if (fn) frame.heap.addToCell(fn, TARGET, objectValue(promise));
    frame.runner.callMethod(frame, "then", callAt(siteAt(node), settlers, objectsValue(thenables)));
    return join(given, objectValue(promise));
  }

  private await(given: Value, node: Node): Value {
    const { frame } = this;
    const { heap } = frame;
    if (frame.jobs.size) runJobs(frame);
    const { value, reason, promises } = settled(frame, this.callThen(given, node));
    frame.raise(reason, siteAt(node));
    if (frame.mayHaveCarriers) {
      waitFor(frame, given);
      useLater(
        frame,
        siteAt(node),
        promises.flatMap((promise) => heap.cell(promise, IN_USE).taints),
      );
      heap.set(frame.slotFor(SUSPENDED), objectValue(frame.workspace.inputs));
    }
    return value;
  }
}

/** Runs a function to its fixed point, and leaves the heap as it is when the function has ended. Says whether it returns. */
export function interpret(frame: Frame, graph: Graph): boolean {
  receive(frame, frame.workspace.inputs);
  const interpreter = new Interpreter(frame, graph);
  const exit = solve(graph, interpreter).next().value;
  frame.catcher = undefined;
  if (hasDeferrals(frame)) abandonDeferrals(frame, joinMaps(exit?.state, interpreter.leftEarly, join));
  frame.heap.state = exit ? exit.state : joinMaps(frame.heap.state, interpreter.thrownOut, join);
  return !!exit;
}
