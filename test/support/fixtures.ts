import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CODES } from "../../src/analysis/findings/findings.js";
import { Project, tsconfig, type Row, type Version } from "./project.js";

export function readFolder(folder: string, extensions = /\.[cm]?tsx?$/) {
  return Object.fromEntries(
    readdirSync(folder)
      .filter((name) => extensions.test(name))
      .map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );
}

export const FIXTURES = readFolder("test/fixtures");

export function fixtureProject(version: Version = 6, files = FIXTURES) {
  return new Project(
    {
      ...files,
      "tsconfig.json": tsconfig({ jsx: "preserve", allowUnreachableCode: true }, { loggers: ["audit.write"] }),
    },
    version,
  );
}

/** `file:line name` for each `//~ name` annotation. */
export function annotationsIn(files: Record<string, string>) {
  return Object.entries(files)
    .flatMap(([file, text]) =>
      text
        .split("\n")
        .flatMap((line, index) =>
          Array.from(line.matchAll(/\/\/~ ([\w-]+)/g), ([, name]) => `${file}:${index + 1} ${name}`),
        ),
    )
    .sort();
}

/** Diagnostics in the form of `annotationsIn`. TypeScript's own are named by their code. */
export function asAnnotations(rows: Row[]) {
  const names = new Map<number, string>(Object.entries(CODES).map(([name, code]) => [code, name]));
  return rows.map(({ file, line, code }) => `${file}:${line} ${names.get(code) ?? `TS${code}`}`).sort();
}
