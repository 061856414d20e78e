// What the analysis cannot tell is a warning in every host.

import { describe, expect, onTestFinished, test } from "vitest";
import { eslintConfig, lint } from "../support/eslint.js";
import { annotationsIn, asAnnotations } from "../support/fixtures.js";
import { Client } from "../support/language-client.js";
import { parseDiagnostics, Project, tsconfig, type Row, type Version } from "../support/project.js";
import { Server } from "../support/tsserver.js";

const MAIN = `import { execFile } from "node:child_process";
import { domainToASCII } from "node:url";
import type { RTSecret } from "secretally";
declare const token: RTSecret<string>;
declare const field: string;
export function merged() {
  const settings: Record<string, string> = { host: "db" };
  settings[field] = token.handOver();
  console.log(settings.host); //~ possible-leak
  execFile("ping", [settings.host]); //~ possible-leak
}
const get = (settings: Record<string, string>, name: string) => settings[name];
console.log(get({ host: "db", token: token.handOver() }, field)); //~ possible-leak
console.log(get({ host: "db", token: token.handOver() }, "host"));
token.exposeSecret((t) => console.log(domainToASCII(t))); //~ possible-leak
`;
const EXPECTED = annotationsIn({ "main.ts": MAIN });

/** The helper is past a limit on nesting, which does not depend on how the budgets are tuned. */
const NOT_FOLLOWED = `import type { RTSecret } from "secretally";
declare const token: RTSecret<string>;
declare function flip(): boolean;
function intricate(settings: object) { ${"if (flip()) ".repeat(500)}console.log(settings); }
const settings = { token: token.handOver() };
intricate(settings); //~ possible-leak
console.log(settings); //~ secret-logged
`;

function projectWith(options: object = {}, version: Version = 7, main = MAIN) {
  return new Project({ "main.ts": main, "tsconfig.json": tsconfig({}, options) }, version);
}

test.each([5, 6, 7] as const)("check on TypeScript %i says why it cannot tell", async (version) => {
  const rows = await projectWith({}, version).check();
  expect(asAnnotations(rows)).toEqual(EXPECTED);
  expect(rows.map(({ message }) => message)).toEqual([
    expect.stringMatching(/may be written to `console.log`.*under a key that is not known/),
    expect.stringMatching(/may be put on a command line.*under a key that is not known/),
    expect.stringContaining("which of them is read is not known"),
    expect.stringContaining("went through `domainToASCII`"),
  ]);
});

test.each([
  [{}, 0, ["warning"]],
  [{ strict: true }, 0, ["warning"]],
  [{ rules: { "possible-leak": "error" } }, 1, ["error"]],
  [{ rules: { "possible-leak": "off" } }, 0, []],
])("with the options %j, check exits %i with %j", async (options, expectedStatus, severities) => {
  const { status, stdout } = await projectWith(options).cli("check", "--format", "json");
  const rows = JSON.parse(stdout) as { severity: string }[];
  expect([status, [...new Set(rows.map(({ severity }) => severity))]]).toEqual([expectedStatus, severities]);
});

test("an ignore comment silences it", async () => {
  const main = MAIN.replace(/^.*\/\/~/gm, "// secretally-ignore possible-leak: only a host name\n$&");
  expect(await projectWith({}, 7, main).check()).toEqual([]);
});

test("tspc prints it and still builds", async () => {
  const project = projectWith({ strict: true }, 6);
  const { status, stdout } = await project.tspc();
  expect([status, asAnnotations(parseDiagnostics(stdout))]).toEqual([0, EXPECTED]);
  expect(project.read("out/main.js")).toContain("merged");
});

test.each(["recommended", "strict"])("ESLint's configs.%s warns", async (name) => {
  const messages = await lint(projectWith({}, 6), [], eslintConfig(`secretally.configs.${name}`));
  expect(messages.map(({ file, line, ruleId, severity }) => `${file}:${line} ${ruleId} ${severity}`).sort()).toEqual(
    EXPECTED.map((row) => row.replace("possible-leak", "secretally/possible-leak 1")),
  );
});

test("the language server warns", async () => {
  const client = new Client(projectWith({ strict: true }));
  onTestFinished(() => client.stop());
  await client.initialize();
  client.open("main.ts");
  expect(asAnnotations(await client.rows("main.ts"))).toEqual(EXPECTED);
  expect((await client.diagnostics("main.ts")).map(({ severity }) => severity)).toEqual(EXPECTED.map(() => 2));
});

test("tsserver reports it", async () => {
  const server = new Server(projectWith({}, 6));
  onTestFinished(() => server.stop());
  await server.open("main.ts");
  expect(asAnnotations(await server.rows("main.ts"))).toEqual(EXPECTED);
});

test("SARIF describes the rule from its page, and gives each step of the path once", async () => {
  interface Result {
    level: string;
    relatedLocations: unknown[];
    codeFlows: { threadFlows: { locations: unknown[] }[] }[];
  }
  const { stdout } = await projectWith().cli("check", "--format", "sarif");
  const [{ tool, results }] = (JSON.parse(stdout) as { runs: { tool: object; results: Result[] }[] }).runs;
  expect(tool).toMatchObject({
    driver: { rules: [{ id: "possible-leak", help: { markdown: expect.stringContaining("(77111)") } }] },
  });
  expect(results.map(({ level }) => level)).toEqual(EXPECTED.map(() => "warning"));
  for (const { codeFlows, relatedLocations } of results)
    expect(codeFlows[0].threadFlows[0].locations).toHaveLength(relatedLocations.length);
});

describe("a call past which the value is not followed", () => {
  const notFollowedIn = async (project: Project) =>
    (JSON.parse((await project.cli("audit", "--format", "json")).stdout) as { notFollowed: Row[] }).notFollowed;

  test.each([6, 7] as const)("is reported on TypeScript %i, beside the leak that can be shown", async (version) => {
    const project = projectWith({}, version, NOT_FOLLOWED);
    expect(asAnnotations(await project.check())).toEqual(annotationsIn({ "main.ts": NOT_FOLLOWED }));
    expect(await notFollowedIn(project)).toEqual([
      { file: "main.ts", line: 6, column: 1, reason: expect.stringContaining("not followed past this call") },
    ]);
  });

  test("is listed by audit even where the rule is off", async () => {
    const { stdout } = await projectWith({ rules: { "possible-leak": "off" } }, 7, NOT_FOLLOWED).cli("audit");
    expect(stdout).toContain("Places past which a value is not followed (1)\n  main.ts:6:1");
  });

  test("is settled by trusting the function", async () => {
    const project = projectWith({ trust: ["intricate"] }, 7, NOT_FOLLOWED);
    expect(asAnnotations(await project.check())).toEqual(["main.ts:7 secret-logged"]);
    expect(await notFollowedIn(project)).toEqual([]);
  });
});
