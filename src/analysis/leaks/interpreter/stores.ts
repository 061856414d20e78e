// Writes a value under a key of some objects. Where that can be seen from outside, it is an effect.

import { assignmentTo, referencesTo } from "../../calls/references.js";
import type { Node } from "../../compiler/compiler.js";
import type { Variable } from "../../flow/variables.js";
import type { Channel } from "../../models/model.js";
import type { Context } from "../../program/context.js";
import { contains, is, isFunction } from "../../syntax/syntax.js";
import { objectsThatMatter } from "../heap/containers.js";
import { isKeyOfInterest, RANGE, want } from "../heap/interest.js";
import { ANY_ELEMENT, ANY_PROPERTY, CAPTURED, CONTENT, isAmbiguous, isInternal, nameIn } from "../heap/keys.js";
import { IN_USE, ORIGINALS, REJECTED, RESOLVED, UNKNOWN_INDEX, UNKNOWN_NAME } from "../heap/keys.js";
import { childOf, isPlaceholder, rootOf, topOf, undoubted } from "../heap/objects.js";
import { hasReached, STAGE } from "../heap/owners.js";
import { linksOf, type Site } from "../heap/trails.js";
import { isInput, mayCarry, NOTHING, objectValue, outsideOf, valueWith } from "../heap/values.js";
import type { HeapObject, Source, Taint, Value } from "../heap/values.js";
import { objectsIn, taintsIn } from "../heap/visibility.js";
import { modelOfConstant, modelOfProperty } from "../questions/callees.js";
import type { Frame } from "./frame.js";

export interface StoreOptions {
  /** Whether it takes the place of what was there, if there is only one such place. */
  readonly replaces?: boolean;
  /** What a callee called the target. */
  readonly place?: string | undefined;
  /** Whether it only notes that a value was there already. */
  readonly isFact?: boolean;
  /** Whether it brings a secret there. */
  readonly hasSecret?: boolean;
}

/** Whether code outside this function can reach an object. */
function isOutside(frame: Frame, object: HeapObject): boolean {
  if (!object.owner || object.kind === "input" || object.traits.twin) return true;
  return frame.heap.get(frame.workspace.variableSlots.get(`outside ${object.id}`)) !== NOTHING;
}

/** Notes that a value's objects can now be reached from outside, so that later writes to them are effects too. */
export function letOut(frame: Frame, value: Value): void {
  for (const object of objectsThatMatter(frame.heap, value)) {
    const own = undoubted(object);
    if (!isOutside(frame, own)) frame.heap.set(frame.slotFor(`outside ${own.id}`), objectValue(frame.workspace.inputs));
  }
}

function outlives(frame: Frame, scope: Source, object: HeapObject): boolean {
  const root = rootOf(object);
  const isOlder = (root.traits.madeAt ?? 0) < (frame.scopeStarts.get(scope) ?? 0);
  return !object.owner || root.kind === "input" || isOlder || frame.attached.has(root);
}

/** For `process.env.TOKEN = value`, also where the object has been given another name. */
function channelOf({ cx }: Frame, { reference, parent, kind, owner }: HeapObject): Channel | undefined {
  if (!reference || kind === "made") return undefined;
  const isVariable = !owner && parent?.traits.variable;
  return (isVariable ? modelOfConstant(cx, reference) : modelOfProperty(cx, reference))?.sends;
}

/** The variable, or `this`, through which an object is reached. */
function placeOf(object: HeapObject): string | undefined {
  const parts = new Set([object]);
  for (const part of parts) {
    for (const outer of part.parent ? [part.parent] : (part.traits.shared?.containers ?? [])) parts.add(outer);
    if (part.traits.variable) return part.traits.variable.name;
    if (part.key.startsWith(CAPTURED)) return part.key.slice(CAPTURED.length).split(" ")[0];
    if (part.key === "this" && part.depth === 1 && part.kind === "input") return "this";
  }
  return undefined;
}

/** Whether a local of the function around a scope is read by that scope alone. */
function staysInScope(cx: Context, { owner, declaration }: Variable, scopes: readonly (Node | undefined)[]): boolean {
  const { K } = cx;
  if (!owner || !declaration || !isFunction(K, owner) || is(declaration, K.Parameter)) return false;
  const isReadOutside = (reference: Node): boolean =>
    assignmentTo(cx, reference)?.operatorToken.kind !== K.EqualsToken &&
    !scopes.some((scope) => scope && contains(scope, reference));
  return !referencesTo(cx, declaration, isReadOutside).length;
}

