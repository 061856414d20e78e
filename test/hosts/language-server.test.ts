import { execFileSync } from "node:child_process";
import { cpSync, existsSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import type { Hover, InlayHint } from "vscode-languageserver";
import { fixtureProject, FIXTURES } from "../support/fixtures.js";
import { Client } from "../support/language-client.js";
import { Project, tsconfig, type Files, type Version } from "../support/project.js";

const LIGHT = { lib: ["es2022", "esnext.disposable"], types: [] };
const MAIN = `import { Secret, type Sum } from "secretally";
import { measure } from "./helper.js";
export const five: Sum<4, 1> = 5;
const key = Secret.new("k", 3);
export const [next] = key.exposeSecret((k) => measure(k));
`;
const MOVED = `${MAIN}key.exposeSecret(measure);\n`;
const HELPER = "export function measure(text: string): number { return text.length; }";
const LEAKY = `declare const console: { log(text: string): void };\n${HELPER.replace("return", "console.log(text); return")}`;
const patience = { timeout: 60_000 };

function projectOf(files: Files = {}, version: Version = 7) {
  return new Project({ "tsconfig.json": tsconfig(LIGHT), "main.ts": MAIN, "helper.ts": HELPER, ...files }, version);
}

function start(project: Project, params?: object, command?: string[]) {
  const client = new Client(project, command);
  onTestFinished(() => client.stop());
  return client.initialize(params);
}

const codesOf = async (client: Client, name: string) => (await client.rows(name)).map(({ code }) => code);
const eventually = (client: Client, name: string) => expect.poll(() => codesOf(client, name), patience);

test.each([5, 6, 7] as const)("on TypeScript %i, unsaved fixtures get the diagnostics of check", async (version) => {
  const names = Object.keys(FIXTURES).sort();
  const client = await start(fixtureProject(version, Object.fromEntries(names.map((name) => [name, ""]))));
  const checked = fixtureProject(version).check();
  // The first file is asked about only once the others are there.
  for (const name of names) client.open(name, FIXTURES[name]);
  await client.ask("hover", names[0], { position: { line: 0, character: 0 } });
  const rows = [];
  for (const name of names) {
    client.open(name, FIXTURES[name]);
    const severities = (await client.diagnostics(name)).map(({ severity }) => (severity === 1 ? "error" : "warning"));
    rows.push(...(await client.rows(name)).map((row, index) => ({ ...row, severity: severities[index] })));
  }
  const lines = (all: typeof rows) =>
    all.map((row) => `${row.file}:${row.line}:${row.column} ${row.severity} ${row.code} ${row.message}`).sort();
  expect(rows.length).toBeGreaterThan(100);
  expect(lines(rows)).toEqual(lines((await checked).filter(({ name }) => name !== "typescript")));
});

describe.each([6, 7] as const)("on TypeScript %i", (version) => {
  const project = projectOf({ "fix.ts": "", "a b/é #1.ts": "" }, version);
  const client = new Client(project);
  beforeAll(async () => {
    await client.initialize();
    client.open("main.ts");
  });
  afterAll(() => client.stop());

  test("hovers and inlay hints show budgets and spellings", async () => {
    const hover = async (text: string) =>
      (await client.ask<Hover | null>("hover", "main.ts", { position: client.positionOf("main.ts", text) }))?.contents;
    expect(await hover("next")).toEqual({ kind: "markdown", value: "1 of 3 exposures used." });
    expect(await hover("Sum<4")).toMatchObject({ value: "Value: 5. Canonical spelling: `Sum<N4, N1>`." });
    expect(await hover("measure")).toBeUndefined();
    const range = { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } };
    expect(await client.ask<InlayHint[]>("inlayHint", "main.ts", { range })).toMatchObject([
      { position: { line: 3, character: 9 }, label: "3 exposures left" },
      { position: { line: 4, character: 18 }, label: "2 exposures left" },
    ]);
  });

  test("an unsaved edit in another file changes the verdict, until that file is closed", async () => {
    expect(await client.diagnostics("main.ts")).toEqual([]);
    client.open("helper.ts", LEAKY);
    await eventually(client, "main.ts").toEqual([77106]);
    const [{ source, relatedInformation }] = await client.diagnostics("main.ts");
    expect(source).toBe("secretally");
    expect(relatedInformation?.at(-1)?.location).toMatchObject({
      uri: client.uri("helper.ts"),
      range: { start: { line: 1 } },
    });
    client.close("helper.ts");
    await eventually(client, "main.ts").toEqual([]);
  });

  test("an import that an edit adds is followed, and no longer once it is gone", async () => {
    const use = "export const leaked = next.exposeSecret((k) => k);";
    const own = "declare const next: { exposeSecret(use: (k: string) => string): string };";
    for (const [head, count] of [
      [own, 0],
      [`import { next } from "./main.js";`, 1],
      [own, 0],
    ] as const) {
      client.open("fix.ts", `${head}\n${use}`);
      const rows = await client.rows("fix.ts");
      expect(rows.filter(({ message }) => message.endsWith("(secret-escapes)"))).toHaveLength(count);
    }
  });

  test("changes on disk are seen though the client reports none", async () => {
    project.write({ "helper.ts": LEAKY });
    await eventually(client, "main.ts").toEqual([77106]);
    project.write({ "tsconfig.json": tsconfig(LIGHT, { rules: { "secret-logged": "warning" } }) });
    await expect.poll(() => client.diagnostics("main.ts"), patience).toMatchObject([{ severity: 2 }]);
    project.write({ "helper.ts": HELPER, "tsconfig.json": tsconfig(LIGHT) });
    client.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: client.uri("helper.ts"), type: 2 }] });
    await eventually(client, "main.ts").toEqual([]);
  });

  test("a quick fix clears its diagnostic, and a fix-all clears those of its kind", async () => {
    const text = `import type { Sum } from "secretally";\nexport type A = Sum<1, 2>;\nexport type B = Sum<2, 4>;`;
    for (const [index, left] of [[77001], []].entries()) {
      client.open("fix.ts", text);
      const [{ range }] = await client.diagnostics("fix.ts");
      const actions = await client.actions("fix.ts", { start: range.start, end: range.start }, ["quickfix"]);
      client.apply(actions.filter(({ title }) => !title.startsWith("Ignore"))[index]);
      expect(await codesOf(client, "fix.ts")).toEqual(left);
    }
  });

  test("a limit that is only a type can be written out", async () => {
    client.open("fix.ts", `import { Secret } from "secretally";\nexport const key = Secret.new<string, 3>("k");`);
    expect(await codesOf(client, "fix.ts")).toEqual(version === 7 ? [77003] : []);
    const at = client.positionOf("fix.ts", "new<");
    const offers = (await client.actions("fix.ts", { start: at, end: at })).filter(({ title }) => /^Pass/.test(title));
    expect(offers).toMatchObject([
      { title: "Pass 3 as a value", kind: version === 7 ? "quickfix" : "refactor.rewrite" },
    ]);
    client.apply(offers[0]);
    expect(client.document("fix.ts").getText()).toContain(`("k", 3)`);
    expect(await codesOf(client, "fix.ts")).toEqual([]);
  });

  test.each([
    ["CRLF and characters outside the BMP", "// 😀\r\n\r\n/* 𝒳😀 */ ", 2, 11],
    ["a line separator, which only TypeScript takes for a line break", "/* \u2028 */\r", 1, 0],
    ["a byte-order mark", "\uFEFF", 0, 1],
  ])("positions hold with %s", async (_, prefix, line, character) => {
    // Clients differ in what they escape, and must get their own spelling back.
    const uri = client.uri("a b/é #1.ts").replace("%C3%A9", "%c3%a9").replace("project-", "project%2D");
    client.open(uri, `${prefix}type A = Sum<1, 2>; import type { Sum } from "secretally"; export type { A };`);
    const [{ range }] = await client.diagnostics(uri);
    expect(range).toEqual({ start: { line, character: character + 9 }, end: { line, character: character + 18 } });
    client.change(uri, { range, text: "Sum<2, 4>" });
    client.apply((await client.actions(uri, range))[0]);
    expect(client.document(uri).getText()).toContain(`${prefix}type A = Sum<N4, N2>;`);
    expect(await client.diagnostics(uri)).toEqual([]);
  });

  test("a file that was never saved belongs to the project that would include it", async () => {
    client.open("new/helper.ts", LEAKY);
    client.open("new/main.ts", MAIN);
    await eventually(client, "new/main.ts").toEqual([77106]);
    client.close("new/main.ts");
    await expect.poll(() => client.published.get(client.uri("new/main.ts"))?.diagnostics, patience).toEqual([]);
  });
});

