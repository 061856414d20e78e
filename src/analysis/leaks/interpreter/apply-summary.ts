// Does in the caller what a summary says.

import { parametersOf } from "../../calls/references.js";
import type { Node } from "../../compiler/compiler.js";
import { joinMaps } from "../../flow/int-map.js";
import { idOf } from "../../program/context.js";
import { is, isCall, rewrap } from "../../syntax/syntax.js";
import { CLASS, NAMED_BY, nameIn, ORIGINALS, UNKNOWN_INDEX, UNKNOWN_NAME } from "../heap/keys.js";
import { childOf, rootOf, topOf } from "../heap/objects.js";
import { siteWithin, type Hop, type Site } from "../heap/trails.js";
import { isInput, join, makeTaint, mayCarry, NOTHING, objectValue, valueWith } from "../heap/values.js";
import type { HeapObject, Taint, Value } from "../heap/values.js";
import { objectsIn, taintsIn } from "../heap/visibility.js";
import { isBlindParameter } from "../questions/kinds.js";
import { keyChoiceOf, type KeyChoice } from "../questions/names.js";
import { keyIn, placementsOf } from "./computed-keys.js";
import { RESULT, THROWN, WRITTEN, type Action, type Effect, type Operation, type Request } from "./effects.js";
import { tick, type Departure, type Frame, type Invocation } from "./frame.js";
import type { Images } from "./images.js";
import { pending, pendingIn, useLater, waitFor } from "./promises.js";
import { store } from "./stores.js";

/** How often the requests in a loop are performed, if each turn still brings news. */
const MAX_TURNS = 12;

type ActionOf<Kind extends Action["kind"]> = Extract<Action, { kind: Kind }>;

/** Notes where each carrier in a value left a scope's function. */
export function withDepartures(
  taints: readonly Taint[],
  departures: readonly Departure[],
  isThrown: boolean,
  fallback: Site,
): Taint[] {
  return taints.flatMap((taint) => {
    if (!mayCarry(taint) || taint.departure) return taint;
    const ways = departures.filter(({ taints: left }) => left.some(({ id }) => id === taint.id));
    // A promise that is returned may reject with it, too.
    const fitting = ways.filter((way) => way.isThrown === isThrown);
    const sites = (fitting.length ? fitting : ways).map(({ site }) => site);
    return (sites.length ? sites : [fallback]).map((departure) => makeTaint({ ...taint, departure }));
  });
}

export class Application {
  result = NOTHING;
  /** What it uses after it has waited. */
  readonly usedLater: Taint[] = [];
  /** Whether it wrote to an object that it knows under two names. */
  hasMetAlias = false;
  private readonly start = tick();
  private readonly blindAnswers = new Set<HeapObject>();

  constructor(
    private readonly frame: Frame,
    private readonly fn: Node,
    private readonly call: Invocation,
    private readonly images: Images,
    private readonly isNamedHelper: boolean,
  ) {}

  run(effects: readonly Effect[]): void {
    const { heap } = this.frame;
    const hasLoop = !this.frame.isRough && effects.some(({ action }) => action.kind === "request" && action.repeats);
    for (let turn = 0; turn < MAX_TURNS; turn++) {
      const [before, size] = [heap.state, this.images.size];
      for (const effect of effects) if (!turn || this.isRepeated(effect)) this.apply(effect);
      if (!hasLoop || (turn && size === this.images.size && joinMaps(before, heap.state, join) === before)) return;
    }
  }

  private isRepeated({ action }: Effect): boolean {
    return action.kind !== "request" || action.repeats;
  }

  private siteOf({ site }: Effect, details?: Partial<Site>): Site {
    return siteWithin(this.call.site, site, { isNamedHelper: this.isNamedHelper, ...details });
  }

  /** What the caller wrote for a key that the callee has as a parameter. */
  private choiceFor(index: number): KeyChoice {
    const { written } = this.call;
    const { cx } = this.frame;
    const isPlain = written && !written.slice(0, index + 1).some((argument) => is(argument, cx.K.SpreadElement));
    if (isPlain) return written[index] ? keyChoiceOf(cx, written[index]) : { names: [] };
    // Without an argument to look at, the parameter's own type is all that is known.
    const name = parametersOf(cx, this.fn)[index]?.name;
    const { names } = name ? keyChoiceOf(cx, name) : { names: undefined };
    return { names, spelling: `${idOf(this.fn)} ${index}`, takesEach: !written && !!this.call.isIndirect };
  }

