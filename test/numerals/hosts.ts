import { expect } from "vitest";
import { parseDiagnostics, Project, tsconfig, type Version } from "../support/project.js";

export type Command = "tsc" | "tspc";

export const COMPILERS: [Command, Version][] = [
  ["tspc", 6],
  ["tsc", 5],
  ["tsc", 6],
  ["tsc", 7],
];

export const SAME = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;`;

const TOO_DEEP = 2589;

/** Compiles a program in which exactly the lines that end in `// error` must fail. Gives the compiler's output. */
export async function expectMarkedErrors(command: Command, version: Version, text: string, options: object = {}) {
  const config = tsconfig({ noEmit: true, types: [], lib: ["es2023", "esnext.disposable"], ...options });
  const { stdout } = await new Project({ "main.ts": text, "tsconfig.json": config }, version)[command]();
  const [lines, rows] = [text.split("\n"), parseDiagnostics(stdout)];
  expect(rows.filter(({ code, file }) => code === TOO_DEEP || file !== "main.ts")).toEqual([]);
  const failed = [...new Set(rows.map(({ line }) => line))].map((line) => lines[line - 1]);
  expect(failed).toEqual(lines.filter((line) => line.endsWith("// error")));
  return stdout;
}