test("each file gets its own tsconfig and its own TypeScript, in one workspace", async () => {
  const typed = `import { Secret, type Sum } from "secretally";\nSecret.new<string, 3>("k");\nexport type A = Sum<1, 2>;`;
  const project = projectOf({
    "tsconfig.json": `{ "files": [], "references": [{ "path": "tsconfig.app.json" }] }`,
    "tsconfig.app.json": tsconfig(LIGHT, { rules: { "non-canonical-numeral": "off" } }, { include: ["app"] }),
    "app/a.ts": typed,
    "old/tsconfig.json": tsconfig(LIGHT),
    "old/node_modules/.keep": "",
    "old/a.ts": typed,
    "scripts/stray.ts": typed,
  });
  symlinkSync(join(project.modules, "../../5/node_modules/typescript"), project.path("old/node_modules/typescript"));
  const client = await start(project);
  for (const name of ["app/a.ts", "old/a.ts", "scripts/stray.ts"]) client.open(name);
  expect(await codesOf(client, "app/a.ts")).toEqual([77003]);
  expect(await codesOf(client, "old/a.ts")).toEqual([77001]);
  expect(await codesOf(client, "scripts/stray.ts")).toEqual([77003]);
});

test("what keeps a file from being checked is shown, and goes when it is mended", async () => {
  const project = projectOf({ "main.ts": MOVED });
  rmSync(project.path("tsconfig.json"));
  const client = await start(project);
  const fails = (name: string, cause: RegExp) =>
    expect
      .poll(() => client.rows(name), patience)
      .toContainEqual(expect.objectContaining({ code: 77900, message: expect.stringMatching(cause) }));
  const save = (files: Files) => {
    project.write(files);
    client.notify("workspace/didChangeWatchedFiles", { changes: [] });
  };
  client.open("main.ts");
  await fails("main.ts", /no tsconfig\.json/);
  save({ "tsconfig.json": "{ ," });
  await fails("main.ts", /tsconfig\.json/);
  save({ "tsconfig.json": tsconfig(LIGHT, { rules: 1 }) });
  await fails("main.ts", /Bad secretally option/);
  save({ "tsconfig.json": tsconfig(LIGHT), "node_modules/typescript/package.json": `{ "version": "5.4.0" }` });
  await fails("main.ts", /Cannot use TypeScript 5\.4\.0/);
  expect(await client.ask("hover", "main.ts", { position: client.positionOf("main.ts", "next") })).toBeNull();
  rmSync(project.path("node_modules"), { recursive: true });
  await eventually(client, "main.ts").toEqual([77103]);

  client.open("untitled:Untitled-1", MAIN);
  await fails("untitled:Untitled-1", /not on disk/);
  client.open("file:///c%3A/no%20such/main.ts", MAIN);
  await fails("file:///c%3A/no%20such/main.ts", /not checked/);
});

