import { deepNesting, helperChain, nestedFinally, unionSum } from "../test/support/large-programs.js";
import { parseDiagnostics, Project, tsconfig } from "../test/support/project.js";
import { print, timed } from "./measure.mjs";

export function limits(): void {
  const programs = {
    "nothing past a limit": helperChain(1),
    "unions of 1,000 x 1,000 members": unionSum(1000),
    "500 levels of nesting": deepNesting(500),
    "30 nested finally clauses": nestedFinally(30),
    "a chain of 5,000 helpers": helperChain(5000),
  };
  for (const [name, text] of Object.entries(programs)) {
    const project = new Project({
      "main.ts": `declare const console: { log(value: unknown): void };\n${text}`,
      "tsconfig.json": tsconfig({ noEmit: true, types: [] }),
    });
    const { seconds, stdout } = timed(project, ["--max-old-space-size=1024", project.bin("tspc")]);
    print(
      name,
      `${seconds.toFixed(2)} s: ${
        parseDiagnostics(stdout)
          .map(({ message }) => message)
          .join(" ") || "no diagnostic"
      }`,
    );
  }
}
