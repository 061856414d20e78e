// What a solution rests on, as plain data that keeps no program alive.

import { addTo, namesSoughtIn, type SoughtNames } from "../../calls/mentions.js";
import type { Range } from "../../findings/findings.js";
import type { Context } from "../../program/context.js";
import { is } from "../../syntax/syntax.js";
import type { Solver } from "../summaries/solver.js";

/** A function, a class or a file that was analysed. */
export interface Followed extends Range {
  readonly isFile: boolean;
  readonly isVital: boolean;
  /** The variables that have had something which matters. */
  readonly names: ReadonlySet<string>;
}

export interface Footprint {
  /** By file. */
  readonly followed: ReadonlyMap<string, readonly Followed[]>;
  /** Where each mark starts, by file. */
  readonly marks: ReadonlyMap<string, readonly number[]>;
  readonly sought: SoughtNames;
}

export function footprintOf(cx: Context, solver: Solver): Footprint {
  const [followed, marks] = [new Map<string, Followed[]>(), new Map<string, number[]>()];
  for (const { node, isVital, variableNames } of solver.allUnits) {
    const { fileName } = node.getSourceFile();
    const isFile = is(node, cx.K.SourceFile);
    const [start, end] = isFile ? [0, Infinity] : [node.getStart(), node.end];
    addTo(followed, fileName, { start, end, isFile, isVital, names: variableNames.thatMatter });
  }
  for (const node of solver.marks.byNode.keys()) addTo(marks, node.getSourceFile().fileName, node.getStart());
  return { followed, marks, sought: namesSoughtIn(cx) };
}