test("TypeScript 7 is started again if its process dies", async () => {
  const client = await start(projectOf());
  client.open("main.ts");
  expect(await codesOf(client, "main.ts")).toEqual([]);
  process.kill(Number(execFileSync("pgrep", ["-P", String(client.process.pid)], { encoding: "utf8" })), "SIGKILL");
  client.open("main.ts", MOVED);
  expect(await codesOf(client, "main.ts")).toEqual([77103]);
});

/** A server from the project's own copy of the package, in which one function first runs `sabotage`. */
async function sabotaged(sabotage: string, module = "rules/moves", name = "checkMoves") {
  const project = projectOf({ "main.ts": MOVED });
  cpSync(join(project.modules, "secretally"), project.path("node_modules/secretally"), { recursive: true });
  const path = `node_modules/secretally/dist/analysis/${module}.js`;
  project.write({
    [path]: project.read(path).replace(new RegExp(`function\\*? ${name}\\(.*\\{`), (head) => `${head} ${sabotage}`),
  });
  const main = project.path("node_modules/secretally/dist/cli/main.js");
  const client = await start(project, {}, [process.execPath, main, "lsp", "--stdio"]);
  const isStuck = () => expect.poll(() => existsSync(project.path("stuck")), patience).toBe(true);
  return { client, isStuck };
}
const STICK = `require("fs").writeFileSync("stuck", ""); for (;;) cx.cancellation.check();`;

