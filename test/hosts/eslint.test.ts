import { expect, test } from "vitest";
import { eslintConfig, lint } from "../support/eslint.js";
import { Project, tsconfig } from "../support/project.js";

const MAIN = `import { Secret, type Sum } from "secretally";
export type Three = Sum<1, 2>;
const key = Secret.new("k", 2);
key.exposeSecret(() => 0);
key.exposeSecret(() => 0);
Secret.new("k", 0).exposeSecret(() => 0);
`;

test("--fix applies the safe fixes, and leaves raising a limit as a suggestion", async () => {
  const project = new Project({ "main.ts": MAIN });
  const left = await lint(project, ["--fix"]);
  expect(left).toMatchObject([
    { ruleId: "secretally/exposure-limit", suggestions: [{ desc: "Raise the limit to 1" }, {}] },
  ]);
  expect(project.read("main.ts")).toMatch(/Sum<N2, N1>[^]*const \[key1\] = key\.[^]*\nkey1\./);
});

test("each rule reports only its own diagnostic, and a failed analysis shows whichever is on", async () => {
  const project = new Project({ "main.ts": MAIN, "tsconfig.json": tsconfig({}, { loggers: 1 }) });
  const config = eslintConfig(
    `{ files: ["*.ts"], plugins: { secretally }, rules: { "secretally/use-after-move": "warn" } }`,
  );
  expect(await lint(project, [], config)).toMatchObject([
    { message: expect.stringContaining("(analysis-failed)") },
    { line: 5, severity: 1 },
  ]);
});

test("without type information, ESLint stops and says what to add", async () => {
  await expect(
    lint(new Project({ "main.ts": MAIN }), [], eslintConfig().replace("projectService: true", "")),
  ).rejects.toThrow("needs type information");
});

const CHANNELS = `import { execFile } from "node:child_process";
import type { RTSecret } from "secretally";
declare const token: RTSecret<string, 9>;
declare function connect(key: string): void;
token.exposeSecret((t) => void execFile("deploy", [t]));
token.exposeSecret((t) => connect(t));
`;

test.each([
  ["recommended", {}, ["unsafe-channel 1"]],
  ["recommended", { strict: true }, ["unsafe-channel 1", "untrusted-call 2"]],
  ["strict", {}, ["unsafe-channel 2", "untrusted-call 2"]],
  ["strict", { trust: ["connect"] }, ["unsafe-channel 2"]],
])("configs.%s with the options %j gives %j, and no fix for another file", async (name, options, expected) => {
  const project = new Project({ "main.ts": CHANNELS, "tsconfig.json": tsconfig({}, options) });
  const messages = await lint(project, [], eslintConfig(`secretally.configs.${name}`));
  expect(messages.map(({ ruleId, severity }) => `${ruleId?.split("/")[1]} ${severity}`)).toEqual(expected);
  expect(
    messages.flatMap(({ suggestions = [] }) => suggestions).filter(({ desc }) => !desc.startsWith("Ignore")),
  ).toEqual([]);
});
