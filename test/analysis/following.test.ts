// The value through interfaces, packages and holders. Every host must give exactly the annotations.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CODES } from "../../src/analysis/findings/findings.js";
import { lint } from "../support/eslint.js";
import { annotationsIn, asAnnotations, readFolder } from "../support/fixtures.js";
import { parseDiagnostics, Project, type Row, type Version } from "../support/project.js";
import { Server } from "../support/tsserver.js";

const FOLDER = "test/fixtures/following";

function copyOf(folder: string, version: Version) {
  const project = new Project({}, version);
  cpSync(folder, project.root, { recursive: true });
  return project;
}

function sourcesIn(folder: string, part: string) {
  return Object.fromEntries(
    Object.entries(readFolder(join(folder, part))).map(([name, text]) => [join(part, name), text]),
  );
}

async function check(folder: string, part: string, version: Version) {
  const { stdout } = await copyOf(folder, version).cli("check", "-p", part, "--format", "json");
  return JSON.parse(stdout) as (Row & { severity: string; related: (Row & { message: string })[] })[];
}

async function throughServer(part: string, version: Version) {
  const server = new Server(copyOf(FOLDER, version));
  const names = Object.keys(sourcesIn(FOLDER, part));
  await server.open(names[0]);
  const rows = await Promise.all(names.map((name) => server.rows(name)));
  server.stop();
  return rows.flat();
}

const hosts: Record<string, (part: string) => Promise<Row[]>> = {
  tspc: async (part) => parseDiagnostics((await copyOf(FOLDER, 6).tspc("-b", part)).stdout),
  "tsserver 5": (part) => throughServer(part, 5),
  "tsserver 6": (part) => throughServer(part, 6),
  async ESLint(part) {
    const messages = await lint(copyOf(FOLDER, 6), Object.keys(sourcesIn(FOLDER, part)));
    return messages.map((row) => ({
      ...row,
      code: CODES[row.ruleId?.replace("secretally/", "") as keyof typeof CODES],
    }));
  },
  "check on 5": (part) => check(FOLDER, part, 5),
  "check on 6": (part) => check(FOLDER, part, 6),
  "check on 7": (part) => check(FOLDER, part, 7),
};

describe.each([".", "strict", "references/app"])("the project in %s", (part) => {
  test.each(Object.keys(hosts))("%s", async (host) => {
    expect(asAnnotations(await hosts[host](part))).toEqual(annotationsIn(sourcesIn(FOLDER, part)));
  });
});

// Written from the rules alone, before the analysis was.
test.each([".", "strict", "services"])("the second set in %s", async (part) => {
  const folder = "test/fixtures/second-set";
  for (const version of [6, 7] as const)
    expect(asAnnotations(await check(folder, part, version))).toEqual(annotationsIn(sourcesIn(folder, part)));
});

// Reduced from large services, and from everyday code.
test.each(
  ["scale", "idioms", "wiring"].flatMap((set) => ([5, 6, 7] as const).map((version) => [set, version] as const)),
)("the %s set on TypeScript %i", async (set, version) => {
  const folder = join("test/fixtures", set);
  expect(asAnnotations(await check(folder, ".", version))).toEqual(annotationsIn(readFolder(folder)));
});

test("a channel is a warning unless the project is strict", async () => {
  const severitiesIn = async (part: string) =>
    new Set((await check(FOLDER, part, 7)).filter(({ code }) => code === 77109).map(({ severity }) => severity));
  expect([await severitiesIn("."), await severitiesIn("strict")]).toEqual([new Set(["warning"]), new Set(["error"])]);
});

test("the path of a holder leads from its scope, through each file, to the log", async () => {
  const rows = await check(FOLDER, ".", 7);
  const lines = readFolder(FOLDER)["far-holders.ts"].split("\n");
  const leak = rows.find(({ file, line }) => file === "far-holders.ts" && lines[line - 1].includes("catch(report)"));
  expect(leak?.related.map(({ file, message }) => `${file} ${message}`)).toEqual([
    "clients.ts The secret is exposed here.",
    "clients.ts `axios.create` keeps it in its result.",
    "clients.ts `api.get` keeps it in its errors.",
    "far-holders.ts It is written to `console.error` here.",
  ]);
});
