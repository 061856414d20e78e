// The comments by which ESLint is told to skip our rules.

import type { SourceFile } from "../compiler/compiler.js";
import type { Context } from "../program/context.js";
import { commentsIn } from "./ranges.js";
import type { Range } from "../findings/findings.js";

const DISABLERS = ["eslint-disable", "eslint-disable-line", "eslint-disable-next-line"];
const PREFIX = "secretally/";

export interface EslintComment extends Range {
  readonly keyword: string;
  /** Empty where it disables every rule. */
  readonly rules: readonly string[];
  readonly reason: string;
}

/** Those that name a rule of ours, or disable every rule. One that only sets a severity counts too. */
export function eslintCommentsIn(cx: Context, file: SourceFile): EslintComment[] {
  return (file.text.includes("eslint") ? commentsIn(cx, file) : []).flatMap(({ start, end, text, isBlock }) => {
    const all = text.trim().split(/\s+/);
    const dashes = all.findIndex((word) => /^-{2,}$/.test(word));
    const [keyword = "", ...list] = dashes < 0 ? all : all.slice(0, dashes);
    const isRead = keyword.endsWith("-line")
      ? DISABLERS.includes(keyword)
      : isBlock && [...DISABLERS, "eslint"].includes(keyword);
    const names = list.flatMap((word) => word.split(/[,:"']/)).filter(Boolean);
    const rules = names.filter((name) => name.startsWith(PREFIX));
    if (!isRead || (!rules.length && (names.length || keyword === "eslint"))) return [];
    return { start, end, keyword, rules, reason: dashes < 0 ? "" : all.slice(dashes + 1).join(" ") };
  });
}