/** Takes a scope's carriers out of a value that has left it, since they have been reported. */
export function withoutCarriers(frame: Frame, scope: Source, value: Value): Value {
  const { heap } = frame;
  const strip = ({ taints, objects }: Value): Value => valueWith(outsideOf(scope, taints), objects);
  for (const object of objectsIn(heap, value, "reach").map(undoubted)) {
    for (const key of object.owner ? (object.slots?.keys() ?? []) : []) {
      const cell = heap.cell(object, key);
      if (cell.taints.some(mayCarry)) heap.setCell(object, key, strip(cell));
    }
  }
  return strip(value);
}

function usedByPendingWork({ heap }: Frame, value: Value): Taint[] {
  return objectsIn(heap, value, "reach").flatMap((object) =>
    object.traits.pending ? heap.cell(object, IN_USE).taints : [],
  );
}

/** Reports the carriers that a write takes out of the scopes that are open. Gives what is left of the value. */
function checkScopes(frame: Frame, target: HeapObject, value: Value, site: Site, place: string | undefined): Value {
  const { cx, heap, terms, program } = frame;
  const scopes = terms.scopes.filter((scope) => outlives(frame, scope, target));
  if (!scopes.length) return value;
  const variable = frame.attached.has(target) ? undefined : target.traits.variable;
  const borrowers = linksOf(site).map(({ borrower }) => borrower);
  const carriers = taintsIn(heap, value, "reach");
  for (const object of objectsIn(heap, value, "reach")) frame.attached.add(rootOf(undoubted(object)));
  return scopes.reduce((rest, scope) => {
    if (!variable || !staysInScope(cx, variable, [scope.scope, ...borrowers])) {
      frame.sink({ how: target === program.later ? "defer" : "store", scope, detail: place }, site, carriers);
      frame.sink({ how: "floating", scope }, site, usedByPendingWork(frame, value));
    }
    return withoutCarriers(frame, scope, rest);
  }, value);
}

/** The objects that a write reaches: a copy's originals and an original's copies too. */
function targetsOf({ heap }: Frame, base: Value, key: string): { own: HeapObject[]; others: HeapObject[] } {
  const isForPromise = key === RESOLVED || key === REJECTED;
  const all = new Set(base.objects.filter(({ traits }) => isForPromise || !traits.isPromise).map(undoubted));
  const count = all.size;
  for (const object of all) {
    for (const original of heap.cell(object, ORIGINALS).objects) all.add(undoubted(original));
    for (const copy of object.traits.copies ?? []) all.add(copy);
  }
  const objects = [...all];
  return { own: objects.slice(0, count), others: objects.slice(count) };
}

function rangeForContainerOf({ heap }: Frame, value: Value): number {
  const taints = taintsIn(heap, value, "reach");
  if (taints.length) return taints.some(mayCarry) ? RANGE.unlimited : RANGE.ofHolder;
  const objects = objectsIn(heap, value, "reach").map(undoubted);
  if (objects.some(({ traits }) => traits.isActive)) return RANGE.ofFunction;
  // What is itself only sought must not start a search that goes as far, or there would be no end.
  return (
    Math.min(
      RANGE.ofFunction,
      objects.reduce((range, { greatestRange }) => Math.max(range, greatestRange), 0),
    ) - 1
  );
}

/** The code that skipped an object, or that made it unseen, may know other names for it. */
function wantOtherNames({ heap }: Frame, target: HeapObject, range: number): void {
  if (target.range >= range) return;
  if (target.wasSkipped || (target.kind !== "made" && !heap.matters(objectValue(target)))) want(target, range);
}

/** An object that was only read from its parent is put into it, now that it has something to show. */
function attachToParent(frame: Frame, child: HeapObject, site: Site): void {
  const { heap } = frame;
  const { parent } = child;
  const key = { [ANY_PROPERTY]: UNKNOWN_NAME, [ANY_ELEMENT]: UNKNOWN_INDEX }[child.key] ?? child.key;
  if (!parent || heap.cell(parent, key).objects.includes(child)) return;
  if (child.owner && child.kind !== "input") store(frame, objectValue(parent), key, objectValue(child), site);
  else {
    heap.addToCell(parent, key, objectValue(child));
    attachToParent(frame, parent, site);
  }
}