  /** Fills in the name where a key is an argument. */
  private placements(key: string, value: Value): (readonly [string, Value])[] {
    const own = `${NAMED_BY}${idOf(this.fn)} `;
    const start = key.indexOf(own);
    if (start < 0) return [[key, value]];
    const choice = this.choiceFor(parseInt(key.slice(start + own.length)));
    const before = key.slice(0, start);
    const placements = placementsOf(this.frame, choice, value);
    if (before.endsWith(UNKNOWN_NAME))
      return placements.map(([name, part]) => [keyIn(before.slice(0, -1), name), part]);
    // The parameter's type lists its names, and the value is under each. This caller may mean only some.
    const isMeant = (name: string): boolean =>
      before === name || before.toLowerCase().endsWith(` ${name.toLowerCase()}`);
    return placements.flatMap(([name, part]) => {
      if (!choice.names) return [[before, part] as const];
      return isMeant(nameIn(name)) ? [[before + name.slice(nameIn(name).length), part] as const] : [];
    });
  }

  /** Fills the caller's copies of the callee's objects, and gives the effect's values. */
  private valuesOf({ action, values, contents }: Effect, end?: Hop): Value[] {
    const { frame, images } = this;
    // Inner objects come last, and a key that is an argument needs to see into them.
    for (const [object, key, value] of contents.toReversed()) {
      const [copy] = images.object(object).objects;
      if (!copy) continue;
      const own = images.value(value, end);
      for (const [name, part] of this.placements(key, own)) frame.heap.addToCell(copy, name, part);
      if (key === CLASS) frame.instances.add(copy);
      for (const { traits, owner } of key === ORIGINALS ? own.objects : [])
        if (owner) (traits.copies ??= new Set()).add(copy);
    }
    return values.map((value) => images.value(value, end, action.kind === "request"));
  }

  private apply(effect: Effect): void {
    const { frame, call } = this;
    const { action } = effect;
    const isLeaving = action.kind === "return" && !!call.name && !call.departures;
    const values = this.valuesOf(effect, isLeaving ? { node: call.node, verb: "came out", by: call.name } : undefined);
    const [value = NOTHING] = values;
    const terms = effect.terms.isLate ? { ...frame.terms, isLate: true } : frame.terms;
    frame.with({ terms }, () => {
      switch (action.kind) {
        case "sink":
          return this.sink(effect, action, value);
        case "return":
        case "yield":
        case "throw":
          return this.leave(effect, action.kind, value);
        case "store":
        case "clear":
          return this.store(effect, action, value);
        case "resume":
          return void this.usedLater.push(...value.taints);
        case "listen":
          return this.listen(effect, action, value);
        case "request":
          return this.perform(effect, action, values);
      }
    });
  }

  private isBlind({ origin }: Taint): boolean {
    const { cx } = this.frame;
    if (!isInput(origin) || isCall(cx.K, rewrap(cx.K, this.fn).parent)) return false;
    if (rootOf(origin).traits.madeBy) return this.blindAnswers.has(rootOf(origin));
    const [parameters, key] = [parametersOf(cx, this.fn), topOf(origin).key];
    const parameter = key.startsWith("rest") ? parameters.at(-1) : parameters[Number(key)];
    return !!parameter && isBlindParameter(cx, parameter);
  }

  private sink(effect: Effect, { sink }: ActionOf<"sink">, { taints }: Value): void {
    if (!taints.length) return;
    const isBlindHelper = !!effect.values[0]?.taints.every((taint) => this.isBlind(taint));
    this.frame.sink(sink, this.siteOf(effect, { isBlindHelper }), taints);
  }

  private leave(effect: Effect, how: "return" | "yield" | "throw", value: Value): void {
    const { frame, call } = this;
    const site = this.siteOf(effect);
    call.departures?.push({ isThrown: how === "throw", site, taints: taintsIn(frame.heap, value, "reach") });
    if (how === "throw") frame.raise(value, site);
    else if (how === "return") this.result = join(this.result, value);
    else {
      const generator = frame.object("made", `generator ${idOf(call.node)}`);
      frame.heap.addToCell(generator, UNKNOWN_INDEX, value);
      this.result = join(this.result, objectValue(generator));
    }
  }

  private store(effect: Effect, { kind, target, key, place }: ActionOf<"store" | "clear">, value: Value): void {
    const { frame, images } = this;
    const [base, site] = [images.object(target, true), this.siteOf(effect)];
    if (kind === "clear") store(frame, base, key, NOTHING, site, { replaces: true });
    if (value === NOTHING) return;
    for (const [name, part] of this.placements(key, value)) store(frame, base, name, part, site, { place });
    const hasOtherName = (object: HeapObject): boolean =>
      [...(images.preimages.get(object) ?? [])].some((other) => other !== target && other.kind === "input");
    // A recursive call is applied again anyway, until the summary is at rest.
    if (this.fn === frame.workspace.fn) return;
    this.hasMetAlias ||= base.objects.some(hasOtherName) && frame.heap.hasTaint(value);
  }

