// Reads and writes of variables, and of the paths below them.

import type { Node } from "../../compiler/compiler.js";
import { nodeOf, variableOf, type Place, type Read, type Write } from "../../flow/graph.js";
import { variableAt, type Variable } from "../../flow/variables.js";
import { idOf, type Context } from "../../program/context.js";
import { declarationInFile } from "../../syntax/scopes.js";
import { is, isAccess } from "../../syntax/syntax.js";
import { CONTENT } from "../heap/keys.js";
import { siteAt, type Site } from "../heap/trails.js";
import { join, joinAll, NOTHING, objectsValue, objectValue, passing } from "../heap/values.js";
import type { HeapObject, Value } from "../heap/values.js";
import { taintsIn } from "../heap/visibility.js";
import { namesOneFunction } from "../questions/callees.js";
import { isRestHarmless } from "../questions/kinds.js";
import { capturedFrom, isSharedVariable } from "../questions/variables.js";
import { captureKeyOf } from "./call-body.js";
import { withoutPath } from "./copies.js";
import { callAt, type Frame } from "./frame.js";
import type { Mark } from "./surroundings.js";
import { runAgainLater, useLater, waitFor } from "./promises.js";
import { readProperty, writeProperty } from "./properties.js";
import { store } from "./stores.js";

/** The slot that is set once the function has waited. */
export const SUSPENDED = "suspended";

export type Temps = (Value | undefined)[];

export function ownBoxOf({ heap }: Frame, variable: Variable): HeapObject {
  const box = heap.table.get("made", `variable ${idOf(variable)}`, { variable });
  box.isSingle = true;
  return box;
}

/** The object that has a variable's value, where more than this function can name the variable. */
export function boxOf(frame: Frame, variable: Variable, reference: Node): Value | undefined {
  const { cx, heap, workspace, program } = frame;
  const { owner } = variable;
  const isOwn = !!owner && owner === workspace.fn;
  if (!owner || is(owner, cx.K.SourceFile))
    return isOwn && !isSharedVariable(cx, variable) ? undefined : objectValue(program.boxOf(variable, reference));
  if (isOwn) return capturedFrom(cx, owner).has(variable) ? objectValue(ownBoxOf(frame, variable)) : undefined;
  return heap.read(heap.read(objectValue(workspace.inputs), "self"), captureKeyOf(variable));
}

export function readVariable(frame: Frame, variable: Variable, reference: Node): Value {
  const { heap, program } = frame;
  const box = boxOf(frame, variable, reference);
  if (!box) return heap.get(frame.slotFor(variable));
  const needed = variable.owner === frame.workspace.fn ? program.neededBoxOf(variable) : undefined;
  return join(heap.read(box, CONTENT, reference), needed ? heap.stored(needed, CONTENT) : NOTHING);
}

/** Gives a variable another value without that being a write of the program's. */
export function narrowVariable(frame: Frame, variable: Variable, reference: Node, value: Value): void {
  const box = boxOf(frame, variable, reference);
  frame.workspace.variableNames.note(variable.name, true);
  if (!box) frame.heap.set(frame.slotFor(variable), value);
  for (const object of box?.objects ?? []) frame.heap.setCell(object, CONTENT, value);
}

export function functionValue({ heap }: Frame, fn: Node, isActive: boolean): HeapObject {
  const object = heap.table.get("made", `function ${idOf(fn)}`, { target: { kind: "body", fn } });
  object.traits.isActive ||= isActive;
  return object;
}

function valueOfMark(frame: Frame, mark: Mark, node: Node): Value {
  if (mark.kind === "variable") return frame.heap.read(objectValue(mark.box), CONTENT, node);
  if (mark.kind === "global") return frame.heap.read(frame.heap.read(objectValue(mark.box), CONTENT), mark.name, node);
  if (mark.kind === "object") return objectValue(mark.object);
  if (mark.kind === "start") return NOTHING;
  return is(mark.fn, frame.cx.K.GetAccessor) ? NOTHING : objectValue(functionValue(frame, mark.fn, true));
}

/** Adds what the rest of the program says that an expression may be. */
export function withMarks(frame: Frame, node: Node, value: Value): Value {
  const marks = frame.program.marksAt(node);
  return marks ? joinAll([value, ...marks.map((mark) => valueOfMark(frame, mark, node))]) : value;
}

function markedBoxAt({ program }: Frame, node: Node): Value | undefined {
  const boxes = program.marksAt(node)?.flatMap((mark) => (mark.kind === "variable" ? mark.box : []));
  return boxes?.length ? objectsValue(boxes) : undefined;
}

function isNamespace({ K }: Context, node: Node): boolean {
  const declaration = is(node, K.Identifier) ? declarationInFile(K, node) : undefined;
  return typeof declaration === "object" && declaration.kind === K.NamespaceImport;
}

/** For the `render` of `helpers.render(…)`, which may be a module's variable. Missing for any other callee. */
export function readModuleMember(frame: Frame, callee: Node, name: string): Value | undefined {
  const { cx, heap, program } = frame;
  const module = isAccess(cx.K, callee) ? callee.expression : undefined;
  if (!is(module, cx.K.Identifier) || !isNamespace(cx, module) || namesOneFunction(cx, callee)) return undefined;
  const box = program.boxOf(variableAt(cx, module), callee, name);
  return withMarks(frame, callee, markedBoxAt(frame, callee) ? NOTHING : heap.read(objectValue(box), CONTENT, callee));
}

