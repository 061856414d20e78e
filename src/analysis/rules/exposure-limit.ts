import { isExposure, libraryCallOf } from "../calls/library-calls.js";
import type { Node, SourceFile } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { errorsAt, plural, relatedAt, spanOf, type Finding } from "../findings/findings.js";
import { creationBehind, raiseLimit } from "../fixes/raise-limit.js";
import { referencedSymbol, typeArgumentNodesOf } from "../program/library.js";
import { scanOf } from "../reach/scan.js";
import { argumentsOf, methodOf, quoted, unwrap, type Call } from "../syntax/syntax.js";
import { budgetOf, describeCount } from "../types/budgets.js";
import { typeOf } from "../types/expression-types.js";
import { countsOf, wrapperOf, wrappersOf, type WrapperType } from "../types/types.js";

const WRONG_THIS = 2684;

interface Shortfall {
  readonly message: string;
  /** The limit that would be enough. */
  readonly needed?: number;
}

/** `wanted` is the size of a split, or missing for an exposure. */
function shortfallOf(cx: Context, subject: string, wrapper: WrapperType, wanted?: number): Shortfall | undefined {
  const budget = budgetOf(cx, wrapper);
  if (wrapper.name === "RTSecret") {
    const isUseless = budget?.isExact && budget.limit === 0;
    return isUseless ? { message: `Cannot expose ${subject}: its limit is 0. Raise the limit.`, needed: 1 } : undefined;
  }
  const action = wanted === undefined ? `expose ${subject}` : `split ${plural(wanted, "exposure")} off ${subject}`;
  if (!budget) {
    const counts = `its limit is ${describeCount(cx, wrapper.limit)} and its count is ${describeCount(cx, wrapper.count)}`;
    return {
      message: `Cannot ${action}: ${counts}, which proves nothing. Give both as integer literals, or use an RTSecret.`,
    };
  }
  const needed = budget.used + (wanted ?? 1);
  if (needed <= budget.limit) return undefined;
  const state = `it ${budget.isExact ? "has" : "may have"} used ${budget.used} of ${plural(budget.limit, "exposure")}`;
  const remedy = wanted === undefined ? "do this work in an earlier scope" : "split off fewer";
  return { message: `Cannot ${action}: ${state}. Raise the limit to ${needed}, or ${remedy}.`, needed };
}

function checkCall(cx: Context, call: Call): Finding | undefined {
  const isSplit = libraryCallOf(cx, call) === "Secret.split";
  const method = isSplit || isExposure(cx, call) ? methodOf(cx.K, call) : undefined;
  if (!method) return undefined;
  const { receiver, access } = method;
  const subject = quoted(cx.K, receiver, "this secret");
  const base = { ...spanOf(call, access), name: "exposure-limit", replaces: errorsAt(receiver, WRONG_THIS) } as const;

  const [size] = isSplit ? argumentsOf(call) : [];
  const sizes = size && countsOf(cx, cx.compiler.typeAt(size));
  if (size && sizes?.length !== 1) {
    const type = describeCount(cx, cx.compiler.typeAt(size));
    return {
      ...base,
      message: `Cannot split ${subject}: the size is ${type}. It must be one non-negative integer literal.`,
    };
  }
  const stated = wrappersOf(cx, typeOf(cx, receiver));
  for (const wrapper of stated.length ? stated : wrappersOf(cx, typeOf(cx, unwrap(cx.K, receiver)))) {
    const shortfall = shortfallOf(cx, subject, wrapper, sizes?.[0]);
    if (!shortfall) continue;
    const { message, needed } = shortfall;
    const creation = creationBehind(cx, receiver);
    const related = creation ? [relatedAt(creation, "The limit is set here.")] : [];
    return {
      ...base,
      message,
      related,
      fix: () => (creation && needed ? raiseLimit(cx, creation, needed) : undefined),
    };
  }
  return undefined;
}

function checkWrittenType(cx: Context, reference: Node): Finding | undefined {
  // Without type arguments it is an alias, whose own declaration has the mistake.
  if (!typeArgumentNodesOf(reference).length) return undefined;
  const wrapper = wrapperOf(cx, cx.compiler.typeOfTypeNode(reference));
  const budget = wrapper && budgetOf(cx, wrapper);
  if (!budget || budget.used <= budget.limit) return undefined;
  const symbol = referencedSymbol(cx, reference);
  if (symbol && cx.compiler.isDefaultLibrary(cx.compiler.declaringFileOf(symbol) ?? "")) return undefined;
  const message = `No secret can have this type: it has used ${plural(budget.used, "exposure")} of ${budget.limit}. Lower the count, or raise the limit.`;
  return { ...spanOf(reference), name: "exposure-limit", message };
}

export function checkExposureLimit(cx: Context, file: SourceFile): Finding[] {
  const { calls, typeReferences } = scanOf(cx, file);
  return [
    ...calls.flatMap((call) => checkCall(cx, call) ?? []),
    ...typeReferences.flatMap((reference) => checkWrittenType(cx, reference) ?? []),
  ];
}