  private listen(effect: Effect, action: ActionOf<"listen">, { taints }: Value): void {
    const { frame } = this;
    const site = this.siteOf(effect);
    if (action.isExecutor && action.until === this.fn) this.result = join(this.result, pending(frame, site, taints));
    else if (action.until === frame.workspace.fn && !action.isExecutor) useLater(frame, site, taints);
    else if (frame.terms.scopes.length) frame.sink({ how: "floating" }, site, taints);
    else if (taints.length) frame.record(action, site, [valueWith(taints, [])]);
  }

  /** The parameter's position, where a request calls a parameter itself or an element of a rest parameter. */
  private parameterCalledBy({ values: [callee] }: Effect, { operation }: Request): number | undefined {
    const input = operation.kind === "call" && operation.method === undefined ? callee?.objects[0] : undefined;
    const key = input && !rootOf(input).traits.madeBy ? topOf(input).key : "";
    if (key.startsWith("rest")) return Number(key.slice("rest".length));
    return /^\d+$/.test(key) && (input?.depth === 1 || input?.key.startsWith("(")) ? Number(key) : undefined;
  }

  private operationFor({ operation }: Request): Operation {
    const parameter = operation.kind === "read" ? operation.choice.parameter : undefined;
    return operation.kind === "read" && parameter
      ? { ...operation, choice: this.choiceFor(parameter.index) }
      : operation;
  }

  private perform(effect: Effect, { request, repeats, depth }: ActionOf<"request">, operands: Value[]): void {
    const { frame, call, images } = this;
    const { heap } = frame;
    const { answer } = request;
    if (!answer.isOfInterest && !operands.some((operand) => heap.matters(operand))) return;
    const position = this.parameterCalledBy(effect, request);
    if (position !== undefined) this.blindAnswers.add(answer);
    const [source] = effect.terms.scopes;
    const borrower = source && position !== undefined ? call.written?.[position] : undefined;
    if (borrower)
      frame.notes.set(call.node, {
        kind: "lent",
        call: { node: call.node, name: call.name },
        fn: this.fn,
        ...(source ? { source } : {}),
      });

    for (const scope of effect.terms.scopes)
      if (!frame.terms.scopes.includes(scope)) frame.scopeStarts.set(scope, this.start);
    const site = this.siteOf(effect, { borrower, isBlindHelper: position !== undefined });
    const departures: Departure[] | undefined = borrower ? [] : undefined;
    const writes = new Map<string, Parameters<NonNullable<Frame["onWrite"]>>>();
    const outer = frame.onWrite;
    const settings = {
      terms: { ...frame.terms, scopes: [...new Set([...frame.terms.scopes, ...effect.terms.scopes])] },
      repeats: frame.repeats || repeats,
      requestDepth: depth + 1,
      onWrite: (target: HeapObject, key: string, value: Value): void => {
        const name = `${target.id} ${key}`;
        if (images.preimages.has(target))
          writes.set(name, [target, key, join(writes.get(name)?.[2] ?? NOTHING, value)]);
        outer?.(target, key, value);
      },
    };
    const run = (): Value => frame.runner.perform(frame, this.operationFor(request), operands, site, departures);
    const { result, error } = frame.with(settings, () => frame.attempt(() => frame.perhaps(run)));

    // A function that is given a promise is taken to wait for it.
    if (source) waitFor(frame, result);
    else this.result = join(this.result, pendingIn(frame, result));
    heap.share(childOf(answer, RESULT), result);
    images.bind(answer, RESULT, departures ? this.departed(result, departures, false, site) : result);
    images.bind(answer, THROWN, departures ? this.departed(error, departures, true, site) : error);
    for (const [target, key, value] of writes.values()) this.reportWrite(request, target, key, value);
  }

  /** A borrower answers for what it gives back, so its carriers remember where that was. */
  private departed(value: Value, departures: readonly Departure[], isThrown: boolean, site: Site): Value {
    const { heap } = this.frame;
    for (const object of objectsIn(heap, value, "reach")) {
      for (const key of object.slots?.keys() ?? []) {
        const { taints, objects } = heap.cell(object, key);
        if (taints.some(mayCarry))
          heap.setCell(object, key, valueWith(withDepartures(taints, departures, isThrown, site), objects));
      }
    }
    return valueWith(withDepartures(value.taints, departures, isThrown, site), value.objects);
  }

  /** Tells the callee that its callback wrote to an object that it knows. */
  private reportWrite(request: Request, target: HeapObject, key: string, value: Value): void {
    for (const object of this.images.preimages.get(target) ?? []) {
      const name = `${WRITTEN}${object.id} ${key.replaceAll("\0", " ")}.`;
      request.written.set(name, [object, key]);
      this.images.bind(request.answer, name, value);
    }
  }
}
