// Follows docs/setup.md as it is printed, in new projects with real installs.

import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { run } from "../support/project.js";
import { documented } from "../support/setup-page.js";

const IMPORT = `import { Secret } from "secretally";\n`;
const TYPED = `${IMPORT}const key: Secret<string, 2> = Secret.new("k");\nconsole.log("limit " + key.limit);\n`;
const WITH_VALUE = TYPED.replace(`("k")`, `("k", 2)`);
const LEAK = `${IMPORT}Secret.new("k", 1).exposeSecret((k) => console.log(k));\n`;

type Change = [from: string, to: string];

interface Setup {
  heading: string;
  typescript: string;
  /** The command that runs what was built. None where the documented commands run it. */
  start?: string;
  program?: string;
  type?: "commonjs";
  files?: Record<string, string>;
  /** Packages that the section takes for granted, or names in its text. */
  packages?: string;
  /** What the section's text says to change. */
  changes?: Change[];
}

const VITE = {
  heading: "Vite and vitest",
  start: `node -r ./page.cjs dist/assets/*.js`,
  files: {
    "index.html": `<script type="module" src="/src/main.ts"></script>`,
    "page.cjs": `globalThis.document = { createElement: () => ({ relList: { supports: () => true } }) };`,
    "test/main.test.ts": `import { test } from "vitest";\ntest("runs", () => import("../src/main.js"));`,
  },
};
const ROLLUP = { heading: "Rollup", start: "node dist/main.js" };
const ESBUILD = { heading: "esbuild", start: "node dist/main.js" };
const WEBPACK = { heading: "webpack", start: "node dist/main.cjs" };
const TS_LOADER_9: Change = ["webpack-cli ts-loader", "webpack-cli ts-loader@9"];
const TRANSPILE_ONLY: Change = [`loader: "ts-loader"`, `loader: "ts-loader", options: { transpileOnly: true }`];
const STRIPPING = { heading: "tsx, Bun and Node's type stripping", program: WITH_VALUE, packages: "tsx" };

const SETUPS: Record<string, Setup> = {
  "tspc on 6": { heading: "tspc", typescript: "6", start: "node dist/main.js" },
  "tsc on 7": { heading: "TypeScript 7", typescript: "7", program: WITH_VALUE, start: "node dist/main.js" },
  "tsc on 7.0": {
    heading: "TypeScript 7.0",
    typescript: "7.0",
    program: WITH_VALUE,
    start: "npx tsc -v | grep 7.0 && node dist/main.js",
  },
  "Vite on 6": { ...VITE, typescript: "6" },
  "Vite on 7": { ...VITE, typescript: "7" },
  "Vite 6 and vitest 3 on 5.9": { ...VITE, typescript: "5.9", changes: [["-D vite vitest", "-D vite@6 vitest@3"]] },
  "Rollup on 6": { ...ROLLUP, typescript: "6" },
  "Rollup on 7": { ...ROLLUP, typescript: "7" },
  "esbuild on 6": { ...ESBUILD, typescript: "6" },
  "esbuild on 7.0": { ...ESBUILD, typescript: "7.0", packages: "@typescript/typescript6" },
  "esbuild on 7": { ...ESBUILD, typescript: "7" },
  "tsup on 6": {
    ...ESBUILD,
    typescript: "6",
    packages: "tsup",
    changes: [["node build.mjs", "npx tsup"]],
    files: {
      "tsup.config.mjs": `import secretally from "secretally/esbuild";
export default { entry: ["src/main.ts"], format: ["esm", "cjs"], esbuildPlugins: [secretally()] };`,
    },
  },
  "webpack on 6": { ...WEBPACK, typescript: "6", changes: [TS_LOADER_9] },
  "webpack on 7": { ...WEBPACK, typescript: "7" },
  "webpack with transpileOnly on 7": { ...WEBPACK, typescript: "7", changes: [TRANSPILE_ONLY] },
  "webpack with esbuild-loader on 7": { ...WEBPACK, typescript: "7", changes: [["ts-loader", "esbuild-loader"]] },
  "webpack beside fork-ts-checker on 6": {
    ...WEBPACK,
    typescript: "6",
    packages: "fork-ts-checker-webpack-plugin",
    changes: [TS_LOADER_9, ["[secretally()]", `[secretally(), new (require("fork-ts-checker-webpack-plugin"))()]`]],
  },
  "Jest on 6": {
    heading: "Jest",
    typescript: "6",
    type: "commonjs",
    files: { "src/main.test.ts": `import { test } from "@jest/globals";\nimport "./main";\ntest("runs", () => {});` },
  },
  "Nest on 6": { heading: "Nest", typescript: "6", start: "node dist/main.js", files: { "nest-cli.json": "{}" } },
  "tsx, Bun and Node on 6": { ...STRIPPING, typescript: "6" },
  "tsx, Bun and Node on 7": { ...STRIPPING, typescript: "7" },
};

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    module: "nodenext",
    target: "es2022",
    types: ["node"],
    isolatedModules: true,
    skipLibCheck: true,
    rootDir: "src",
    outDir: "dist",
  },
  include: ["src"],
};

