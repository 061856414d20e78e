import { deepNesting, helperChain, nestedFinally, unionSum } from "../test/support/large-programs.js";
import { parseDiagnostics, Project, tsconfig } from "../test/support/project.js";
import { medianOf, print, sideBySide, timed } from "./measure.mjs";

export function limits(): void {
  const programs = {
    "nothing past a limit": helperChain(1),
    "unions of 1,000 x 1,000 members": unionSum(1000),
    "500 levels of nesting": deepNesting(500),
    "30 nested finally clauses": nestedFinally(30),
    "a chain of 5,000 helpers": helperChain(5000),
  };
  const contenders = Object.values(programs).map((text) => {
    const project = new Project({
      "main.ts": `declare const console: { log(value: unknown): void };\n${text}`,
      "tsconfig.json": tsconfig({ noEmit: true, types: [] }),
    });
    return () => timed(project, ["--max-old-space-size=1024", project.bin("tspc")]);
  });
  sideBySide(7, ...contenders).forEach((runs, index) => {
    const messages = parseDiagnostics(runs[0].stdout).map(({ message }) => message);
    print(
      Object.keys(programs)[index],
      `${medianOf(runs, "seconds").toFixed(2)} s: ${messages.join(" ") || "no diagnostic"}`,
    );
  });
}
