// Compiles every TypeScript block in the docs, and runs those that say what they print.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse, type ParseError } from "jsonc-parser";
import { beforeAll, expect, test } from "vitest";
import { DIAGNOSTIC_NAMES } from "../../src/analysis/findings/findings.js";
import { annotationsIn, asAnnotations } from "../support/fixtures.js";
import { parseDiagnostics, Project, tsconfig, type Outcome } from "../support/project.js";

const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync("docs", { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".md"))
    .map((path) => join("docs", path)),
];

function blocksIn(page: string, language: string) {
  return Array.from(
    readFileSync(page, "utf8").matchAll(new RegExp(`^\`\`\`(?:${language})\\n([^]*?)^\`\`\``, "gm")),
    ([, code]) => code,
  );
}

const files = Object.fromEntries(
  pages.flatMap((page) => blocksIn(page, "ts").map((code, index) => [`${page.replace(/\W/g, "-")}-${index}.ts`, code])),
);
const project = new Project({ ...files, "tsconfig.json": tsconfig({ experimentalDecorators: true }) });
let build: Outcome;
beforeAll(async () => {
  build = await project.tspc();
});

test("each block gives exactly the diagnostics that it shows", () => {
  expect(asAnnotations(parseDiagnostics(build.stdout))).toEqual(annotationsIn(files));
});

test("the README's error message is the real one", () => {
  expect(build.stdout).toContain(blocksIn("README.md", "text")[0].replace("main.ts", "README-md-0.ts"));
});

test.each(Object.keys(files).filter((name) => files[name].includes("// prints:")))(
  "%s prints what it says",
  async (name) => {
    const expected = Array.from(files[name].matchAll(/\/\/ prints: (.*)/g), ([, line]) => `${line}\n`).join("");
    expect(await project.node(`out/${name.replace(/ts$/, "js")}`)).toMatchObject({ status: 0, stdout: expected });
  },
);

test("the recipe for --env-file works", async () => {
  const [name] = Object.keys(files).filter((name) => files[name].includes("// from --env-file"));
  project.write({ "recipe.env": "DB_PASSWORD=correct-horse" });
  expect(await project.node("--env-file=recipe.env", `out/${name.replace(/ts$/, "js")}`)).toMatchObject({
    stdout: "RTSecret<[REDACTED]> false\n",
  });
});

// The blocks here are compiled without options. The fixtures have untrusted-call.
test.each(DIAGNOSTIC_NAMES.filter((name) => name !== "analysis-failed" && name !== "untrusted-call"))(
  "the page of %s has a wrong and a right example",
  (name) => {
    const blocks = blocksIn(`docs/diagnostics/${name}.md`, "ts");
    expect([blocks.some((code) => code.includes(`//~ ${name}`)), blocks.some((code) => !code.includes("//~"))]).toEqual(
      [true, true],
    );
  },
);

test.each(pages)("%s has valid JSON and no dead links", (page) => {
  const errors: ParseError[] = [];
  for (const json of blocksIn(page, "jsonc?")) parse(json, errors, { allowTrailingComma: true });
  const links = Array.from(readFileSync(page, "utf8").matchAll(/\]\((?!https:)([^)#]+)/g), ([, target]) => target);
  expect([errors, links.filter((target) => !existsSync(join(dirname(page), target)))]).toEqual([[], []]);
});
