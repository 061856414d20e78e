// Real code has no secrets, so the analysis would skip it. Here it is made to run.

import type ts from "typescript";
import type * as Objects from "../src/analysis/leaks/heap/objects.js";
import type * as Values from "../src/analysis/leaks/heap/values.js";
import type * as Solution from "../src/analysis/leaks/summaries/solution.js";
import type { Unit } from "../src/analysis/leaks/summaries/unit.js";
import type * as Moves from "../src/analysis/moves/move-check.js";
import type * as Rules from "../src/analysis/rules/rules.js";
import type * as Syntax from "../src/analysis/syntax/syntax.js";
import { loadBuilt, opener } from "../test/support/in-process.js";
import { Project, tsconfig } from "../test/support/project.js";
import { print } from "./measure.mjs";
import { RXJS_OPTIONS, sourcesOf } from "./projects.mjs";

/** A global that holds the library's types makes every file count as one that can see them. */
const FORCE = `declare const forced: [import("secretally").Secret<string, 1>, import("secretally").Add<1, 1>];`;

const SAMPLE = 100;

/** As if a caller had passed a carrier as the first argument. */
function giveSecret(project: Project, unit: Unit): void {
  const { childOf, factsOf } = loadBuilt<typeof Objects>(project, "leaks/heap/objects.js");
  const { makeTaint } = loadBuilt<typeof Values>(project, "leaks/heap/values.js");
  const input = childOf(unit.inputs, "0");
  const taint = makeTaint({ origin: input, isHeld: false, trail: undefined });
  Object.assign(factsOf(input), { taint, mayCarry: true, mayBeObject: true });
  Object.assign(factsOf(unit.inputs), { mayCarry: true }).parts.set("0", input);
  unit.noticeChange();
}

export function corpus(): void {
  for (const name of ["rxjs", "zod", "effect"]) {
    const options = {
      ...RXJS_OPTIONS,
      lib: ["esnext", "dom"],
      target: "esnext",
      noEmit: true,
      allowImportingTsExtensions: true,
    };
    const project = new Project({ ...sourcesOf(name), "src/forced.ts": FORCE, "tsconfig.json": tsconfig(options) });
    const { RULES } = loadBuilt<typeof Rules>(project, "rules/rules.js");
    const { findMoveViolations } = loadBuilt<typeof Moves>(project, "moves/move-check.js");
    const { solutionOf } = loadBuilt<typeof Solution>(project, "leaks/summaries/solution.js");
    const { walk, isFunction, isClass } = loadBuilt<typeof Syntax>(project, "syntax/syntax.js");
    const { cx, files } = opener(project)();
    const tally = { functions: 0, diagnostics: 0, crashes: 0, limits: 0 };
    const attempt = (step: () => Iterable<unknown>) => {
      try {
        tally.diagnostics += [...step()].length;
      } catch (error) {
        const isLimit = (error as Error).constructor.name === "LimitError";
        tally[isLimit ? "limits" : "crashes"]++;
        if (!isLimit) console.error(error);
      }
    };
    const solver = solutionOf(cx);
    const solve = () => {
      solver.solve();
      for (const { crash, summary } of solver.units.values()) {
        if (crash) console.error(crash);
        if (summary.failure) tally[crash ? "crashes" : "limits"]++;
      }
    };
    const sample: ts.Node[] = [];
    for (const file of files) {
      for (const rule of RULES) attempt(() => rule.check(cx, file));
      attempt(() => findMoveViolations(cx, file));
      walk(file, (node) => {
        if (!isClass(cx.K, node) && !(isFunction(cx.K, node) && node.body && node.kind !== cx.K.Constructor))
          return true;
        tally.functions++;
        attempt(() => findMoveViolations(cx, node));
        solver.analyse(node);
        if (tally.functions % SAMPLE === 0) sample.push(node);
        return true;
      });
    }
    solve();
    const counts = Object.entries(tally).map(([what, count]) => `${count} ${what}`);
    print(`${name}, ${files.length} files`, counts.join(", "));

    // What these find is no mistake, as the functions were not written to be scopes.
    Object.assign(tally, { crashes: 0, limits: 0 });
    for (const node of sample) giveSecret(project, solver.calleeOf(node));
    solve();
    print(`${name}, ${sample.length} of them given a secret`, `${tally.crashes} crashes, ${tally.limits} past a limit`);
  }
}
