import { expect, test } from "vitest";
import { LOUD, QUIET, REFERENCED, watch } from "../support/builds.js";
import { parseDiagnostics, Project } from "../support/project.js";

test.each([["-b"], ["-p", "app"]])(
  "an edit in a referenced body changes the verdict of --watch with %s",
  async (...args) => {
    const project = new Project(REFERENCED);
    if (args[0] === "-p") await project.tsc("-b", "lib");
    using watcher = watch(project, ...args);
    for (const [edit, codes] of [
      [{}, []],
      [{ "log/index.ts": LOUD }, [77106]],
      [{ "log/index.ts": QUIET }, []],
    ] as const) {
      const lastBuild = watcher.after(edit);
      await expect
        .poll(() => parseDiagnostics(lastBuild()).map(({ code }) => code), { timeout: 120_000 })
        .toEqual(codes);
    }
  },
);
