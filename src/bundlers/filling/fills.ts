import { omissionsOf } from "../../analysis/calls/reification.js";
import type { SourceFile } from "../../analysis/compiler/compiler.js";
import { spanOf, type Range } from "../../analysis/findings/findings.js";
import type { Context } from "../../analysis/program/context.js";
import { scanOf } from "../../analysis/reach/scan.js";
import { locate } from "../../analysis/syntax/positions.js";
import { argumentsOf } from "../../analysis/syntax/syntax.js";
import type { Numeral } from "../../numerals/numeral.js";

/** Where a call stands in some text. */
export interface CallSite {
  readonly end: number;
  /** Missing for a `new` without parentheses. */
  readonly arguments: readonly Range[] | undefined;
}

/** The `Reified` arguments that one call leaves out. */
export interface Fill {
  readonly site: CallSite;
  /** Where the call ends, counted from 1. */
  readonly place: { readonly line: number; readonly column: number };
  /** By the argument's position. */
  readonly values: ReadonlyMap<number, Numeral>;
}

/** A call comes before those inside it. */
export function fillsOf(cx: Context, file: SourceFile): Fill[] {
  return scanOf(cx, file).calls.flatMap((call) => {
    const values = new Map<number, Numeral>();
    for (const { index, value } of omissionsOf(cx, call)) if (value !== undefined) values.set(index, value);
    if (!values.size) return [];
    const ranges = Array.from(argumentsOf(call), (argument) => ({ start: spanOf(argument).start, end: argument.end }));
    return { site: { end: call.end, arguments: call.arguments && ranges }, place: locate(file, call.end), values };
  });
}

/** Tells whether a module that was built earlier, from the same text, must be built again. */
export function stampOf(fills: readonly Fill[]): string {
  return fills.map(({ site, values }) => `${site.end}:${Array.from(values, stampOfValue).join()}`).join(" ");
}

function stampOfValue([index, value]: [number, Numeral]): string {
  return `${index}=${typeof value} ${value}`;
}
