import type { Node } from "../../compiler/compiler.js";
import { idOf, type Context } from "../../program/context.js";
import type { Graph } from "../../flow/graph.js";
import { joinMaps, type IntMap } from "../../flow/int-map.js";
import { capturesOf } from "../heap/captures.js";
import { ALIASES, Heap } from "../heap/heap.js";
import { addressId, shapeOf, type Shape } from "../heap/shapes.js";
import { ANY_KEY, CLEAN, CONTENT, DEEP, join, secretValue, valueOf } from "../heap/values.js";
import type { Address, Input, Pending, Site, Thing, Trail, Value } from "../heap/values.js";

/** Past this many, the places where one object has been put are no longer told apart. */
const MAX_ALIASES = 4;

/** Something that a function does, as its callers see it. */
export interface Effect {
  readonly kind: "return" | "yield" | "throw" | "store" | "log" | "floating" | "unmodelled";
  readonly site: Site;
  readonly shape: Shape;
  /** For a store: the object, and the key. */
  readonly target?: Address;
  readonly key?: string;
  /** For a callback that settles a promise: that promise's executor. */
  readonly settles?: Node | undefined;
}

export interface Summary {
  readonly effects: Map<string, Effect>;
  /** Whether the function still uses the secret after it has awaited something. */
  usesAfterAwait: boolean;
}

/** A function, and what is known of its inputs. */
export interface Request {
  readonly key: string;
  readonly fn: Node;
  /** The function's own captures, in its `boxes`. */
  readonly self: Shape;
  readonly receiver: Shape;
  readonly args: readonly Shape[];
  /** How many calls in a row have been followed although they get no secret. */
  readonly idleDepth: number;
}

export interface Driver {
  /** A finished or provisional summary, or `undefined` if it has yet to be made. */
  readonly summaryFor: (request: Request) => Summary | undefined;
  readonly spend: (steps: number) => void;
}

/** An effect while its function is still being analysed: every value and state that it has been seen with. */
interface Sighting {
  readonly effect: Omit<Effect, "shape">;
  readonly value: Value;
  readonly state: IntMap<Value>;
}

export function emptySummary(): Summary {
  return { effects: new Map(), usesAfterAwait: false };
}

/** One function under analysis: its heap, and the effects found so far. */
export class Frame extends Heap {
  readonly summary = emptySummary();
  /** A summary that the current instruction needs and that has not been made. */
  missing: Request | undefined;
  /** Whether a `catch` in this function guards the current instruction. */
  isGuarded = false;
  /** The slot of what a `catch` would receive. */
  readonly exception = this.newSlot();
  /** The slot that is set once the function has awaited. */
  readonly suspension = this.newSlot();
  /** Each pending work that was started, and whether anything waits for it. */
  private readonly pendings = new Map<Pending, boolean>();
  private readonly sightings = new Map<string, Sighting>();
  private interceptor: ((trail: Trail) => void) | undefined;

  constructor(
    cx: Context,
    graph: Graph | undefined,
    readonly idleDepth: number,
    readonly driver: Driver,
    isCoarse = false,
  ) {
    super(cx, graph?.node, graph?.tempCount ?? 0, isCoarse, driver.spend);
  }

  record(effect: Omit<Effect, "shape">, value: Value): void {
    if (value === CLEAN) return;
    const { cx } = this;

    const { kind, site, target, key, settles } = effect;
    const promises = this.promisesIn(value);
    const carries = !!this.carried(value);
    const matters = carries || promises.length > 0;
    if (!matters && kind !== "store" && kind !== "return" && kind !== "yield") return;
    // Work that is handed to the caller is the caller's to wait for.
    this.waitFor(promises);
    const where = matters || !target ? [site.node, site.origin, settles].map((node) => node && idOf(cx, node)) : [];
    const id = [kind, ...where, target && addressId(cx, target), key, carries].join("|");
    const seen = this.sightings.get(id);
    this.sightings.set(id, {
      effect: seen?.effect ?? effect,
      value: join(seen?.value ?? CLEAN, value),
      state: joinMaps(seen?.state, this.state, join),
    });
  }

  /** Writes a property of one of these objects. Where that can be seen from outside, it is an effect. */
  store(targets: readonly Thing[], name: string, value: Value, site: Site, replaces = false): void {
    const key = this.isCoarse && name !== CONTENT ? ANY_KEY : name;
    const views = new Set<Thing>();
    for (const target of targets) {
      if (target.kind === "pending" || target.kind === "rejection") continue;
      const isFresh = target.kind === "fresh";
      if (isFresh && target.isBlob) this.addToCell(target, ANY_KEY, value);
      else if (isFresh && replaces && target.isSingle && targets.length === 1 && key !== ANY_KEY)
        this.setCell(target, key, value);
      else if (target.kind !== "input" || target.root !== "later") this.addToCell(target, key, value);
      for (const view of target.kind === "input" ? [target] : this.cell(target, ALIASES).things) views.add(view);
    }
    for (const view of views) {
      if (view.kind !== "input") continue;
      this.record({ kind: "store", site, target: view, key }, value);
      this.publish(value, this.child(view, key));
    }
  }

  /** Notes that a value's objects can now be reached from outside, so that later writes to them are effects too. */
  private publish(root: Value, place: Input): void {
    const queue = root.things.map((thing): [Thing, Input] => [thing, place]);
    const seen = new Set<Thing>();
    for (const [thing, exact] of queue) {
      if (thing.kind === "input" || seen.has(thing)) continue;
      seen.add(thing);
      const aliases = this.cell(thing, ALIASES).things;
      const view = aliases.length < MAX_ALIASES || aliases.includes(exact) ? exact : this.child(exact, DEEP);
      // What it holds was published when it was put there.
      if (aliases.includes(view)) continue;
      this.addToCell(thing, ALIASES, valueOf(view));
      for (const [key, cell] of this.cells(thing)) {
        for (const inner of cell.things) queue.push([inner, key === CONTENT ? view : this.child(view, key)]);
      }
      const captures = thing.kind === "function" ? capturesOf(this.cx, thing.callable.declaration) : [];
      for (const variable of captures) queue.push([this.box(variable), view]);
    }
  }

  raise(value: Value, site: Site): void {
    const trail = this.carried(value);
    if (!trail) return;
    if (this.interceptor) this.interceptor(trail);
    else if (this.isGuarded) this.set(this.exception, join(this.get(this.exception), secretValue(trail)));
    else this.record({ kind: "throw", site }, secretValue(trail));
  }

  /** Runs something whose exceptions turn into a rejection of its result. */
  asPromise(node: Node, run: () => Value): Value {
    const outer = this.interceptor;
    let rejection = CLEAN;
    this.interceptor = (trail) => (rejection = this.rejection(node, trail));
    const result = run();
    this.interceptor = outer;
    return join(result, rejection);
  }

  rejection(node: Node, trail: Trail | undefined): Value {
    this.hasPromises ||= !!trail;
    return trail ? valueOf(this.intern(`rejection ${idOf(this.cx, node)}`, { kind: "rejection", trail })) : CLEAN;
  }

  pending(site: Site, trail: Trail): Value {
    this.hasPromises = true;
    const thing = this.intern(`pending ${idOf(this.cx, site.node)}`, { kind: "pending", pending: { site, trail } });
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
      this.state = state;
      this.summary.effects.set(id, { ...effect, shape: shapeOf(this, value, "out") });
    }
    return this.summary;
  }
}
