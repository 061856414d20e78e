import { expect, test } from "vitest";
import { expectVerdict } from "../support/doctor.js";
import { Project, tsconfig } from "../support/project.js";
import { build, OTHER_SET_UPS, VALUED } from "../support/toolchains.js";

test.each(OTHER_SET_UPS)("doctor recognises %s", expectVerdict);

test("doctor sees that tspc -b would skip what plain tsc has built, until it is forced once", async () => {
  const project = new Project({ ...VALUED, ...build("tspc -b"), "tsconfig.json": tsconfig({ rootDir: "src" }) });
  await project.tsc("-b");
  expect(await project.cli("doctor")).toMatchObject({ status: 1, stdout: expect.stringContaining("tspc -b --force") });
  await project.tspc("-b", "--force");
  expect(await project.cli("doctor")).toMatchObject({ status: 0 });
});
