// The reach filter saves time, and must never change a verdict.

import { expect, test } from "vitest";
import { annotationsIn, asAnnotations, fixtureProject } from "../support/fixtures.js";
import { mutatedFixture } from "../support/fuzzing.js";
import { opener } from "../support/in-process.js";
import { Project, tsconfig, type Version } from "../support/project.js";
import { Random } from "../support/random.js";
import { generateChain, ODD_WAYS } from "../support/reach-programs.js";

const SMALL = { types: [], lib: ["es2022"], allowJs: true, noEmit: true };

function expectSameVerdicts({ verdicts }: ReturnType<ReturnType<typeof opener>>, label?: string) {
  const unfiltered = verdicts({ unfiltered: true });
  expect(verdicts({ unfiltered: false }), label).toEqual(unfiltered);
  return unfiltered.length;
}

async function expectAnnotations(files: Record<string, string>, version: Version, options = {}) {
  const rows = await new Project({ ...files, "tsconfig.json": tsconfig({ ...SMALL, ...options }) }, version).check();
  expect(asAnnotations(rows)).toEqual(annotationsIn(files));
}

test("the fixtures get the same verdicts with the filter as without", () => {
  expect(expectSameVerdicts(opener(fixtureProject())())).toBeGreaterThan(300);
});

test("so do mutated fixtures", () => {
  const [project, random] = [fixtureProject(), new Random(2)];
  const open = opener(project);
  let count = 0;
  for (let round = 0; round < 40; round++) {
    const { name, text } = mutatedFixture(random);
    count += expectSameVerdicts(open({ [project.path(name)]: text }, [project.path(name)]), text);
  }
  expect(count).toBeGreaterThan(100);
});

const random = new Random(3);
const CHAINS = Object.assign({}, ...Array.from({ length: 200 }, (_, index) => generateChain(random, `chain${index}`)));

test("so do programs in which a type takes a long way", () => {
  const project = new Project({ ...CHAINS, "tsconfig.json": tsconfig(SMALL) });
  expect(expectSameVerdicts(opener(project)())).toBe(400);
});

test("on TypeScript 7, each of their mistakes is found", () => expectAnnotations(CHAINS, 7));

test.each(Object.keys(ODD_WAYS).flatMap((way) => [6, 7].map((version) => [way, version as Version] as const)))(
  "a type is followed through %s on %i",
  (way, version) => expectAnnotations(ODD_WAYS[way], version, { moduleDetection: "legacy" }),
);

test("on TypeScript 7, comments hide no import, however many they are", () => {
  const use = `import { RTSecret } from "secretally";
RTSecret.new("material", 1).exposeSecret((value) => value); //~ secret-escapes
/* later */ "text";`;
  return expectAnnotations(
    {
      "first.ts": `// Where the key comes from\n/* eslint-disable */\n${use}`,
      "many.ts": `// from\n${"/* note */\n".repeat(60)}const one = 1;\n${use}`,
    },
    7,
  );
});

test.each([5, 6, 7] as const)("on %i, destructuring a require is an import like any other", (version) =>
  expectAnnotations(
    {
      "keys.cjs": `const { Secret } = require("secretally");\nexports.key = Secret.new("material", 2);\n`,
      "look.cjs": `const { key } = require("./keys.cjs");\nexports.limit = key.limit;\n`,
      "member.cjs": `const key = require("./keys.cjs").key;\nexports.limit = key.limit;\nkey.toRuntime(); //~ shared-secret\n`,
      "move.cjs": `const { key } = require("./keys.cjs");\nkey.exposeSecret((value) => value.length); //~ shared-secret\n`,
    },
    version,
    { checkJs: true },
  ),
);

test("a line of a string or of JSX text is no directive", () =>
  expectAnnotations(
    {
      "main.tsx": `import type { RTSecret } from "secretally";
declare const token: RTSecret<string, 9>;
export const script = \`
// secretally-ignore mask-as-value: only text
\${token}\`; //~ mask-as-value
export const quoted = [/[/*]/, "/*"];
// secretally-ignore mask-as-value: a real comment
export const header = "Bearer " + token;
declare global { namespace JSX { interface IntrinsicElements { p: object } } }
export const page = <p>
  // secretally-ignore mask-as-value: only text
  {"Bearer " + token /* //~ mask-as-value */}
  {/* secretally-ignore mask-as-value: a real comment */}
  {"Bearer " + token}
</p>;
`,
    },
    7,
    { jsx: "preserve" },
  ));
