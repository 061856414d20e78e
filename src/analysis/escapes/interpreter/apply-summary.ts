// A call of a function with a body: asks for its summary, and replays that in the caller.

import type { Node } from "../../compiler/compiler.js";
import { idOf } from "../../program/context.js";
import { graphOf } from "../../flow/lower-function.js";
import { isInlineFunction, quoted, unwrap } from "../../syntax/syntax.js";
import type { Effect, Frame, Request } from "./frame.js";
import { EMPTY, shapeOf, type Shape } from "../heap/shapes.js";
import { CLEAN, CONTENT, join, joinAll, joinTrails, secretValue, siteAt, valueOf } from "../heap/values.js";
import type { Address, Site, Trail, Value } from "../heap/values.js";

/** A call that gets no secret matters only for which objects it returns, so few are followed in a row. */
const MAX_IDLE_DEPTH = 4;

export interface Invocation {
  readonly node: Node;
  /** The expression that names the function. Missing where the standard library calls it back. */
  readonly name?: Node;
  readonly callee: Value;
  readonly receiver: Value;
  readonly args: readonly Value[];
  /** What any further argument may be, after a spread. */
  readonly rest?: Value | undefined;
}

export function requestFor(
  frame: Frame,
  fn: Node,
  { receiver, args, rest }: Omit<Invocation, "node" | "callee">,
): Request {
  const count = Math.max(args.length + (rest ? 1 : 0), graphOf(frame.cx, fn).parameterCount);
  const values = Array.from({ length: count }, (_, index) => args[index] ?? rest ?? CLEAN);
  const shape = (value: Value): Shape => shapeOf(frame, value, "in");
  const self = valueOf(frame.function({ declaration: fn, logs: false }));
  if (!frame.carried(joinAll([self, receiver, ...values]))) {
    const idleDepth = frame.idleDepth + 1;
    return {
      fn,
      self: EMPTY,
      receiver: EMPTY,
      args: values.map(() => EMPTY),
      idleDepth,
      key: `${idOf(frame.cx, fn)} ${count} idle ${idleDepth}`,
    };
  }
  const inputs = {
    self: shape(self),
    receiver: shape(receiver),
    args: values.map(shape),
  };
  const shapes = [inputs.self, inputs.receiver, ...inputs.args];
  return { ...inputs, fn, idleDepth: 0, key: shapes.map(({ id }) => id).join(";") };
}

/** Translates one callee's effects into the caller's terms. */
class Replay {
  private readonly prefix: Trail;
  private readonly isHandOver: boolean;

  constructor(
    private readonly frame: Frame,
    private readonly call: Invocation,
    private readonly request: Request,
  ) {
    const { K } = frame.cx;
    const given = joinAll([call.receiver, ...call.args, call.rest ?? CLEAN]);
    const handed = frame.carried(given, false);
    this.isHandOver = !!handed && !!call.name && !isInlineFunction(K, unwrap(K, call.name));
    const step = this.isHandOver
      ? [{ node: call.node, note: `It is passed to ${quoted(K, call.name, "a function")} here.` }]
      : [];
    this.prefix = joinTrails(handed ?? request.self.carried ?? frame.carried(given) ?? [], step);
  }

  get entryTrail(): Trail {
    return this.prefix;
  }

  site(inner: Site): Site {
    return { node: this.call.node, inner, origin: inner.origin, isHandOver: this.isHandOver };
  }

  trail(inner: Trail | undefined): Trail | undefined {
    return inner && joinTrails(this.prefix, inner);
  }

  resolve({ root, path }: Address): Value {
    const { frame, call } = this;
    if (root === "outside" || root === "later") return valueOf(frame.input(root));
    if (typeof root === "object") {
      return path.length
        ? path.slice(path[0] === CONTENT ? 1 : 0).reduce((base, key) => frame.read(base, key), frame.readVariable(root))
        : valueOf(frame.box(root));
    }
    const start = root === "this" ? call.receiver : (call.args[root] ?? call.rest ?? CLEAN);
    return path.reduce((base, key) => frame.read(base, key), start);
  }

  value(shape: Shape, name: string): Value {
    const { frame, call } = this;
    // An input that the callee saw no secret in stands for the clean parts of what the caller has there.
    const inputs = shape.inputs.flatMap((input) =>
      this.resolve(input).things.filter((thing) => input.carries || !frame.carried(valueOf(thing))),
    );
    const values = [
      { secret: this.trail(shape.secret), things: [...new Set(inputs)] },
      frame.withFunctions(CLEAN, shape.functions),
      frame.rejection(call.node, this.trail(shape.rejection)),
      shape.pending ? frame.pending(this.site(shape.pending.site), this.trail(shape.pending.trail) ?? []) : CLEAN,
    ];
    if (shape.fresh) {
      const object = frame.fresh(
        `${idOf(frame.cx, call.node)} ${idOf(frame.cx, this.request.fn)} ${frame.isCoarse ? "" : name}`,
      );
      object.isBlob ||= shape.fresh === "blob";
      for (const [key, field] of shape.fields)
        frame.addToCell(object, object.isBlob ? "*" : key, this.value(field, `${name}.${key}`));
      values.push(valueOf(object));
    }
    for (const [variable, content] of shape.boxes) {
      frame.adopt(variable);
      frame.addToCell(frame.box(variable), CONTENT, this.value(content, `variable ${idOf(frame.cx, variable)}`));
    }
    return joinAll(values);
  }

  /** Replays an effect, and gives what it adds to the call's result. */
  apply({ kind, site: inner, shape, target, key = CONTENT, settles }: Effect): Value {
    const { frame } = this;
    const site = this.site(inner);
    const value = this.value(shape, target ? `${target.path.join(".")}.${key}` : kind);
    if (kind === "return") return value;
    if (kind === "yield") return frame.container(`yielded ${idOf(frame.cx, site.node)}`, value);
    if (kind === "throw") frame.raise(value, site);
    else if (target) frame.store(this.resolve(target).things, key, value, site);
    else if (settles === this.request.fn) return frame.pending(site, frame.carried(value) ?? []);
    else frame.record({ kind, site, settles }, value);
    return CLEAN;
  }
}

export function applySummary(frame: Frame, fn: Node, call: Invocation): Value {
  const request = requestFor(frame, fn, call);
  if (request.idleDepth > MAX_IDLE_DEPTH) return valueOf(frame.input("outside"));
  const summary = frame.driver.summaryFor(request);
  if (!summary) {
    frame.missing ??= request;
    return CLEAN;
  }
  const replay = new Replay(frame, call, request);
  const effects = [...summary.effects.values()];
  // Stores come first: a result may be read from what they change.
  const ordered = [...effects.filter(({ target }) => target), ...effects.filter(({ target }) => !target)];
  const run = (): Value => joinAll(ordered.map((effect) => replay.apply(effect)));
  if (!graphOf(frame.cx, fn).isAsync) return run();
  const isPending = summary.usesAfterAwait && !graphOf(frame.cx, fn).isGenerator;
  return join(
    frame.asPromise(call.node, run),
    isPending ? frame.pending(siteAt(call.node), replay.entryTrail) : secretValue(undefined),
  );
}
