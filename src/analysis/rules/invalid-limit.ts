import { isCreation } from "../calls/library-calls.js";
import { omissionsOf } from "../calls/reification.js";
import type { SourceFile, Type } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { spanOf, type Finding } from "../findings/findings.js";
import { passMissingValues } from "../fixes/limit-as-value.js";
import { scanOf } from "../reach/scan.js";
import type { Call } from "../syntax/syntax.js";
import { createdBy, describeCount } from "../types/budgets.js";
import { brandOf, countsOf } from "../types/types.js";

/** The limit with which a call makes a `Secret`, if it is not one non-negative integer literal. */
export function invalidLimitOf(cx: Context, call: Call): Type | undefined {
  const wrapper = isCreation(cx, call) ? createdBy(cx, call) : undefined;
  return wrapper?.name === "Secret" && countsOf(cx, wrapper.limit)?.length !== 1 ? wrapper.limit : undefined;
}

export function* checkInvalidLimit(cx: Context, file: SourceFile): Iterable<Finding> {
  for (const call of scanOf(cx, file).calls) {
    const limit = invalidLimitOf(cx, call);
    // Arithmetic without a result has its own diagnostic.
    if (!limit || brandOf(cx, limit, "NoResult")) continue;
    const isMissing = omissionsOf(cx, call).length > 0 && !!(limit.flags & cx.compiler.typeFlags.Number);
    const message = isMissing
      ? "This Secret has no limit. Pass one as a value, as in `Secret.new(value, 3)`."
      : `The limit of a Secret must be one non-negative integer literal, and this one is ${describeCount(cx, limit)}. ` +
        "Write the number, or use an RTSecret for a limit that is known only at run time.";
    yield {
      ...spanOf(call),
      name: "invalid-limit",
      message,
      fix: () => (isMissing ? passMissingValues(cx, call) : undefined),
    };
  }
}
