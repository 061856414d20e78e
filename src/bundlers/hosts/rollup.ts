import { Checker } from "../checking/checker.js";
import { createRollupPlugin } from "../libraries/index.js";
import type { Options } from "../options.js";
import { Builds, rollupHooks } from "./builds.js";

export function rollupPlugin(options: Options): { name: string } {
  const checker = new Checker(process.cwd(), options);
  const parts = { checker, builds: new Builds(checker, [process.cwd()]) };
  return createRollupPlugin(() => ({ name: "secretally", rollup: rollupHooks(() => parts) }))(options) as {
    name: string;
  };
}
