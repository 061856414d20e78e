import { mkdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { Project, tsconfig } from "../support/project.js";

test("on TypeScript 7, a secret is followed from a referenced project that is imported as a package", async () => {
  const project = new Project(
    {
      "tsconfig.json": tsconfig({ noEmit: true }, {}, { include: ["src"], references: [{ path: "lib" }] }),
      "src/main.ts": `import { key } from "lib";\nkey.exposeSecret((k) => console.log(k));`,
      "lib/package.json": JSON.stringify({ name: "lib", type: "module", types: "out/index.d.ts" }),
      "lib/tsconfig.json": tsconfig({ composite: true, rootDir: "src" }),
      "lib/src/index.ts": `import { RTSecret } from "secretally";\nexport const key = RTSecret.new("k", 1);`,
    },
    7,
  );
  mkdirSync(project.path("node_modules"));
  symlinkSync("../lib", project.path("node_modules/lib"));
  expect(await project.check()).toMatchObject([{ file: "src/main.ts", line: 2, name: "secret-logged" }]);
});
