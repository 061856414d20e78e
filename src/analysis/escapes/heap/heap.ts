import type { Node } from "../../compiler/compiler.js";
import { idOf, type Context } from "../../program/context.js";
import { KEYS } from "../../flow/graph.js";
import { lookup, update, type IntMap } from "../../flow/int-map.js";
import type { Variable } from "../../flow/variables.js";
import { targetId, type Target } from "../../calls/targets.js";
import { partsAt } from "./parts.js";
import { capturesOf } from "./captures.js";
import { ANY_KEY, channelOf, CLEAN, CONTENT, DEEP, join, joinAll, secretValue, valueOf } from "./values.js";
import type { Fresh, Holder, HolderThing, Input, Root, Thing, Trail, Value } from "./values.js";

/** The key under which an object lists the outside places where it has been put. */
export const ALIASES = "#aliases";
// Linked structures have endless paths. Past these bounds, all that is below a root counts as one object.
const MAX_PATH = 4;
const MAX_PATHS_PER_ROOT = 24;
const STEPS_PER_CALL = 200;
export const SIZES = new Set(["length", "byteLength", "size"]);

type Details<T> = T extends Thing ? Omit<T, "id" | "slots"> : never;

/** The objects that one function can see, and what they hold at the current instruction. */
export class Heap {
  state: IntMap<Value>;
  /** Whether any pending work or rejection has been made, without which none is looked for. */
  private hasPromises = false;
  private hasHolders = false;
  private readonly things = new Map<string, Thing>();
  private readonly pathCounts = new Map<Root, number>();
  private readonly boxes = new Map<Variable, Thing>();
  /** Variables of functions that have returned, kept alive by closures. */
  private readonly adopted = new Set<Variable>();

  constructor(
    readonly cx: Context,
    private readonly fn: Node | undefined,
    private slotCount: number,
    /** A coarse heap does not tell an object's properties apart. It misses nothing more, but may raise false alarms. */
    readonly isCoarse: boolean,
    private readonly spend: (steps: number) => void,
  ) {}

  /** Raises the function's budget, for a call that runs this many more functions. */
  allow(calls: number): void {
    this.spend(-STEPS_PER_CALL * calls);
  }

  newSlot(): number {
    return this.slotCount++;
  }

  get(slot: number | undefined): Value {
    return (slot === undefined ? undefined : lookup(this.state, slot)) ?? CLEAN;
  }

  set(slot: number, value: Value): void {
    this.spend(1 + value.things.length);
    this.state = update(this.state, slot, value.secret || value.things.length ? value : undefined);
  }

  /** The one thing with this name. Names come from the program's text, so there are only so many. */
  intern(name: string, details: Details<Thing>): Thing {
    this.hasPromises ||= details.kind === "pending" || details.kind === "rejection";
    this.hasHolders ||= details.kind === "holder";
    let thing = this.things.get(name);
    if (!thing) this.things.set(name, (thing = Object.assign(details, { id: this.things.size, slots: undefined })));
    return thing;
  }

  fresh(name: string, depth = 0): Fresh {
    return this.intern(`fresh ${name}`, { kind: "fresh", depth, isBlob: this.isCoarse, isSingle: false }) as Fresh;
  }

  input(root: Root): Input {
    const name = typeof root === "object" ? `variable ${idOf(root)}` : root;
    return this.intern(`input ${name}`, { kind: "input", root, path: [] }) as Input;
  }

  child(parent: Input, key: string): Input {
    const { root, path } = parent;
    if (path.at(-1) === DEEP || (typeof root === "string" && root !== "this")) return parent;
    const known = this.things.get(`${parent.id}.${key}`);
    if (known) return known as Input;
    const count = this.pathCounts.get(root) ?? 0;
    const isWide =
      key === DEEP ||
      this.isCoarse ||
      path.length >= MAX_PATH ||
      count >= MAX_PATHS_PER_ROOT ||
      (key !== ANY_KEY && path.includes(key));
    if (isWide) return this.exactChild(this.input(root), DEEP);
    this.pathCounts.set(root, count + 1);
    return this.exactChild(parent, key);
  }

  exactChild(parent: Input, key: string): Input {
    return this.intern(`${parent.id}.${key}`, {
      kind: "input",
      root: parent.root,
      path: [...parent.path, key],
    }) as Input;
  }

  /** Every thing in a value, at any depth. */
  everythingIn(root: Value, throughClosures = false): Thing[] {
    const found = new Set<Thing>();
    this.search(root, throughClosures, ({ things }) => {
      for (const thing of things) found.add(thing);
    });
    return [...found];
  }

  function(target: Target): Thing {
    return this.intern(targetId(this.cx, target), { kind: "function", target });
  }

  withFunctions(value: Value, targets: readonly Target[]): Value {
    return join(value, valueOf(...new Set(targets.map((target) => this.function(target)))));
  }

  holder({ parts, trail, isReceived }: Holder): Value {
    const ends = [trail[0], trail.at(-1)].map((hop) => hop && idOf(hop.node));
    return valueOf(
      this.intern(`holder ${parts.id} ${isReceived} ${ends.join()}`, { kind: "holder", parts, trail, isReceived }),
    );
  }

  /** The function's own variables. */
  variables(): Variable[] {
    return [...this.boxes.keys()].filter((variable) => variable.owner === this.fn);
  }

