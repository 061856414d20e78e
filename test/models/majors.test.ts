import path from "node:path";
import { expect, test } from "vitest";
import { Project, tsconfig, type Version } from "../support/project.js";
import { annotationsIn, asAnnotations } from "../support/fixtures.js";
import { majorsIn, slowFolder } from "./support/installs.js";
import { modelFiles } from "./support/names.js";

const root = path.resolve(import.meta.dirname, "../..");
const [hoisted, current] = [root, path.join(root, "test")].map(majorsIn);
const older = ["previous-majors", "older-majors"].map((name) => majorsIn(slowFolder(name)));
const installs = [new Map([...hoisted, ...current]), ...older];

test.each(await modelFiles())("%s lists only majors that a test installs, and the current one", (_file, model) => {
  expect(model.majors).toBeDefined();
  for (const [pattern, listed] of Object.entries(model.majors ?? {})) {
    const [newest, ...others] = installs.map((majors) => majors.get(pattern.replace("/*", "/core")));
    expect([newest, ...others], pattern).toEqual(expect.arrayContaining([...listed]));
    expect(listed, pattern).toContain(newest);
  }
});

const DECLARATIONS = `export class Client { constructor(options: { password: string }); password: string; query(text: string): void; }`;

function packageAt(folder: string, name: string, version: string | undefined, declarations?: string) {
  return {
    [`node_modules/${folder}/package.json`]: JSON.stringify({ name, version }),
    ...(declarations ? { [`node_modules/${folder}/index.d.ts`]: declarations } : {}),
  };
}

function usesOf(specifier: string, isTested: boolean) {
  return `import { Client } from "${specifier}";
import type { RTSecret } from "secretally";
declare const key: RTSecret<string>;
const client = new Client({ password: key.handOver() });
console.log(client.password); //~ secret-logged
console.log(client); ${isTested ? "" : "//~ secret-logged"}
key.exposeSecret((k) => client.query(k)); ${isTested ? "" : "//~ untrusted-call"}
`;
}

// Each is `pg` under an alias, so that all fit into one project.
test.each<Version>([6, 7])("on a major that is not tested, nothing is hidden or approved (%i)", async (version) => {
  const sources = {
    "tested.ts": usesOf("tested", true),
    "newer.ts": usesOf("newer", false),
    "unnumbered.ts": usesOf("unnumbered", false),
    "lagging.ts": usesOf("pg", false),
  };
  const project = new Project(
    {
      ...sources,
      ...packageAt("tested", "pg", "8.1.0", DECLARATIONS),
      ...packageAt("newer", "pg", "80.1.0", DECLARATIONS),
      ...packageAt("unnumbered", "pg", undefined, DECLARATIONS),
      ...packageAt("pg", "pg", "9.0.0"),
      ...packageAt("@types/pg", "@types/pg", "8.0.0", DECLARATIONS),
      "tsconfig.json": tsconfig({}, { strict: true }),
    },
    version,
  );
  expect(asAnnotations(await project.check())).toEqual(annotationsIn(sources));
});
