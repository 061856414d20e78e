// `Map`, `Headers` and their kind. Each entry is a pair, kept under its key where that is a literal.

import type { Node } from "../../compiler/compiler.js";
import { KEYS } from "../../flow/graph.js";
import type { Behaviour } from "../../models/model.js";
import { idOf } from "../../program/context.js";
import { is, quoted, unwrap } from "../../syntax/syntax.js";
import type { Heap } from "../heap/heap.js";
import { ANY_KEY, CLEAN, passing, siteAt, valueOf, without, type Value } from "../heap/values.js";
import type { Frame, Invocation } from "./frame.js";
import { literalKeyOf, propertiesOf } from "./sources.js";

const PREFIX = "entry ";

function cellFor(key: string | undefined, ignoresCase: boolean | undefined): string {
  return key === undefined ? ANY_KEY : PREFIX + (ignoresCase ? key.toLowerCase() : key);
}

export function makePair(heap: Heap, name: string, key: Value, value: Value): Value {
  const pair = heap.fresh(`pair ${name}`);
  heap.addToCell(pair, "0", key);
  heap.addToCell(pair, "1", value);
  return valueOf(pair);
}

/** From another such collection, a list of pairs, an object's properties, or text. */
function construct({ heap, cx }: Frame, call: Invocation, ignoresCase: boolean | undefined): Value {
  const name = String(idOf(call.node));
  const collection = heap.fresh(`collection ${name}`);
  collection.isSingle = !!call.isSingle;
  const list = call.written?.[0] && unwrap(cx.K, call.written[0]);
  const keyAt = (index: string): string | undefined => {
    const pair: Node | undefined = is(list, cx.K.ArrayLiteralExpression) ? list.elements[Number(index)] : undefined;
    return is(pair, cx.K.ArrayLiteralExpression) ? literalKeyOf(cx, pair.elements[0]) : undefined;
  };
  for (const [key, value] of propertiesOf(heap, call.args[0] ?? call.rest ?? CLEAN)) {
    if (value === CLEAN) continue;
    if (key.startsWith(PREFIX) || key === ANY_KEY) heap.addToCell(collection, key, value);
    else if (/^\d+$/.test(key)) heap.addToCell(collection, cellFor(keyAt(key), ignoresCase), value);
    else if (key === KEYS) heap.addToCell(collection, ANY_KEY, makePair(heap, `${name} keys`, value, CLEAN));
    else heap.addToCell(collection, cellFor(key, ignoresCase), makePair(heap, `${name} ${key}`, CLEAN, value));
  }
  return valueOf(collection);
}

export function runEntry(frame: Frame, { entry, ignoresCase }: Behaviour, call: Invocation): Value {
  const { heap, cx } = frame;
  if (entry === "construct") return construct(frame, call, ignoresCase);
  const [key = call.rest ?? CLEAN, value = call.rest ?? CLEAN] = call.args;
  const cell = cellFor(literalKeyOf(cx, call.written?.[0]), ignoresCase);
  const [targets, site] = [without(call.receiver, "function").things, siteAt(call.node)];
  if (entry === "get") return heap.read(heap.read(call.receiver, cell), "1");
  if (entry === "delete") frame.store(targets, cell, CLEAN, site, true);
  else if (entry === "clear") {
    const [only, other] = targets;
    if (only?.kind === "fresh" && only.isSingle && !other)
      for (const [name] of heap.cells(only)) heap.setCell(only, name, CLEAN);
  } else {
    const note = (): string => `${quoted(cx.K, call.name, "This call")} stores it.`;
    const pair = makePair(
      heap,
      String(idOf(call.node)),
      passing(key, call.node, note),
      passing(value, call.node, note),
    );
    frame.store(targets, cell, pair, site, entry === "set");
  }
  return CLEAN;
}
