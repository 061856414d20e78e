import { expect, test } from "vitest";
import { lint } from "../support/eslint.js";
import { Project, tsconfig } from "../support/project.js";
import { documented } from "../support/setup-page.js";

const LEAK = `import { Secret } from "secretally";\nSecret.new("k", 1).exposeSecret((k) => console.log(k));\n`;

test("the documented ESLint config checks every kind of TypeScript file, and leaves JavaScript alone", async () => {
  const project = new Project({
    "tsconfig.json": tsconfig({ jsx: "preserve" }),
    "a.ts": LEAK,
    "b.tsx": `${LEAK}export const view = <p>text</p>;`,
    "c.mts": LEAK,
    "d.cts": LEAK,
    "e.d.ts": `export declare const a: 1;`,
    "f.js": `export const a = 1;`,
  });
  expect(await lint(project, [], documented("ESLint").files["eslint.config.mjs"])).toMatchObject(
    ["a.ts", "b.tsx", "c.mts", "d.cts"].map((file) => ({ file, line: 2, ruleId: "secretally/secret-logged" })),
  );
});
