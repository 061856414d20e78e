// Runs the programs in test/fixtures/leaks, by the verdicts that its README defines.

import { cpSync, readdirSync } from "node:fs";
import { unescape } from "node:querystring";
import { beforeAll, describe, expect, test } from "vitest";
import { Project, tsconfig } from "../support/project.js";

const FOLDER = "test/fixtures/leaks";
const BEYOND_REACH = ["validation-error-echoes-body"];
const cases = readdirSync(FOLDER, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? entry.name : []));

const project = new Project({ "tsconfig.json": tsconfig({ rootDir: "." }) });
let reported: string[];

beforeAll(async () => {
  cpSync(FOLDER, project.root, { recursive: true });
  const [build, diagnostics] = await Promise.all([project.tsc("--noCheck"), project.check()]);
  expect(build).toMatchObject({ status: 0, stdout: "" });
  expect(diagnostics.filter(({ code, name }) => code < 77_000 || name === "analysis-failed")).toEqual([]);
  reported = diagnostics.map(({ file }) => file);
  cpSync(FOLDER, project.path("out"), { recursive: true, filter: (path) => !path.endsWith(".ts") });
});

async function run(name: string, program: "leak" | "fixed", ...flags: string[]) {
  const report = `${name}-${program}${flags.join("")}.json`;
  const { status, stdout, stderr } = await project.node(
    "out/driver.mjs",
    `out/${name}/${program}.js`,
    report,
    ...flags,
  );
  const { marks, stage, channels } = JSON.parse(project.read(report));
  const spellings = (marks as string[]).flatMap((mark) => [mark, btoa(mark).slice(0, -4)]);
  // Decoded, as encoders differ in what they escape: a URL's password keeps its "+" and not its "/".
  const shows = (text: string) => spellings.some((spelling) => unescape(text).includes(spelling));
  const texts = Object.entries<string>({ stdout, stderr, ...channels });
  return {
    ending: { status, stage },
    leaking: texts.filter(([, text]) => shows(text)).map(([name]) => name),
    written: texts.filter(([, text]) => text.trim()).map(([name]) => name),
  };
}

describe.each(cases)("%s", (name) => {
  const isBeyondReach = BEYOND_REACH.includes(name);

  test(`is a real leak, and ${isBeyondReach ? "beyond reach" : "stopped"}`, async () => {
    const [plain, guarded] = await Promise.all([run(name, "leak", "--plain"), run(name, "leak")]);
    expect(plain.leaking).not.toEqual([]);
    expect(guarded.ending).toEqual(plain.ending);
    expect(guarded.written).toEqual(expect.arrayContaining(plain.leaking));
    expect(reported.includes(`${name}/leak.ts`) || guarded.leaking.length === 0).toBe(!isBeyondReach);
  });

  test("has a clean twin", async () => {
    const clean = { ending: { status: 0, stage: "returned" }, leaking: [] };
    expect(await Promise.all([run(name, "fixed", "--plain"), run(name, "fixed")])).toMatchObject([clean, clean]);
  });
});

test("no twin has a diagnostic, nor has anything else but a leak", () => {
  const leaks = cases.map((name) => `${name}/leak.ts`);
  expect(reported.filter((file) => !leaks.includes(file))).toEqual([]);
  // Only the analysis can stop this one, so an empty list would not pass for a clean one.
  expect(reported).toContain("token-on-command-line/leak.ts");
});
