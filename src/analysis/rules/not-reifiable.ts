import { omissionsOf, reifiedParametersOf } from "../calls/reification.js";
import { unmetNeedOf } from "../calls/reified-values.js";
import type { Node, SourceFile } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { spanOf, type Finding } from "../findings/findings.js";
import { passMissingValues, printNumeral } from "../fixes/limit-as-value.js";
import { REIFIED, topicsOf } from "../reach/reach.js";
import { scanOf } from "../reach/scan.js";
import { findAncestor, is, isInlineFunction, quoted, type Call } from "../syntax/syntax.js";
import { describeCount } from "../types/budgets.js";
import { brandOf } from "../types/types.js";
import { invalidLimitOf } from "./invalid-limit.js";

function finding(cx: Context, call: Call, message: string): Finding {
  return { ...spanOf(call), name: "not-reifiable", message, fix: () => passMissingValues(cx, call) };
}

/** The expressions that may give a function with a `Reified` parameter, or an object with such a method. */
function valuesIn(cx: Context, file: SourceFile): Set<Node> {
  const { K } = cx;
  const { references, calls, typeReferences } = scanOf(cx, file);
  const written = typeReferences.flatMap((reference): Node[] => {
    const fn = findAncestor(reference, (node) => is(node, K.Parameter))?.parent;
    if (!fn || !reifiedParametersOf(cx, fn).length) return [];
    return isInlineFunction(K, fn) ? [fn] : is(fn.parent, K.ObjectLiteralExpression) ? [fn.parent] : [];
  });
  return new Set([...references, ...calls, ...written]);
}

function* checkValues(cx: Context, file: SourceFile): Iterable<Finding> {
  for (const value of valuesIn(cx, file)) {
    const need = unmetNeedOf(cx, value);
    if (!need) continue;
    const subject = need.member ? `the method \`${need.member}\`` : quoted(cx.K, value, "this function");
    const message = `Cannot fill in \`${need.name}\` of ${subject}: from here on it is called in a way that hides the parameter. Use a function that calls it directly.`;
    yield { ...spanOf(value), name: "not-reifiable", message };
  }
}

export function* checkNotReifiable(cx: Context, file: SourceFile): Iterable<Finding> {
  yield* checkValues(cx, file);
  for (const call of scanOf(cx, file).calls) {
    const omission = omissionsOf(cx, call).find(({ value }) => value === undefined);
    // A bad limit and arithmetic without a result have their own diagnostics.
    if (!omission || invalidLimitOf(cx, call) || omission.types.some((type) => brandOf(cx, type, "NoResult"))) continue;
    const cause = omission.isBehindSpread
      ? "a spread argument hides whether it is given"
      : `its type is ${describeCount(cx, ...omission.types)}, not one literal`;
    const subject = `\`${omission.name}\` of ${quoted(cx.K, call.expression, "this call")}`;
    yield finding(cx, call, `Cannot fill in ${subject}: ${cause}. Pass it as a value.`);
  }
}

/** For compilers that run no transformer: the calls that count on one. */
export function callsThatNeedTransformer(cx: Context, file: SourceFile): Finding[] {
  if (!(topicsOf(cx, file.fileName) & REIFIED)) return [];
  return scanOf(cx, file).calls.flatMap((call) => {
    const omissions = omissionsOf(cx, call);
    const values = omissions.flatMap(({ value }) => (value === undefined ? [] : printNumeral(value)));
    if (!values.length || values.length < omissions.length || invalidLimitOf(cx, call)) return [];
    const names = omissions.map(({ name }) => `\`${name}\``).join(" and ");
    const message = `TypeScript 7 runs no transformer, so nothing fills in ${names} here. Pass ${values.join(", ")} as a value.`;
    return finding(cx, call, message);
  });
}
