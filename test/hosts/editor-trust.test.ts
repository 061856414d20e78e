// The one quick fix that edits another file, and the places that a leak passes, in both editor hosts.

import { describe, expect, onTestFinished, test } from "vitest";
import { Client } from "../support/language-client.js";
import { Project, tsconfig, type Version } from "../support/project.js";
import { applyChanges, Server } from "../support/tsserver.js";

const TITLE = `Add "courier" to "trust" in the tsconfig`;
const SOURCES = {
  "main.ts": `import { Secret } from "secretally";
import { relay } from "./relay.js";
Secret.new("k", 1).exposeSecret((k) => relay(k));
`,
  "relay.ts": `import { post } from "courier";\n\nexport function relay(text: string): void { post(text); }\n`,
  "node_modules/courier/package.json": `{ "name": "courier", "version": "1.0.0" }`,
  "node_modules/courier/index.d.ts": "export declare function post(text: string): void;",
};
const options = tsconfig({ lib: ["es2022", "esnext.disposable"], types: [] }, { rules: { "untrusted-call": "error" } });
// A mark, wide characters and CRLF each move an edit that is placed by the wrong count.
const CONFIG = `\uFEFF// é😀\r\n${options}\r\n`;
const TRUSTING = CONFIG.replace(`"error"}`, `"error"}, "trust": ["courier"]`);

describe.each(["tsconfig.json", "base.json"])("with the entry in %s", (name) => {
  const projectOf = (version: Version) =>
    new Project({ ...SOURCES, "tsconfig.json": `{ "extends": "./base.json" }`, [name]: CONFIG }, version);

  test.each([6, 7] as const)("the language server on TypeScript %i shows the path, and trusts", async (version) => {
    const client = new Client(projectOf(version));
    onTestFinished(() => client.stop());
    await client.initialize();
    client.open("main.ts");
    const [{ range, relatedInformation = [] }] = await client.diagnostics("main.ts");
    const places = relatedInformation.map(({ location }) => [location.uri, location.range.start.line]);
    expect([places[0], places.at(-1)]).toEqual([
      [client.uri("main.ts"), 2],
      [client.uri("relay.ts"), 2],
    ]);

    const action = (await client.actions("main.ts", range)).find(({ title }) => title === TITLE);
    // An editor does not count the mark as text.
    client.open(name, CONFIG.slice(1));
    client.apply(action ?? expect.fail("not offered"));
    expect(client.document(name).getText()).toBe(TRUSTING.slice(1));
    await expect.poll(() => client.diagnostics("main.ts"), { timeout: 60_000 }).toEqual([]);
  });

  test("the tsserver plugin shows the path, and trusts", async () => {
    const project = projectOf(6);
    const server = new Server(project);
    onTestFinished(() => void server.stop());
    await server.open("main.ts");
    const [diagnostic] = await server.diagnostics("main.ts");
    const places = (diagnostic.relatedInformation ?? []).map(({ span }) => [span?.file, span?.start.line]);
    expect([places[0], places.at(-1)]).toEqual([
      [project.path("main.ts"), 3],
      [project.path("relay.ts"), 3],
    ]);

    const fixes = await server.fixes("main.ts", diagnostic);
    const { changes, fixId } = fixes.find(({ description }) => description === TITLE) ?? expect.fail("not offered");
    expect([changes.map(({ fileName }) => fileName), fixId]).toEqual([[project.path(name)], undefined]);
    const edited = applyChanges(CONFIG, changes);
    expect(edited).toBe(TRUSTING);
    project.write({ [name]: edited });
    await expect.poll(() => server.diagnostics("main.ts"), { timeout: 60_000 }).toEqual([]);
  });
});
