// The whole program, solved once.

import type { SourceFile } from "../../compiler/compiler.js";
import { perProgram, type Context } from "../../program/context.js";
import { SECRETS, topicsOf } from "../../reach/reach.js";
import { startsIn } from "../questions/sources.js";
import { Solver } from "./solver.js";

function filesWithSecrets(cx: Context): SourceFile[] {
  const { compiler } = cx;
  const names = compiler.fileNames().filter((name) => topicsOf(cx, name) & SECRETS && compiler.isSource(name));
  return names.sort().flatMap((name) => compiler.sourceFile(name) ?? []);
}

const solverOf = perProgram((cx) => new Solver(cx));

export const solutionOf = perProgram((cx): Solver => {
  const solver = solverOf(cx);
  for (const call of filesWithSecrets(cx).flatMap((file) => startsIn(cx, file))) solver.startAt(call);
  solver.solve();
  return solver;
});
