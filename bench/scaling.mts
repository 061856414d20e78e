import { opener } from "../test/support/in-process.js";
import { layers, longFunction, mutualRecursion } from "../test/support/large-programs.js";
import { Project, tsconfig, type Files } from "../test/support/project.js";
import { medianOf, printRatio } from "./measure.mjs";
import { generatedProject } from "./projects.mjs";

function heapMegabytes(): number {
  if (!gc) throw new Error("Run Node with --expose-gc, as `npm run bench` does.");
  // The second collection frees what weak tables held.
  gc();
  gc();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

/** The analysis alone, after the checker has finished: its time, and the memory that it keeps. */
function ownCost(files: Files, expected: number): () => { ms: number; megabytes: number } {
  return () => {
    // A new project each time, as one that has not changed keeps its solution.
    const open = opener(new Project({ ...files, "tsconfig.json": tsconfig({ noEmit: true, types: [] }) }));
    const { program, analyse } = open();
    program.getSemanticDiagnostics();
    const [before, start] = [heapMegabytes(), performance.now()];
    const diagnostics = analyse();
    const ms = performance.now() - start;
    const megabytes = heapMegabytes() - before;
    if (diagnostics.length !== expected || analyse().length !== expected)
      throw new Error(diagnostics[0]?.message ?? "A leak was missed.");
    return { ms, megabytes };
  };
}

/** One call through an interface, of whose implementations the last logs. */
function implementations(count: number): string {
  const body = (index: number) =>
    index < count - 1 ? `return text.length + ${index};` : "console.log(text); return 0;";
  return `import type { RTSecret } from "secretally";
declare const token: RTSecret<string>;
interface Sink { take(text: string): number }
${Array.from({ length: count }, (_, index) => `export class Sink${index} implements Sink { take(text: string) { ${body(index)} } }`).join("\n")}
export const send = (sink: Sink) => token.exposeSecret((t) => sink.take(t));
`;
}

export function scaling(): void {
  const pairs = {
    "1,000 files against 100": [1000, 100].map((count) => ownCost(generatedProject(count, count), 0)),
    "2,000 implementations against 200": [2000, 200].map((count) => ownCost({ "main.ts": implementations(count) }, 1)),
    "200 layers against 20": [200, 20].map((count) => ownCost({ "main.ts": layers(count) }, 1)),
    "500 mutually recursive functions against 50": [500, 50].map((count) =>
      ownCost({ "main.ts": mutualRecursion(count) }, 1),
    ),
    "5,000 statements against 500": [5000, 500].map((count) => ownCost({ "main.ts": longFunction(count) }, 1)),
  };
  for (const [name, contenders] of Object.entries(pairs)) {
    // Not in turns: what the large run leaves behind would be freed during the small one, and be set against it.
    const [large, small] = contenders.map((contender) => Array.from({ length: 5 }, contender));
    printRatio(`${name}, own time`, medianOf(large, "ms"), medianOf(small, "ms"), "ms");
    printRatio(`${name}, own memory`, medianOf(large, "megabytes"), medianOf(small, "megabytes"), "MB");
  }
}
