// Rewrites what a new worker is told to run, so that it loads the guard first, and then runs as it would have.

import { attempt } from "../attempt.js";
import { builtIn, Warnings } from "../output/host.js";

/** The message that starts a worker. */
export interface Start {
  /** How Node reads `filename`: as a path if this is false. */
  readonly doEval: false | "classic" | "module" | "data-url" | "internal";
  readonly filename: string;
  readonly environmentData?: ReadonlyMap<unknown, unknown>;
}

const OWN_FILE = /[\\/]guard[\\/]exits[\\/]worker-start\.js$/;
const IS_STRICT = /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(["'])use strict\1/;
/** What Node adds for a script that it evaluates, and not for a file. */
const EVAL_GLOBALS = ["module", "exports", "require", "__dirname", "__filename"];

const warnings = new Warnings("REFUSED");

/** The file of the engine. A bundle has no such file, but may have the package installed beside it. */
export function findEngine(): string | undefined {
  const path = builtIn("path");
  const own: unknown = typeof module === "object" ? Reflect.get(module, "filename") : undefined;
  if (typeof own === "string" && OWN_FILE.test(own)) return path.join(own, "../../engine.js");
  for (const base of [process.argv[1] ?? "index.js", "index.js"]) {
    const entry = attempt(() => builtIn("module").createRequire(path.resolve(base)).resolve("secretally/guard"))?.value;
    if (entry && builtIn("fs").existsSync(path.join(entry, "../exits/workers.js")))
      return path.join(entry, "../engine.js");
  }
  const advice = "Install secretally beside the bundle, or call guard in the worker.";
  warnings.once(
    "",
    () => `A worker thread is not guarded, as the guard is bundled and has no file to give it. ${advice}`,
  );
  return undefined;
}

function asUrl(code: string): string {
  return `data:text/javascript,${encodeURIComponent(code)}`;
}

export function withGuard(start: Start, engine: string): Start {
  const { doEval, filename } = start;
  const [file, source] = [JSON.stringify(engine), JSON.stringify(filename)];
  const join = (modules: string): string => `${modules}.createRequire(${file})(${file}).sharedEngine().joinParent();`;
  if (doEval === "data-url" || doEval === "module") {
    const first = `import ${JSON.stringify(asUrl(`import modules from "node:module";${join("modules")}`))};`;
    return { ...start, filename: doEval === "module" ? first + filename : asUrl(`${first}import ${source};`) };
  }
  // Node may take the code for an ES module, which has no `require`.
  const modules = "getBuiltinModule" in process ? `process.getBuiltinModule("module")` : `require("module")`;
  if (doEval) {
    // On the first line, so that the script's own lines keep their numbers.
    const code = filename.replace(/^#!/, "//");
    return { ...start, filename: (IS_STRICT.test(code) ? `"use strict";` : "") + join(modules) + code };
  }
  const script = `{ const modules = ${modules};
    for (const name of ${JSON.stringify(EVAL_GLOBALS)}) delete globalThis[name];
    delete process._eval;
    process.argv.splice(1, process.argv[1] === "[worker eval]" ? 1 : 0, ${source});
    ${join("modules")}
    modules.runMain(${source}); }`;
  return { ...start, doEval: "classic", filename: script };
}
