import type { Target } from "../../calls/targets.js";
import type { Node, Type } from "../../compiler/compiler.js";
import { joinMaps, type IntMap } from "../../flow/int-map.js";
import { idOf, type Context } from "../../program/context.js";
import { capturesOf } from "../heap/captures.js";
import { serialised, thrown } from "../heap/copies.js";
import { ALIASES, type Heap } from "../heap/heap.js";
import { addressId, shapeOf } from "../heap/shapes.js";
import {
  ANY_KEY,
  channelOf,
  CLEAN,
  CONTENT,
  DEEP,
  functionsOf,
  join,
  joinAll,
  secretValue,
  valueOf,
} from "../heap/values.js";
import type { Input, Pending, Site, Thing, Trail, Value } from "../heap/values.js";
import { emptySummary, type Effect, type Request, type Subject, type Summary } from "./effects.js";

/** Past this many, the places where one object has been put are no longer told apart. */
const MAX_ALIASES = 4;

export interface Invocation {
  readonly node: Node;
  /** The expression that names the function. Missing where the standard library calls it back. */
  readonly name?: Node;
  /** The arguments as they are written, where the call is. */
  readonly written?: readonly Node[];
  readonly callee: Value;
  readonly receiver: Value;
  readonly args: readonly Value[];
  /** What any further argument may be, after a spread. */
  readonly rest?: Value | undefined;
  readonly resultType?: Type | undefined;
  /** Whether it runs at most once in its function, so that what it makes is one object. */
  readonly isSingle?: boolean;
}

export function argumentsIn({ args, rest }: Invocation): Value {
  return joinAll([...args, rest ?? CLEAN]);
}

/** A timer or a listener that escapes unless it is ended on every path. */
export interface Deferral {
  /** Has what it keeps, for as long as it is open. */
  readonly slot: number;
  readonly call: Invocation;
  readonly handle: Thing;
}

export interface Setting {
  readonly fn: Node | undefined;
  readonly subject: Subject;
  readonly idleDepth: number;
  readonly summaryFor: (request: Request) => Summary | undefined;
  /** Runs a function. It comes from above, as the rules for calls and those for models need each other. */
  readonly invoke: (frame: Frame, target: Target, call: Invocation) => Value;
}

/** An effect while its function is still being analysed: every value and state that it has been seen with. */
interface Sighting {
  readonly effect: Omit<Effect, "shape">;
  readonly value: Value;
  readonly state: IntMap<Value>;
}

/** One function under analysis: the effects found so far, and what they do to its heap. */
export class Frame {
  readonly cx: Context;
  readonly summary = emptySummary();
  /** The summaries that the current instruction needs and that have not been made. */
  missing: Request[] = [];
  /** Whether a `catch` in this function guards the current instruction. */
  isGuarded = false;
  /** The functions that the caller brought in, and whether one of them is running. */
  readonly receivedFunctions = new Set<Thing>();
  isInReceivedFunction = false;
  /** The slot of what a `catch` would receive. */
  readonly exception: number;
  /** The slot that is set once the function has awaited. */
  readonly suspension: number;
  readonly deferrals = new Map<Node, Deferral>();
  /** Each pending work that was started, and whether anything waits for it. */
  private readonly pendings = new Map<Pending, boolean>();
  private readonly sightings = new Map<string, Sighting>();
  private interceptor: ((reason: Value) => void) | undefined;

  constructor(
    readonly heap: Heap,
    readonly setting: Setting,
  ) {
    this.cx = heap.cx;
    this.exception = heap.newSlot();
    this.suspension = heap.newSlot();
  }

  summaryFor(request: Request): Summary | undefined {
    const summary = this.setting.summaryFor(request);
    if (!summary) this.missing.push(request);
    return summary;
  }

  /** Calls whichever functions a value is known to be. */
  callBack(node: Node, callee: Value, args: readonly Value[], receiver = CLEAN): Value {
    return joinAll(
      functionsOf(callee).map((target) => this.setting.invoke(this, target, { node, callee, receiver, args })),
    );
  }

  /** Records that a value reaches a sink, if it shows the secret there. */
  sink(effect: Omit<Effect, "shape">, value: Value): void {
    const { heap } = this;
    const shown = serialised(heap, value, true);
    if (effect.kind === "unknown" && !shown.secret) return;
    // What the caller's own callback does with a holder is the caller's to answer for.
    const holders = this.isInReceivedFunction ? heap.holdersIn(shown) : [];
    this.record(effect, holders[0] ? heap.holder({ ...holders[0], isReceived: true }) : shown);
  }

  record(effect: Omit<Effect, "shape">, value: Value): void {
    if (value === CLEAN) return;
    const { cx, heap } = this;
    const { kind, site, target, key, settles, endsWith, channel, callee } = effect;
    const promises = heap.promisesIn(value);
    const carries = !!heap.carried(value);
    const matters = carries || promises.length > 0 || heap.holdersIn(value).length > 0;
    if (!matters && kind !== "store" && kind !== "return" && kind !== "yield") return;
    // Work that is handed to the caller is the caller's to wait for.
    this.waitFor(promises);

