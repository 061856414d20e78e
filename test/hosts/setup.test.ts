import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { parse } from "jsonc-parser";
import { describe, expect, test } from "vitest";
import { PLUGIN, Project, tsconfig } from "../support/project.js";

const ENTRY = `{ "name": "secretally/lsp", "transform": "secretally/transformer", "transformProgram": true }`;

describe("init", () => {
  const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le");
  const latin1 = (text: string) => Buffer.from(text, "latin1");

  test.each([
    [
      "comments, CRLF, trailing commas and a mark",
      `\uFEFF{\r\n\t// ü\r\n\t"compilerOptions": {\r\n\t\t"strict": true, // yes\r\n\t},\r\n}\r\n`,
      `\uFEFF{\r\n\t// ü\r\n\t"compilerOptions": {\r\n\t\t"strict": true, // yes\r\n\t\t"plugins": [${ENTRY}],\r\n\t},\r\n}\r\n`,
    ],
    [
      "other plugins",
      `{"compilerOptions": {"plugins": [\n  { "name": "a" } // mine\n]}}`,
      `{"compilerOptions": {"plugins": [\n  { "name": "a" }, // mine\n  ${ENTRY}\n]}}`,
    ],
    [
      "an entry's options",
      `{"compilerOptions": {"plugins": [{ "name": "secretally/lsp", "transformProgram": false, "loggers": [] }]}}`,
      `{"compilerOptions": {"plugins": [{ "name": "secretally/lsp", "transformProgram": true, "loggers": [], "transform": "secretally/transformer" }]}}`,
    ],
    [
      "a file without options",
      `{\n  "include": ["src"]\n}`,
      `{\n  "include": ["src"],\n  "compilerOptions": { "plugins": [${ENTRY}] }\n}`,
    ],
    ["a file of comments", "// empty", `// empty\n{ "compilerOptions": { "plugins": [${ENTRY}] } }\n`],
    [
      "UTF-16",
      utf16(`{"compilerOptions": {}}`).swap16(),
      utf16(`{"compilerOptions": {"plugins": [${ENTRY}]}}`).swap16(),
    ],
    [
      "Latin-1",
      latin1(`{/* ü */"compilerOptions": {}}`),
      latin1(`{/* ü */"compilerOptions": {"plugins": [${ENTRY}]}}`),
    ],
  ])("keeps %s, and changes nothing the second time", async (_, before, after) => {
    const project = new Project({ "tsconfig.json": before });
    for (const report of ["added", "already has"]) {
      expect(await project.cli("init")).toMatchObject({ status: 0, stdout: expect.stringContaining(report) });
      expect(readFileSync(project.path("tsconfig.json"), "latin1")).toBe(Buffer.from(after).toString("latin1"));
    }
  });

  test("keeps inherited plugins, and leaves an inherited entry alone", async () => {
    const child = `{ "extends": ["./other.json", "shared-config"] }`;
    const base = "node_modules/shared-config/tsconfig.json";
    const project = new Project({ "tsconfig.json": child, "other.json": "{}", [base]: tsconfig() });
    await project.cli("init");
    expect(project.read("tsconfig.json")).toBe(child);
    project.write({ [base]: tsconfig({ plugins: [{ name: "a" }] }) });
    await project.cli("init");
    expect(parse(project.read("tsconfig.json"))).toMatchObject({
      compilerOptions: { plugins: [{ name: "a" }, PLUGIN] },
    });
  });

  test("edits the projects that a solution references", async () => {
    const solution = `{ "files": [], "references": [{ "path": "./app.json" }] }`;
    const project = new Project({ "tsconfig.json": solution, "app.json": "{}" });
    await project.cli("init");
    expect([project.read("tsconfig.json"), project.read("app.json")]).toEqual([
      solution,
      expect.stringContaining(ENTRY),
    ]);
  });

  test.each([
    [`{\n"compilerOptions": { "strict" true } }`, "ColonExpected on line 2"],
    [`{ "compilerOptions": { "plugins": {} } }`, `"plugins" in tsconfig.json must be an array`],
    [`{ "extends": "./absent" }`, `extends "./absent", which cannot be found`],
    [`{ "extends": "./tsconfig.json" }`, "extends itself"],
    ["[]", "must hold a JSON object"],
  ])("leaves the broken %j untouched", async (text, cause) => {
    const project = new Project({ "tsconfig.json": text });
    expect(await project.cli("init")).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
    expect(project.read("tsconfig.json")).toBe(text);
  });

  test("--strict sets the option where it counts, once", async () => {
    const own = `{"compilerOptions": {"plugins": [${ENTRY}, { "name": "secretally/lsp", "strict": false }]}}`;
    const project = new Project(
      {
        "tsconfig.json": `{ "references": [{ "path": "own.json" }, { "path": "heir.json" }] }`,
        "own.json": own,
        "heir.json": `{ "extends": "./base.json" }`,
        "base.json": tsconfig({}, { loggers: ["audit"] }),
      },
      7,
    );
    await project.cli("init", "--strict");
    expect((await project.cli("init", "--strict")).stdout.match(/already has/g)).toHaveLength(3);
    const pluginsIn = (name: string) => parse(project.read(name)).compilerOptions.plugins;
    expect([pluginsIn("tsconfig.json"), project.read("own.json"), pluginsIn("heir.json")]).toEqual([
      [{ ...PLUGIN, strict: true }],
      own.replace("false", "true"),
      [{ ...PLUGIN, loggers: ["audit"], strict: true }],
    ]);
  });

  test("keeps a link and a mode, and leaves nothing behind", async () => {
    const project = new Project({ "real/config.json": "{}" }, 7);
    chmodSync(project.path("real/config.json"), 0o640);
    symlinkSync("real/config.json", project.path("link.json"));
    await project.cli("init", "-p", "link.json");
    expect([
      lstatSync(project.path("link.json")).isSymbolicLink(),
      statSync(project.path("real/config.json")).mode & 0o777,
      readdirSync(project.path("real")),
      project.read("real/config.json"),
    ]).toEqual([true, 0o640, ["config.json"], expect.stringContaining(ENTRY)]);
  });

  test("works before a usable TypeScript is installed, but does not guess at a package's tsconfig", async () => {
    const project = new Project({
      "node_modules/typescript/package.json": `{ "version": "7.0.2" }`,
      "tsconfig.json": `{ "extends": "./base" }`,
      "base.json": tsconfig({ plugins: [{ name: "a" }] }),
      "other.json": `{ "extends": "shared-config" }`,
    });
    await project.cli("init");
    expect(parse(project.read("tsconfig.json")).compilerOptions.plugins).toEqual([{ name: "a" }, PLUGIN]);
    expect(await project.cli("init", "-p", "other.json")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("only TypeScript can find"),
    });
  });
});

