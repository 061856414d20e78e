import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { Project, run, tsconfig, type Files, type Version } from "../support/project.js";

const KEY = "sk_live_4fQ9zXw2Lm81";
const PASSWORD = `p"w&8Hq2/LmZ4`;
const URL = `postgres://app:${encodeURIComponent(PASSWORD)}@db.internal/shop`;

const LOADING = `import { secretsFromEnv } from "secretally/node";
export const env = secretsFromEnv({ API_KEY: 1, DATABASE_URL: 1, UNSET_KEY: { limit: 1, optional: true } });`;

function projectWith(files: Files, version: Version = 7) {
  return new Project(
    { "tsconfig.json": tsconfig({}, {}, { include: ["src"] }), "src/env.ts": LOADING, ...files },
    version,
  );
}

async function scan(project: Project, args: string, env: NodeJS.ProcessEnv = {}) {
  const outcome = await run(
    process.execPath,
    [project.bin("secretally"), "scan", ...args.split(" ").filter(Boolean)],
    project.root,
    env,
  );
  for (const value of [KEY, PASSWORD, "8Hq2"]) expect(outcome.stdout + outcome.stderr).not.toContain(value);
  return {
    ...outcome,
    finds: Array.from(
      outcome.stdout.matchAll(/^(.+) has the value of (\w+)/gm),
      ([, place, name]) => `${place} ${name}`,
    ),
  };
}

test("finds the project's variables in each spelling, with their files and lines", async () => {
  const project = projectWith({
    "dist/clean.js": `fetch("postgres://app:@db.internal/shop", "sk_live_", "unrelated-9Zk3Qp");`,
    "dist/main.js": `// one\r\nconst key = "${KEY}";\n\nconnect(${JSON.stringify(PASSWORD)}, "${KEY}");`,
    "dist/.hidden/basic.txt": `Basic ${btoa(`user:${KEY}`)}`,
    "dist/wide.txt": Buffer.from(`\uFEFFa\nb ${KEY}\n`, "utf16le"),
    "dist/data.bin": Buffer.concat([Buffer.of(0, 255), Buffer.from(Buffer.from(KEY).toString("hex"))]),
    "dist/page.html.gz": gzipSync(`\n${KEY}`),
    "dist/page.html.br": brotliCompressSync(URL),
    [`dist/${KEY}.log`]: KEY,
    "dist/site.zip": "PK",
  });
  const { status, stdout, finds } = await scan(project, "dist", {
    API_KEY: KEY,
    DATABASE_URL: URL,
    OTHER: "unrelated-9Zk3Qp",
  });
  expect([status, finds]).toEqual([
    1,
    [
      "dist/.hidden/basic.txt:1 API_KEY",
      "dist/data.bin:1 API_KEY",
      "dist/main.js:2 API_KEY",
      "dist/main.js:4 API_KEY",
      "dist/main.js:4 DATABASE_URL",
      "dist/page.html.br:1 DATABASE_URL",
      "dist/page.html.gz:2 API_KEY",
      `dist/${"*".repeat(KEY.length)}.log:1 API_KEY`,
      "dist/wide.txt:2 API_KEY",
    ],
  ]);
  expect(stdout).toMatch(/UNSET_KEY is not set\.\n.*site\.zip is not seen.*\n9 finds in 9 files, for 2 variables\.\n$/);
  expect(await scan(project, "dist/clean.js", { API_KEY: KEY })).toMatchObject({ status: 0, finds: [] });
});

test.each([6, 7] as const)("knows each way of loading a variable, on TypeScript %i", async (version) => {
  const loaded = ["DIRECT", "HELPED", "GENERIC", "WRAPPED", "TAKEN", "INDEXED", "MADE", "SCHEMA", "SERVICE"];
  const env = Object.fromEntries([...loaded, "HOST", "KEY_PATH"].map((name) => [name, `x7-${btoa(name)}-Q3z`]));
  const main = `import { RTSecret, Secret } from "secretally";
import { fromEnv, fromFile, secretsFromEnv, type EnvLimit } from "secretally/node";
import { z } from "zod";
declare const config: { get(name: string): string };
Secret.newWith(fromEnv("DIRECT"), 1);
const helper = (name: string) => RTSecret.newWith(fromEnv(name), 1);
helper("HELPED");
function generic<Limits extends Record<keyof Limits, EnvLimit>>(limits: Limits) { return secretsFromEnv(limits); }
generic({ GENERIC: 1 });
RTSecret.new(process.env.WRAPPED ?? "", 1);
const { TAKEN } = process.env;
RTSecret.new(TAKEN, 1);
const indexed = (name: string) => RTSecret.new(process.env[name], 1);
indexed("INDEXED");
RTSecret.newWith(() => Buffer.from(process.env.MADE!.trim()), 1);
z.object({ HOST: z.string(), SCHEMA: z.string().transform((text) => RTSecret.new(text, 1)) }).parse(process.env);
RTSecret.new(config.get("SERVICE"), 1);
RTSecret.newWith(fromFile(process.env.KEY_PATH!), 1);
RTSecret.new(Buffer.from("WRITTEN_OUT_KEY"), 1);
fromEnv(process.argv[2]);`;
  const project = projectWith({ "src/env.ts": main, "dump.txt": Object.values(env).join("\n") }, version);
  const { stdout, finds } = await scan(project, "dump.txt", env);
  expect(finds).toEqual(loaded.map((name, index) => `dump.txt:${index + 1} ${name}`));
  expect(stdout).toContain("The variables that src/env.ts:20:1 loads are not known");
  expect(stdout).not.toContain("WRITTEN_OUT_KEY");
});