test("a crash of the analysis shows as analysis-failed", async () => {
  const { client } = await sabotaged(`console.log("noise"); throw new TypeError("quotes the source");`);
  client.open("main.ts");
  expect((await client.rows("main.ts"))[0]).toMatchObject({ code: 77900, message: expect.stringMatching(/TypeError/) });
});

test("an edit ends an analysis that is running", async () => {
  const { client, isStuck } = await sabotaged(`if (file.text.includes("forever")) { ${STICK} }`);
  client.open("main.ts", `${MOVED}// forever`);
  await isStuck();
  client.open("main.ts", MOVED);
  expect(await codesOf(client, "main.ts")).toEqual([77103]);
});

test("a request that is cancelled while it runs ends, and the next one is answered in full", async () => {
  const { client, isStuck } = await sabotaged(`if (!range.start) { ${STICK} }`, "session/descriptions", "hintsIn");
  const hintsFrom = (line: number) =>
    client.ask("inlayHint", "main.ts", { range: { start: { line, character: 0 }, end: { line: 9, character: 0 } } });
  client.open("main.ts");
  const cancelled = hintsFrom(0);
  await isStuck();
  client.notify("$/cancelRequest", { id: client.lastId });
  await expect(cancelled).rejects.toMatchObject({ code: -32800 });
  expect(await hintsFrom(1)).toHaveLength(2);
});

test("a server that is told to leaves files to the copy of the package that is nearest to them", async () => {
  const project = projectOf({
    "other/main.ts": MAIN,
    "other/node_modules/secretally/package.json": `{ "version": "9.0.0" }`,
  });
  const client = await start(project, { initializationOptions: { ownFilesOnly: true } });
  client.open("main.ts", MOVED);
  client.open("other/main.ts");
  expect(await codesOf(client, "main.ts")).toEqual([77103]);
  expect(await client.actions("other/main.ts", (await client.diagnostics("main.ts"))[0].range)).toBeNull();
  expect([...client.published.keys()]).toEqual([client.uri("main.ts")]);
});

test("the server ends with 0 after a shutdown, and with 1 when the client just goes", async () => {
  const project = projectOf();
  const [polite, rude] = [await start(project), await start(project)];
  polite.open("main.ts");
  await polite.diagnostics("main.ts");
  await polite.request("shutdown");
  polite.notify("exit");
  rude.process.stdin.end();
  expect([await polite.exited, await rude.exited]).toEqual([0, 1]);
});

test("requests before initialize and after shutdown get the protocol's errors, and notifications are dropped", async () => {
  const client = new Client(projectOf());
  onTestFinished(() => client.stop());
  const hover = () => client.ask("hover", "main.ts", { position: client.positionOf("main.ts", "next") });
  client.open("main.ts");
  for (const request of [hover, () => client.request("shutdown"), () => client.request("unknown")]) {
    await expect(request()).rejects.toMatchObject({ code: -32002 });
  }
  await expect(client.request("initialize", {})).rejects.toMatchObject({ code: -32603 });
  await client.initialize();
  await expect(client.initialize()).rejects.toMatchObject({ code: -32600 });
  expect(await hover()).toBeNull();
  await client.request("shutdown");
  for (const request of [hover, () => client.request("shutdown"), () => client.initialize()]) {
    await expect(request()).rejects.toMatchObject({ code: -32600 });
  }
  client.notify("exit");
  expect([await client.exited, client.published.size]).toEqual([0, 0]);
});
