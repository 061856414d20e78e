// Object and array literals, classes and closures.

import type { Node } from "../../compiler/compiler.js";
import { BASE, CONSTRUCTOR, DECORATOR, type Build, type Part } from "../../flow/graph.js";
import { idOf } from "../../program/context.js";
import { is, isClass, isFunction } from "../../syntax/syntax.js";
import { CONTENT, GETTER, SETTER, UNKNOWN_INDEX, UNKNOWN_NAME } from "../heap/keys.js";
import { siteAt } from "../heap/trails.js";
import { join, NOTHING, objectValue, type HeapObject, type Value } from "../heap/values.js";
import { keyChoiceOf } from "../questions/names.js";
import { tokenProvidedBy } from "../questions/providers.js";
import { capturesOf } from "../questions/variables.js";
import { captureKeyOf } from "./call-body.js";
import { spreadInto } from "./calls.js";
import { keyIn, PAIR_VALUE, placementsOf } from "./computed-keys.js";
import { copyProperties } from "./copies.js";
import { callAt, type Frame } from "./frame.js";
import { boxOf, type Temps } from "./places.js";
import { settled } from "./promises.js";
import { callBack, functionsIn } from "./results.js";
import { store } from "./stores.js";

export function makeClosure(frame: Frame, fn: Node): Value {
  const { cx, heap, program } = frame;
  const closure = frame.object("made", `closure ${idOf(fn)}`, { target: { kind: "body", fn } });
  closure.traits.isActive ||= program.isActive(fn);
  const isMember = isClass(cx.K, fn.parent);
  for (const variable of isMember ? [] : capturesOf(cx, fn))
    heap.addToCell(closure, captureKeyOf(variable), boxOf(frame, variable, fn) ?? NOTHING);
  if (!isMember && !isClass(cx.K, fn)) frame.closures.add(closure);
  return objectValue(closure);
}

function accessorMarkOf({ cx: { K } }: Frame, member: Node | undefined): string {
  if (is(member, K.GetAccessor)) return GETTER;
  return is(member, K.SetAccessor) ? SETTER : "";
}

/** The keys that one part of a literal goes under. The second of `[name, value]` remembers what the first is. */
function placementsFor(frame: Frame, { node, parts }: Build, part: Part, value: Value): (readonly [string, Value])[] {
  const { cx, heap } = frame;
  const { key, computed } = part;
  const isArray = is(node, cx.K.ArrayLiteralExpression);
  const first = isArray && parts.length === 2 && key === "1" ? parts[0]?.node : undefined;
  const mayBeKey =
    is(first, cx.K.StringLiteral) || is(first, cx.K.Identifier) || is(first, cx.K.ElementAccessExpression);
  if (mayBeKey && heap.matters(value)) {
    const placements = placementsOf(frame, keyChoiceOf(cx, first), value);
    return placements.map(([name, own]) => [
      name === UNKNOWN_NAME || name === UNKNOWN_INDEX ? "1" : keyIn(PAIR_VALUE, name),
      own,
    ]);
  }
  if (key !== undefined) return [[key, value]];
  const isAsked = computed && (heap.matters(value) || value.objects.some(({ traits }) => traits.target));
  return isAsked
    ? placementsOf(frame, keyChoiceOf(cx, computed), value)
    : [[computed ? UNKNOWN_NAME : UNKNOWN_INDEX, value]];
}

function objectFor(frame: Frame, temps: Temps, { parts, inLoop }: Build): HeapObject {
  const { key, from } = parts.at(-1) ?? {};
  const [constructor] = (key === CONSTRUCTOR && from !== undefined ? temps[from]?.objects : undefined) ?? [];
  const object = constructor ?? frame.object("made", "literal");
  object.isSingle = !inLoop;
  return object;
}

/** A container calls a provider's factory, whose parameters have marks for what they get. */
function provide(frame: Frame, provider: HeapObject, literal: Node): void {
  const { cx, heap, program } = frame;
  const [factory, value] = [heap.stored(provider, "useFactory"), heap.stored(provider, "useValue")];
  const token = heap.matters(join(factory, value)) ? tokenProvidedBy(cx, literal) : undefined;
  if (token === undefined) return;
  const site = siteAt(literal);
  const made = frame.attempt(() => callBack(frame, callAt(site), factory, [])).result;
  store(frame, objectValue(program.providedAs(token)), CONTENT, join(value, settled(frame, made).value), site);
}

export function build(frame: Frame, temps: Temps, instruction: Build): Value {
  const { cx, heap } = frame;
  const object = objectFor(frame, temps, instruction);
  const isClassValue = !!object.traits.target;
  for (const part of instruction.parts) {
    const { from, key, spread, node } = part;
    const value = (from === undefined ? undefined : temps[from]) ?? NOTHING;
    // A class's methods are found by their declarations.
    const isMethod =
      isClassValue &&
      key !== BASE &&
      value.objects.some(
        ({ traits: { target } }) =>
          target?.kind === "body" &&
          (target.fn === instruction.node || (isFunction(cx.K, target.fn) && target.fn.parent === instruction.node)),
      );
    if (value === NOTHING || isMethod) continue;
    const site = siteAt(node ?? instruction.node);
    // A decorator may register its class.
    if (key === DECORATOR) callBack(frame, callAt(site), functionsIn(value), [objectValue(object)]);
    else if (spread === "elements") spreadInto(frame, object, value, key === undefined ? undefined : Number(key), site);
    else if (spread) copyProperties(frame, value, object, site, spread);
    else
      for (const [name, own] of placementsFor(frame, instruction, part, value))
        heap.addToCell(object, name + accessorMarkOf(frame, node), own);
  }
  if (instruction.parts.some(({ key }) => key === "provide")) provide(frame, object, instruction.node);
  return objectValue(object);
}
