// Reads and writes of one property, with the getters, setters and proxies that they may run.

import { KEYS, type Step } from "../../flow/graph.js";
import { PROPERTY_KEYS } from "../../models/catalogue.js";
import { is, isAccess } from "../../syntax/syntax.js";
import { ANY_PROPERTY, CLASS, GETTER, isIndex, PROXY_HANDLER, SETTER, TARGET, UNKNOWN_NAME } from "../heap/keys.js";
import { withoutStrings } from "../heap/narrowing.js";
import { siteAt, type Site } from "../heap/trails.js";
import { changed, join, joinAll, NOTHING, objectsValue, objectsWhere, objectValue, passing } from "../heap/values.js";
import { taintValue, valueWith, type HeapObject, type Value } from "../heap/values.js";
import { declaredGetterOf, declaredSetterOf, modelOfProperty } from "../questions/callees.js";
import { methodsNamed } from "../questions/classes.js";
import { isTestedToBeObject } from "../questions/guards.js";
import { isHarmlessField, kindOf } from "../questions/kinds.js";
import { keyChoiceOf, spellingBeside } from "../questions/names.js";
import { callBody } from "./call-body.js";
import { pairedByKey, placementsOf, readPaired, readUnder, withoutMisfits } from "./computed-keys.js";
import { callAt, type Frame, type Invocation } from "./frame.js";
import { canRequest, request } from "./requests.js";
import { elementsOf, iterate, show } from "./showing.js";
import { store } from "./stores.js";

const SIZES: ReadonlySet<string> = new Set(["length", "byteLength", "size"]);

type Accessor = "GetAccessor" | "SetAccessor";

function mayRunCode({ slots, owner, traits }: HeapObject): boolean {
  return !!slots || !owner || !!traits.doubtOf || !!traits.input?.hooks.size;
}

function runTrap(frame: Frame, proxy: HeapObject, kind: Accessor, call: Invocation): Value | undefined {
  const { heap, runner } = frame;
  const handlers = heap.stored(proxy, PROXY_HANDLER);
  if (handlers === NOTHING) return undefined;
  const trap = heap.read(handlers, kind === "GetAccessor" ? "get" : "set");
  const args = [heap.stored(proxy, TARGET), NOTHING, ...call.args];
  return runner.call(frame, trap, { ...call, name: undefined, receiver: handlers, args });
}

/** Runs an object's getter or setter, if it has one of that name. */
function runAccessor(
  frame: Frame,
  object: HeapObject,
  step: Step,
  kind: Accessor,
  site: Site,
  args: Value[],
): Value | undefined {
  const { cx, heap } = frame;
  const { key = UNKNOWN_NAME, node } = step;
  const call = { ...callAt(site, args, objectValue(object)), node, name: node, isSingle: true };
  if (object.kind === "input") {
    const hooks = object.traits.input?.hooks;
    const operation =
      kind === "GetAccessor"
        ? ({ kind: "read", step, choice: { names: [key] }, family: "" } as const)
        : ({ kind: "write", step } as const);
    const operands = [call.receiver, ...args];
    const isAsked = (hooks?.has(key) || hooks?.has(UNKNOWN_NAME)) && canRequest(frame, operation, operands, site);
    return isAsked ? request(frame, operation, operands, site) : undefined;
  }
  const own =
    object.hasAmbiguousKeys || !object.owner
      ? heap.stored(object, key + (kind === "GetAccessor" ? GETTER : SETTER))
      : NOTHING;
  if (own.objects.some(({ traits }) => traits.target)) return frame.runner.call(frame, own, call);
  const inherited = heap.stored(object, CLASS).objects.flatMap((owner) => {
    const { target } = owner.traits;
    const members = target?.kind === "body" ? methodsNamed(cx, target.fn, key) : [];
    return members.flatMap((fn) => (fn.kind === cx.K[kind] ? callBody(frame, fn, objectValue(owner), call) : []));
  });
  return inherited.length ? joinAll(inherited) : undefined;
}

function readWithGetters(frame: Frame, base: Value, step: Step & { key: string }, site: Site): Value {
  const { cx, heap, program } = frame;
  const isActive = !!program
    .marksAt(step.node)
    ?.some((mark) => mark.kind === "function" && is(mark.fn, cx.K.GetAccessor));
  if (!isActive && !(base.objects.some(mayRunCode) && heap.matters(base))) return heap.read(base, step.key, step.node);
  const got: Value[] = [];
  const plain = objectsWhere(base, (object) => {
    const call = { ...callAt(site, [], objectValue(object)), node: step.node };
    const value = mayRunCode(object) ? runAccessor(frame, object, step, "GetAccessor", site, []) : undefined;
    got.push(value ?? runTrap(frame, object, "GetAccessor", call) ?? NOTHING);
    return !value;
  });
  const declared = isActive && plain.objects.length ? declaredGetterOf(cx, step.node) : undefined;
  if (declared)
    got.push(callBody(frame, declared, undefined, { ...callAt(site, [], plain), node: step.node, name: step.node }));
  return joinAll([heap.read(plain, step.key, step.node), ...got]);
}

