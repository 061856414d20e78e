// Fixes are applied, and the result is checked again.

import { expect, test } from "vitest";
import type { Fix } from "../../src/analysis/findings/findings.js";
import { opener } from "../support/in-process.js";
import { PLUGIN, Project, tsconfig } from "../support/project.js";

function applied(text: string, { edits }: Fix) {
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((edited, edit) => edited.slice(0, edit.start) + edit.text + edited.slice(edit.end), text);
}

const WRAPPERS = `import { createHmac } from "node:crypto";
import type { RTSecret, Secret } from "secretally";
declare const token: RTSecret<string, 9>;
const hmac = (options: { key: any }) => createHmac("sha256", options.key).digest("hex");
`;

test.each([
  [
    `createHmac("sha256", token as any)`,
    [`createHmac("sha256", token.handOver())`, `token.exposeSecret((value) => createHmac("sha256", value))`],
  ],
  [
    `(key: Secret<string, 1>) => hmac({ key })`,
    [
      `(key: Secret<string, 1>) => hmac({ key: key.handOver() })`,
      `(key: Secret<string, 1>) => key.exposeSecret((value) => hmac({ key: value }))[1]`,
    ],
  ],
  [`(key?: typeof token) => hmac({ key })`, [`(key?: typeof token) => hmac({ key: key?.handOver() })`]],
  [
    `async () => createHmac(await "sha256", token as any)`,
    [`async () => createHmac(await "sha256", token.handOver())`],
  ],
])("the wrapper in %s is replaced by its value", (wrong, right) => {
  const wrap = (code: string) => `${WRAPPERS}export const result = ${code};`;
  const project = new Project({ "main.ts": wrap(wrong) });
  const open = opener(project);
  const [diagnostic] = open().analyse();
  const texts = diagnostic.fixes().flatMap((fix) => (fix.kind === "ignore" ? [] : applied(wrap(wrong), fix)));
  expect(texts).toEqual(right.map(wrap));
  for (const text of texts) {
    const { program, files, analyse } = open({ [project.path("main.ts")]: text });
    expect([...program.getSemanticDiagnostics(files[0]), ...analyse()].map(({ code }) => code)).toEqual([]);
  }
});

const UNTRUSTED = {
  "main.ts": `import { connect } from "acme";
import type { RTSecret } from "secretally";
export const start = (token: RTSecret<string, 9>) => token.exposeSecret((t) => connect(t));`,
  "vendor.d.ts": `declare module "acme" { export function connect(key: string): void; }`,
};
const COMMENTED = `{\r\n  // Ours.\r\n  "compilerOptions": {\r\n    "module": "nodenext",\r\n    "skipLibCheck": true,\r\n    "plugins": [\r\n      { "name": "other" },\r\n      {\r\n        "name": "${PLUGIN.name}",\r\n        "strict": true,\r\n      },\r\n    ],\r\n  },\r\n}\r\n`;

test.each([
  [
    "no list",
    "tsconfig.json",
    { "tsconfig.json": tsconfig({}, { strict: true }) },
    `"strict":true, "trust": ["acme"]}`,
  ],
  [
    "an empty list",
    "tsconfig.json",
    { "tsconfig.json": tsconfig({}, { strict: true, trust: [] }) },
    `"trust":["acme"]`,
  ],
  ["a list", "tsconfig.json", { "tsconfig.json": tsconfig({}, { strict: true, trust: ["a"] }) }, `["a", "acme"]`],
  [
    "an inherited entry",
    "base.json",
    { "tsconfig.json": `{ "extends": "./base" }`, "base.json": COMMENTED },
    `"strict": true,\r\n        "trust": ["acme"],\r\n`,
  ],
  [
    "an entry that hides another",
    "second.json",
    {
      "tsconfig.json": `{ "extends": ["./first", "./second.json"] }`,
      "first.json": COMMENTED,
      "second.json": COMMENTED,
    },
    `"trust": ["acme"]`,
  ],
])("a package is added to trust, with %s", (_, name, configs, expected) => {
  const project = new Project({ ...UNTRUSTED, ...configs });
  const [fix] = opener(project)()
    .analyse()
    .flatMap((diagnostic) => diagnostic.fixes());
  expect(fix).toMatchObject({ kind: "trust", fileName: project.path(name) });
  project.write({ [name]: applied(project.read(name), fix) });
  expect(project.read(name)).toContain(expected);
  expect(opener(project)().analyse()).toEqual([]);
});

test("a config that came with a package is not edited", () => {
  const project = new Project({
    ...UNTRUSTED,
    "tsconfig.json": `{ "extends": "shared-config/tsconfig.json" }`,
    "node_modules/shared-config/tsconfig.json": COMMENTED,
  });
  const fixes = opener(project)()
    .analyse()
    .flatMap((diagnostic) => diagnostic.fixes());
  expect(fixes.map(({ kind }) => kind)).toEqual(["ignore"]);
});
