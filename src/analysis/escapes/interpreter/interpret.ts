// The escape analysis of one function: each instruction's effect on the heap.

import { accessorOf } from "../../calls/bodies.js";
import type { Node } from "../../compiler/compiler.js";
import type { Context } from "../../program/context.js";
import {
  variableOf,
  type Block,
  type Graph,
  type Instruction,
  type Part,
  type Place,
  type Write,
} from "../../flow/graph.js";
import type { IntMap } from "../../flow/int-map.js";
import { graphOf } from "../../flow/lower-function.js";
import { solve, type Dataflow } from "../../flow/solve.js";
import { is } from "../../syntax/syntax.js";
import { isScalar } from "../../types/types.js";
import { applySummary } from "./apply-summary.js";
import { interpretCall } from "./calls.js";
import { Frame, type Driver, type Request, type Summary } from "./frame.js";
import { fillTable, withNamedFunctions } from "./outer-functions.js";
import type { Shape } from "../heap/shapes.js";
import {
  ANY_KEY,
  CLEAN,
  CONTENT,
  join,
  joinAll,
  passing,
  secretValue,
  siteAt,
  valueOf,
  without,
  type Input,
  type Value,
} from "../heap/values.js";

/** Sets up an input as its shape describes it. The caller adds its own part of the trail afterwards. */
function receive(frame: Frame, shape: Shape, input: Input): Value {
  for (const [key, field] of shape.fields)
    frame.addToCell(input, key, receive(frame, field, frame.exactChild(input, key)));
  for (const [variable, content] of shape.boxes) {
    frame.addToCell(
      frame.box(variable),
      CONTENT,
      receive(frame, content, frame.exactChild(frame.input(variable), CONTENT)),
    );
  }
  return {
    secret: shape.secret && [],
    things: [input, ...shape.functions.map((callable) => frame.function(callable))],
  };
}

class Interpreter implements Dataflow<Value, Request> {
  readonly join = join;
  private readonly receiver: Value;
  private readonly args: Value[];

  constructor(
    private readonly frame: Frame,
    private readonly graph: Graph,
    request: Request,
  ) {
    receive(frame, request.self, frame.input("outside"));
    this.receiver = receive(frame, request.receiver, frame.input("this"));
    this.args = request.args.map((shape, index) => receive(frame, shape, frame.input(index)));
  }

  get state(): IntMap<Value> {
    return this.frame.state;
  }

  set state(state: IntMap<Value>) {
    this.frame.state = state;
  }

  step(instruction: Instruction, block: Block): Request | undefined {
    const { frame } = this;
    frame.missing = undefined;
    frame.isGuarded = block.isGuarded;
    const result = this.evaluate(instruction);
    if ("to" in instruction) frame.set(instruction.to, result ?? CLEAN);
    return frame.missing;
  }

  private evaluate(instruction: Instruction): Value | undefined {
    const { frame } = this;
    switch (instruction.op) {
      case "parameter": {
        const { index, isRest, to } = instruction;
        if (index === "this") return this.receiver;
        return isRest ? frame.container(`rest ${to}`, joinAll(this.args.slice(index))) : this.args[index];
      }
      case "read":
        return withNamedFunctions(
          frame,
          instruction.place,
          this.read(instruction.place, instruction.place.steps.length),
        );
      case "write":
        return void this.write(instruction);
      case "call":
        return interpretCall(frame, instruction);
      case "build":
        return this.build(instruction.to, instruction.parts, instruction.inLoop);
      case "concat":
        return this.concat(joinAll(instruction.from.map((operand) => frame.get(operand))), instruction.node);
      case "copy":
        return frame.get(instruction.from);
      case "closure":
        return valueOf(frame.function({ declaration: instruction.node, logs: false }));
      case "await":
        return this.await(frame.get(instruction.from), instruction.node);
      case "catch": {
        const exception = frame.get(frame.exception);
        frame.set(frame.exception, CLEAN);
        return exception;
      }
      case "leave": {
        const [value, site] = [frame.get(instruction.from), siteAt(instruction.node)];
        if (instruction.how === "throw") frame.raise(value, site);
        else frame.record({ kind: instruction.how, site }, value);
        return undefined;
      }
    }
  }

  private callAccessor(
    node: Node,
    kind: "GetAccessor" | "SetAccessor",
    receiver: Value,
    args: Value[],
  ): Value | undefined {
    const { frame } = this;
    const accessor = frame.carried(joinAll([receiver, ...args]), false) && accessorOf(frame.cx, node, kind);
    return accessor && applySummary(frame, accessor, { node, name: node, callee: CLEAN, receiver, args });
  }