describe.each([6, 7] as const)("a tsconfig means what TypeScript %i takes it to mean", (version) => {
  const base = (name: string) => tsconfig({ plugins: [{ name, option: 1 }] });
  const store = "node_modules/.pnpm/linked@1/node_modules";
  const inherited = (name: string) => `,"compilerOptions": { "plugins": [{"name":"${name}","option":1}, ${ENTRY}] }}`;
  const extending = (name: string, ...bases: string[]) => {
    const start = `{"extends":${JSON.stringify(bases)}`;
    return [`${start}}`, start + inherited(name).replace(",", ", ")];
  };
  const cases = {
    pnpm: extending("pnpm", "linked/tsconfig.json"),
    backslashes: extending("nested", ".\\configs\\base"),
    field: extending("field", "fielded"),
    exports: extending("exported", "fielded", "exporting/strict"),
    spaces: [
      `{\u00A0"compilerOptions":\u3000{"outDir": ".\\dist"\u00A0}}`,
      `{\u00A0"compilerOptions":\u3000{"outDir": ".\\dist", "plugins": [${ENTRY}]\u00A0}}`,
    ],
    plugins: [
      `{"compilerOptions": {"plugins": [${ENTRY}], "plugins": []}}`,
      `{"compilerOptions": {"plugins": [${ENTRY}], "plugins": [${ENTRY}]}}`,
    ],
    options: [
      `{"compilerOptions": {"plugins": [{"name": "a"}]}, "compilerOptions": {}}`,
      `{"compilerOptions": {"plugins": [{"name": "a"}, ${ENTRY}]}, "compilerOptions": {}}`,
    ],
  };
  const texts = (index: number) =>
    Object.fromEntries(Object.entries(cases).map(([name, pair]) => [`${name}.json`, pair[index]]));

  test("through links, packages, backslashes, odd spaces and repeated keys", async () => {
    const project = new Project(
      {
        ...texts(0),
        "tsconfig.json": JSON.stringify({ files: [], references: Object.keys(texts(0)).map((path) => ({ path })) }),
        [`${store}/linked/tsconfig.json`]: `{ "extends": "sibling/base.json" }`,
        [`${store}/sibling/base.json`]: base("pnpm"),
        "configs/base.json": base("nested"),
        "node_modules/fielded/package.json": `{ "tsconfig": "other.json" }`,
        "node_modules/fielded/tsconfig.json": base("decoy"),
        "node_modules/fielded/other.json": base("field"),
        "node_modules/exporting/package.json": `{ "exports": { "./strict": "./real.json" } }`,
        "node_modules/exporting/strict.json": base("decoy"),
        "node_modules/exporting/real.json": base("exported"),
      },
      version,
    );
    symlinkSync(project.path(`${store}/linked`), project.path("node_modules/linked"));
    expect(await project.cli("init")).toMatchObject({ status: 0 });
    expect(Object.fromEntries(Object.keys(texts(1)).map((name) => [name, project.read(name)]))).toEqual(texts(1));
  });
});
