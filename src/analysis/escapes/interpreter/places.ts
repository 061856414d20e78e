// Reads and writes of variables and properties.

import { accessorOf } from "../../calls/bodies.js";
import { membersNamed } from "../../calls/implementations.js";
import { propertyModelOf } from "../../calls/model-lookup.js";
import { holderSpread } from "../../calls/openings.js";
import { declarationsNamedBy } from "../../calls/references.js";
import type { Node } from "../../compiler/compiler.js";
import { nodeOf, variableOf, type Place, type Read, type Step, type Write } from "../../flow/graph.js";
import type { Variable } from "../../flow/variables.js";
import type { Property } from "../../models/model.js";
import type { Context } from "../../program/context.js";
import { accessedKey, is, isAccess, keyOf, unwrap } from "../../syntax/syntax.js";
import { typeOf } from "../../types/expression-types.js";
import { isHarmless, isHarmlessWithout } from "../../types/harmless.js";
import { isString } from "../../types/types.js";
import { SIZES } from "../heap/heap.js";
import { partsWithout } from "../heap/parts.js";
import { stringified } from "../heap/copies.js";
import {
  ANY_KEY,
  CLEAN,
  CONTENT,
  join,
  joinAll,
  passing,
  secretValue,
  siteAt,
  valueOf,
  without,
  type Value,
} from "../heap/values.js";
import { applySummary } from "./apply-summary.js";
import type { Frame } from "./frame.js";
import { fillTable, withNamedFunctions } from "./outer-functions.js";
import { Sources } from "./sources.js";
import { stockAt } from "./stock.js";

function isText({ secret, things }: Value): boolean {
  return !!secret || things.some((thing) => thing.kind === "holder" && thing.parts.isText);
}

function callAccessor(
  frame: Frame,
  node: Node,
  kind: "GetAccessor" | "SetAccessor",
  receiver: Value,
  args: Value[],
): Value | undefined {
  const { cx, heap, setting } = frame;
  const mayMatter =
    heap.matters(joinAll([receiver, ...args]), false) ||
    (setting.subject === "holders" && holderSpread(cx).nodes.has(node));
  const accessor = mayMatter && accessorOf(cx, node, kind);
  return accessor ? applySummary(frame, accessor, { node, name: node, callee: CLEAN, receiver, args }) : undefined;
}

/** The model of a global such as `localStorage`, or of what a constant such as `const { env } = process` stands for. */
function modelOfVariable(cx: Context, { name, declaration }: Variable, node: Node): Property | undefined {
  const { K } = cx;
  if (is(declaration, K.BindingElement))
    return propertyModelOf(cx, keyOf(K, declaration.propertyName ?? declaration.name), declaration);
  const value =
    is(declaration, K.VariableDeclaration) && declaration.initializer ? unwrap(K, declaration.initializer) : node;
  return propertyModelOf(cx, isAccess(K, value) ? accessedKey(K, value) : name, value);
}

/** What has been put away there is reported where it is read, and not again for the caller that brought it along. */
function withStock(frame: Frame, reference: Node, value: Value): Value {
  const stock = stockAt(frame, reference);
  if (stock === CLEAN) return value;
  return join(stock, valueOf(...value.things.filter((thing) => thing.kind !== "holder" || !thing.isReceived)));
}

function readRoot(frame: Frame, { root, node, steps }: Place): Value {
  const { heap, cx } = frame;
  if (typeof root !== "object") return heap.get(root);
  const value = heap.readVariable(root);
  if (root.name === "this") return steps.length ? value : withStock(frame, node, value);
  if (heap.owns(root)) return value;
  const channel = modelOfVariable(cx, root, node)?.sends;
  return channel ? valueOf(heap.input(`channel ${channel}`)) : withStock(frame, node, value);
}

function isHarmlessField(cx: Context, { key = ANY_KEY, node, isPattern }: Step): boolean {
  const { K, compiler } = cx;
  // An element, such as a byte, is a piece of the secret.
  if (key === ANY_KEY || /^\d+$/.test(key)) return false;
  if (!isPattern) return isHarmless(cx, typeOf(cx, node), () => declarationsNamedBy(cx, node));
  return (
    is(node, K.BindingElement) &&
    isHarmless(cx, compiler.typeAt(node.name), () => membersNamed(cx, compiler.typeAt(node.parent), key))
  );
}

