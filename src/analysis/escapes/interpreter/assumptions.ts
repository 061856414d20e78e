// What a test says about a variable on the way that it leads to.

import { declaredNameOf, STANDARD } from "../../calls/declared-names.js";
import { declarationsNamedBy } from "../../calls/references.js";
import type { Node } from "../../compiler/compiler.js";
import type { Assumption } from "../../flow/graph.js";
import { catalogueOf } from "../../models/catalogue.js";
import type { Context } from "../../program/context.js";
import { is, nameOf, unwrap } from "../../syntax/syntax.js";
import { CLEAN, CONTENT, type Thing } from "../heap/values.js";
import { endTimer } from "./deferrals.js";
import type { Frame } from "./frame.js";

/** Whether an error of a package always passes a test or always fails it, where that is known. */
function outcomeOf(cx: Context, test: Node, errorOf: string): boolean | undefined {
  const declarations = declarationsNamedBy(cx, unwrap(cx.K, test));
  const [declaration] = declarations;
  if (!declaration) return undefined;
  const [home, name = ""] = [declaredNameOf(cx, declaration).package, nameOf(cx.K, declaration)];
  if (home === STANDARD && (name === "Error" || name === "isNativeError")) return true;
  if (!errorOf) return undefined;
  const { models } = catalogueOf(errorOf);
  const isSamePackage = catalogueOf(home).models.some((model) => models.includes(model));
  if (isSamePackage) return models.some(({ errorTests = [] }) => errorTests.includes(name)) || undefined;
  // No package throws a class of the project's own.
  return is(declaration, cx.K.ClassDeclaration) && home !== STANDARD ? false : undefined;
}

export function assume(frame: Frame, { variable, test, equals, holds }: Assumption): void {
  if (equals) return;
  const { heap, cx } = frame;
  const box = heap.box(variable);
  const value = heap.cell(box, CONTENT);
  if (!test) {
    // Where the handle is not set, the timer was never started.
    if (!holds) endTimer(frame, value);
    return;
  }
  const isRuledOut = (thing: Thing): boolean =>
    thing.kind === "holder" && thing.parts.errorOf !== undefined && outcomeOf(cx, test, thing.parts.errorOf) === !holds;
  if (!value.things.some(isRuledOut)) return;
  const things = value.things.filter((thing) => !isRuledOut(thing));
  heap.setCell(box, CONTENT, things.length || value.secret ? { ...value, things } : CLEAN);
}
