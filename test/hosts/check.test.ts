import { readFileSync } from "node:fs";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { Project, tsconfig } from "../support/project.js";

const LITERAL = "made-up-key-0b5e5-for-tests-only";
const MAIN = `import { declassify, RTSecret, Secret, unlimited } from "secretally";
const RAW = "${LITERAL}";
export const token = RTSecret.new(RAW, unlimited);
const key = Secret.new("${LITERAL}-inline", 1); key.exposeSecret((k) => k);
export const wrong: "other" = RAW;
export function last(given: RTSecret<string, 5>) {
  // secretally-ignore secret-logged: ${LITERAL} is a test key
  given.exposeSecret((t) => console.log(t));
  return token.exposeSecret((t) => declassify(t.slice(-4)));
}
`;

describe.each([6, 7] as const)("on TypeScript %i", (version) => {
  const project = new Project({ "main.ts": MAIN }, version);

  test("JSON has the documented fields", async () => {
    const { status, stdout } = await project.cli("check", "--format", "json");
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toEqual([
      {
        file: "main.ts",
        line: 4,
        column: 95,
        code: 77105,
        name: "secret-escapes",
        severity: "error",
        message: expect.stringContaining("`key`"),
      },
      {
        file: "main.ts",
        line: 5,
        column: 14,
        code: 2322,
        name: "typescript",
        severity: "error",
        message: `Type '"[REDACTED]"' is not assignable to type '"other"'.`,
      },
    ]);
  });

  test("SARIF is valid", async () => {
    const schema = JSON.parse(
      readFileSync("node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json", "utf8"),
    ) as object;
    const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
    const report = JSON.parse((await project.cli("check", "--format", "sarif")).stdout) as object;
    expect([validate(report), validate.errors]).toEqual([true, null]);
    expect(report).toMatchObject({ runs: [{ results: [{ ruleId: "secret-escapes" }, { ruleId: "TS2322" }] }] });
  });

  test("audit lists secrets, exposures, declassify calls and ignore comments", async () => {
    expect(JSON.parse((await project.cli("audit", "--format", "json")).stdout)).toMatchObject({
      secrets: [
        { name: "token", class: "RTSecret", limit: "unlimited", exposures: [{ line: 9 }] },
        { name: "key", limit: 1, exposures: [{ line: 4 }] },
      ],
      otherExposures: [{ name: "given", line: 8 }],
      declassifications: [{ line: 9 }],
      ignores: [{ line: 7, names: ["secret-logged"] }],
    });
  });

  test.each(["check", "check --format sarif", "audit", "audit --format json"])(
    "%s quotes no secret's literal, and has no colour in a pipe",
    async (command) => {
      const { stdout } = await project.cli(...command.split(" "));
      expect(stdout).toContain("main.ts");
      expect(stdout).not.toContain("made-up");
      expect(stdout).not.toContain("\x1b");
    },
  );

  test("a variable's name is no secret, and shows in a code frame", async () => {
    const main = `import { Secret } from "secretally"; import { fromEnv } from "secretally/node";
Secret.newWith(fromEnv("SERVICE_KEY"), 0).exposeSecret((k) => k.length);`;
    expect((await new Project({ "main.ts": main }, version).cli("check")).stdout).toContain(`fromEnv("SERVICE_KEY")`);
  });

  test("warnings alone exit 0, and bad options are errors at the tsconfig", async () => {
    const own = new Project(
      {
        "main.ts": MAIN.replace(/.*wrong.*/, ""),
        "base.json": tsconfig({}, { rules: { "secret-escapes": "warning" } }),
        "tsconfig.json": `{ "extends": "./base" }`,
      },
      version,
    );
    expect(await own.cli("check")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/warning TS77105[^]* 4 \| const key[^]*\^\n[^]*0 errors and 1 warning/),
    });
    own.write({ "base.json": tsconfig({}, { rule: {} }) });
    expect(await own.check()).toMatchObject([{ code: 77105 }, { file: "tsconfig.json", code: 77900 }]);
  });

  test("references are followed without a build, and positions survive a byte-order mark", async () => {
    const own = new Project(
      {
        "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "app" }] }),
        "lib/tsconfig.json": tsconfig({ composite: true }),
        "lib/index.ts": `\uFEFFimport { RTSecret } from "secretally"; export const token = RTSecret.new("é😀", 1); token.exposeSecret((t) => t);`,
        "app/tsconfig.json": tsconfig({ composite: true }, {}, { references: [{ path: "../lib" }] }),
        "app/main.ts": `import { token } from "../lib/index.js";\ntoken.exposeSecret((t) => t);`,
      },
      version,
    );
    expect(await own.check()).toMatchObject([
      { file: "app/main.ts", line: 2 },
      { file: "lib/index.ts", line: 1, column: own.read("lib/index.ts").lastIndexOf("t)") },
    ]);
  });

  test("an unusable tsconfig exits 2", async () => {
    const own = new Project({ "main.ts": "", "tsconfig.json": tsconfig({ stricter: true }) }, version);
    expect(await own.cli("check")).toMatchObject({ status: 2, stderr: expect.stringContaining("stricter") });
  });
});

test("on TypeScript 7, calls that need the transformer are pointed out", async () => {
  const project = new Project(
    { "main.ts": `import { Secret } from "secretally";\nSecret.new<string, 3>("k");\nSecret.new("k", 3);` },
    7,
  );
  expect(await project.check()).toMatchObject([
    { line: 2, name: "not-reifiable", message: expect.stringContaining("Pass 3 as a value") },
  ]);
});

test.each(["5.4.5", "7.0.2", "7.9.0"])("a TypeScript %s that cannot be used exits 2", async (version) => {
  const project = new Project({
    "main.ts": "",
    "node_modules/typescript/package.json": JSON.stringify({ name: "typescript", version, exports: {} }),
  });
  expect(await project.cli("check")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`TypeScript ${version}, so nothing was checked`),
  });
});

test.each([
  ["--help", 0, "Commands:"],
  ["chek", 2, `no command "chek"`],
  ["check --format xml", 2, "pretty, json, sarif"],
  ["check --fix", 2, "--fix"],
  ["check -p absent", 2, "no tsconfig at absent"],
])("secretally %s exits %i", async (command, expected, text) => {
  const { status, stdout, stderr } = await new Project({}).cli(...command.split(" "));
  expect([status, stdout + stderr]).toEqual([expected, expect.stringContaining(text)]);
});