  owns(variable: Variable): boolean {
    return (!!this.fn && variable.owner === this.fn) || this.adopted.has(variable);
  }

  adopt(variable: Variable): void {
    if (this.owns(variable)) return;
    this.adopted.add(variable);
    this.boxes.delete(variable);
  }

  /** A variable is an object with one property, so that closures can share it. */
  box(variable: Variable): Thing {
    let box = this.boxes.get(variable);
    if (!box) {
      box = this.owns(variable) ? this.fresh(`variable ${idOf(variable)}`) : this.input(variable);
      if (box.kind === "fresh") Object.assign(box, { isSingle: variable.owner === this.fn, isBlob: false });
      this.boxes.set(variable, box);
    }
    return box;
  }

  cell(thing: Thing, key: string): Value {
    return this.get(thing.slots?.get(key));
  }

  setCell(thing: Thing, key: string, value: Value): void {
    thing.slots ??= new Map();
    if (!thing.slots.has(key)) thing.slots.set(key, this.newSlot());
    this.set(thing.slots.get(key) as number, value);
  }

  addToCell(thing: Thing, key: string, value: Value): void {
    if (value === CLEAN) return;
    this.spend(value.things.length);
    this.setCell(thing, key, join(this.cell(thing, key), value));
  }

  /** What has been put into a thing, by key. */
  cells(thing: Thing): [string, Value][] {
    const cells: [string, Value][] = [];
    thing.slots?.forEach((slot, key) => {
      const value = this.get(slot);
      if (key !== ALIASES && value !== CLEAN) cells.push([key, value]);
    });
    return cells;
  }

  /** A new array or other container of unnamed elements. */
  container(name: string, elements: Value): Value {
    const thing = this.fresh(name);
    this.addToCell(thing, ANY_KEY, elements);
    return valueOf(thing);
  }

  readVariable(variable: Variable): Value {
    const box = this.box(variable);
    return box.kind === "input" ? this.readThing(box, CONTENT) : this.cell(box, CONTENT);
  }

  read(base: Value, key: string): Value {
    if (SIZES.has(key)) return CLEAN;
    if (key === DEEP)
      return valueOf(
        ...new Set(this.everythingIn(base).map((thing) => (thing.kind === "input" ? this.child(thing, DEEP) : thing))),
      );
    this.spend(base.things.length);
    const values = base.things.map((thing) => (key === KEYS ? this.cell(thing, key) : this.readThing(thing, key)));
    return joinAll([key === KEYS ? CLEAN : secretValue(base.secret), ...values]);
  }

  private readThing(thing: Thing, key: string): Value {
    if (thing.kind === "pending" || thing.kind === "rejection") return CLEAN;
    if (thing.kind === "input" && channelOf(thing.root)) return CLEAN;
    if (thing.kind === "holder")
      return joinAll(partsAt(thing.parts, key).map((parts) => this.holder({ ...thing, parts })));
    const stored =
      key === ANY_KEY
        ? joinAll(this.cells(thing).flatMap(([name, value]) => (name === KEYS ? [] : value)))
        : join(this.cell(thing, key), this.cell(thing, ANY_KEY));
    if (thing.kind === "input") return join(stored, valueOf(this.child(thing, key)));
    if (thing.kind === "function") return stored;
    if (thing.isBlob || thing.depth >= MAX_PATH) return join(stored, valueOf(thing));
    if (stored !== CLEAN) return stored;
    // An object from a function without a body has properties that we never saw being set.
    const unseen = valueOf(this.fresh(`${thing.id}.${key}`, thing.depth + 1));
    this.setCell(thing, key, unseen);
    return unseen;
  }

  /** Visits every value inside `root`, itself first, until `pick` finds something. */
  private search<Found>(
    root: Value,
    throughClosures: boolean,
    pick: (value: Value) => Found | undefined,
  ): Found | undefined {
    let found = pick(root);
    if (found || root.things.every((thing) => !thing.slots && thing.kind !== "function")) return found;
    const things = new Set(root.things);
    for (const thing of things) {
      this.spend(1 + (thing.slots?.size ?? 0));
      const captures = thing.kind === "function" && throughClosures ? capturesOf(this.cx, thing.target) : [];
      for (const variable of captures) things.add(this.box(variable));
      for (const [, value] of this.cells(thing)) {
        if ((found = pick(value))) return found;
        this.spend(value.things.length);
        for (const inner of value.things) things.add(inner);
      }
    }
    return undefined;
  }

  /** The secret's trail, if the value carries it. */
  carried(root: Value, throughClosures = true): Trail | undefined {
    return this.search(root, throughClosures, (value) => value.secret);
  }

  holdersIn(root: Value, throughClosures = false): HolderThing[] {
    return this.hasHolders ? this.everythingIn(root, throughClosures).filter((thing) => thing.kind === "holder") : [];
  }

  /** Whether there is a secret or a holder in a value. */
  matters(root: Value, throughClosures = true): boolean {
    return !!this.carried(root, throughClosures) || this.holdersIn(root, throughClosures).length > 0;
  }

  /** The pending work and rejections in a value. */
  promisesIn(root: Value): Thing[] {
    return this.hasPromises
      ? this.everythingIn(root).filter(({ kind }) => kind === "pending" || kind === "rejection")
      : [];
  }
}
