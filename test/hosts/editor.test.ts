import { cpSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import type ts from "typescript";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { Client } from "../support/language-client.js";
import { Project, tsconfig } from "../support/project.js";
import { applyChanges, Server, type Change } from "../support/tsserver.js";

type QuickInfo = ts.server.protocol.QuickInfoResponseBody;

const MAIN = `import { Secret, type Mul, type Pow, type Sum } from "secretally";
import { measure } from "./helper.js";
export type Square = Mul<99999, 99999>;
export type Beyond = Pow<2n, 200>;
export const five: Sum<4, 1> = 5;
const key = Secret.new<string, 3>("k");
export const [next] = key.exposeSecret((k) => measure(k));
`;
const HELPER = "export function measure(text: string): number { return text.length; }";

const project = new Project({ "main.ts": MAIN, "helper.ts": HELPER, "fix.ts": "" });
const server = new Server(project);
afterAll(() => {
  server.stop();
});

function start(own: Project, args?: string[]) {
  const started = new Server(own, args);
  onTestFinished(() => {
    started.stop();
  });
  return started;
}

test("hovers show native results, canonical spellings and budgets", async () => {
  await server.open("main.ts");
  const hover = (text: string) => server.request<QuickInfo>("quickinfo", server.at("main.ts", text));
  expect((await hover("Square")).displayString).toBe("type Square = 9999800001");
  expect((await hover("Beyond")).displayString).toBe(`type Beyond = ${2n ** 200n}n`);
  expect((await hover("Sum<4")).documentation).toMatch(/^Value: 5\. Canonical spelling: `Sum<N4, N1>`/);
  expect((await hover("next")).documentation).toBe("1 of 3 exposures used.");
});

test("inlay hints show the exposures left", async () => {
  const hints = await server.request<ts.server.protocol.InlayHintItem[]>("provideInlayHints", {
    file: project.path("main.ts"),
    start: 0,
    length: MAIN.length,
  });
  expect(hints.map(({ position, text }) => [position.line, text])).toEqual([
    [6, "3 exposures left"],
    [7, "2 exposures left"],
  ]);
});

test("an unsaved edit in another file changes the verdict", async () => {
  await server.open("helper.ts", HELPER.replace("return", "console.log(text); return"));
  expect(await server.diagnostics("main.ts")).toMatchObject([
    { code: 77106, relatedInformation: [{}, { span: { file: project.path("helper.ts") } }] },
  ]);
  await server.open("helper.ts");
  expect(await server.diagnostics("main.ts")).toEqual([]);
});

test("a limit that is only a type can be written out", async () => {
  const at = server.at("main.ts", "new<");
  const offers = await server.request<ts.server.protocol.ApplicableRefactorInfo[]>("getApplicableRefactors", at);
  const { name } = offers.find(({ description }) => description === "Pass 3 as a value") ?? expect.fail("not offered");
  const { edits } = await server.request<{ edits: Change[] }>("getEditsForRefactor", {
    ...at,
    refactor: name,
    action: name,
  });
  expect(applyChanges(MAIN, edits)).toContain(`Secret.new<string, 3>("k", 3)`);
});

describe("quick fixes", () => {
  const lib = `import { reify, RTSecret, Secret, type Sum } from "secretally";\n`;
  const zero = "exposeSecret(() => 0)";
  test.each([
    [
      "canonical-spelling",
      `${lib}export type A = Sum<1, 2>;\nexport type B = Sum<2, 4>;`,
      "type Sum, type N2, type N1",
    ],
    ["canonical-spelling", `import * as lib from "secretally";\nexport type A = lib.Twice<4>;`, "A = lib.N8;"],
    [
      "canonical-spelling",
      `import type { Sum as Plus } from "secretally";\ntype N2 = "mine";\nexport type A = [N2, Plus<1, 2>];`,
      "Plus<N2_1, N1>",
    ],
    ["canonical-spelling", `export type A = import("secretally").Zero<0>;`, `import("secretally").Term`],
    [
      "next-handle",
      `${lib}const key = Secret.new("k", 2);\nconst [next] = key.${zero};\nkey.${zero};`,
      `\nnext.${zero}`,
    ],
    [
      "next-handle",
      `${lib}const key = Secret.new("k", 2);\nkey.${zero};\nif (Date.now()) key.${zero};`,
      `const [key1] = key.`,
    ],
    [
      "next-handle",
      `${lib}const key = Secret.new("k", 2);\nconst [, a] = key.${zero};\nkey.${zero};`,
      `const [key1, a] = key.`,
    ],
    [
      "next-handle",
      `${lib}const key = Secret.new("k", 2);\nconst a = key.${zero}[1];\nkey.${zero};`,
      `const [key1, a] = key.${zero};`,
    ],
    [
      "raise-limit",
      `${lib}const key: Secret<string, 0> = Secret.new("k", 0);\nconst [next] = key.${zero};\nnext.${zero};`,
      `Secret<string, 2> = Secret.new("k", 2)`,
    ],
    ["limit-as-value", `${lib}Secret.new("k");\nRTSecret.new("k",);`, `Secret.new("k", 1);`],
    ["limit-as-value", `${lib}export const size = <N extends number>(n: N) => reify<N>();`, "reify<N>(n)"],
    [
      "ignore",
      `${lib}if (Date.now()) {\r\n  RTSecret.new("k", 1).exposeSecret((k) => k);\r\n}`,
      "\r\n  // secretally-ignore secret-escapes: TODO say why this is safe\r\n  RTSecret",
    ],
  ])("%s, case %#, compiles and clears its diagnostic", async (kind, text, expected) => {
    await server.open("fix.ts", text);
    const before = await server.diagnostics("fix.ts");
    const fix =
      (await server.fixes("fix.ts", before[0])).find(({ fixName }) => fixName === `secretally.${kind}`) ??
      expect.fail("not offered");
    const all = await server.request<{ changes: Change[] }>("getCombinedCodeFix", {
      scope: { type: "file", args: { file: project.path("fix.ts") } },
      fixId: fix.fixId,
    });

    await server.open("fix.ts", applyChanges(text, fix.changes));
    expect((await server.diagnostics("fix.ts")).map(({ code }) => code)).toEqual(
      before.slice(1).map(({ code }) => code),
    );
    await server.open("fix.ts", applyChanges(text, all.changes));
    expect(applyChanges(text, all.changes)).toContain(expected);
    expect(await server.diagnostics("fix.ts")).toEqual([]);
  });

  test("our codes are among those that editors ask fixes for", async () => {
    expect(await server.request("getSupportedCodeFixes", undefined as never)).toContain("77001");
  });
});

test("changed options apply after a reload, and nothing is reported twice", async () => {
  const own = new Project({ "main.ts": `${MAIN}key.exposeSecret(measure);`, "helper.ts": HELPER });
  const reloading = start(own);
  await reloading.open("main.ts");
  expect(await reloading.diagnostics("main.ts")).toMatchObject([{ code: 77103, category: "error" }]);
  own.write({ "tsconfig.json": tsconfig({}, { rules: { "use-after-move": "warning" } }) });
  await expect
    .poll(() => reloading.diagnostics("main.ts"), { timeout: 60_000 })
    .toMatchObject([{ code: 77103, category: "warning" }]);
});

/** A project with its own copy of the package, in which one rule first runs `sabotage`. */
function sabotaged(sabotage: string) {
  const own = new Project({ "main.ts": `${MAIN}export const wrong: string = 1;`, "helper.ts": HELPER });
  cpSync(join(own.modules, "secretally"), own.path("node_modules/secretally"), { recursive: true });
  const rule = "node_modules/secretally/dist/analysis/rules/moves.js";
  own.write({ [rule]: own.read(rule).replace(/function\* checkMoves\(.*\{/, (head) => `${head} ${sabotage}`) });
  return own;
}

test("a crash of the analysis shows as analysis-failed, beside TypeScript's own errors", async () => {
  const own = sabotaged(`throw new TypeError("quotes the source");`);
  const crashing = start(own);
  await crashing.open("main.ts");
  expect(await crashing.rows("main.ts")).toMatchObject([
    { code: 2322 },
    { code: 77900, message: expect.stringMatching(/crashed \(TypeError in checkMoves/) },
  ]);
});

// The pause is longer than tsserver's 20 ms between looks at the cancellation file.
test("a request that is cancelled during the analysis ends, and the next one is answered in full", async () => {
  const own = sabotaged(
    `if (!globalThis.once) require("fs").writeFileSync(globalThis.once = "cancel2", ""), Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);`,
  );
  const cancelling = start(own, ["--cancellationPipeName", own.path("cancel*")]);
  await cancelling.open("main.ts", `${MAIN}key.exposeSecret(measure);`);
  expect(await cancelling.diagnostics("main.ts")).toEqual({ canceled: true });
  expect(await cancelling.diagnostics("main.ts")).toMatchObject([{ code: 77103 }]);
});

test("the plugin works through typescript-language-server", async () => {
  const own = new Project({ "main.ts": `${MAIN}key.exposeSecret(measure);`, "helper.ts": HELPER });
  // The compiler is copied, as tsserver looks for plugins beside its own real path.
  cpSync(resolve("node_modules/typescript"), own.path("node_modules/typescript"), { recursive: true });
  symlinkSync(join(own.modules, "secretally"), own.path("node_modules/secretally"));
  const cli = resolve("node_modules/typescript-language-server/lib/cli.mjs");
  const client = new Client(own, [process.execPath, cli, "--stdio"]);
  onTestFinished(() => client.stop());
  const codeAction = { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } };
  await client.initialize({
    capabilities: { textDocument: { publishDiagnostics: {}, codeAction } },
    initializationOptions: { disableAutomaticTypingAcquisition: true },
  });
  client.open("main.ts");
  const latest = () => client.published.get(client.uri("main.ts"))?.diagnostics ?? [];
  await expect.poll(latest, { timeout: 60_000 }).toMatchObject([{ code: 77103, range: { start: { line: 7 } } }]);
  const hover = await client.ask("hover", "main.ts", { position: client.positionOf("main.ts", "next") });
  expect(JSON.stringify(hover)).toContain("1 of 3 exposures used");
  const context = { diagnostics: latest() };
  const actions = await client.ask("codeAction", "main.ts", { range: latest()[0].range, context });
  expect(JSON.stringify(actions)).toContain("Use the next handle, next");
});

test("the plugin leaves the reporting to a language server, in the folders where one runs", async () => {
  const spent = `import { Secret } from "secretally";\nSecret.new("k", 0).exposeSecret(() => 0);`;
  const own = new Project({ "main.ts": spent, "inner/main.ts": spent });
  const quiet = start(own);
  const names = ["main.ts", "inner/main.ts"];
  const codesWith = async (servedFolders: object) => {
    await quiet.request("configurePlugin", { pluginName: "secretally/lsp", configuration: { servedFolders } });
    return Promise.all(names.map(async (name) => (await quiet.rows(name)).map(({ code }) => code)));
  };
  for (const name of names) await quiet.open(name);
  // TypeScript's own error for the same mistake stays away too.
  expect(await codesWith({ [own.root]: true, [own.path("inner")]: false })).toEqual([[], [77101]]);
  expect(await codesWith({ [own.path("inn")]: true })).toEqual([[77101], [77101]]);
});
