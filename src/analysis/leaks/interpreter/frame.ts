// One analysis of one function: where it stands, and the effects found so far.

import type { Target } from "../../calls/targets.js";
import type { Node } from "../../compiler/compiler.js";
import type { Instruction } from "../../flow/graph.js";
import { joinMaps } from "../../flow/int-map.js";
import type { Variable } from "../../flow/variables.js";
import { idOf, type Context } from "../../program/context.js";
import type { Heap, State } from "../heap/heap.js";
import { hasReached, STAGE } from "../heap/owners.js";
import type { Site } from "../heap/trails.js";
import { isInput, join, mayCarry, NOTHING, outsideOf, taintValue } from "../heap/values.js";
import type { HeapObject, Source, Taint, Traits, Value } from "../heap/values.js";
import type { Action, Leak, Operation, Sink, Terms, WrittenCall } from "./effects.js";
import type { Surroundings, Workspace } from "./surroundings.js";

/** How a value left the function that a call ran. */
export interface Departure {
  readonly isThrown: boolean;
  readonly site: Site;
  readonly taints: readonly Taint[];
}

export interface Invocation extends WrittenCall {
  readonly site: Site;
  readonly receiver: Value;
  readonly args: readonly Value[];
  /** An array whose elements are the further arguments. */
  readonly spread?: Value | undefined;
  /** Whether it runs at most once in its function, so that what it makes is one object. */
  readonly isSingle: boolean;
  /** Collects how values leave the function, where that is a scope. */
  readonly departures?: Departure[] | undefined;
}

/** A call that the language or the standard library makes. */
export function callAt(site: Site, args: readonly Value[] = [], receiver = NOTHING): Invocation {
  return { node: site.origin, site, receiver, args, isSingle: false };
}

/** Calls need models, and models need calls, so both get these from above. */
export interface Runner {
  /** Calls whichever functions a value is. */
  call(frame: Frame, callee: Value, call: Invocation): Value;
  callMethod(frame: Frame, name: string, call: Invocation): Value;
  /** `self` is the function as a value, where that is known. */
  run(frame: Frame, target: Target, self: Value | undefined, call: Invocation): Value;
  perform(frame: Frame, operation: Operation, operands: readonly Value[], site: Site, departures?: Departure[]): Value;
}

/** An effect with every value and state that it has been seen with. */
export interface Sighting {
  readonly action: Action;
  readonly site: Site;
  readonly terms: Terms;
  readonly position: number;
  values: readonly Value[];
  state: State;
}

/** A call that gets a value and that `audit` lists. */
export interface Note {
  readonly kind: "unknown" | "trusted" | "lent";
  readonly call: WrittenCall;
  readonly callee?: Sink["callee"];
  readonly source?: Source;
  readonly fn?: Node;
}

/** Work that is done again when the function waits or ends, as what it was given may have changed by then. */
export interface Job {
  readonly given: Value;
  readonly run: () => void;
  lastSeen: string;
}

export const PLAIN_TERMS: Terms = { scopes: [], isLate: false };

let clock = 0;

/** Tells what came first. */
export function tick(): number {
  return ++clock;
}

export class Frame {
  instruction: Instruction | undefined;
  /** Of the instruction, in the order of the text. */
  position = 0;
  /** When the current instruction began, and when each scope that is open in it did. */
  stepStart = tick();
  readonly scopeStarts = new Map<Source, number>();
  terms = PLAIN_TERMS;
  /** Whether what runs now may run several times. */
  repeats = false;
  /** How many callers the request that is being performed has passed through. */
  requestDepth = 0;
  /** The calls whose summaries are being applied, outermost first. */
  openCalls: readonly Node[] = [];
  /** Takes an exception, where something in this function does. */
  catcher: ((error: Value, site: Site) => void) | undefined;
  /** Told of each write, while a callback runs for a callee. */
  onWrite: ((target: HeapObject, key: string, value: Value) => void) | undefined;
  worksLater = false;

  readonly leaks = new Map<string, Leak>();
  readonly notes = new Map<Node, Note>();
  readonly jobs = new Map<string, Job>();
  /** Each promise whose work uses a secret, and whether anything waits for it. */
  readonly pendings = new Map<HeapObject, boolean>();
  /** The closures that this function makes, and the functions that have been called. */
  readonly closures = new Set<HeapObject>();
  readonly called = new Set<HeapObject>();
  readonly instances = new Set<HeapObject>();
  /** Objects that the current instruction made and then put into an older one. */
  readonly attached = new Set<HeapObject>();
  /** The keys of outside objects whose secrets were overwritten. */
  readonly overwritten = new Map<string, readonly [HeapObject, string, Site]>();
  private readonly extras = new Map<object, unknown>();

  constructor(
    readonly cx: Context,
    readonly heap: Heap,
    readonly workspace: Workspace,
    readonly program: Surroundings,
    readonly runner: Runner,
    readonly sightings: Map<string, Sighting>,
  ) {}

  /** State that only one mechanism needs. */
  extra<State>(make: () => State): State {
    if (!this.extras.has(make)) this.extras.set(make, make());
    return this.extras.get(make) as State;
  }

