// Reads and writes under a key that is not written out. What is read under a key and then written under the same one
// keeps its name, so that a generic copy does not mix an object's properties:
//
//   for (const name of Object.keys(from)) to[name] = clone(from[name]);
//   console.log(to.host);    // clean, although `from.password` was copied too

import type { Node } from "../../compiler/compiler.js";
import type { Step } from "../../flow/graph.js";
import { idOf } from "../../program/context.js";
import { is, isAccess, rewrap } from "../../syntax/syntax.js";
import { ANY_ELEMENT, ANY_PROPERTY, isInternal, markedWith, matchOf, NAMED_BY, nameIn } from "../heap/keys.js";
import { normalised, PAIRED_WITH, UNKNOWN_INDEX, UNKNOWN_NAME } from "../heap/keys.js";
import { isGuess } from "../heap/narrowing.js";
import { undoubted } from "../heap/objects.js";
import type { Site } from "../heap/trails.js";
import { changed, isInput, join, joinAll, mayBeObject, NOTHING, objectsValue } from "../heap/values.js";
import { objectsWhere, objectValue, taintValue, valueWith } from "../heap/values.js";
import type { HeapObject, Taint, Value } from "../heap/values.js";
import { objectsIn, taintsIn } from "../heap/visibility.js";
import { kindOf } from "../questions/kinds.js";
import type { KeyChoice } from "../questions/names.js";
import type { Frame } from "./frame.js";
import { canRequest, request } from "./requests.js";

/** What has been read under one name: the objects, and the taints at any depth. */
interface Taken {
  readonly objects: Set<HeapObject>;
  readonly taints: Set<string>;
}

/** By the key's spelling, and then by the name that it had. */
const takenByKey = (): Map<string, Map<string, Taken>> => new Map();

/** The same for a taint and for all that is made from it. */
function lineOf({ origin, readUnder }: Taint): string {
  return `${isInput(origin) ? origin.id : ""} ${readUnder ?? ""}`;
}

/** Notes that a value was read when the key had this name. */
function take(frame: Frame, spelling: string | undefined, name: string, found: Value): Value {
  if (spelling === undefined || name === UNKNOWN_NAME || found === NOTHING) return found;
  const value = valueWith(changed(found.taints, { readUnder: `${spelling} ${name}` }), found.objects);
  const all = frame.extra(takenByKey);
  const names = all.get(spelling) ?? new Map<string, Taken>();
  const taken = names.get(name) ?? { objects: new Set(), taints: new Set() };
  all.set(spelling, names.set(name, taken));
  for (const object of objectsIn(frame.heap, value, "reach")) taken.objects.add(undoubted(object));
  for (const taint of taintsIn(frame.heap, value, "reach")) taken.taints.add(lineOf(taint));
  return value;
}

/** The second of a `[key, value]` pair, where the first is taken into a variable that is spelt so. */
export function readPaired(frame: Frame, pairs: Value, spelling: string | undefined, plain: Value): Value {
  const cells = pairs.objects.flatMap((pair) => frame.heap.cellsOf(pair)).filter(([key]) => key.includes(PAIRED_WITH));
  if (!cells.length) return plain;
  const paired = joinAll(cells.map(([, value]) => value));
  const others = plain.taints.filter(({ id }) => !paired.taints.some((taint) => taint.id === id));
  return joinAll([
    valueWith(others, plain.objects),
    ...cells.map(([key, value]) => take(frame, spelling, markedWith(key, PAIRED_WITH) ?? "", value)),
  ]);
}

function readEach(frame: Frame, base: Value, { spelling, takesEach }: KeyChoice, family: string, step: Step): Value {
  const { heap } = frame;
  const wildcard = family ? family + UNKNOWN_NAME : ANY_PROPERTY;
  const cells = base.objects.flatMap((object) => (object.traits.isPromise ? [] : heap.cellsOf(object)));
  // The keys of a text are the positions of its characters. Recursion stops at a text, whatever test it has for that.
  const isWalk = takesEach && frame.workspace.isRecursive && spelling !== undefined && !family;
  const texts = isWalk ? [] : base.taints.filter((taint) => !mayBeObject(taint));
  const named = cells.filter(([key]) => matchOf(wildcard, key) !== "no");
  return joinAll([
    heap.read(taintValue(base.taints.filter(mayBeObject)), wildcard),
    take(frame, spelling, "0", heap.read(taintValue(texts), wildcard)),
    valueWith([], heap.read(base, wildcard, step.node).objects),
    ...named.map(([key, value]) => {
      const name = nameIn(key).slice(family.length);
      return take(frame, spelling, isInternal(name) ? UNKNOWN_NAME : name, value);
    }),
  ]);
}

/** Drops the guesses that an expression's type rules out: a text where it is a list, and an object where it is a text. */
export function withoutMisfits({ cx }: Frame, node: Node, value: Value): Value {
  const { taints, objects } = value;
  const isTyped = isAccess(cx.K, node) || is(node, cx.K.BindingElement);
  if (!isTyped || (!taints.some(isGuess) && !objects.some(({ traits }) => traits.doubtOf))) return value;
  const { isPrimitive, mayBeString } = kindOf(cx, rewrap(cx.K, node));
  return valueWith(
    taints.filter((taint) => mayBeString || !isGuess(taint) || mayBeObject(taint)),
    objects.filter(({ traits }) => !isPrimitive || !traits.doubtOf),
  );
}

