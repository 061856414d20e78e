import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { Project, run, tsconfig } from "../support/project.js";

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

const LEAK = `import { Secret } from "secretally";
function trace(text: string) { console.log(text); }
Secret.new("k", 1).exposeSecret(
  (k) => trace(k),
);`;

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
        related: expect.any(Array),
      },
      {
        file: "main.ts",
        line: 5,
        column: 14,
        code: 2322,
        name: "typescript",
        severity: "error",
        message: `Type '"[REDACTED]"' is not assignable to type '"other"'.`,
        related: [],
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
    const described = (text: string) => ({ text: expect.stringContaining(text) });
    const rules = [
      {
        shortDescription: described("exposed value"),
        fullDescription: described("scope"),
        help: described("declassify"),
      },
      { id: "TS2322", shortDescription: described("TypeScript") },
    ];
    expect(report).toMatchObject({ runs: [{ tool: { driver: { rules } } }] });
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

  test("a referenced project that inherits its include is checked", async () => {
    const own = new Project(
      {
        "tsconfig.json": JSON.stringify({ files: [], references: [{ path: ".\\app" }] }),
        "base.json": tsconfig({ composite: true, outDir: "${configDir}/out" }, {}, { include: ["${configDir}/src"] }),
        "app/tsconfig.json": JSON.stringify({ extends: "../base", files: [], references: [{ path: "../lib" }] }),
        "app/src/main.ts": LEAK,
        "lib/tsconfig.json": `{ "extends": "../base" }`,
        "lib/src/index.ts": "export {};",
      },
      version,
    );
    expect(await own.check()).toMatchObject([{ file: "app/src/main.ts", code: 77106 }]);
  });

  test("frames and messages show no secret, however it is written, and no control character", async () => {
    const main = `import { RTSecret } from "secretally"; import { seal } from "secretally/seal";
RTSecret.new(Uint8Array.of(222, 173, 7, 0xef), 1).exposeSecret((k) => console.log(k)); // \x1b[2J\x07\x9b\u202e
const BYTES = [201, 202, 203] as const; RTSecret.new(Buffer.from(BYTES), 1);
export const copy: string = BYTES;
const make = (text: string) => RTSecret.new(text, 1); make("qzq").exposeSecret((k) => console.log(k));
let late; late = "qzw"; const { part } = { part: 204 }; RTSecret.new([late, part], 1).exposeSecret((k) => console.log(k));
const key = new Uint8Array(32); key.set([205]); key[1] = 206; seal(make("qze"), key) satisfies "\x9b";`;
    const { status, stdout } = await new Project({ "\x1b[31mmain.ts": main }, version).cli("check");
    expect([status, stdout]).toEqual([1, expect.stringContaining("RTSecret.new(Uint8Array.of(***, ***, *, ****), 1)")]);
    expect(stdout).toMatch(/readonly \[\*{3}, [^]* 5 \| [^]* 6 \| [^]* 7 \| /);
    expect(stdout.replace(/:\d+|TS\d+/g, "").match(/222|173|0xef|20[1-6]|qz.|(?!\n)[\p{Cc}\u202e]/gu)).toBe(null);
  });

  test("an unusable tsconfig exits 2", async () => {
    const own = new Project({ "main.ts": "", "tsconfig.json": tsconfig({ stricter: true }) }, version);
    expect(await own.cli("check")).toMatchObject({ status: 2, stderr: expect.stringContaining("stricter") });
  });
});

test("JSON and SARIF give the value's path", async () => {
  const project = new Project({ "main.ts": LEAK }, 7);
  const [{ related }] = await project.check();
  expect(related.at(-1)).toEqual({ file: "main.ts", line: 2, column: expect.any(Number), message: expect.any(String) });
  const { runs } = JSON.parse((await project.cli("check", "--format", "sarif")).stdout);
  const steps: { location: { physicalLocation: { region: { startLine: number } } } }[] =
    runs[0].results[0].codeFlows[0].threadFlows[0].locations;
  expect(steps.map(({ location }) => location.physicalLocation.region.startLine)).toEqual(
    related.map(({ line }) => line),
  );
});

describe("a report that cannot be written", () => {
  const project = new Project({ "main.ts": `import { Secret } from "secretally"; Secret.new("k", 1);` }, 7);
  const failure = { status: 2, stderr: expect.stringContaining("could not be written") };

  test.each(["check", "check --format sarif", "audit", "doctor"])("fails %s", async (command) => {
    const script = `"$0" "$1" ${command} 1< main.ts`;
    expect(await run("sh", ["-c", script, process.execPath, project.bin("secretally")], project.root)).toMatchObject(
      failure,
    );
  });

  test("or only in part", async () => {
    project.write({ report: "x".repeat(500) });
    const script = `trap "" XFSZ; ulimit -f 1; "$0" "$1" check --format sarif >> report`;
    expect(await run("sh", ["-c", script, process.execPath, project.bin("secretally")], project.root)).toMatchObject(
      failure,
    );
  });

  test("or whose reader has gone", async () => {
    const child = spawn(process.execPath, [project.bin("secretally"), "check"], { cwd: project.root });
    child.stdout.destroy();
    expect(await once(child, "exit")).toEqual([2, null]);
  });
});

test("a project without files is no pass", async () => {
  const project = new Project({ "tsconfig.json": `{ "files": [], "references": [] }` }, 7);
  expect(await project.cli("check")).toMatchObject({ status: 2, stderr: expect.stringContaining("tsconfig.json") });
});

test("an entry without transformProgram, which an incremental tspc --noEmit never loads, gets a warning", async () => {
  const project = new Project({
    "main.ts": "",
    "tsconfig.json": tsconfig({ types: [] }, { transformProgram: undefined }),
  });
  expect(await project.check()).toMatchObject([
    { file: "tsconfig.json", severity: "warning", message: expect.stringContaining("transformProgram") },
  ]);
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
  ["check --strict", 2, "check has no option --strict"],
  ["lsp", 2, "--stdio"],
  ["check -p absent", 2, "no tsconfig at absent"],
])("secretally %s exits %i", async (command, expected, text) => {
  const { status, stdout, stderr } = await new Project({}).cli(...command.split(" "));
  expect([status, stdout + stderr]).toEqual([expected, expect.stringContaining(text)]);
});
