// The standard functions that call a function, or reach a property, in a roundabout way.

import type { Node } from "../../compiler/compiler.js";
import { KEYS } from "../../flow/graph.js";
import type { Intrinsic } from "../../models/model.js";
import { idOf } from "../../program/context.js";
import { is, unwrap } from "../../syntax/syntax.js";
import {
  CLASS,
  GETTER,
  HIDDEN,
  isEntry,
  isInternal,
  LISTENERS,
  nameIn,
  ORIGINALS,
  PROXY_HANDLER,
  SETTER,
  TARGET,
  UNKNOWN_NAME,
} from "../heap/keys.js";
import { join, NOTHING, objectValue, taintValue, valueWith } from "../heap/values.js";
import type { Builtin, HeapObject, Value } from "../heap/values.js";
import { isArrayBuffer } from "../questions/kinds.js";
import { keyChoiceOf } from "../questions/names.js";
import { argumentAt, argumentsFrom, packArguments, withoutArguments } from "./arguments.js";
import { placementsOf } from "./computed-keys.js";
import { copyProperties, propertiesOf } from "./copies.js";
import { fromEntries, listEntries } from "./entries.js";
import type { Frame, Invocation } from "./frame.js";
import { readProperty, writeProperty } from "./properties.js";
import { callBack, copyResult, functionsIn, madeBy, type BodilessCall } from "./results.js";
import { show } from "./showing.js";
import { literalKeyOf } from "./sources.js";
import { store } from "./stores.js";

/** The keys under which a function that wraps another has that one, and what was bound to it. */
export const WRAPPED = "(wrapped)";
export const BOUND_THIS = "(bound this)";
export const BOUND_ARGUMENTS = "(bound arguments)";

export function wrapper(frame: Frame, call: Invocation, builtin: Builtin, inner: Value): HeapObject {
  const fn = madeBy(frame, call, builtin);
  fn.traits.builtin = builtin;
  frame.heap.addToCell(fn, WRAPPED, inner);
  return fn;
}

function bind(frame: Frame, call: Invocation): Value {
  const fn = wrapper(frame, call, "bound", call.receiver);
  fn.traits.boundCount = call.spread ? undefined : Math.max(call.args.length - 1, 0);
  frame.heap.addToCell(fn, BOUND_THIS, call.args[0] ?? NOTHING);
  frame.heap.addToCell(fn, BOUND_ARGUMENTS, packArguments(frame, call, 1, `bound ${idOf(call.node)}`));
  return objectValue(fn);
}

/** The elements of an argument that is written as an array literal. */
function listed({ cx }: Frame, list: Node | undefined): readonly Node[] | undefined {
  const literal = list && unwrap(cx.K, list);
  return is(literal, cx.K.ArrayLiteralExpression) ? Array.from(literal.elements) : undefined;
}

/** For `apply` and its kind: `first` is the position of the argument that gives `this`. */
function apply(frame: Frame, call: Invocation, callee: Value, first: number, isNew = false): Value {
  const at = first + Number(!isNew);
  const [receiver = NOTHING, spread] = [isNew ? NOTHING : argumentAt(frame, call, first), argumentAt(frame, call, at)];
  return frame.runner.call(frame, callee, {
    ...call,
    receiver,
    args: [],
    spread,
    written: listed(frame, call.written?.[at]),
    isNew,
    isIndirect: true,
  });
}

function stepFor(call: Invocation): { key: undefined; node: Node; computed: Node | undefined } {
  return { key: undefined, node: call.node, computed: call.written?.[1] };
}

/** A descriptor's property is hidden unless it says that it is enumerable. */
function define(
  frame: Frame,
  call: Invocation,
  object: Value,
  name: string,
  descriptor: Value,
  isHidden: boolean,
): void {
  const { heap } = frame;
  const isNamed = nameIn(name) !== UNKNOWN_NAME;
  store(frame, object, isHidden && isNamed ? name + HIDDEN : name, heap.read(descriptor, "value"), call.site);
  for (const [key, mark] of [
    ["get", GETTER],
    ["set", SETTER],
  ] as const) {
    const accessor = functionsIn(heap.read(descriptor, key));
    if (isNamed) store(frame, object, name + mark, accessor, call.site);
    else if (key === "get") store(frame, object, name, callBack(frame, call, accessor, [], object), call.site);
  }
}

function defineProperty(frame: Frame, call: Invocation): Value {
  const { cx } = frame;
  const [object = NOTHING, key = NOTHING, descriptor = NOTHING] = call.args;
  const [, name, literal] = call.written ?? [];
  const isHidden = is(literal, cx.K.ObjectLiteralExpression) && !/enumerable(?!: false)|\.\.\./.test(literal.getText());
  store(frame, object, KEYS, taintValue(key.taints), call.site);
  for (const [own] of placementsOf(frame, name ? keyChoiceOf(cx, name) : {}, descriptor))
    define(frame, call, object, own, descriptor, isHidden);
  return object;
}

function defineProperties(frame: Frame, call: Invocation, object: Value): Value {
  for (const [key, descriptor] of propertiesOf(frame, call.args[1] ?? NOTHING, call.site))
    define(frame, call, object, nameIn(key), descriptor, false);
  return object;
}

/** What an object inherits is not printed with it, but can be read. */
function inherit(frame: Frame, call: Invocation, object: Value, prototype: Value): Value {
  for (const [key, value] of prototype.objects.flatMap((one) => frame.heap.everyCellOf(one)))
    store(frame, object, isInternal(key) || key !== nameIn(key) ? key : key + HIDDEN, value, call.site);
  store(frame, object, UNKNOWN_NAME, taintValue(prototype.taints), call.site);
  return object;
}

