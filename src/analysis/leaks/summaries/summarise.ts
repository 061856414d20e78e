// Ends the analysis of a function: runs what is left to run, and makes its summary.

import type { Node } from "../../compiler/compiler.js";
import { parametersOf } from "../../calls/references.js";
import { idOf } from "../../program/context.js";
import { is } from "../../syntax/syntax.js";
import { isKeyOfInterest } from "../heap/interest.js";
import { CLASS, CONTENT, IN_USE } from "../heap/keys.js";
import { undoubted } from "../heap/objects.js";
import { siteAt } from "../heap/trails.js";
import { isInput, joinAll, NOTHING, objectValue, type HeapObject, type Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import type { Action, Effect, Summary } from "../interpreter/effects.js";
import { callAt, PLAIN_TERMS, type Frame } from "../interpreter/frame.js";
import { ownBoxOf } from "../interpreter/places.js";
import { runJobs } from "../interpreter/promises.js";
import { sightOf } from "../interpreter/sight.js";
import { store } from "../interpreter/stores.js";
import { capturedFrom } from "../questions/variables.js";
import { isNews, Publisher } from "./publishing.js";
import { withRoles } from "./roles.js";
import { withSharedErrors } from "./shared-errors.js";
import { effectFrom, hasInput, Holdings, isOwn } from "./snapshots.js";

/** After every instruction. */
const END = 2 ** 30;
const LATE = { ...PLAIN_TERMS, isLate: true };

function hasOwnHolder({ heap }: Frame, value: Value): boolean {
  return taintsIn(heap, value, "reach").some(({ origin, isHeld }) => isHeld && !isInput(origin));
}

/** Calls a function as code that is not followed may. Where the program calls it too, that has said what it gets. */
export function callFromOutside(frame: Frame, fn: Node, callee: Value, receiver: Value): void {
  const { program, cx } = frame;
  const hasUses = program.hasUses(fn);
  const args = hasUses ? parametersOf(cx, fn).map(() => NOTHING) : program.argumentsFromOutside(fn);
  const call = { ...callAt(siteAt(fn), args, receiver), written: hasUses ? [] : undefined };
  frame.attempt(() => frame.perhaps(() => frame.runner.call(frame, callee, call)));
}

/**
 * A closure that nothing here calls may still be called by somebody:
 *
 *   const client = connect(key.handOver());
 *   return () => console.log(client);
 */
function runUncalledClosures(frame: Frame): void {
  for (const closure of frame.closures) {
    const { target, isActive } = closure.traits;
    if (frame.called.has(closure) || target?.kind !== "body") continue;
    if (is(target.fn, frame.cx.K.FunctionDeclaration) && is(frame.workspace.fn, frame.cx.K.SourceFile)) continue;
    const receiver = objectValue(frame.object("unknown", "this"));
    if (isActive === true || hasOwnHolder(frame, objectValue(closure)))
      callFromOutside(frame, target.fn, objectValue(closure), receiver);
  }
}

/** Gives the function's variables to those of its closures that were found by their declarations alone. */
function shareNeededVariables(frame: Frame, fn: Node): void {
  for (const variable of capturedFrom(frame.cx, fn)) {
    const box = frame.program.neededBoxOf(variable);
    const value = box && frame.heap.read(objectValue(ownBoxOf(frame, variable)), CONTENT);
    if (value) frame.with({ terms: LATE }, () => store(frame, objectValue(box), CONTENT, value, siteAt(fn)));
  }
}

/** What is left to do when the last instruction has run. */
export function runToEnd(frame: Frame, returns: boolean): void {
  const { heap, workspace } = frame;
  Object.assign(frame, { instruction: { op: "catch", to: -1 }, position: END });
  runJobs(frame);
  for (const [target, key, site] of returns ? frame.overwritten.values() : []) {
    if (!heap.hasTaint(heap.stored(target, key)))
      frame.record({ kind: "clear", target, key }, site, [], `${target.id} ${key}`);
  }
  for (const [promise, isAwaited] of frame.pendings) {
    const { pending } = promise.traits;
    if (pending && !isAwaited) frame.sink({ how: "floating" }, pending, heap.cell(promise, IN_USE).taints);
  }
  if (workspace.fn) shareNeededVariables(frame, workspace.fn);
  runUncalledClosures(frame);
}

function isEmpty({ action, values }: Effect): boolean {
  return action.kind !== "clear" && values.every((value) => value === NOTHING);
}

/** Callers need to know of a write to a shared place only if they have a part in it. */
function effectsForCallers(effects: readonly Effect[], holdings: Holdings): Effect[] {
  const leadsToInput = holdings.leadingTo(hasInput);
  const isShared = ({ action }: Effect): boolean => action.kind === "store" && !action.target.owner;
  const kept = effects.filter((effect) => !isShared(effect) || leadsToInput(joinAll(effect.values)));
  const isOnOwn = ({ action }: Effect): boolean =>
    (action.kind === "store" || action.kind === "clear") && isOwn(action.target);
  const known = new Set(
    kept.filter((effect) => !isOnOwn(effect)).flatMap(({ values }) => joinAll(values).objects.map(undoubted)),
  );
  for (const object of known)
    for (const [, , value] of holdings.cells.get(object) ?? [])
      for (const inner of value.objects) known.add(undoubted(inner));
  return kept.filter(({ action }) => !("target" in action) || !isOwn(action.target) || known.has(action.target));
}

function idsIn({ taints, objects }: Value): string {
  return `${taints
    .map(({ id }) => id)
    .sort()
    .join()}:${objects
    .map(({ id, traits }) => (traits.isActive ? `${id}!` : id))
    .sort()
    .join()}`;
}

function nameOf(action: Action): string {
  if (action.kind === "sink") return action.sink.how;
  if (action.kind === "request") return String(action.request.answer.id);
  return "target" in action ? `${action.kind} ${action.target.id} ${action.key}` : action.kind;
}

function signatureOf(effects: readonly Effect[]): string {
  const describe = ({ action, site, values, contents }: Effect): string => {
    const inside = contents.map(([object, key, value]) => `${object.id}.${key}=${idsIn(value)}`);
    return [nameOf(action), idOf(site.node), idOf(site.origin), ...values.map(idsIn), ...inside.sort()].join(" ");
  };
  return effects.map(describe).join("\n");
}

function isActiveEffect({ action, values }: Effect, leadsToNews: (value: Value) => boolean): boolean {
  const value = joinAll(values);
  if (action.kind !== "store" || action.target.owner) return leadsToNews(value);
  return isKeyOfInterest(action.target, action.key);
}

/** An instance with a holder in it may be any instance of its class, for code that gets one from nowhere. */
function instanceEffects(frame: Frame): Effect[] {
  const { heap, program } = frame;
  return [...frame.instances]
    .filter((instance) => hasOwnHolder(frame, objectValue(instance)))
    .flatMap((instance) =>
      heap.cell(instance, CLASS).objects.flatMap(({ traits: { target } }) => {
        const place = target?.kind === "body" ? program.instancesOf(target.fn) : undefined;
        return heap.cellsOf(instance).flatMap(([key, value]) => {
          if (!place || target?.kind !== "body") return [];
          const action = { kind: "store", target: place, key } as const;
          return effectFrom(frame, {
            action,
            site: siteAt(target.fn),
            terms: LATE,
            position: END,
            values: [value],
            state: heap.state,
          });
        });
      }),
    );
}

function publish({ program }: Frame, effects: readonly Effect[], publisher: Publisher): void {
  const isPlace = (target: HeapObject): boolean => target !== program.later && target !== program.outside;
  for (const { action, values } of effects) {
    if (action.kind !== "store" || !isPlace(action.target)) continue;
    const place = action.target.owner ? action.target.traits.twin : action.target;
    if (place && action.key !== CLASS) publisher.publish(place, action.key, joinAll(values));
  }
}

export function summarise(frame: Frame): Summary {
  const sightings = [...frame.sightings.values()].sort((a, b) => a.position - b.position);
  const seen = sightings.map((sighting) => effectFrom(frame, sighting)).filter((effect) => !isEmpty(effect));
  const all = withRoles(frame.cx, [...seen, ...instanceEffects(frame)], frame.isRough);
  const holdings = new Holdings(all);
  const publisher = new Publisher(frame, holdings);
  publish(frame, all, publisher);

  const own = all.slice(0, seen.length);
  const effects = effectsForCallers(frame.isRough ? withSharedErrors(own, holdings, publisher) : own, holdings);
  const leadsToNews = holdings.leadingTo(isNews);
  const active = effects.filter((effect) => isActiveEffect(effect, leadsToNews));
  const givesNews = active.some(({ action }) => action.kind === "return" || action.kind === "yield");
  const { worksLater } = frame;
  const { inputs, requests } = frame.workspace;
  return {
    effects,
    signature: `${worksLater} ${sightOf([inputs, ...[...requests.values()].map(({ answer }) => answer)])} ${signatureOf(effects)}`,
    isActive: active.length > 0,
    givesNews,
    worksLater,
  };
}
