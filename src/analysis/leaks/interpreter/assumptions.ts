// What a test says about a variable on the way that it leads to.

import { declaredNameOf, STANDARD } from "../../calls/declared-names.js";
import { declarationsNamedBy } from "../../calls/references.js";
import type { Node } from "../../compiler/compiler.js";
import type { Assumption } from "../../flow/graph.js";
import { catalogueOf } from "../../models/catalogue.js";
import { idOf, memoized } from "../../program/context.js";
import { dottedName, is, nameOf, unwrap } from "../../syntax/syntax.js";
import { ERROR_OF, markedWith } from "../heap/keys.js";
import { withoutStrings } from "../heap/narrowing.js";
import { NOTHING, objectsWhere, valueWith, type Value } from "../heap/values.js";
import { kindTestedBy } from "../questions/kinds.js";
import { lacking } from "./copies.js";
import { endTimer } from "./deferrals.js";
import type { Frame } from "./frame.js";
import { narrowVariable, readVariable } from "./places.js";

interface Tester {
  readonly home: string | undefined;
  readonly name: string;
  readonly isClass: boolean;
}

const testerOf = memoized((cx, test: Node): Tester | undefined => {
  const [declaration] = declarationsNamedBy(cx, unwrap(cx.K, test));
  if (!declaration) return undefined;
  const [home, name = ""] = [declaredNameOf(cx, declaration).package, nameOf(cx.K, declaration)];
  return { home, name, isClass: is(declaration, cx.K.ClassDeclaration) };
});

/** Whether an error of a package always passes a test or always fails it, where that is known. */
function outcomeOf({ home, name, isClass }: Tester, errorOf: string): boolean | undefined {
  if (home === STANDARD && (name === "Error" || name === "isNativeError")) return true;
  if (!errorOf) return undefined;
  const { models } = catalogueOf(errorOf);
  const isSamePackage = catalogueOf(home).models.some((model) => models.includes(model));
  if (isSamePackage) return models.some(({ errorTests = [] }) => errorTests.includes(name)) || undefined;
  // No package throws a class of the project's own.
  return isClass && home !== STANDARD ? false : undefined;
}

/** In the `else` of `if (isAxiosError(error))`, the error is none of axios's. */
function withoutRuledOutErrors(frame: Frame, value: Value, test: Node, holds: boolean): Value {
  const { heap, cx } = frame;
  const isRuledOut = (key: string): boolean => {
    const errorOf = markedWith(key, ERROR_OF);
    const tester = errorOf === undefined ? undefined : testerOf(cx, test);
    return !!tester && outcomeOf(tester, errorOf ?? "") === !holds;
  };
  // An input stands for what all callers have there, and any other object for one kind of error.
  const rest = objectsWhere(
    value,
    (one) => one.kind === "input" || !heap.cellsOf(one).some(([key]) => isRuledOut(key)),
  );
  const isMixed = rest.objects.some((object) => heap.cellsOf(object).some(([key]) => isRuledOut(key)));
  return isMixed ? lacking(frame, rest, String(idOf(test)), ([key, part]) => (isRuledOut(key) ? NOTHING : part)) : rest;
}

function narrowed(frame: Frame, value: Value, { test, equals, holds }: Assumption): Value {
  const { taints } = value;
  if (equals?.isTypeof && equals.text === "string") return holds ? valueWith(taints, []) : withoutStrings(value);
  if (equals?.isTypeof) return holds ? withoutStrings(value) : value;
  if (!test) return value;
  if (holds && dottedName(frame.cx.K, test) === "Array.isArray") return withoutStrings(value);
  const tested = holds ? kindTestedBy(frame.cx, test) : undefined;
  if (tested?.isPrimitive) return valueWith(taints, []);
  if (tested && (!tested.mayBeString || /object|record/i.test(dottedName(frame.cx.K, test) ?? "")))
    return withoutRuledOutErrors(frame, withoutStrings(value), test, holds);
  return withoutRuledOutErrors(frame, value, test, holds);
}

export function assume(frame: Frame, assumption: Assumption): void {
  const { variable, test, equals, holds } = assumption;
  const { declaration, owner } = variable;
  if (!declaration || (owner !== frame.workspace.fn && is(owner, frame.cx.K.SourceFile))) return;
  const value = readVariable(frame, variable, declaration);
  // Where the handle is not set, the timer was never started.
  if (!test && !equals && !holds) endTimer(frame, value);
  if ((!test && !equals) || !frame.heap.hasTaint(value)) return;
  const rest = narrowed(frame, value, assumption);
  if (rest !== value) narrowVariable(frame, variable, declaration, rest);
}