function readProperty(frame: Frame, base: Value, step: Step): Value {
  const { heap, cx } = frame;
  const { key = ANY_KEY, node } = step;
  const got = base.secret ? undefined : callAccessor(frame, node, "GetAccessor", base, []);
  if (got) return got;
  const { reads, sends } = propertyModelOf(cx, key, node) ?? {};
  const assigned = (): Value => joinAll(base.things.map((thing) => heap.cell(thing, key)));
  if (sends) return valueOf(heap.input(`channel ${sends}`));
  if (reads)
    return join(
      assigned(),
      stringified(heap, new Sources(heap, { node, receiver: base, callee: CLEAN, args: [] }).all(reads)),
    );
  const isTextNamedAsSize =
    SIZES.has(key) && heap.matters(base, false) && isAccess(cx.K, node) && isString(cx, typeOf(cx, node));
  const value = heap.read(base, isTextNamedAsSize ? ANY_KEY : key);
  // A number that was put there under this name is the secret; one that is only a field of the secret is not.
  if (isText(value) && isHarmlessField(cx, step)) return heap.isCoarse && !base.secret ? value : assigned();
  return isAccess(cx.K, node) || is(node, cx.K.BindingElement) ? withStock(frame, node, value) : value;
}

/** The value at the first `length` steps of a place. */
function readSteps(frame: Frame, place: Place, length: number): Value {
  let value = readRoot(frame, place);
  for (const [index, step] of place.steps.slice(0, length).entries()) {
    if (step.key === undefined) fillTable(frame, place, index, value);
    value = readProperty(frame, value, step);
  }
  fillTable(frame, place, length, value);
  if (variableOf(place) && frame.heap.get(frame.suspension) !== CLEAN)
    frame.summary.usesAfterAwait ||= !!frame.heap.carried(value);
  return value;
}

export function read(frame: Frame, { place, except }: Read): Value {
  const { cx } = frame;
  const value = readSteps(frame, place, place.steps.length);
  const node = nodeOf(place);
  const isRestHarmless =
    except.length &&
    isText(value) &&
    isHarmlessWithout(cx, cx.compiler.typeAt(is(node, cx.K.BindingElement) ? node.name : node), except);
  return isRestHarmless ? without(valueOf(...value.things), "holder") : withNamedFunctions(frame, place, value);
}

/** As in `delete error.config`: the holders in this variable no longer have that part. Its aliases' still do. */
function clearPart({ heap }: Frame, variable: Variable, { steps }: Place): void {
  const box = heap.box(variable);
  const { secret, things } = heap.cell(box, CONTENT);
  const path = steps.flatMap(({ key }) => key ?? []);
  if (path.length < steps.length || !things.some(({ kind }) => kind === "holder")) return;
  const left = things.map((thing) => {
    const parts = thing.kind === "holder" ? partsWithout(thing.parts, path) : undefined;
    return thing.kind !== "holder" ? valueOf(thing) : parts ? heap.holder({ ...thing, parts }) : CLEAN;
  });
  heap.setCell(box, CONTENT, joinAll([secretValue(secret), ...left]));
}

export function write(frame: Frame, { place, from, node }: Write): void {
  const { heap, cx } = frame;
  const [variable, last, site] = [variableOf(place), place.steps.at(-1), siteAt(node)];
  const given = heap.get(from);
  if (!last) {
    const isParameter = is(node.parent, cx.K.Parameter) || variable?.name === "this";
    const value = isParameter ? given : passing(given, place.node, () => `\`${variable?.name ?? ""}\` takes it here.`);
    if (variable) frame.store([heap.box(variable)], CONTENT, value, site, true);
    return;
  }
  const value = passing(given, last.node, () => "It is stored here.");
  const base = readSteps(frame, place, place.steps.length - 1);
  if (callAccessor(frame, last.node, "SetAccessor", base, [value])) return;
  const { sends, replaces = [] } =
    (isAccess(cx.K, last.node) ? propertyModelOf(cx, last.key, last.node) : undefined) ?? {};
  if (variable && !heap.matters(given)) clearPart(frame, variable, place);
  if (sends) frame.sink({ kind: "send", site, channel: sends }, given);
  else for (const key of [last.key ?? ANY_KEY, ...replaces]) frame.store(base.things, key, value, site, true);
}
