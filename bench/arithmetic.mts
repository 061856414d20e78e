import { cpSync } from "node:fs";
import { join } from "node:path";
import { Project, tsconfig, type Version } from "../test/support/project.js";
import { Random } from "../test/support/random.js";
import { medianOf, mustPass, print, printRatio, sideBySide, timed, type Run } from "./measure.mjs";

type Operator = "Add" | "Mul" | "Div" | "Rem";

const CAP_SECONDS = 60;

const LIBRARIES = {
  none: { header: "export {};", spell: (_: Operator, _a: bigint, _b: bigint, result: bigint) => `${result}` },
  identity: {
    header: `export type First<A extends number | bigint, B extends number | bigint> = A;`,
    spell: (_: Operator, _a: bigint, b: bigint, result: bigint) => `First<${result}, ${b}>`,
  },
  secretally: {
    header: `import type { Add, Mul, Div, Rem } from "secretally";`,
    spell: (operator: Operator, a: bigint, b: bigint) => `${operator}<${a}, ${b}>`,
  },
  hotscript: {
    header: `import type { Call, Numbers } from "hotscript";`,
    spell: (operator: Operator, a: bigint, b: bigint) =>
      `Call<Numbers.${operator === "Rem" ? "Mod" : operator}<${a}, ${b}>>`,
  },
  "ts-arithmetic": {
    header: `import type { Add, Multiply as Mul, Divide as Div, Mod as Rem } from "ts-arithmetic";`,
    // Its division does not truncate, so it gets the nearest dividend that leaves no remainder.
    spell: (operator: Operator, a: bigint, b: bigint) => `${operator}<${operator === "Div" ? a - (a % b) : a}, ${b}>`,
  },
};

/** Each result is assigned to its type, so a wrong one fails the build. Widened ones are caught by the tests. */
function program(library: keyof typeof LIBRARIES, count: number): string {
  const random = new Random(1);
  const lines = Array.from({ length: count }, (_, index) => {
    const operator = (["Add", "Mul", "Div", "Rem"] as const)[index % 4];
    const digits = 1 + random.below(10);
    const room = { Add: 10, Mul: Math.min(10, 15 - digits), Div: digits, Rem: digits }[operator];
    const [a, b] = [random.digits(digits), random.digits(1 + random.below(room))];
    const result = { Add: a + b, Mul: a * b, Div: a / b, Rem: a % b }[operator];
    return `const r${index}: ${LIBRARIES[library].spell(operator, a, b, result)} = ${result};`;
  });
  return [LIBRARIES[library].header, ...lines].join("\n");
}

function contender(
  library: keyof typeof LIBRARIES,
  version: Version,
  isNative = false,
  count = 2000,
): () => Run & { check: number } {
  const options = {
    types: [],
    lib: ["es2022"],
    noEmit: true,
    module: "preserve",
    ...(isNative ? {} : { plugins: [] }),
  };
  const project = new Project({ "main.ts": program(library, count), "tsconfig.json": tsconfig(options) }, version);
  return () => {
    const run = timed(project, [project.bin(version === 6 ? "tspc" : "tsc"), "--extendedDiagnostics"], CAP_SECONDS);
    return {
      ...run,
      check: run.status === null ? Infinity : Number(/Check time:\s+([\d.]+)/.exec(mustPass(run).stdout)?.[1]),
    };
  };
}

/** A project that does no arithmetic still has its declarations read. This one is small, so that they count the most. */
function costOfTables(version: Version): void {
  const main = `import { RTSecret } from "secretally";\nRTSecret.new("key", 3).exposeSecret((key) => key.length);`;
  const [whole, stripped] = [false, true].map((isStripped) => {
    const project = new Project({ "main.ts": main, "tsconfig.json": tsconfig({ noEmit: true }) }, version);
    const copy = "node_modules/secretally";
    cpSync(join(project.modules, "secretally"), project.path(copy), { recursive: true });
    for (const name of isStripped ? ["tables", "loops"] : [])
      project.write({ [`${copy}/dist/numerals/pure/${name}.d.ts`]: "export {};" });
    return () => mustPass(timed(project, [project.bin("tsc")]));
  });
  const [withTables, without] = sideBySide(15, whole, stripped);
  printRatio(
    `TypeScript ${version}, only RTSecret, with the digit tables`,
    medianOf(withTables, "seconds"),
    medianOf(without, "seconds"),
    "s",
  );
}

export function arithmetic(): void {
  for (const version of [6, 7] as const) {
    const ours =
      version === 6 ? [contender("secretally", 6), contender("secretally", 6, true)] : [contender("secretally", 7)];
    const [floor, identity, hotscript, pure, native] = sideBySide(
      5,
      contender("none", version),
      contender("identity", version),
      contender("hotscript", version),
      ...ours,
    );
    const results = {
      "no arithmetic": floor,
      "an alias that computes nothing": identity,
      hotscript,
      "ts-arithmetic": [contender("ts-arithmetic", version)()],
      "pure types": pure,
      ...(version === 6 ? { native } : {}),
    };
    for (const [name, runs] of Object.entries(results)) {
      const [check, total] = [medianOf(runs, "check"), medianOf(runs, "seconds")];
      const text = `check ${check.toFixed(3)} s, whole run ${total.toFixed(2)} s; hotscript's check takes ${(medianOf(hotscript, "check") / check).toFixed(1)}x that`;
      print(`TypeScript ${version}, 2,000 operations, ${name}`, check === Infinity ? `over ${CAP_SECONDS} s` : text);
    }
    const [larger] = sideBySide(3, contender("secretally", version, version === 6, 20_000));
    const smaller = version === 6 ? native : pure;
    printRatio(
      `TypeScript ${version}, ten times the operations, check time`,
      medianOf(larger, "check"),
      medianOf(smaller, "check"),
      "s",
    );
    const memory = (runs: Run[]) => Number(/Memory used:\s+(\d+)K/.exec(runs[0].stdout)?.[1]) / 1024;
    printRatio(`TypeScript ${version}, ten times the operations, memory`, memory(larger), memory(smaller), "MB");
    costOfTables(version);
  }
}