test("exits 2 when it has no value to look for, and says why", async () => {
  const project = projectWith({ "dist/main.js": "short" });
  expect(await scan(project, "dist", { API_KEY: "short" })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(
      /no value to look for\.\n- API_KEY is shorter than 8 bytes.*\n- DATABASE_URL is not set/,
    ),
  });
});

describe("with --variable, and no project", () => {
  const scanBare = (project: Project, args: string, env: NodeJS.ProcessEnv = { API_KEY: KEY }) => {
    rmSync(project.path("tsconfig.json"), { force: true });
    return scan(project, `${args} --variable API_KEY`, env);
  };

  test("takes values from env files, _FILE variables and the environment together", async () => {
    const project = new Project({
      "a.env": `\uFEFF# keys\r\n \t\r\n  # live\r\nEMPTY= \r\nexport API_KEY="${KEY}" # live\r\nstray\r\n\tPART=Zx81Qw77\r\nJOINED=k-\${PART}-\\$\r\n`,
      "config/b.env": Buffer.from(`\uFEFFFILED_FILE=filed.txt\nPEM="first-line-9aB3\nsecond-line-7cD4"\n`, "utf16le"),
      "config/filed.txt": "filed-5Tg6Yh7U\n",
      "out.txt": [
        KEY,
        "other-3Ed4Rf5T",
        "k-Zx81Qw77-$",
        "filed-5Tg6Yh7U",
        "first-line-9aB3",
        "second-line-7cD4",
        "k-${PART}-\\$",
      ].join("\n"),
    });
    const args = ". --env-file a.env --env-file config/b.env --variable JOINED --variable FILED --variable PEM";
    const { finds } = await scanBare(project, args, { API_KEY: "other-3Ed4Rf5T" });
    expect(finds).toEqual(
      ["API_KEY", "API_KEY", "JOINED", "FILED", "PEM"].map((name, index) => `out.txt:${index + 1} ${name}`),
    );
  });

  test("finds a value across the chunks of a large file, and through links that loop", async () => {
    const before = "123456789\n".repeat(104_857);
    const project = new Project({ "elsewhere/large.txt": before + KEY + before + KEY, "dist/empty": "" });
    for (const [link, target] of Object.entries({ linked: "../elsewhere", loop: ".", broken: "nowhere" }))
      symlinkSync(target, project.path(`dist/${link}`));
    const { finds, stderr } = await scanBare(project, "dist");
    expect([finds, stderr]).toEqual([[104_858, 209_715].map((line) => `dist/linked/large.txt:${line} API_KEY`), ""]);
  });

  test("says that a plain word may mean something else", async () => {
    const { stdout } = await scanBare(new Project({ "a.js": `require("postgres")` }), "a.js", {
      API_KEY: "postgres://app:postgres@db/shop",
    });
    expect(stdout).toContain("a.js:1 has the value of API_KEY. It is a plain word");
  });

  test.each([
    ["", "Give the files or folders"],
    ["absent", "absent does not exist"],
    [KEY, "* does not exist"],
    ["hollow", "no file to scan"],
    ["broken.gz", "broken.gz cannot be read (Z_DATA_ERROR)"],
    [`broken.gz --variable ${KEY}`, "not its value"],
    ["broken.gz --format json", "scan has no option --format"],
  ])("refuses %j", async (args, cause) => {
    const project = new Project({ "broken.gz": "plain text" });
    mkdirSync(project.path("hollow"));
    expect(await scanBare(project, args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });
});
