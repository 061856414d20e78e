// A pnpm workspace with real installs, set up by doing what `init` and `doctor` print.

import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { onMessages } from "../support/framing.js";
import { run } from "../support/project.js";

/** Outside the sandbox, so that nothing is found that was not installed. */
const HOME = realpathSync(mkdtempSync(join(tmpdir(), "newcomer-")));
const ENV = {
  PATH: [
    join(HOME, "tools/node_modules/.bin"),
    ...(process.env.PATH ?? "").split(delimiter).filter((path) => !path.includes("node_modules")),
  ].join(delimiter),
  NO_COLOR: "1",
  NODE_ENV: "",
  NEXT_TELEMETRY_DISABLED: "1",
  npm_config_update_notifier: "false",
  npm_config_store_dir: join(HOME, "store"),
  npm_config_cache_dir: join(HOME, "cache"),
  npm_config_state_dir: join(HOME, "state"),
};
const SECRETALLY = `file:${process.env.SECRETALLY_TARBALL}`;
const LEAK = `import { Secret } from "secretally";\nSecret.new("k", 1).exposeSecret((k) => console.log(k));\n`;

function write(root: string, files: Record<string, string | object>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), typeof content === "string" ? content : JSON.stringify(content));
  }
}

async function shell(folder: string, command: string, expected = 0) {
  const { status, stdout, stderr } = await run("sh", ["-c", command], folder, ENV);
  expect(status, `${command}\n${stdout}${stderr}`).toBe(expected);
  return stdout + stderr;
}

beforeAll(async () => {
  write(HOME, { "tools/package.json": {} });
  await shell(join(HOME, "tools"), "npm install --no-audit pnpm@10");
});

afterAll(() => rmSync(HOME, { recursive: true, force: true }));

/** Runs each command and takes each script that `init` prints, in the package that it is printed for. */
async function follow(root: string, advice: string) {
  for (const [, name = "", text = ""] of advice.matchAll(/^In (.+):\n((?: .*\n|\n)*)/gm)) {
    const folder = join(root, name);
    for (const [, command = ""] of text.matchAll(/Run `([^`]+)`/g))
      await shell(folder, command.replace(/ secretally$/, ` ${SECRETALLY}`));
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    for (const [line] of text.matchAll(/^ +".+": ".+"$/gm)) Object.assign(manifest.scripts, JSON.parse(`{${line}}`));
    write(folder, { "package.json": manifest });
  }
}

const page = (shown: string) => `import { settings } from "@acme/db";
export const dynamic = "force-dynamic";
export default function Page(_: PageProps<"/">) { console.log(${shown}); return <p>shop</p>; }`;

test("a Next.js app and a built package are set up from the root, and a fresh clone builds", async () => {
  const root = join(HOME, "shop");
  const options = { strict: true, skipLibCheck: true, target: "es2022", types: ["node"] };
  const tools = { typescript: "6", "@types/node": "22" };
  write(root, {
    "package.json": { private: true, scripts: { build: "pnpm -r build" } },
    "pnpm-workspace.yaml": "packages:\n  - apps/*\n  - packages/*\n",
    "packages/db/package.json": {
      name: "@acme/db",
      type: "module",
      exports: "./dist/index.js",
      scripts: { build: "tsc" },
      dependencies: { secretally: SECRETALLY, ...tools },
    },
    "packages/db/tsconfig.json": {
      compilerOptions: { ...options, module: "nodenext", declaration: true, rootDir: "src", outDir: "dist" },
      include: ["src"],
    },
    "packages/db/src/index.ts": `import { secretsFromEnv } from "secretally/node";
const env = secretsFromEnv({ DB_PASSWORD: 1 }, { reloadable: true, missing: "defer" });
export const settings = () => ({ host: "db", password: env.DB_PASSWORD.handOver() });`,
    "apps/web/package.json": {
      name: "web",
      scripts: { build: "NODE_ENV=production next build" },
      dependencies: {
        "@acme/db": "workspace:*",
        next: "16",
        react: "19",
        "react-dom": "19",
        "@types/react": "19",
        ...tools,
      },
    },
    "apps/web/next.config.mjs": `export default { experimental: { agentUpgrade: false }, env: { SHOWN: process.env.DB_PASSWORD ?? "" } };`,
    "apps/web/tsconfig.json": {
      compilerOptions: { ...options, module: "esnext", moduleResolution: "bundler", jsx: "react-jsx", noEmit: true },
      include: ["next-env.d.ts", "app", ".next/types/**/*.ts"],
    },
    "apps/web/app/layout.tsx": `export default ({ children }: LayoutProps<"/">) => <html><body>{children}{process.env.SHOWN}</body></html>;`,
    "apps/web/app/page.tsx": page("settings().host"),
  });
  const cli = "packages/db/node_modules/.bin/secretally";
  await shell(root, "pnpm install");
  await shell(root, `${cli} doctor`, 1);
  await follow(root, await shell(root, `${cli} init`));
  await shell(root, "DB_PASSWORD=pw-8Hq2LmZ4xx pnpm build");
  await shell(root, `${cli} doctor`);

  const web = join(root, "apps/web");
  const found = await shell(web, "DB_PASSWORD=pw-8Hq2LmZ4xx pnpm exec secretally scan .next/server", 1);
  expect(found).toMatch(/^\.next\/server\/.*:\d+ has the value of DB_PASSWORD/);

  write(web, { "app/page.tsx": page("settings()") });
  expect(await shell(root, "pnpm build", 1)).toContain("(secret-logged)");
}, 900_000);

/** Whether a tsserver reports our diagnostic. */
function loadsPlugin(typescript: string, file: string, args: string[] = []) {
  const server = spawn(process.execPath, [
    join(typescript, "lib/tsserver.js"),
    "--disableAutomaticTypingAcquisition",
    ...args,
  ]);
  onTestFinished(() => void server.kill());
  for (const [seq, command] of ["open", "semanticDiagnosticsSync"].entries())
    server.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: { file } })}\n`);
  return new Promise<boolean>((settle) =>
    onMessages(server.stdout, (message) => {
      const text = JSON.stringify(message);
      if (text.includes("semanticDiagnosticsSync")) settle(text.includes("secret-logged"));
    }),
  );
}

test.each([true, false])(
  "with hoist: %s, doctor is right about each tsserver, and its remedy works",
  async (hoists) => {
    const root = join(HOME, `editor-${hoists}`);
    const web = join(root, "apps/web");
    write(root, { "package.json": {}, "pnpm-workspace.yaml": `packages: [apps/*]\nhoist: ${hoists}\n` });
    write(web, {
      "package.json": {
        scripts: { build: "secretally check" },
        dependencies: { secretally: SECRETALLY, typescript: "6" },
      },
      "tsconfig.json": { compilerOptions: { module: "nodenext" } },
      "main.ts": LEAK,
    });
    const report = await shell(web, "pnpm install && pnpm exec secretally init && pnpm exec secretally doctor");
    expect(report).toMatch(
      hoists ? /Editor +active .*\n.*only the project's own/ : /Editor +inactive .*no tsserver finds/,
    );
    const [, remedy = ""] = /pluginPaths": \["(.*?)"\]/.exec(report) ?? [];
    const [own, other, file] = [
      join(web, "node_modules/typescript"),
      resolve("node_modules/typescript"),
      join(web, "main.ts"),
    ];
    expect([
      await loadsPlugin(own, file),
      await loadsPlugin(other, file),
      await loadsPlugin(other, file, ["--pluginProbeLocations", join(root, remedy)]),
    ]).toEqual([hoists, false, true]);
  },
);
