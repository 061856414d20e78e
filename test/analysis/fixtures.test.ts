// Every host runs the annotated programs, and must say exactly what tspc says.

import { beforeAll, expect, test } from "vitest";
import { annotationsIn, asAnnotations, FIXTURES, fixtureProject } from "../support/fixtures.js";
import { lint } from "../support/eslint.js";
import { parseDiagnostics, type Row, type Version } from "../support/project.js";
import { Server } from "../support/tsserver.js";

const describeAll = (rows: Row[]) =>
  rows.map(({ file, line, column, message }) => `${file}:${line}:${column} ${message}`).sort();

async function throughServer(version: Version) {
  const server = new Server(fixtureProject(version));
  await server.open("limits.ts");
  const rows = await Promise.all(Object.keys(FIXTURES).map((name) => server.rows(name)));
  server.stop();
  return rows.flat();
}

const hosts: Record<string, () => Promise<Row[]>> = {
  "tspc --noEmit --incremental": async () =>
    parseDiagnostics((await fixtureProject().tspc("--noEmit", "--incremental")).stdout),
  "tsserver 5": () => throughServer(5),
  "tsserver 6": () => throughServer(6),
  ESLint: () => lint(fixtureProject()),
  "check on 5": () => fixtureProject(5).check(),
  "check on 6": () => fixtureProject(6).check(),
  "check on 7": async () =>
    (await fixtureProject(7).check()).filter(({ message }) => !message.includes("runs no transformer")),
};

let reference: Row[];
beforeAll(async () => {
  reference = parseDiagnostics((await fixtureProject().tspc()).stdout);
});

test("tspc reports exactly what is annotated", () => {
  expect(asAnnotations(reference)).toEqual(annotationsIn(FIXTURES));
});

test.each(Object.keys(hosts))("%s says the same", async (host) => {
  expect(describeAll(await hosts[host]())).toEqual(describeAll(reference));
});

test("the messages and related spans are as recorded", async () => {
  const { stdout } = await fixtureProject().cli("check");
  await expect(stdout.replace(/^ +\d* \|.*\n/gm, "").replaceAll("\n\n", "\n")).toMatchFileSnapshot(
    "../fixtures/messages.txt",
  );
});