/** Outside the sandbox, so that nothing is found that the page did not install. */
function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), "setup-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  // This folder has Bun, and a Node that strips types.
  mkdirSync(join(folder, ".tools"));
  symlinkSync(resolve("test/node_modules/.bin/bun"), join(folder, ".tools/bun"));
  symlinkSync(resolve("test/node_modules/node-24/bin/node"), join(folder, ".tools/node"));
  const inherited = (process.env.PATH ?? "").split(delimiter).filter((path) => !path.includes("node_modules"));
  const env = { PATH: [join(folder, ".tools"), ...inherited].join(delimiter), NO_COLOR: "1", NODE_ENV: "" };
  return {
    write(files: Record<string, string>) {
      for (const [name, text] of Object.entries(files)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), text);
      }
    },
    async shell(command: string) {
      const { status, stdout, stderr } = await run("sh", ["-c", command], folder, env);
      return { command, passed: status === 0, output: stdout + stderr };
    },
  };
}

test.each(Object.entries(SETUPS))("%s", async (_name, setup) => {
  const changed = (text: string) =>
    (setup.changes ?? []).reduce((result, change) => result.replaceAll(...change), text);
  const { files, installs, commands: printed } = documented(setup.heading);
  const commands = printed.map(changed);
  const { write, shell } = newFolder();
  const mustPass = async (command: string) => {
    const outcome = await shell(command);
    expect(outcome, outcome.output).toMatchObject({ passed: true });
    return outcome.output;
  };
  const script = { build: commands[0].replaceAll("npx ", "") };
  write({
    "package.json": JSON.stringify({ type: setup.type ?? "module", scripts: script }),
    "tsconfig.json": JSON.stringify(TSCONFIG),
    "src/main.ts": setup.program ?? TYPED,
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [name, changed(text)])),
    ...setup.files,
  });
  const packages = [process.env.SECRETALLY_TARBALL, `typescript@${setup.typescript}`, "@types/node@22", setup.packages];
  for (const command of [`npm install ${packages.join(" ")}`, ...installs.map(changed)])
    await mustPass(`${command} --prefer-offline --no-audit`);
  await mustPass("npx secretally init");

  for (const command of commands) {
    const output = await mustPass(command);
    expect(setup.start ? await mustPass(setup.start) : output).toContain("limit 2");
  }
  await mustPass("npx secretally doctor");

  write({ "src/main.ts": LEAK });
  for (const command of commands) {
    const { passed, output } = await shell(command);
    expect({ command, passed, output }).toEqual({
      command,
      passed: false,
      output: expect.stringContaining("(secret-logged)"),
    });
  }
});
