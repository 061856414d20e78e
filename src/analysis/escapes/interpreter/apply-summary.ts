// A call of a function with a body: asks for its summary, and replays that in the caller.

import type { Node } from "../../compiler/compiler.js";
import { graphOf } from "../../flow/lower-function.js";
import { idOf } from "../../program/context.js";
import { isInlineFunction, quoted, unwrap } from "../../syntax/syntax.js";
import type { Shape } from "../heap/shapes.js";
import { CLEAN, CONTENT, join, joinAll, joinTrails, siteAt, valueOf } from "../heap/values.js";
import type { Address, Holder, Hop, Site, Trail, Value } from "../heap/values.js";
import { isSink, type Effect, type Request } from "./effects.js";
import { argumentsIn, type Frame, type Invocation } from "./frame.js";
import { requestFor } from "./requests.js";

/** A call that gets no secret matters only for which objects it returns, so few are followed in a row. */
const MAX_IDLE_DEPTH = 4;

/** Translates one callee's effects into the caller's terms. */
class Replay {
  /** How the secret got to the callee. */
  readonly prefix: Trail;
  private readonly isHandOver: boolean;
  private readonly handOver: Trail;
  private readonly given: Value;

  /** With an `opening`, the callee is a scope seen from outside, of which only the holders are of interest. */
  constructor(
    private readonly frame: Frame,
    private readonly call: Invocation,
    private readonly request: Request,
    private readonly opening: Hop | undefined,
  ) {
    const { heap, cx } = frame;
    this.given = join(call.receiver, argumentsIn(call));
    const handed = heap.carried(this.given, false);
    const isNamed = !!call.name && !isInlineFunction(cx.K, unwrap(cx.K, call.name));
    this.isHandOver = isNamed && heap.matters(this.given, false);
    this.handOver = this.isHandOver
      ? [{ node: call.node, note: `It is passed to ${quoted(cx.K, call.name, "a function")} here.` }]
      : [];
    this.prefix = opening
      ? [opening]
      : joinTrails(handed ?? request.self.carried ?? heap.carried(this.given) ?? [], this.handOver);
  }

  private site(inner: Site): Site {
    return { node: this.call.node, inner, origin: inner.origin, isHandOver: this.isHandOver };
  }

  private trail(inner: Trail | undefined): Trail | undefined {
    return inner && !this.opening ? joinTrails(this.prefix, inner) : undefined;
  }

  /** What the callee was given, its captures and the reasons of its promises too. */
  private inputs(): Value {
    const { heap } = this.frame;
    const all = heap.withFunctions(this.given, this.request.self.functions);
    const reasons = heap.promisesIn(all).flatMap((thing) => (thing.kind === "rejection" ? thing.reason : []));
    return joinAll([all, ...reasons]);
  }

  private holder({ parts, trail, isReceived }: Holder, isLeaving: boolean): Value {
    const { frame, call, opening } = this;
    const { heap, cx } = frame;
    if (isReceived && opening) return CLEAN;
    const isOpened = !!trail[0]?.opens;
    const source = isReceived && !isOpened ? heap.holdersIn(this.inputs(), true)[0] : undefined;
    const start = isOpened ? [] : source ? joinTrails(source.trail, this.handOver) : this.prefix;
    const isNews = isLeaving && !source && !opening && call.name;
    const end = isNews
      ? [{ node: call.node, note: `It comes out of ${quoted(cx.K, call.name, "a function")} here.` }]
      : [];
    const isFromCaller =
      source?.isReceived ??
      (frame.isInReceivedFunction ||
        ((isReceived || !!opening) &&
          heap.everythingIn(this.inputs(), true).some((thing) => frame.receivedFunctions.has(thing))));
    return heap.holder({ parts, trail: joinTrails(start, trail, end), isReceived: isFromCaller });
  }

  private resolve({ root, path }: Address): Value {
    const { call } = this;
    const { heap } = this.frame;
    if (typeof root === "string" && root !== "this") return valueOf(heap.input(root));
    if (typeof root === "object") {
      return path.length
        ? path.slice(path[0] === CONTENT ? 1 : 0).reduce((base, key) => heap.read(base, key), heap.readVariable(root))
        : valueOf(heap.box(root));
    }
    const start = root === "this" ? call.receiver : (call.args[root] ?? call.rest ?? CLEAN);
    return path.reduce((base, key) => heap.read(base, key), start);
  }