/** The value at the start of a place, and how many steps that took: `settings.port` may name a module's variable. */
function readStart(frame: Frame, temps: Temps, { root, node, steps: [first] }: Place, length: number): [Value, number] {
  const { cx, heap, program } = frame;
  if (typeof root !== "object")
    return [withMarks(frame, node, (root === undefined ? undefined : temps[root]) ?? NOTHING), 0];
  const isMember = length > 0 && root.isImport && isNamespace(cx, node);
  const [name, taken] = isMember && first?.key !== undefined ? [first.node, 1] : [node, 0];
  if (markedBoxAt(frame, name)) return [withMarks(frame, name, NOTHING), taken];
  const value = taken
    ? heap.read(objectValue(program.boxOf(root, name, first?.key)), CONTENT, name)
    : readVariable(frame, root, node);
  return [withMarks(frame, name, value), taken];
}

/** The value at the first `length` steps of a place. */
function readSteps(frame: Frame, temps: Temps, place: Place, length: number): Value {
  const [start, taken] = readStart(frame, temps, place, length);
  let value = start;
  for (const step of place.steps.slice(taken, length))
    value = withMarks(frame, step.node, readProperty(frame, value, step));
  if (frame.mayHaveCarriers && variableOf(place) && frame.heap.get(frame.slotFor(SUSPENDED)) !== NOTHING)
    useLater(frame, siteAt(frame.workspace.fn ?? place.node), taintsIn(frame.heap, value, "reach"));
  return value;
}

export function read(frame: Frame, temps: Temps, { place, except }: Read): Value {
  const value = readSteps(frame, temps, place, place.steps.length);
  const isHarmless = except.length > 0 && value.taints.length > 0 && isRestHarmless(frame.cx, nodeOf(place), except);
  return isHarmless ? objectsValue(value.objects) : value;
}

function writeVariable(frame: Frame, variable: Variable, { place, node }: Write, given: Value): void {
  const { cx, heap } = frame;
  // Elsewhere, its name says all that there is to know of a module's function.
  const isOfModule = is(variable.declaration, cx.K.FunctionDeclaration) && is(variable.owner, cx.K.SourceFile);
  if (isOfModule && isSharedVariable(cx, variable)) return;
  const isParameter = is(node.parent, cx.K.Parameter) || !variable.declaration;
  const named = isParameter ? given : passing(given, { node: place.node, verb: "assigned", by: variable.name });
  const value = is(node.parent, cx.K.Parameter) ? withMarks(frame, node.parent, named) : named;
  frame.workspace.variableNames.note(variable.name, heap.matters(value, false));
  const box = markedBoxAt(frame, place.node) ?? boxOf(frame, variable, place.node);
  if (box) store(frame, box, CONTENT, value, siteAt(node), { replaces: true });
  else heap.set(frame.slotFor(variable), value);
  if (value.objects.length && isDisposed(cx, node)) dispose(frame, value, siteAt(node));
}

function isDisposed({ K }: Context, node: Node): boolean {
  return is(node, K.VariableDeclaration) && /^(?:await\s+)?using\b/.test(node.parent.getText());
}

/** The end of a `using` may come at any later point, so it is run at once, and again when there is news. */
function dispose(frame: Frame, resource: Value, site: Site): void {
  const run = (): void => {
    for (const name of frame.heap.matters(resource) ? ["[dispose]", "[asyncDispose]"] : [])
      waitFor(
        frame,
        frame.perhaps(() => frame.runner.callMethod(frame, name, callAt(site, [], objectsValue(resource.objects)))),
      );
  };
  run();
  runAgainLater(frame, site, resource, run);
}

/** After a write that may have gone to one of several objects, the variable at least has lost what was there. */
function forgetPath(frame: Frame, temps: Temps, place: Place, path: readonly (string | undefined)[]): void {
  const variable = variableOf(place);
  const keys = path.filter((key) => key !== undefined);
  if (!variable || keys.length < path.length) return;
  narrowVariable(frame, variable, place.node, withoutPath(frame, readSteps(frame, temps, place, 0), keys));
}

export function write(frame: Frame, temps: Temps, instruction: Write): void {
  const { heap } = frame;
  const { place, from, node } = instruction;
  const [variable, last] = [variableOf(place), place.steps.at(-1)];
  const given = (from === undefined ? undefined : temps[from]) ?? NOTHING;
  if (!last) {
    if (variable) writeVariable(frame, variable, instruction, given);
    return;
  }
  const base = readSteps(frame, temps, place, place.steps.length - 1);
  const left = writeProperty(frame, base, last, given, siteAt(node));
  if (
    left === undefined ||
    heap.hasTaint(given) ||
    !base.objects.some((object) => heap.hasTaint(heap.stored(object, left)))
  )
    return;
  forgetPath(frame, temps, place, [...place.steps.slice(0, -1).map(({ key }) => key), left]);
}
