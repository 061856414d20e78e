// @rollup/plugin-typescript compiles a file as it loads it, so that no other plugin ever sees the source. The calls
// are then found again in its output, through its source map.

import { SourceMap, type SourceMapPayload } from "node:module";
import type { Range } from "../../analysis/findings/findings.js";
import { isRecord } from "../../analysis/findings/options.js";
import type { Review } from "../checking/checker.js";
import { write, type Filled } from "./fill-in.js";
import type { CallSite, Fill } from "./fills.js";

/** What Rollup knows of the code that it hands to a plugin. */
export interface Compiled {
  parse(code: string): unknown;
  getCombinedSourcemap(): object;
}

interface EstreeCall extends Range {
  readonly callee: Range;
  readonly arguments: readonly Range[];
}

/** A call comes before those inside it. */
function callsIn(tree: unknown): EstreeCall[] {
  const calls: EstreeCall[] = [];
  const open = [tree];
  while (open.length) {
    const node = open.pop();
    if (typeof node !== "object" || !node) continue;
    if (isRecord(node) && (node.type === "CallExpression" || node.type === "NewExpression"))
      calls.push(node as unknown as EstreeCall);
    for (const child of Object.values(node)) open.push(child);
  }
  return calls;
}

/** Gives a function from an offset in `code` to the place in the source, where the map has that very offset. */
function tracer(code: string, map: SourceMap): (offset: number) => string | undefined {
  const starts = [0];
  for (let end = code.indexOf("\n"); end >= 0; end = code.indexOf("\n", end + 1)) starts.push(end + 1);
  return (offset) => {
    const line = starts.findLastIndex((start) => start <= offset);
    const column = offset - (starts[line] ?? 0);
    const entry = map.findEntry(line, column);
    const isExact = "generatedLine" in entry && entry.generatedLine === line && entry.generatedColumn === column;
    return isExact ? [entry.originalLine + 1, entry.originalColumn + 1].join() : undefined;
  };
}

function parse(compiled: Compiled, code: string): unknown {
  try {
    return compiled.parse(code);
  } catch {
    // It is still TypeScript, but changed: no call is found, and the caller says so.
    return undefined;
  }
}

/** The compiled module with its arguments filled in; nothing unless every call is found for certain. */
export function fillInCompiled({ path, fills }: Review, code: string, compiled: Compiled): Filled | undefined {
  const trace = tracer(code, new SourceMap(compiled.getCombinedSourcemap() as SourceMapPayload));
  const calls = callsIn(parse(compiled, code)).map((call) => ({ call, place: trace(call.end) }));
  const moved: Fill[] = [];
  for (const fill of fills) {
    const [place, count] = [[fill.place.line, fill.place.column].join(), fill.site.arguments?.length ?? 0];
    const [match, ...others] = calls.filter((found) => found.place === place && found.call.arguments.length === count);
    if (!match || others.length) return undefined;
    const { end, callee, arguments: given } = match.call;
    const site: CallSite = { end, arguments: callee.end < end ? given : undefined };
    moved.push({ ...fill, site });
  }
  return write(path, code, moved, false);
}
