// `Map`, `Headers` and their kind. Each entry is a `[key, value]` pair, kept under its key where that is known.

import { KEYS } from "../../flow/graph.js";
import type { Behaviour } from "../../models/model.js";
import { wantedChildrenOf } from "../heap/interest.js";
import {
  ANY_PROPERTY,
  ENTRY,
  HEADER,
  isElement,
  isEntry,
  isIndex,
  isInternal,
  markedWith,
  SECRET_ENTRY,
} from "../heap/keys.js";
import { nameIn, PAIRED_WITH, UNKNOWN_INDEX, UNKNOWN_NAME } from "../heap/keys.js";
import { doubted } from "../heap/objects.js";
import { changed, isInput, joinAll, NOTHING, objectsValue, objectValue, passing, taintValue } from "../heap/values.js";
import type { HeapObject, Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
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
  return joinAll([heap.read(pairs, "1"), taintValue(call.receiver.taints), ...whole, secretEntries(frame, call)]);
}

/**
 * An entry whose key has the secret is only found with such a key. Or one secret would be in all that a cache gives:
 *
 *   const pattern = (text) => cache.get(text) ?? cache.set(text, new RegExp(text)).get(text);
 *   pattern(key);
 *   console.log(pattern("a+"));    // clean
 */
function isUnderOwnSecret({ heap }: Frame, key: Value, value: Value): boolean {
  const taints = key.taints.length ? taintsIn(heap, value, "reach") : [];
  return (
    taints.length > 0 && taints.every(({ origin }) => key.taints.some((own) => own.origin === origin && !own.doubt))
  );
}

/** A key that callers give may be clean in some calls, so it stands for the entries that it would find. */
function secretEntries({ heap }: Frame, { args: [key = NOTHING], receiver, node }: Invocation): Value {
  const pairs = key.taints.length ? heap.read(objectsValue(receiver.objects), SECRET_ENTRY + UNKNOWN_NAME) : NOTHING;
  if (!heap.hasTaint(pairs)) return NOTHING;
  if (key.taints.some(({ origin }) => !isInput(origin))) return heap.read(pairs, "1");
  return doubted(taintValue(changed(key.taints, { isString: false })), { reason: "picked", node });
}

function set(frame: Frame, call: Invocation, choice: KeyChoice, family: string, given: Value, replaces: boolean): void {
  const hop = { node: call.node, verb: "stored by", by: call.name } as const;
  const key = passing(argumentAt(frame, call, 0) ?? NOTHING, hop);
  const placements = placementsOf(frame, choice, passing(given, hop));
  const place = isUnderOwnSecret(frame, key, given) ? SECRET_ENTRY : family;
  for (const [name, value] of placements.length ? placements : [[UNKNOWN_NAME, NOTHING] as const]) {
    const own = name === UNKNOWN_INDEX ? UNKNOWN_NAME : name;
    const pair = makePair(frame, call, own, key, value);
    store(frame, call.receiver, keyIn(place, own), pair, call.site, {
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
