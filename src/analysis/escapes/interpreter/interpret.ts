// The escape analysis of one function: each instruction's effect on the heap.

import { bodyTarget, targetsOf } from "../../calls/resolver.js";
import type { Node } from "../../compiler/compiler.js";
import type { Block, Graph, Instruction, Part } from "../../flow/graph.js";
import { isDeadEnd } from "../../flow/dead-ends.js";
import { joinMaps, type IntMap } from "../../flow/int-map.js";
import { solve, type Dataflow } from "../../flow/solve.js";
import { is } from "../../syntax/syntax.js";
import { isThenable, resultTypeOf } from "../../types/expression-types.js";
import type { Context } from "../../program/context.js";
import { isNumeric, isScalar } from "../../types/types.js";
import { stringified } from "../heap/copies.js";
import type { Shape } from "../heap/shapes.js";
import {
  ANY_KEY,
  CLEAN,
  CONTENT,
  join,
  joinAll,
  passing,
  siteAt,
  valueOf,
  without,
  type Input,
  type Value,
} from "../heap/values.js";
import { assume } from "./assumptions.js";
import { interpretCall } from "./calls.js";
import { abandonDeferrals } from "./deferrals.js";
import type { Request, Summary } from "./effects.js";
import type { Frame } from "./frame.js";
import { read, write } from "./places.js";
import { reasonsIn } from "./promises.js";
import { propertiesOf } from "./sources.js";

/** Sets up an input as its shape describes it. The caller adds its own part of the trail afterwards. */
function receive(frame: Frame, shape: Shape, input: Input, isSelf = false): Value {
  const { heap } = frame;
  for (const [key, field] of shape.fields)
    heap.addToCell(input, key, receive(frame, field, heap.exactChild(input, key)));
  for (const [variable, content] of shape.boxes)
    heap.addToCell(
      heap.box(variable),
      CONTENT,
      receive(frame, content, heap.exactChild(heap.input(variable), CONTENT)),
    );
  const functions = shape.functions.map((target) => heap.function(target));
  if (!isSelf && frame.setting.subject === "holders") for (const thing of functions) frame.receivedFunctions.add(thing);
  const holdersOf = ({ holders }: Shape): Value =>
    joinAll(holders.map((holder) => heap.holder({ ...holder, trail: [] })));
  const { fn } = frame.setting;
  return joinAll([
    { secret: shape.secret && [], things: [input, ...functions] },
    holdersOf(shape),
    shape.rejection && fn ? frame.rejection(fn, holdersOf(shape.rejection)) : CLEAN,
  ]);
}

/** A function that gives a promise fails through it, and one with a model is not expected to fail. */
function mayFailAtOnce(cx: Context, call: Node): boolean {
  return !isThenable(cx, resultTypeOf(cx, call)) && targetsOf(cx, call).some(({ kind }) => kind !== "model");
}

class Interpreter implements Dataflow<Value, readonly Request[]> {
  readonly join = join;
  cannotThrow = false;
  /** The states in which an exception may leave: all of them, and those that a careful author provides for. */
  thrownOut: IntMap<Value>;
  leftEarly: IntMap<Value>;
  private current: Instruction | undefined;
  private readonly receiver: Value;
  private readonly args: Value[];

  constructor(
    private readonly frame: Frame,
    request: Request,
  ) {
    const { heap } = frame;
    receive(frame, request.self, heap.input("outside"), true);
    this.receiver = receive(frame, request.receiver, heap.input("this"));
    this.args = request.args.map((shape, index) => receive(frame, shape, heap.input(index)));
  }

  get state(): IntMap<Value> {
    return this.frame.heap.state;
  }

  set state(state: IntMap<Value>) {
    this.frame.heap.state = state;
  }

  step(instruction: Instruction, block: Block): readonly Request[] | undefined {
    const { frame } = this;
    if (frame.missing.length) frame.missing = [];
    frame.isGuarded = block.isGuarded;
    this.current = instruction;
    const result = this.evaluate(instruction);
    if ("to" in instruction) frame.heap.set(instruction.to, result ?? CLEAN);
    this.cannotThrow =
      instruction.op === "call" &&
      frame.deferrals.size > 0 &&
      targetsOf(frame.cx, instruction.node).every(
        (target) => target.kind === "model" && (target.behaviour.cancels ?? target.behaviour.defers),
      );
    return frame.missing.length ? frame.missing : undefined;
  }

  isDeadEnd(instruction: Instruction): boolean {
    return isDeadEnd(this.frame.cx, instruction);
  }