  private value(shape: Shape, name: string, isSingle = false): Value {
    const { frame, call } = this;
    const { heap, cx } = frame;
    // An input that the callee saw no secret in stands for the clean parts of what the caller has there.
    const inputs = shape.inputs.flatMap((input) =>
      this.resolve(input).things.filter(
        (thing) =>
          thing.kind !== "holder" && thing.kind !== "rejection" && (input.carries || !heap.matters(valueOf(thing))),
      ),
    );
    const pending = shape.pending && this.trail(shape.pending.trail);
    const values = [
      { secret: this.trail(shape.secret), things: [...new Set(inputs)] },
      heap.withFunctions(CLEAN, shape.functions),
      ...shape.holders.map((holder) => this.holder(holder, true)),
      shape.rejection ? frame.rejection(call.node, this.value(shape.rejection, "reason")) : CLEAN,
      shape.pending && pending ? frame.pending(this.site(shape.pending.site), pending) : CLEAN,
    ];
    if (shape.fresh) {
      const object = heap.fresh(`${idOf(call.node)} ${idOf(this.request.fn)} ${heap.isCoarse ? "" : name}`);
      object.isBlob ||= shape.fresh === "blob";
      object.isSingle = isSingle && shape.fresh === "single";
      for (const [key, field] of shape.fields)
        heap.addToCell(
          object,
          object.isBlob ? "*" : key,
          this.value(field, `${name}.${key}`, object.isSingle && key !== "*"),
        );
      values.push(valueOf(object));
    }
    for (const [variable, content] of shape.boxes) {
      heap.adopt(variable);
      heap.addToCell(heap.box(variable), CONTENT, this.value(content, `variable ${idOf(variable)}`));
    }
    return joinAll(values);
  }

  private applySink({ shape, ...effect }: Effect): void {
    if (this.opening) return;
    // Outside a scope, a function answers for its own holders itself.
    const holders = shape.holders.filter(({ isReceived }) => isReceived || this.request.subject === "value");
    const value = joinAll([
      { secret: this.trail(shape.secret), things: [] },
      ...holders.map((holder) => this.holder(holder, false)),
    ]);
    this.frame.sink({ ...effect, site: this.site(effect.site) }, value);
  }

  /** Replays an effect, and gives what it adds to the call's result. */
  apply(effect: Effect): Value {
    const { frame } = this;
    const { kind, shape, target, key = CONTENT, settles, endsWith } = effect;
    if (isSink(kind)) this.applySink(effect);
    if (isSink(kind) || kind === "keep") return CLEAN;
    const site = this.site(effect.site);
    const value = this.value(
      shape,
      target ? `${target.path.join(".")}.${key}` : kind,
      kind === "return" && this.call.isSingle,
    );
    if (kind === "return") return value;
    if (kind === "yield") return frame.heap.container(`yielded ${idOf(site.node)}`, value);
    if (kind === "throw") frame.raise(value, site);
    else if (target) frame.store(this.resolve(target).things, key, value, site);
    else if (this.opening) return CLEAN;
    else if (settles === this.request.fn) return frame.pending(site, frame.heap.carried(value) ?? []);
    else if (endsWith && endsWith === frame.setting.fn) frame.summary.usesAfterAwait = true;
    else frame.record({ kind, site, settles, endsWith }, value);
    return CLEAN;
  }
}

/** With an `opening`, it gives the function a secret and keeps the holders that come of it. */
export function applySummary(frame: Frame, fn: Node, call: Invocation, opening?: Hop): Value {
  const request = requestFor(frame, fn, call, opening && "value");
  if (request.idleDepth > MAX_IDLE_DEPTH) return valueOf(frame.heap.input("outside"));
  const summary = frame.summaryFor(request);
  if (!summary) return CLEAN;
  const replay = new Replay(frame, opening ? { ...call, args: [] } : call, request, opening);
  const effects = [...summary.effects.values()];
  // Stores come first: a result may be read from what they change.
  const ordered = [...effects.filter(({ target }) => target), ...effects.filter(({ target }) => !target)];
  const run = (): Value => joinAll(ordered.map((effect) => replay.apply(effect)));
  const { isAsync, isGenerator } = graphOf(frame.cx, fn);
  if (!isAsync) return run();
  const isPending = summary.usesAfterAwait && !isGenerator && frame.setting.subject === "value";
  return join(frame.asPromise(call.node, run), isPending ? frame.pending(siteAt(call.node), replay.prefix) : CLEAN);
}
