// `Map`, `Headers` and their kind. Each entry is a `[key, value]` pair, kept under its key where that is known.

import { KEYS } from "../../flow/graph.js";
import type { Behaviour } from "../../models/model.js";
import { wantedChildrenOf } from "../heap/interest.js";
import { ANY_PROPERTY, ENTRY, HEADER, isElement, isEntry, isIndex, isInternal, markedWith } from "../heap/keys.js";
import { nameIn, PAIRED_WITH, UNKNOWN_INDEX, UNKNOWN_NAME } from "../heap/keys.js";
import { joinAll, NOTHING, objectsValue, objectValue, passing, taintValue } from "../heap/values.js";
import type { HeapObject, Value } from "../heap/values.js";
import { keyChoiceOf, type KeyChoice } from "../questions/names.js";
import { argumentAt } from "./arguments.js";
import { keyIn, PAIR_VALUE, placementsOf, readUnder } from "./computed-keys.js";
import { propertiesOf } from "./copies.js";
import type { Frame, Invocation } from "./frame.js";
import { callBack, madeBy } from "./results.js";
import { elementsOf } from "./showing.js";
import { store } from "./stores.js";

export function makePair(frame: Frame, call: Invocation, name: string, key: Value, value: Value): Value {
  const pair = madeBy(frame, call, `pair ${name}`);
  frame.heap.addToCell(pair, "0", key);
  frame.heap.addToCell(pair, name === UNKNOWN_NAME ? "1" : PAIR_VALUE + name, value);
  return objectValue(pair);
}

/** What pairs have, by the name that their key is known to be. */
function unpaired(frame: Frame, pairs: Value): { keys: Value; values: [name: string, value: Value][] } {
  const { heap } = frame;
  const seconds = pairs.objects
    .flatMap((pair) => heap.cellsOf(pair))
    .filter(([key]) => isElement(key) && nameIn(key) !== "0");
  const unseen = heap
    .read(objectsValue(pairs.objects), "1")
    .objects.filter(({ parent, isOfInterest }) => parent && isOfInterest);
  return {
    keys: heap.read(pairs, "0"),
    values: [
      ...seconds.map(([key, value]): [string, Value] => [markedWith(key, PAIRED_WITH) ?? UNKNOWN_NAME, value]),
      [UNKNOWN_NAME, joinAll([taintValue(pairs.taints), objectsValue(unseen)])],
    ],
  };
}

/** `Object.entries`. */
export function listEntries(frame: Frame, call: Invocation, object: Value): Value {
  const { heap } = frame;
  const list = madeBy(frame, call, "entries");
  const keys = joinAll(object.objects.map((one) => heap.stored(one, KEYS)));
  const unseen = objectsValue(heap.read(object, ANY_PROPERTY).objects.filter(({ key }) => key === ANY_PROPERTY));
  for (const [key, value] of [...propertiesOf(frame, object, call.site), [UNKNOWN_NAME, unseen] as const]) {
    if (key === KEYS || isEntry(key)) continue;
    heap.addToCell(
      list,
      UNKNOWN_INDEX,
      makePair(frame, call, isInternal(key) ? UNKNOWN_NAME : nameIn(key), keys, value),
    );
  }
  return objectValue(list);
}

/** `Object.fromEntries`. */
export function fromEntries(frame: Frame, call: Invocation, pairs: Value): Value {
  const { heap } = frame;
  const object = madeBy(frame, call, "from entries");
  const elements = elementsOf(frame, pairs, call.site);
  const { keys, values } = unpaired(frame, elements);
  heap.addToCell(object, KEYS, keys);
  for (const [name, value] of values) heap.addToCell(object, name, value);
  for (const [, child] of wantedChildrenOf(object)) heap.share(child, heap.read(elements, "1"));
  return objectValue(object);
}

/** From another such collection, a list of pairs, an object's properties, or text. */
function construct(frame: Frame, call: Invocation, family: string): Value {
  const { heap } = frame;
  const collection = madeBy(frame, call, "collection");
  const given = argumentAt(frame, call, 0) ?? NOTHING;
  const put = (name: string, key: Value, value: Value): void => {
    if (key !== NOTHING || value !== NOTHING)
      heap.addToCell(collection, keyIn(family, name), makePair(frame, call, name, key, value));
  };
  // The text of a query is in every entry.
  heap.addToCell(collection, UNKNOWN_INDEX, taintValue(given.taints));
  const elements = elementsOf(frame, objectsValue(given.objects), call.site);
  const { keys, values } = unpaired(frame, elements);
  for (const [name, value] of values) put(name, NOTHING, value);
  put(UNKNOWN_NAME, taintValue(keys.taints), NOTHING);
  for (const [key, value] of propertiesOf(frame, objectsValue(given.objects), call.site)) {
    if (key === KEYS) put(UNKNOWN_NAME, value, NOTHING);
    else if (!isInternal(key) && !isIndex(nameIn(key))) put(nameIn(key), NOTHING, value);
  }
  for (const [, child] of wantedChildrenOf(collection)) heap.share(child, elements);
  return objectValue(collection);
}

function get(frame: Frame, call: Invocation, choice: KeyChoice, family: string): Value {
  const { heap } = frame;
  const pairs = readUnder(frame, call.receiver, choice, family, { key: undefined, node: call.node }, call.site);
  const whole = call.receiver.objects.map((collection) => taintValue(heap.stored(collection, UNKNOWN_INDEX).taints));
  return joinAll([heap.read(pairs, "1"), taintValue(call.receiver.taints), ...whole]);
}

function set(frame: Frame, call: Invocation, choice: KeyChoice, family: string, given: Value, replaces: boolean): void {
  const hop = { node: call.node, verb: "stored by", by: call.name } as const;
  const key = passing(argumentAt(frame, call, 0) ?? NOTHING, hop);
  const placements = placementsOf(frame, choice, passing(given, hop));
  for (const [name, value] of placements.length ? placements : [[UNKNOWN_NAME, NOTHING] as const]) {
    const own = name === UNKNOWN_INDEX ? UNKNOWN_NAME : name;
    const pair = makePair(frame, call, own, key, value);
    store(frame, call.receiver, keyIn(family, own), pair, call.site, {
      replaces: replaces && choice.names?.length === 1,
    });
  }
}

function clear({ heap }: Frame, collections: readonly HeapObject[]): void {
  const [only, other] = collections;
  if (only?.isSingle && only.kind === "made" && !other)
    for (const [key] of heap.cellsOf(only)) heap.setCell(only, key, NOTHING);
}

export function runEntry(frame: Frame, { entry, ignoresCase }: Behaviour, call: Invocation): Value {
  const family = ignoresCase ? HEADER : ENTRY;
  if (entry === "construct") return construct(frame, call, family);
  const [written] = call.written ?? [];
  const choice = written ? keyChoiceOf(frame.cx, written) : {};
  const second = argumentAt(frame, call, 1) ?? NOTHING;
  const [only, other] = choice.names ?? [];
  if (entry === "clear")
    clear(
      frame,
      call.receiver.objects.filter(({ kind }) => kind !== "unseen"),
    );
  else if (entry === "delete") {
    if (only !== undefined && other === undefined)
      store(frame, call.receiver, keyIn(family, only), NOTHING, call.site, { replaces: true });
  } else if (entry !== "get") {
    const value = entry === "compute" ? callBack(frame, call, second, [call.args[0] ?? NOTHING]) : second;
    set(frame, call, choice, family, value, entry === "set");
  }
  return entry === "get" || entry === "insert" || entry === "compute" ? get(frame, call, choice, family) : NOTHING;
}