  /** The object that the current instruction makes under this name. */
  object(kind: HeapObject["kind"], name: string, traits: Traits = {}): HeapObject {
    traits.madeBy = this.instruction;
    const object = this.heap.table.get(kind, `${this.position} ${name}`, traits);
    if ((object.traits.madeAt ?? -1) < this.stepStart) object.traits.madeAt = tick();
    return object;
  }

  /** A slot that is no object's. */
  slotFor(name: Variable | string): number {
    const { variableSlots } = this.workspace;
    const slot = variableSlots.get(name) ?? this.heap.newSlot();
    variableSlots.set(name, slot);
    return slot;
  }

  /** Runs something with other settings. */
  with<Result>(settings: Partial<Settings>, run: () => Result): Result {
    const { terms, repeats, requestDepth, openCalls, catcher, onWrite } = this;
    Object.assign(this, settings);
    const result = run();
    Object.assign(this, { terms, repeats, requestDepth, openCalls, catcher, onWrite });
    return result;
  }

  /** Runs something that the program may also not run, so that what it overwrites may still be there. */
  perhaps<Result>(run: () => Result): Result {
    const before = this.heap.state;
    const result = run();
    this.heap.state = joinMaps(this.heap.state, before, join);
    return result;
  }

  /** Runs each of several things from the same state, of which the program runs one. */
  oneOf<Result>(runs: readonly (() => Result)[]): Result[] {
    const { heap } = this;
    const before = heap.state;
    let after: State | undefined;
    const results = runs.map((run) => {
      heap.state = before;
      const result = run();
      after = after ? joinMaps(after, heap.state, join) : heap.state;
      return result;
    });
    heap.state = after ?? before;
    return results;
  }

  /** Whether some caller has brought a carrier, without which no promise or timer can keep one. */
  get mayHaveCarriers(): boolean {
    return this.terms.scopes.length > 0 || !!this.workspace.inputs.traits.input?.mayCarry;
  }

  /** Runs something, and gives what it throws beside its result. */
  attempt(run: () => Value): { result: Value; error: Value } {
    let error = NOTHING;
    const result = this.with({ catcher: (thrown) => (error = join(error, thrown)) }, run);
    return { result, error };
  }

  raise(error: Value, site: Site): void {
    if (!this.heap.matters(error)) return;
    if (this.catcher) this.catcher(error, site);
    else this.record({ kind: "throw" }, site, [error]);
  }

  /** Whether it runs on its second budget, and has no carrier whose every step must be told apart. */
  get isRough(): boolean {
    return hasReached(STAGE.rough, this.heap.table.owner) && !this.mayHaveCarriers;
  }

  private placeOf({ kind }: Action, { origin }: Site): string {
    const isMerged = this.isRough || hasReached(STAGE.folded, this.heap.table.owner);
    if (!isMerged || kind === "request" || kind === "clear") return `${this.position} ${idOf(origin)}`;
    return kind === "sink" ? String(idOf(origin)) : "";
  }

  /** `detail` tells it from other effects of the same instruction. */
  record(action: Action, site: Site, values: readonly Value[], detail = ""): void {
    const { position, terms, heap } = this;
    const id = `${action.kind} ${this.placeOf(action, site)} ${detail}`;
    const seen = this.sightings.get(id);
    if (!seen) this.sightings.set(id, { action, site, terms, position, values, state: heap.state });
    else {
      const count = Math.max(values.length, seen.values.length);
      seen.values = Array.from({ length: count }, (_, at) => join(seen.values[at] ?? NOTHING, values[at] ?? NOTHING));
      seen.state = joinMaps(seen.state, heap.state, join);
    }
  }

  /** A secret of this function's own is a leak now. Whether an input's is, each caller finds out. */
  sink(sink: Sink, site: Site, given: readonly Taint[]): void {
    const taints = this.terms.isLate ? outsideOf("all", given) : given;
    for (const taint of taints) {
      if (!isStoppedBy(sink, taint)) continue;
      const place = (sink.scope && taint.departure) ?? site;
      const name = `${sink.how} ${sink.channel ?? ""} ${sink.scope ? idOf(sink.scope) : ""}`;
      if (isInput(taint.origin)) this.record({ kind: "sink", sink }, place, [taintValue([taint])], name);
      else this.leaks.set(`${name} ${chainId(place)} ${taint.id}`, { sink, site: place, taint });
    }
  }
}

type Settings = Pick<Frame, "terms" | "repeats" | "requestDepth" | "openCalls" | "catcher" | "onWrite">;

function chainId({ node, inner, origin }: Site): string {
  return `${idOf(node)} ${inner ? idOf(inner.node) : ""} ${idOf(origin)}`;
}

function isStoppedBy({ how, scope }: Sink, taint: Taint): boolean {
  if (how === "log" || how === "send" || how === "lost") return true;
  if (!mayCarry(taint)) return false;
  if (!scope) return true;
  const { origin, leftScopes } = taint;
  // Of all inputs, only what a callback gave back can have a value that this function lent to it.
  return isInput(origin) ? isAnswer(origin) && !leftScopes?.includes(scope as never) : origin === scope;
}

function isAnswer(input: HeapObject): boolean {
  let root = input;
  while (root.parent) root = root.parent;
  return !!root.traits.madeBy;
}