  /** The value at the first `length` steps of a place. */
  private read(place: Place, length: number): Value {
    const { frame } = this;
    let value = typeof place.root === "object" ? frame.readVariable(place.root) : frame.get(place.root);
    for (const [index, { key = ANY_KEY, node }] of place.steps.slice(0, length).entries()) {
      if (key === ANY_KEY) fillTable(frame, place, index, value);
      const got = value.secret ? undefined : this.callAccessor(node, "GetAccessor", value, []);
      value = got ?? frame.read(value, key);
    }
    fillTable(frame, place, length, value);
    const { summary } = frame;
    if (this.graph.isAsync && variableOf(place) && frame.get(frame.suspension) !== CLEAN)
      summary.usesAfterAwait ||= !!frame.carried(value);
    return value;
  }

  private write({ place, from, node }: Write): void {
    const { frame } = this;
    const [variable, last] = [variableOf(place), place.steps.at(-1)];
    let value = frame.get(from);
    if (!last) {
      const isParameter = is(node.parent, frame.cx.K.Parameter) || variable?.name === "this";
      if (!isParameter) value = passing(value, place.node, () => `\`${variable?.name ?? ""}\` takes it here.`);
      if (variable) frame.store([frame.box(variable)], CONTENT, value, siteAt(node), true);
      return;
    }
    value = passing(value, last.node, () => "It is stored here.");
    const base = this.read(place, place.steps.length - 1);
    if (this.callAccessor(last.node, "SetAccessor", base, [value])) return;
    frame.store(base.things, last.key ?? ANY_KEY, value, siteAt(node), true);
  }

  private build(temp: number, parts: readonly Part[], inLoop: boolean): Value {
    const { frame } = this;
    const object = frame.fresh(`literal ${temp}`);
    object.isSingle = !inLoop;
    for (const { from, key = ANY_KEY, spread } of parts) {
      const value = frame.get(from);
      if (!spread) frame.addToCell(object, key, value);
      else if (spread === "elements") frame.addToCell(object, ANY_KEY, frame.read(value, ANY_KEY));
      else {
        const unseen = value.things.flatMap((thing) => (thing.kind === "input" ? frame.child(thing, ANY_KEY) : []));
        frame.addToCell(object, ANY_KEY, { secret: value.secret, things: unseen });
        for (const [name, cell] of value.things.flatMap((thing) => frame.cells(thing))) {
          if (!spread.includes(name)) frame.addToCell(object, name, cell);
        }
      }
    }
    return valueOf(object);
  }

  private concat(operands: Value, node: Node): Value {
    const { cx } = this.frame;
    const trail = this.frame.carried(operands, false);
    const isArithmetic = trail && !is(node, cx.K.TemplateExpression) && isScalar(cx, cx.compiler.typeAt(node));
    return isArithmetic ? CLEAN : passing(secretValue(trail), node, () => "It becomes part of this string.");
  }

  private await(promise: Value, node: Node): Value {
    const { frame } = this;
    const promises = frame.promisesIn(promise);
    frame.waitFor(promises);
    for (const thing of promises) {
      if (thing.kind === "rejection") frame.raise(secretValue(thing.trail), siteAt(node));
      else frame.summary.usesAfterAwait = true;
    }
    frame.set(frame.suspension, valueOf(frame.input("later")));
    return without(promise, "pending", "rejection");
  }
}

// A function that builds linked structures can take far more steps than it is long. It is then analysed coarsely.
const BASE_STEPS = 20_000;
const STEPS_PER_VALUE = 200;
const TOO_INTRICATE = new Error("The function needs the coarse analysis.");

function* run(frame: Frame, graph: Graph, request: Request): Generator<Request, Summary> {
  yield* solve(graph, new Interpreter(frame, graph, request));
  return frame.finish();
}

/** Works out a function's summary. It pauses for each other summary that it needs first. */
export function* summarise(cx: Context, request: Request, driver: Driver): Generator<Request, Summary> {
  const graph = graphOf(cx, request.fn);
  let stepsLeft = BASE_STEPS + STEPS_PER_VALUE * graph.tempCount;
  const spend = (steps: number): void => {
    if (!request.idleDepth) driver.spend(steps);
    if ((stepsLeft -= steps) < 0) throw TOO_INTRICATE;
  };
  try {
    return yield* run(new Frame(cx, graph, request.idleDepth, { ...driver, spend }), graph, request);
  } catch (error) {
    if (error !== TOO_INTRICATE) throw error;
    const frame = new Frame(cx, graph, request.idleDepth, driver, true);
    if (!request.idleDepth) return yield* run(frame, graph, request);
    // Without a secret it is not worth more work, and its result may be anything out there.
    frame.record({ kind: "return", site: siteAt(request.fn) }, valueOf(frame.input("outside")));
    return frame.finish();
  }
}