    const places = [site.node, site.origin, settles ?? endsWith, callee?.target.declaration];
    const where = matters || !target ? places.map((node) => node && idOf(node)) : [];
    const id = [kind, ...where, target && addressId(cx, target), key ?? channel, carries].join("|");
    const seen = this.sightings.get(id);
    this.sightings.set(id, {
      effect: seen?.effect ?? effect,
      value: join(seen?.value ?? CLEAN, value),
      state: joinMaps(seen?.state, heap.state, join),
    });
  }

  /** Writes a property of one of these objects. Where that can be seen from outside, it is an effect. */
  store(targets: readonly Thing[], name: string, value: Value, site: Site, replaces = false): void {
    const { heap } = this;
    const key = heap.isCoarse && name !== CONTENT ? ANY_KEY : name;
    const objects = targets.filter(({ kind }) => kind !== "pending" && kind !== "rejection" && kind !== "holder");
    const views = new Set<Thing>();
    for (const target of objects) {
      const channel = target.kind === "input" ? channelOf(target.root) : undefined;
      if (channel) {
        this.sink({ kind: "send", site, channel }, value);
        continue;
      }
      if (target.kind === "fresh" && target.isBlob) heap.addToCell(target, ANY_KEY, value);
      else if (replaces && objects.length === 1 && key !== ANY_KEY && isOneObject(target))
        heap.setCell(target, key, value);
      else if (target.kind !== "input" || target.root !== "later") heap.addToCell(target, key, value);
      for (const view of target.kind === "input" ? [target] : heap.cell(target, ALIASES).things) views.add(view);
    }
    for (const view of views) {
      if (view.kind !== "input") continue;
      this.record({ kind: "store", site, target: view, key }, value);
      this.publish(value, heap.child(view, key));
    }
  }

  /** Notes that a value's objects can now be reached from outside, so that later writes to them are effects too. */
  private publish(root: Value, place: Input): void {
    const { heap } = this;
    const queue = root.things.map((thing): [Thing, Input] => [thing, place]);
    const seen = new Set<Thing>();
    for (const [thing, exact] of queue) {
      if (thing.kind === "input" || thing.kind === "holder" || seen.has(thing)) continue;
      seen.add(thing);
      const aliases = heap.cell(thing, ALIASES).things;
      const view = aliases.length < MAX_ALIASES || aliases.includes(exact) ? exact : heap.child(exact, DEEP);
      // What it holds was published when it was put there.
      if (aliases.includes(view)) continue;
      heap.addToCell(thing, ALIASES, valueOf(view));
      for (const [key, cell] of heap.cells(thing)) {
        for (const inner of cell.things) queue.push([inner, key === CONTENT ? view : heap.child(view, key)]);
      }
      const captures = thing.kind === "function" ? capturesOf(this.cx, thing.target) : [];
      for (const variable of captures) queue.push([heap.box(variable), view]);
    }
  }

  raise(value: Value, site: Site): void {
    const { heap } = this;
    const reason = thrown(heap, value);
    if (reason === CLEAN) return;
    if (this.interceptor) this.interceptor(reason);
    else if (this.isGuarded) heap.set(this.exception, join(heap.get(this.exception), reason));
    else this.record({ kind: "throw", site }, reason);
  }

  /** Runs something whose exceptions turn into a rejection of its result. */
  asPromise(node: Node, run: () => Value): Value {
    const outer = this.interceptor;
    let reasons = CLEAN;
    this.interceptor = (reason) => (reasons = join(reasons, reason));
    const result = run();
    this.interceptor = outer;
    return join(result, this.rejection(node, reasons));
  }

  rejection(node: Node, value: Value): Value {
    const reason = thrown(this.heap, value);
    const name = `rejection ${idOf(node)} ${!!reason.secret} ${reason.things
      .map(({ id }) => id)
      .sort()
      .join()}`;
    return reason === CLEAN ? CLEAN : valueOf(this.heap.intern(name, { kind: "rejection", reason }));
  }

  pending(site: Site, trail: Trail): Value {
    const thing = this.heap.intern(`pending ${idOf(site.node)}`, {
      kind: "pending",
      pending: { site, trail },
    });
    if (thing.kind === "pending" && !this.pendings.has(thing.pending)) this.pendings.set(thing.pending, false);
    return valueOf(thing);
  }

  waitFor(things: readonly Thing[]): void {
    for (const thing of things) if (thing.kind === "pending") this.pendings.set(thing.pending, true);
  }

  finish(): Summary {
    for (const [{ site, trail }, isAwaited] of this.pendings) {
      if (!isAwaited) this.record({ kind: "floating", site }, secretValue(trail));
    }
    for (const [id, { effect, value, state }] of this.sightings) {
      this.heap.state = state;
      this.summary.effects.set(id, { ...effect, shape: shapeOf(this.heap, value, "out") });
    }
    return this.summary;
  }
}

/** Whether a write replaces what was there. For an argument that holds inside the function; its caller keeps both. */
function isOneObject(thing: Thing): boolean {
  if (thing.kind === "fresh") return thing.isSingle;
  return (
    thing.kind === "input" &&
    typeof thing.root === "number" &&
    !thing.path.includes(ANY_KEY) &&
    !thing.path.includes(DEEP)
  );
}
