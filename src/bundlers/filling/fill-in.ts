import type { Numeral } from "../../numerals/numeral.js";
import type { Review } from "../checking/checker.js";
import { isJavaScript } from "../checking/modules.js";
import { MagicString } from "../libraries/index.js";
import type { Fill } from "./fills.js";

export interface Filled {
  readonly code: string;
  readonly map: ReturnType<MagicString["generateMap"]>;
}

const BYTE_ORDER_MARK = "\uFEFF";

function literal(value: Numeral | undefined, isTyped: boolean): string {
  // The names `undefined` and `Infinity` could be shadowed. The cast is for a loader that goes on to check types.
  if (value === undefined) return "void 0";
  if (value === Infinity) return isTyped ? "1 / 0 as any" : "1 / 0";
  return typeof value === "bigint" ? `${value}n` : String(value);
}

/** Adds no line, so that lines stay true even under a later tool that drops the source map. */
export function write(path: string, code: string, fills: readonly Fill[], isTyped: boolean): Filled {
  const text = new MagicString(code);
  for (const { site, values } of fills) {
    const given = site.arguments ?? [];
    const added: string[] = [];
    for (let index = 0; index <= Math.max(...values.keys()); index++) {
      const [skipped, value] = [given[index], literal(values.get(index), isTyped)];
      if (!skipped) added.push(value);
      else if (values.has(index)) text.update(skipped.start, skipped.end, value);
    }
    if (!added.length) continue;
    const [last, list] = [given.at(-1), added.join(", ")];
    // Where an inner call ends at the same place, it comes later, and so its text goes first.
    if (last) text.prependRight(last.end, `, ${list}`);
    else if (site.arguments) text.prependRight(site.end - 1, list);
    else text.prependRight(site.end, `(${list})`);
  }
  return { code: text.toString(), map: text.generateMap({ source: path, includeContent: true, hires: "boundary" }) };
}

/** The module with its arguments filled in; nothing if `code` is no longer the text that was checked. */
export function fillIn({ path, text, fills }: Review, code: string): Filled | undefined {
  const bare = code.startsWith(BYTE_ORDER_MARK) && !text.startsWith(BYTE_ORDER_MARK) ? code.slice(1) : code;
  const end = fills.reduce((last, { site }) => Math.max(last, site.end), 0);
  return bare.startsWith(text.slice(0, end)) ? write(path, bare, fills, !isJavaScript(path)) : undefined;
}