/** Drops what the property's type rules out: the parts of a secret that cannot be text, and guesses that do not fit. */
function fittingType(frame: Frame, base: Value, { key, node }: Step & { key: string }, value: Value): Value {
  const { cx, heap } = frame;
  const isGuess = value.objects.some(({ traits }) => traits.doubtOf);
  if ((!value.taints.length && !isGuess) || isIndex(key)) return value;
  if (!isHarmlessField(cx, node)) return withoutMisfits(frame, node, value);
  // A number that was put there under this name is the secret; one that is only a field of the secret is not.
  return joinAll(base.objects.map((object) => heap.cell(object, key)));
}

function readModelled(frame: Frame, base: Value, { key, node }: Step & { key: string }, site: Site): Value | undefined {
  const { heap, cx } = frame;
  const { reads, isView } = (heap.matters(base) ? modelOfProperty(cx, node) : undefined) ?? {};
  if (isView) return base;
  if (!reads) return undefined;
  const parts = reads.map((source) =>
    source
      .split(".")
      .slice(1)
      .reduce((whole, name) => heap.read(whole, name), base),
  );
  const text = changed(show(frame, joinAll(parts), "string", site), { isString: true });
  return joinAll([taintValue(text), ...base.objects.map((object) => heap.cell(object, key))]);
}

function readNamed(frame: Frame, base: Value, step: Step & { key: string }, site: Site): Value {
  const { cx, heap } = frame;
  const { key, node } = step;
  if (key === KEYS) return joinAll(base.objects.map((object) => heap.stored(object, KEYS)));
  if (
    SIZES.has(key) &&
    base.taints.length &&
    !(isAccess(cx.K, node) && !kindOf(cx, node).isScalar && !kindOf(cx, node).isUntyped)
  )
    return readNamed(frame, objectsValue(base.objects), step, site);
  const modelled = PROPERTY_KEYS.has(key) ? readModelled(frame, base, step, site) : undefined;
  if (modelled) return modelled;
  const value = fittingType(frame, base, step, readWithGetters(frame, base, step, site));
  if (SIZES.has(key))
    return valueWith(
      value.taints.filter(({ doubt }) => !doubt),
      value.objects.filter(({ traits }) => !traits.doubtOf),
    );
  return key === "1" ? readPaired(frame, base, spellingBeside(cx, node), value) : value;
}

export function readProperty(frame: Frame, base: Value, step: Step, site: Site = siteAt(step.node)): Value {
  const { cx, heap } = frame;
  const { key, computed, iterates, node } = step;
  if (iterates && key === undefined) return elementsOf(frame, base, site, node);
  if (key !== undefined) {
    const { own, rest } = iterates ? iterate(frame, base, site) : { own: NOTHING, rest: base };
    return join(own, readNamed(frame, rest, step as Step & { key: string }, site));
  }
  if (!computed || !heap.matters(base)) return heap.read(base, ANY_PROPERTY, node);
  const choice = keyChoiceOf(cx, computed);
  const [only, other] = choice.names ?? [];
  if (only !== undefined && other === undefined) return readNamed(frame, base, { ...step, key: only }, site);
  const value = readUnder(frame, base, choice, "", step, site);
  return value.taints.length && isTestedToBeObject(cx, node) ? withoutStrings(value) : value;
}

/** Gives the objects that have no setter of that name. */
function runSetters(frame: Frame, base: Value, step: Step, value: Value, site: Site): Value {
  const { cx, heap } = frame;
  if (!heap.matters(value) && !(base.objects.some(mayRunCode) && heap.matters(base))) return base;
  const call = { ...callAt(site, [value], base), node: step.node, name: step.node };
  const plain = objectsWhere(base, (object) => {
    runTrap(frame, object, "SetAccessor", call);
    return !runAccessor(frame, object, step, "SetAccessor", site, [value]);
  });
  const declared = plain.objects.length && heap.matters(value) ? declaredSetterOf(cx, step.node) : undefined;
  if (declared) callBody(frame, declared, undefined, { ...call, receiver: plain });
  return declared ? NOTHING : plain;
}

/** Gives the name that it overwrote, if the old value may still be there as several objects may be meant. */
export function writeProperty(frame: Frame, whole: Value, step: Step, given: Value, site: Site): string | undefined {
  const { cx, heap } = frame;
  const { key, computed, node } = step;
  const value = passing(given, { node, verb: "stored" });
  if (key === undefined) {
    const choice = computed && (heap.matters(value) || heap.hasTaint(whole)) ? keyChoiceOf(cx, computed) : {};
    const [only, other] = choice.names ?? [];
    if (only !== undefined && other === undefined)
      return writeProperty(frame, whole, { ...step, key: only }, given, site);
    for (const [base, own] of pairedByKey(frame, whole, value))
      for (const [name, part] of placementsOf(frame, choice, own)) store(frame, base, name, part, site);
    return undefined;
  }
  const base = key === KEYS ? whole : runSetters(frame, whole, step, value, site);
  const isRelevant = isAccess(cx.K, node) && PROPERTY_KEYS.has(key) && heap.matters(join(base, value));
  const { sends, replaces = [] } = (isRelevant ? modelOfProperty(cx, node) : undefined) ?? {};
  if (sends) {
    frame.sink({ how: "send", channel: sends }, site, show(frame, given, "print", site));
    return undefined;
  }
  for (const name of replaces) store(frame, base, name, NOTHING, site, { replaces: true });
  return store(frame, base, key, value, site, { replaces: key !== KEYS }) || key === KEYS ? undefined : key;
}