function overwrite(frame: Frame, target: HeapObject, key: string, site: Site): void {
  const name = nameIn(key);
  // Callers have to say what is there.
  if (target.kind === "input") childOf(target, name);
  if (isOutside(frame, target) && frame.heap.hasTaint(frame.heap.stored(target, name)))
    frame.overwritten.set(`${target.id} ${name}`, [target, name, site]);
  frame.heap.clearName(target, name);
}

/** Whether a holder only moves to a place without a name inside the argument that has it already. */
function onlyReshuffles({ heap }: Frame, target: HeapObject, key: string, value: Value): boolean {
  if (target.kind !== "input" || !isAmbiguous(key)) return false;
  const argument = topOf(target);
  const taints = taintsIn(heap, value, "reach");
  return taints.length > 0 && taints.every(({ origin }) => isInput(origin) && topOf(origin) === argument);
}

/** Says whether the value has gone outside. */
function put(frame: Frame, target: HeapObject, key: string, given: Value, site: Site, options: StoreOptions): boolean {
  const { heap, terms } = frame;
  if (frame.isRough && onlyReshuffles(frame, target, key, given)) return false;
  const { variableNames } = frame.workspace;
  if (target.traits.variable) variableNames.note(target.traits.variable.name, true);
  else variableNames.hasFilledObject = true;
  const place = placeOf(target) ?? options.place;
  const channel = options.hasSecret ? channelOf(frame, target) : undefined;
  if (channel) {
    frame.sink({ how: "send", channel }, site, taintsIn(heap, given, "print"));
    return false;
  }
  const isChecked = terms.scopes.length > 0 && !terms.isLate;
  const value = isChecked ? checkScopes(frame, target, given, site, options.place ?? place) : given;
  if (target !== frame.program.later && target !== frame.program.outside) heap.addToCell(target, key, value);
  frame.onWrite?.(target, key, value);
  const isSeen = isOutside(frame, target);
  if (isSeen)
    frame.record({ kind: "store", target, key, ...(place ? { place } : {}) }, site, [value], `${target.id} ${key}`);
  attachToParent(frame, target, site);
  return isSeen;
}

/** Says whether it replaced what was there. */
export function store(
  frame: Frame,
  base: Value,
  key: string,
  value: Value,
  site: Site,
  options: StoreOptions = {},
): boolean {
  const { heap } = frame;
  const { own, others } = targetsOf(frame, base, key);
  const real = own.filter((object) => !isPlaceholder(object));
  const targets = real.length ? real : own;
  const isExact = !isAmbiguous(nameIn(key)) && (!isInternal(key) || key === CONTENT || key.includes(") "));
  const replaces = !!options.replaces && isExact && targets.length === 1 && !!targets[0]?.isSingle;
  if (replaces && targets[0]) overwrite(frame, targets[0], key, site);
  if (value === NOTHING) return replaces;

  // What is wanted of a key is wanted of its value, which then matters.
  if (own.some((target) => isKeyOfInterest(target, key)))
    for (const target of targets) heap.addToCell(target, key, valueWith([], value.objects));
  if (!heap.matters(value)) for (const target of targets) heap.addToCell(target, key, value);
  else {
    const unsought = own.filter(
      ({ owner, range }) => owner && !hasReached(STAGE.folded, owner) && range < RANGE.unlimited,
    );
    const range = unsought.length && !frame.isRough ? rangeForContainerOf(frame, value) : 0;
    for (const target of unsought) wantOtherNames(frame, target, range);
    const details = { ...options, hasSecret: !options.isFact && heap.hasTaint(value) };
    const seen = [...targets, ...others].filter((target) => put(frame, target, key, value, site, details));
    if (seen.length) letOut(frame, value);
    for (const object of seen.length && frame.pendings.size ? objectsIn(heap, value, "reach") : [])
      if (frame.pendings.has(object)) frame.pendings.set(object, true);
  }
  return replaces;
}
