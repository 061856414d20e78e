import { expect, test } from "vitest";
import { expectVerdict } from "../support/doctor.js";
import { Project, tsconfig } from "../support/project.js";
import { build, OTHER_SET_UPS, VALUED } from "../support/toolchains.js";
import { monorepo } from "../workspace/monorepo.js";

test.each(OTHER_SET_UPS)("doctor recognises %s", expectVerdict);

test("doctor sees that tspc -b would skip what plain tsc has built, until it is forced once", async () => {
  const project = new Project({ ...VALUED, ...build("tspc -b"), "tsconfig.json": tsconfig({ rootDir: "src" }) });
  await project.tsc("-b");
  expect(await project.cli("doctor")).toMatchObject({ status: 1, stdout: expect.stringContaining("tspc -b --force") });
  await project.tspc("-b", "--force");
  expect(await project.cli("doctor")).toMatchObject({ status: 0 });
});

test("doctor names the workspace's packages that tspc does not read, unless check runs too", async () => {
  const project = monorepo(6, build("tspc"));
  const note = /Build +active .*\n.*does not follow secrets into .*@acme\/log/;
  expect((await project.cli("doctor")).stdout).toMatch(note);
  project.write(build("secretally check && tspc"));
  expect((await project.cli("doctor")).stdout).toMatch(/Build +active .*\nEditor/);
});
