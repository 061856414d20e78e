// After an edit, the last solution is used again only where a fresh one would find the same.

import { expect, test } from "vitest";
import type * as KeptLeaks from "../../src/analysis/rules/kept-leaks.js";
import type * as Leaks from "../../src/analysis/rules/leaks.js";
import { generate } from "../judge/generator.js";
import { sourceOf } from "../judge/source.js";
import { loadBuilt, opener } from "../support/in-process.js";
import { Project, type Files } from "../support/project.js";
import { Random } from "../support/random.js";
import { Server } from "../support/tsserver.js";

/** Solves a project once. Gives a function that says what is kept after an edit, and what is true then. */
function solved(files: Files) {
  const project = new Project(files);
  const open = opener(project);
  const { keptLeaks } = loadBuilt<typeof KeptLeaks>(project, "rules/kept-leaks.js");
  const { checkLeaks } = loadBuilt<typeof Leaks>(project, "rules/leaks.js");
  open().analyse();
  return (name: string, text: string) => {
    const { cx, files: sources } = open({ [project.path(name)]: text });
    if (!keptLeaks(cx)) return undefined;
    const [kept, fresh] = [cx, { ...cx, unfiltered: true, caches: [] }].map((context) =>
      sources
        .flatMap((file) => [...checkLeaks(context, file)])
        .flatMap((finding) => [finding, ...(finding.related ?? [])])
        .map(({ file, start, end, message }) => `${file.fileName} ${start}-${end} ${message}`),
    );
    return { kept, fresh };
  };
}

const SERVICE = {
  "settings.ts": `import { RTSecret, unlimited } from "secretally";
const key = RTSecret.new("k", unlimited);
export function load() { return { host: "a", token: key.handOver() }; }
`,
  "client.ts": `import { load } from "./settings.js";

let count = 0;

export class Client {
  // members
  send(path: string): void {
    const options = load();
    const retries = 3;
    // statements
    console.log(options);
    console.log(path, retries);
  }

  format(text: string): string {
    const upper = text.toUpperCase();
    return upper;
  }
}
// end
`,
};

const IRRELEVANT: Record<string, [string, string]> = {
  "a comment at the top": ["import {", "// one\nimport {"],
  "a comment among members": ["// members", "/** Sends. */"],
  "a comment inside a call": ["log(options)", "log(/* all */ options)"],
  "a statement without a secret": ["// statements", "count += 1;"],
  "a line that begins as the next does": [
    "    console.log(options);",
    '    console.log("x");\n    console.log(options);',
  ],
  "a log of clean variables": ["path, retries", "retries"],
  "a new variable": ["// statements", "const started = Date.now();"],
  "a new export": ["// end", "export const version = 2;"],
  "a body that is not followed": ["const upper = text.toUpperCase();", "const upper = text.trim();"],
};

const RELEVANT: Record<string, [string, string]> = {
  "a log of a holder": ["path, retries", "options.token"],
  "the end of a leak": ["console.log(options);", ""],
  "a delete": ["// statements", "delete (options as { token?: string }).token;"],
  "an early return": ["// statements", "return;"],
  "a call that gives a holder": ["return upper;", "console.log(load()); return upper;"],
  "a variable that hides a global": ["// end", "const console = { log(..._: unknown[]) {} };"],
  "a comment that swallows a leak": ["// statements\n", "// statements"],
  "a comment that is never closed": ["// statements", "/* statements"],
  "a new member": ["// members", "toJSON() { return 1; }"],
  "a new secret": ["// end", `import { Secret } from "secretally"; Secret.new("k", 1).exposeSecret(console.log);`],
};

test("an edit that no secret can meet keeps the solution, and any other does not", () => {
  const edit = solved(SERVICE);
  const after = ([from, to]: [string, string]) => edit("client.ts", SERVICE["client.ts"].replace(from, to));
  for (const [name, change] of Object.entries(IRRELEVANT)) {
    const { kept, fresh } = after(change) ?? {};
    expect(kept, name).toContainEqual(expect.stringContaining("is written to `console.log`"));
    expect(kept, name).toEqual(fresh);
  }
  for (const [name, change] of Object.entries(RELEVANT)) expect(after(change), name).toBeUndefined();
});

function mutated(text: string, random: Random) {
  const lines = text.split("\n");
  const word = () => random.pick(text.match(/\b[a-z]\w+(?=[.,;)])/g) ?? []);
  const added = [
    [],
    [random.pick(lines)],
    [`console.log(${word()});`],
    [`${word()}.extra = ${word()};`],
    [`${word()} = ${word()};`],
    [`const ${word()} = 1;`],
    ["// note"],
  ];
  return lines.toSpliced(random.below(lines.length), random.below(2), ...random.pick(added)).join("\n");
}

test("a solution that is kept after a random edit is the one that a fresh analysis finds", () => {
  const random = new Random(7);
  let keptCount = 0;
  for (let round = 0; round < 3; round++) {
    const files = generate(8, round).flatMap((plan, index) =>
      Object.entries(sourceOf(plan, String(index))).map(([name, text]) => [`${index}/${name}`, text] as const),
    );
    const edit = solved(Object.fromEntries(files));
    for (let count = 0; count < 60; count++) {
      const [name, text] = random.pick(files);
      const changed = mutated(text, random);
      const outcome = edit(name, changed);
      if (outcome) keptCount++;
      expect(outcome?.kept, `${text}\n\nbecame\n\n${changed}`).toEqual(outcome?.fresh);
    }
  }
  expect(keptCount).toBeGreaterThan(20);
});

test("an editor shows a leak where it has moved to, and drops it when it is gone", async () => {
  const project = new Project(SERVICE);
  const server = new Server(project);
  const linesAfter = async (line: number, removed: number, newText: string) => {
    const textChanges = [{ start: { line, offset: 1 }, end: { line: line + removed, offset: 1 }, newText }];
    await server.request("updateOpen", { changedFiles: [{ fileName: project.path("client.ts"), textChanges }] });
    return (await server.rows("client.ts")).map((row) => row.line);
  };
  await server.open("client.ts");
  expect(await linesAfter(1, 0, "")).toEqual([11]);
  expect(await linesAfter(10, 0, "count += 1;\n")).toEqual([12]);
  expect(await linesAfter(10, 0, "console.error(options.token);\n")).toEqual([10, 13]);
  expect(await linesAfter(13, 1, "")).toEqual([10]);
  server.stop();
});
