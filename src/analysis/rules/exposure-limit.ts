import { wrapperCallOf } from "../calls/library-calls.js";
import type { Node, SourceFile, Type } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { errorsAt, plural, relatedAt, spanOf, type Finding } from "../findings/findings.js";
import { creationBehind, raiseLimit } from "../fixes/raise-limit.js";
import { referencedSymbol, typeArgumentNodesOf } from "../program/library.js";
import { scanOf } from "../reach/scan.js";
import { methodOf, quoted, unwrap, type Call } from "../syntax/syntax.js";
import { budgetOf, describeCount } from "../types/budgets.js";
import { typeOf } from "../types/expression-types.js";
import { isStatedToHave } from "../types/stated-bounds.js";
import { alternativesOf, countsOf, wrapperOf, wrappersOf, type WrapperType } from "../types/types.js";

const WRONG_THIS = 2684;
const WRONG_ARGUMENT = 2345;

/** The methods that spend exposures, with what they are said to do. */
const VERBS: ReadonlyMap<string | undefined, string> = new Map([
  ["Secret.exposeSecret", "expose"],
  ["Secret.handOver", "hand over"],
  ["Secret.split", "split"],
  ["RTSecret.exposeSecret", "expose"],
  ["RTSecret.tryExposeSecret", "expose"],
  ["RTSecret.handOver", "hand over"],
  ["RTSecret.derive", "derive from"],
]);

interface Shortfall {
  readonly message: string;
  /** The limit that would be enough. */
  readonly needed?: number;
}

/** The `Where` that would prove a use, if a count is generic and the other is no less known. */
function boundFor(cx: Context, limit: Type, count: Type, wanted?: number): string | undefined {
  const { compiler } = cx;
  const isGeneric = (type: Type): boolean =>
    alternativesOf(cx, type).some((member) => member.flags & compiler.typeFlags.Instantiable);
  if (![limit, count].every((type) => isGeneric(type) || countsOf(cx, type))) return undefined;
  const [max, used] = [limit, count].map((type) => /^`(.*)`$/.exec(describeCount(cx, type))?.[1]);
  if (!max || !used) return undefined;
  if (wanted === undefined) return `Where<IsLess<${used}, ${max}>>`;
  return `Where<IsLessOrEqual<${used === "0" ? wanted : `Add<${used}, ${wanted}>`}, ${max}>>`;
}

/** `wanted` is the size of a split, or missing for an exposure. */
function shortfallOf(
  cx: Context,
  action: string,
  receiver: Node,
  wrapper: WrapperType,
  wanted?: number,
): Shortfall | undefined {
  const budget = budgetOf(cx, wrapper);
  if (wrapper.name === "RTSecret") {
    const isUseless = budget?.isExact && budget.limit === 0;
    return isUseless ? { message: `Cannot ${action}: its limit is 0. Raise the limit.`, needed: 1 } : undefined;
  }
  if (!budget) {
    const { limit, count } = wrapper;
    if (isStatedToHave(cx, receiver, limit, count, wanted ?? 1)) return undefined;
    const counts = `its limit is ${describeCount(cx, limit)} and its count is ${describeCount(cx, count)}`;
    const bound = boundFor(cx, limit, count, wanted);
    const remedy = bound
      ? `Have the caller prove it, with \`& ${bound}\` on the parameter's type`
      : "Give both as integer literals";
    return { message: `Cannot ${action}: ${counts}, which proves nothing. ${remedy}, or use an RTSecret.` };
  }
  const needed = budget.used + (wanted ?? 1);
  if (needed <= budget.limit) return undefined;
  const state = `it ${budget.isExact ? "has" : "may have"} used ${budget.used} of ${plural(budget.limit, "exposure")}`;
  const remedy = wanted === undefined ? "do this work in an earlier scope" : "split off fewer";
  return { message: `Cannot ${action}: ${state}. Raise the limit to ${needed}, or ${remedy}.`, needed };
}

function checkCall(cx: Context, call: Call): Finding | undefined {
  const use = wrapperCallOf(cx, call);
  const verb = VERBS.get(use?.name);
  if (!use || !verb) return undefined;
  const { receiver } = use;
  const subject = quoted(cx.K, receiver, "this secret");
  const base = {
    ...spanOf(call, use.borrowed ?? methodOf(cx.K, call)?.access),
    name: "exposure-limit",
    replaces: errorsAt(receiver, use.borrowed ? WRONG_ARGUMENT : WRONG_THIS),
  } as const;

  const [size] = verb === "split" ? use.args : [];
  const sizes = size && countsOf(cx, cx.compiler.typeAt(size));
  if (size && sizes?.length !== 1) {
    const type = describeCount(cx, cx.compiler.typeAt(size));
    return {
      ...base,
      message: `Cannot split ${subject}: the size is ${type}. It must be one non-negative integer literal.`,
    };
  }
  const wanted = sizes?.[0];
  const action = wanted === undefined ? `${verb} ${subject}` : `split ${plural(wanted, "exposure")} off ${subject}`;
  const stated = wrappersOf(cx, typeOf(cx, receiver));
  for (const wrapper of stated.length ? stated : wrappersOf(cx, typeOf(cx, unwrap(cx.K, receiver)))) {
    const shortfall = shortfallOf(cx, action, receiver, wrapper, wanted);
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