function proxy(frame: Frame, call: Invocation): Value {
  const { heap } = frame;
  const [target = NOTHING, handler = NOTHING] = call.args;
  const object = madeBy(frame, call, "proxy");
  heap.addToCell(object, TARGET, target);
  heap.addToCell(object, PROXY_HANDLER, handler);
  return join(target, objectValue(object));
}

/** `structuredClone`: new objects with the same keys, and without their classes and functions. */
export function clone(frame: Frame, call: Invocation, original: Value): Value {
  const { heap } = frame;
  const copies = new Map<HeapObject, HeapObject>();
  const copyOf = ({ taints, objects }: Value): Value => {
    const kept = objects.filter((object) => heap.hasTaint(objectValue(object)));
    for (const object of kept) {
      if (!copies.has(object))
        copies.set(
          object,
          madeBy(
            frame,
            call,
            `clone ${object.traits.first?.id ?? (object.traits.madeBy === frame.instruction ? "" : object.id)}`,
          ),
        );
    }
    return valueWith(
      taints,
      kept.flatMap((object) => copies.get(object) ?? []),
    );
  };
  const result = copyOf(original);
  for (const [object, copy] of copies) {
    for (const [key, value] of heap.everyCellOf(object))
      if (key !== CLASS && key !== ORIGINALS) heap.addToCell(copy, key, copyOf(value));
  }
  return result.objects.length ? result : join(result, objectValue(madeBy(frame, call, "clone")));
}

function stringify(frame: Frame, call: BodilessCall): Value {
  const { cx, heap } = frame;
  const [value = argumentsFrom(frame, call), replacer = NOTHING] = call.args;
  const keys = listed(frame, call.written?.[1])?.map((key) => literalKeyOf(cx, key));
  const names = keys?.every((key) => key !== undefined) ? new Set(keys) : undefined;
  const shown = show(frame, value, "json", call.site, names);
  const parts = join(value, taintValue(shown));
  const replaced = keys
    ? NOTHING
    : callBack(frame, call, functionsIn(replacer, heap.hasTaint(parts)), [NOTHING, parts]);
  return copyResult(frame, call, [...shown, ...show(frame, replaced, "json", call.site)]);
}

function assign(frame: Frame, call: Invocation): Value {
  const [target = NOTHING] = call.args;
  const sources = argumentsFrom(frame, call, 1);
  const gathered = madeBy(frame, call, "assigned");
  for (const object of target.objects) frame.heap.share(object, objectValue(gathered));
  copyProperties(frame, sources, gathered, call.site);
  for (const [key, value] of frame.heap.cellsOf(gathered)) {
    if (isEntry(key)) continue;
    if (key !== nameIn(key) || isInternal(key) || key === UNKNOWN_NAME) store(frame, target, key, value, call.site);
    else frame.perhaps(() => writeProperty(frame, target, { key, node: call.node }, value, call.site));
  }
  return target;
}

/** `new Uint8Array(x)` and `Buffer.from(x)` copy, but of an `ArrayBuffer` they are a view. */
function view(frame: Frame, call: BodilessCall, given: Value): Value {
  const [written] = call.written ?? [];
  if (written && isArrayBuffer(frame.cx, written)) return given;
  return copyResult(frame, call, show(frame, given, "print", call.site));
}

function abort(frame: Frame, call: Invocation, reason: Value): Value {
  const signal = frame.heap.read(call.receiver, "signal");
  store(frame, signal, "reason", reason, call.site);
  callBack(frame, call, frame.heap.read(signal, `${LISTENERS}abort`), []);
  return NOTHING;
}

export function runIntrinsic(frame: Frame, intrinsic: Intrinsic, call: BodilessCall): Value {
  const [first = NOTHING, second = NOTHING, third = NOTHING] = [0, 1, 2].map((index) => argumentAt(frame, call, index));
  switch (intrinsic) {
    case "call":
      return frame.runner.call(frame, call.receiver, {
        ...call,
        ...withoutArguments(frame, call, 1),
        receiver: first,
        written: call.written?.slice(1),
        isIndirect: true,
      });
    case "apply":
      return apply(frame, call, call.receiver, 0);
    case "reflect apply":
      return apply(frame, call, first, 1);
    case "reflect construct":
      return apply(frame, call, first, 1, true);
    case "bind":
      return bind(frame, call);
    case "get":
      return readProperty(frame, first, stepFor(call), call.site);
    case "set":
      store(frame, first, KEYS, taintValue(second.taints), call.site);
      writeProperty(frame, first, stepFor(call), third, call.site);
      return NOTHING;
    case "delete":
      writeProperty(frame, first, stepFor(call), NOTHING, call.site);
      return NOTHING;
    case "define":
      return defineProperty(frame, call);
    case "define all":
      return defineProperties(frame, call, first);
    case "create":
      return defineProperties(frame, call, inherit(frame, call, objectValue(madeBy(frame, call)), first));
    case "set prototype":
      return inherit(frame, call, first, second);
    case "proxy":
      return proxy(frame, call);
    case "assign":
      return assign(frame, call);
    case "entries":
      return listEntries(frame, call, first);
    case "from entries":
      return fromEntries(frame, call, first);
    case "clone":
      return clone(frame, call, first);
    case "stringify":
      return stringify(frame, call);
    case "view":
      return view(frame, call, first);
    case "abort":
      return abort(frame, call, first);
    case "string":
      return copyResult(frame, call, show(frame, first, "string", call.site));
  }
}