/** `family` is the beginning of the keys, for a map's entries and the like. */
export function readUnder(frame: Frame, base: Value, choice: KeyChoice, family: string, step: Step, site: Site): Value {
  const { heap } = frame;
  const { names, parameter, spelling, isIndex, takesEach } = choice;
  const operation = { kind: "read", step, choice, family } as const;
  if (isIndex && !names && !family) return heap.read(base, ANY_ELEMENT, step.node);
  if (parameter && parameter.fn === frame.workspace.fn && canRequest(frame, operation, [base], site))
    return request(frame, operation, [base], site);
  if (names) {
    const found = names.map((name) => heap.read(base, normalised(family + name), step.node));
    return joinAll(
      found.map((value, at) => (names.length > 1 ? take(frame, spelling, names[at] ?? "", value) : value)),
    );
  }
  const all = readEach(frame, base, choice, family, step);
  if (takesEach || family) return all;
  // Any part of a secret is secret, whichever is picked.
  const whole = heap.read(taintValue(base.taints), ANY_PROPERTY);
  const placeholders = objectsValue(all.objects.filter((object) => !heap.hasTaint(objectValue(object))));
  const picked = heap.guessed(
    objectsWhere(all, (object) => !placeholders.objects.includes(object)),
    { reason: "picked", node: step.node },
  );
  return joinAll([whole, placeholders, withoutMisfits(frame, step.node, picked)]);
}

/** The names under which one thing was read, or those under which all the secrets in it were. */
function namesFor(frame: Frame, taken: ReadonlyMap<string, Taken>, thing: Value): string[] {
  const [object] = thing.objects;
  const all = [...taken];
  const own = object ? all.filter(([, { objects }]) => objects.has(undoubted(object))) : [];
  if (own.length) return own.map(([name]) => name);
  // An older object only happens to have the same secret in it.
  if (object && object.kind !== "made") return [];
  const lines = taintsIn(frame.heap, thing, "reach").map(lineOf);
  const isCovered = lines.every((line) => all.some(([, { taints }]) => taints.has(line)));
  return isCovered ? all.flatMap(([name, { taints }]) => (lines.some((line) => taints.has(line)) ? name : [])) : [];
}

/** Where a new object goes that has only holders which may have been picked, that would be a second guess. */
function isMadeFromGuesses({ heap }: Frame, taken: ReadonlyMap<string, Taken>, thing: Value): boolean {
  const [object] = thing.objects;
  if (!object || [...taken.values()].some(({ objects }) => objects.has(undoubted(object)))) return false;
  const taints = taintsIn(heap, thing, "reach");
  return taints.length > 0 && taints.every(isGuess);
}

function otherNames({ workspace }: Frame, { names, parameter, isIndex }: KeyChoice): readonly string[] {
  if (parameter && parameter.fn === workspace.fn && !isIndex)
    return (names ?? [UNKNOWN_NAME]).map((name) => `${name}${NAMED_BY}${idOf(parameter.fn)} ${parameter.index}`);
  return names ?? [isIndex ? UNKNOWN_INDEX : UNKNOWN_NAME];
}

/**
 * What stands for all the properties that have no secret in them. A recursive merge would put it under every name at
 * every level, and so make all objects one.
 */
function withoutRest({ heap }: Frame, value: Value): Value {
  const isRest = (object: HeapObject): boolean => object.key === ANY_PROPERTY && !heap.hasTaint(objectValue(object));
  return objectsWhere(value, (object) => !isRest(undoubted(object)));
}

/** Splits a value by the names that a write under a computed key may give to its parts. */
export function placementsOf(frame: Frame, choice: KeyChoice, given: Value): [name: string, value: Value][] {
  const fallback = otherNames(frame, choice);
  const value = frame.workspace.isRecursive && fallback[0] === UNKNOWN_NAME ? withoutRest(frame, given) : given;
  const taken = choice.spelling === undefined ? undefined : frame.extra(takenByKey).get(choice.spelling);
  if (!taken || choice.names?.length === 1) return fallback.map((name) => [name, value]);
  const placements = new Map<string, Value>();
  for (const thing of thingsIn(value)) {
    if (isMadeFromGuesses(frame, taken, thing)) continue;
    const names = namesFor(frame, taken, thing);
    const plain = valueWith(changed(thing.taints, { readUnder: undefined }), thing.objects);
    for (const name of names.length ? names : fallback)
      placements.set(name, join(placements.get(name) ?? NOTHING, plain));
  }
  return [...placements];
}

/**
 * Where a loop takes each property in turn and changes it in place, what comes from one property goes back to that one.
 *
 *   for (const [name, list] of Object.entries(settings)) list[0] = trim(list[0]);
 */
export function pairedByKey(frame: Frame, base: Value, value: Value): [base: Value, value: Value][] {
  const namesOf = (taken: ReadonlyMap<string, Taken>, object: HeapObject): string[] =>
    [...taken].flatMap(([name, { objects }]) => (objects.has(undoubted(object)) ? name : []));
  const loops = base.objects.length > 1 && frame.heap.hasTaint(value) ? [...frame.extra(takenByKey).values()] : [];
  const taken = loops.find((names) => base.objects.some((object) => namesOf(names, object).length));
  if (!taken) return [[base, value]];
  return thingsIn(value).map((thing) => {
    const names = namesFor(frame, taken, thing);
    const isOrigin = (object: HeapObject): boolean => namesOf(taken, object).some((name) => names.includes(name));
    return [base.objects.some(isOrigin) ? objectsValue(base.objects.filter(isOrigin)) : base, thing];
  });
}

function thingsIn({ taints, objects }: Value): Value[] {
  return [...taints.map((taint) => taintValue([taint])), ...objects.map(objectValue)];
}

/** The key for one of those names, in a family or for the second of a pair. */
export function keyIn(family: string, name: string): string {
  return normalised(family + (family && name === UNKNOWN_INDEX ? UNKNOWN_NAME : name));
}

export const PAIR_VALUE = `1${PAIRED_WITH}`;