  onUncaught(state: IntMap<Value>): void {
    const { current, frame } = this;
    if (frame.setting.subject === "holders") this.thrownOut = joinMaps(this.thrownOut, state, join);
    if (!frame.deferrals.size || !current || current.op === "read" || current.op === "write") return;
    if (current.op !== "call" || mayFailAtOnce(frame.cx, current.node))
      this.leftEarly = joinMaps(this.leftEarly, state, join);
  }

  private evaluate(instruction: Instruction): Value | undefined {
    const { frame } = this;
    const { heap, cx } = frame;
    switch (instruction.op) {
      case "parameter": {
        const { index, isRest, to } = instruction;
        if (index === "this") return this.receiver;
        return isRest
          ? heap.container(`rest ${to}`, joinAll(this.args.slice(index)))
          : (this.args[index] ?? valueOf(heap.input(index)));
      }
      case "read":
        return read(frame, instruction);
      case "write":
        return void write(frame, instruction);
      case "call":
        return interpretCall(frame, instruction);
      case "assume":
        return void assume(frame, instruction);
      case "build":
        return this.build(instruction.to, instruction.parts, instruction.inLoop);
      case "concat":
        return this.concat(joinAll(instruction.from.map((operand) => heap.get(operand))), instruction.node);
      case "copy":
        return heap.get(instruction.from);
      case "closure":
        return valueOf(heap.function(bodyTarget(cx, instruction.node)));
      case "await":
        return this.await(heap.get(instruction.from), instruction.node);
      case "catch": {
        const exception = heap.get(frame.exception);
        heap.set(frame.exception, CLEAN);
        return exception;
      }
      case "leave": {
        const [value, site] = [heap.get(instruction.from), siteAt(instruction.node)];
        if (instruction.how === "throw") frame.raise(value, site);
        else frame.record({ kind: instruction.how, site }, value);
        return undefined;
      }
    }
  }

  private build(temp: number, parts: readonly Part[], inLoop: boolean): Value {
    const { heap } = this.frame;
    const object = heap.fresh(`literal ${temp}`);
    object.isSingle = !inLoop;
    for (const { from, key = ANY_KEY, spread } of parts) {
      const value = heap.get(from);
      if (!spread) heap.addToCell(object, key, value);
      else if (spread === "elements") heap.addToCell(object, ANY_KEY, heap.read(value, ANY_KEY));
      else
        for (const [name, cell] of propertiesOf(heap, value))
          if (!spread.includes(name)) heap.addToCell(object, name, cell);
    }
    return valueOf(object);
  }

  private concat(operands: Value, node: Node): Value {
    const { cx, heap } = this.frame;
    const text = stringified(heap, operands);
    if (text === CLEAN) return CLEAN;
    // Arithmetic is clean, but a `+` before a number changes nothing.
    if (is(node, cx.K.PrefixUnaryExpression)) return isNumeric(cx, cx.compiler.typeAt(node.operand)) ? text : CLEAN;
    const isArithmetic = !is(node, cx.K.TemplateExpression) && isScalar(cx, cx.compiler.typeAt(node));
    return isArithmetic ? CLEAN : passing(text, node, () => "It becomes part of this string.");
  }

  private await(promise: Value, node: Node): Value {
    const { frame } = this;
    const { heap } = frame;
    const promises = heap.promisesIn(promise);
    frame.waitFor(promises);
    frame.raise(reasonsIn(frame, promise), siteAt(node));
    frame.summary.usesAfterAwait ||= promises.some(({ kind }) => kind === "pending");
    heap.set(frame.suspension, valueOf(heap.input("later")));
    return without(promise, "pending", "rejection");
  }
}

/** Notes the holders that the function's variables end up with, for the closures and importers that read them. */
function noteVariables(frame: Frame, state: IntMap<Value>): void {
  const { heap } = frame;
  heap.state = state;
  for (const variable of heap.variables()) {
    const { declaration } = variable;
    const value = heap.readVariable(variable);
    if (declaration) frame.record({ kind: "keep", site: siteAt(declaration) }, value);
  }
}

/** Runs a function to its fixed point. It pauses for the summaries that it needs first. */
export function* interpret(frame: Frame, graph: Graph, request: Request): Generator<readonly Request[], Summary> {
  const interpreter = new Interpreter(frame, request);
  const exit = yield* solve(graph, interpreter);
  if (frame.deferrals.size) abandonDeferrals(frame, joinMaps(exit?.state, interpreter.leftEarly, join));
  if (request.subject === "holders" && request.self.id === "")
    noteVariables(frame, exit ? exit.state : interpreter.thrownOut);
  return frame.finish();
}
