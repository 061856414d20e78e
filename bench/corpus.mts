// Real code has no secrets, so the analysis would skip it. Here it is made to run.

import type * as Scopes from "../src/analysis/escapes/scopes.js";
import type * as Moves from "../src/analysis/moves/move-check.js";
import type * as Rules from "../src/analysis/rules/rules.js";
import type * as Syntax from "../src/analysis/syntax.js";
import { loadBuilt, opener } from "../test/support/in-process.js";
import { Project, tsconfig } from "../test/support/project.js";
import { print } from "./measure.mjs";
import { RXJS_OPTIONS, sourcesOf } from "./projects.mjs";

/** A global that holds the library's types makes every file count as one that can see them. */
const FORCE = `declare const forced: [import("secretally").Secret<string, 1>, import("secretally").Add<1, 1>];`;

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
    const { findLeaksOf } = loadBuilt<typeof Scopes>(project, "escapes/scopes.js");
    const { walk, isFunction, isClass } = loadBuilt<typeof Syntax>(project, "syntax.js");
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
    const start = performance.now();
    for (const file of files) {
      for (const rule of RULES) attempt(() => rule.check(cx, file));
      attempt(() => findMoveViolations(cx, file));
      walk(file, (node) => {
        if (!isClass(cx.K, node) && !(isFunction(cx.K, node) && node.body && node.kind !== cx.K.Constructor))
          return true;
        tally.functions++;
        attempt(() => findMoveViolations(cx, node));
        // Each function is also followed as if it were a scope. What that finds is no mistake, so it is dropped.
        attempt(() => findLeaksOf(cx, { declaration: node, logs: false }, node).slice(0, 0));
        return true;
      });
    }
    const counts = Object.entries(tally).map(([what, count]) => `${count} ${what}`);
    print(
      `${name}, ${files.length} files`,
      `${counts.join(", ")}, ${((performance.now() - start) / 1000).toFixed(0)} s`,
    );
  }
}
