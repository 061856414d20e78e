// Keeps summaries small. A caller cannot tell objects apart that it gets in the same way, so they become one.
//
//   function options(kind) { return kind === "a" ? optionsForA() : optionsForB(); }
//   const chosen = options(kind);    // one object, with all that either has

import { idOf, perProgram, type Context } from "../../program/context.js";
import { CLASS, REJECTED } from "../heap/keys.js";
import { doubted, undoubted } from "../heap/objects.js";
import {
  distinct,
  isOwnHolder,
  join,
  mayBeObject,
  mayCarry,
  objectValue,
  type Taint,
  valueWith,
  type HeapObject,
  type Role,
  type Value,
} from "../heap/values.js";
import type { Content, Effect } from "../interpreter/effects.js";
import { Holdings, isOwn } from "./snapshots.js";

/** Below this depth, only the last key tells roles apart. */
const MAX_DEPTH = 6;

/** Short names for roles, as each is spelt with that of its container. */
const namesOf = perProgram(() => new Map<string, number>());

interface Path {
  readonly start: string;
  readonly name: string;
  readonly depth: number;
  readonly isError: boolean;
}

function pathTo(object: HeapObject): string {
  return object.parent
    ? `${pathTo(object.parent)}.${object.key}`
    : object.traits.madeBy || !object.owner
      ? String(object.id)
      : "";
}

/** Where a caller gets an effect's values. It is the same for all the functions that one call may run. */
function startOf({ action, site }: Effect): string {
  if (action.kind === "store") return `${pathTo(action.target)} ${action.key}`;
  return action.kind === "request"
    ? `request ${action.request.answer.id}`
    : `${action.kind === "sink" ? idOf(site.origin) : action.kind}`;
}

function functionOf({ traits: { target, builtin, boundCount } }: HeapObject): string {
  return `${target ? idOf(target.kind === "body" ? target.fn : target) : ""} ${builtin ?? ""} ${boundCount ?? ""}`;
}

/** Beside a holder that is there whatever callers give, other holders add nothing: one is enough to report. */
function withoutNeedlessHolders(taints: readonly Taint[]): readonly Taint[] {
  const certain = taints.length > 1 ? taints.filter((taint) => isOwnHolder(taint) && !taint.doubt) : [];
  const widest = certain.find(mayBeObject) ?? certain[0];
  if (!widest) return taints;
  return taints.filter((taint) => taint === widest || mayCarry(taint) || (mayBeObject(taint) && !mayBeObject(widest)));
}

class Roles {
  private readonly byObject = new Map<HeapObject, Role>();
  private readonly byName = new Map<number, Role>();
  private readonly byFirst = new Map<HeapObject | undefined, Role>();
  private readonly paths = new Map<HeapObject, Path>();

  constructor(
    private readonly cx: Context,
    private readonly holdings: Holdings,
    private readonly isRough: boolean,
  ) {}

  /** What must be equal for two objects to become one. */
  private natureOf(object: HeapObject): string {
    const { kind, reference, owner, traits } = object;
    const { isPromise, pending, variable, twin } = traits;
    const cells = this.holdings.cells.get(object) ?? [];
    const classes = cells.flatMap(([, key, { objects }]) => (key === CLASS ? objects.map(functionOf) : []));
    const mayBeCalled = kind !== "made" && (object.range > 0 || (kind === "unknown" && !cells.length));
    const isTwinForeign = !this.isRough && twin && twin.traits.shared?.original?.owner !== owner;
    const marks = [pending?.origin, variable, mayBeCalled && reference, isTwinForeign && twin];
    return [
      kind,
      isPromise,
      functionOf(object),
      ...new Set(classes),
      ...marks.map((mark) => mark && idOf(mark)),
    ].join();
  }

  private assign({ objects }: Value, path: Path): void {
    const names = namesOf(this.cx);
    for (const object of objects.map(undoubted)) {
      if (!isOwn(object) || this.byObject.has(object)) continue;
      const spelling = `${path.name} ${this.natureOf(object)}`;
      const name = names.get(spelling) ?? names.size;
      names.set(spelling, name);
      // Each layer may wrap an error in another, and so put the same errors under ever longer paths.
      const first = path.isError ? (object.traits.first ?? object) : undefined;
      const role = this.byFirst.get(first) ?? this.byName.get(name) ?? { name, members: [] };
      if (first) this.byFirst.set(first, role);
      role.members.push(object);
      this.byName.set(role.name, role);
      this.byObject.set(object, role);
      this.paths.set(object, { ...path, name: String(role.name) });
    }
  }

  /** An object's role is the shortest way to it. */
  assignAll(effects: readonly Effect[]): void {
    for (const effect of effects) {
      const { action, values } = effect;
      if (action.kind === "store" && isOwn(action.target)) continue;
      const start = startOf(effect);
      for (const [index, value] of values.entries())
        this.assign(value, { start, name: `${start} ${index}`, depth: 0, isError: action.kind === "throw" });
    }
    for (const [object, { start, name, depth, isError }] of this.paths) {
      for (const [, key, value] of this.holdings.cells.get(object) ?? [])
        this.assign(value, {
          start,
          name: `${depth < MAX_DEPTH ? name : start} ${key}`,
          depth: depth + 1,
          isError: isError || key === REJECTED,
        });
    }
    for (const role of this.byName.values()) {
      role.members.sort((a, b) => Number(!a.traits.twin) - Number(!b.traits.twin) || a.id - b.id);
      const [first] = role.members;
      if (first) Object.assign(first.traits, { role, isActive: role.members.some(({ traits }) => traits.isActive) });
    }
  }

  private object(object: HeapObject): HeapObject {
    const { doubtOf } = object.traits;
    const first = this.byObject.get(undoubted(object))?.members[0];
    if (!first || first === undoubted(object)) return object;
    return (doubtOf && doubted(objectValue(first), doubtOf.doubt).objects[0]) ?? first;
  }

  private value(value: Value): Value {
    return valueWith(
      withoutNeedlessHolders(value.taints),
      distinct(value.objects.map((object) => this.object(object))),
    );
  }

  private contents(contents: readonly Content[]): Content[] {
    const cells = new Map<string, Content>();
    for (const [member, key, value] of contents) {
      const object = this.object(member);
      const known = cells.get(`${object.id} ${key}`)?.[2];
      cells.set(`${object.id} ${key}`, [object, key, known ? join(known, this.value(value)) : this.value(value)]);
    }
    return [...cells.values()];
  }

  effect(effect: Effect): Effect {
    const { action, values, contents } = effect;
    return {
      ...effect,
      action: "target" in action ? { ...action, target: this.object(action.target) } : action,
      values: values.map((value) => this.value(value)),
      contents: this.contents(contents),
    };
  }
}

/** The same effects, in which the first of the objects that have a role stands for all of them. */
export function withRoles(cx: Context, effects: readonly Effect[], isRough: boolean): Effect[] {
  const roles = new Roles(cx, new Holdings(effects), isRough);
  roles.assignAll(effects);
  return effects.map((effect) => roles.effect(effect));
}
