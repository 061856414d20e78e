import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { compactDecrypt } from "jose";
import { hkdfSync } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { readFolder } from "../support/fixtures.js";
import { Project, run, tsconfig } from "../support/project.js";

const example = (name: string) => run(process.execPath, ["--import", "tsx", "scripts/example.mts", name], ".");

test("the service answers from its database, masks what its upstream quotes, and has three mistakes stopped", async () => {
  const { status, stdout, stderr } = await example("service");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toContain(`GET /products/tea/EUR: 200 {"name":"tea","currency":"EUR","cents":405}`);
  expect(stdout).toContain(/^\{"level":50.*$/m.exec(readFileSync("README.md", "utf8"))?.[0] ?? "the README's log line");
  expect(stdout).toContain(`"Bearer ${"*".repeat(24)} may not read /rates/JPY"`);
  expect(stdout).toContain(`502 {"upstream":"Bearer ${"*".repeat(24)} may not read /rates/JPY"}`);
  expect(stdout).toMatch(/The second host got "Bearer standin\w+", which is not the key/);
  expect(stdout).toMatch(/SECRETALLY_STAND_IN.*The secret API_KEY was not sent to http:/);
  expect(stdout).not.toContain("sk_live_");
  expect(Array.from(stdout.matchAll(/error TS\d+: .*\(([\w-]+)\)$/gm), ([, name]) => name)).toEqual([
    "secret-logged",
    "unsafe-channel",
    "mask-as-value",
  ]);
});

test("the signing example builds, runs, and shows the error", async () => {
  expect(await example("signing")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/page=4 Too few[^]*error TS77101/),
  });
});

test("the tensors example computes, and its wrong shapes show their numbers", async () => {
  const { status, stdout } = await example("tensors");
  expect(status).toBe(0);
  expect(stdout).toContain("14 38 62 38 126 214\n62 214 366 0 0 0");
  for (const shapes of [
    /Matrix<4, 3>.*Matrix<3, 4>/,
    /Matrix<5, 2>.*Matrix<4, 2>/,
    /Matrix<2, 5>.*Matrix<2, 4>/,
    /'12' is not assignable to type '10'/,
  ])
    expect(stdout).toMatch(shapes);
});

test("the login service works across a restart, and no log line or response holds a secret", async () => {
  const [signingKey, password] = ["signing-key-c41f7e02b9d84a6395e0aa17", "correct horse"];
  const files = {
    "signing-key": `${signingKey}\n`,
    "users.json": readFileSync("examples/login/users.json"),
    "tsconfig.json": tsconfig(),
  };
  const project = new Project({ ...readFolder("examples/login/src"), ...files });
  expect(await project.tspc()).toMatchObject({ status: 0, stdout: "" });

  let seen = "";
  const start = async () => {
    const child = spawn(process.execPath, ["out/main.js"], {
      cwd: project.root,
      env: { SIGNING_KEY_FILE: "signing-key", PORT: "0" },
    });
    onTestFinished(() => void child.kill());
    const from = seen.length;
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk: Buffer) => (seen += chunk.toString()));
    const port = () => /"port":(\d+)/.exec(seen.slice(from))?.[1];
    await expect.poll(port, { timeout: 30_000 }).toBeDefined();
    return async (route: string, { body, bearer = "" }: { body?: string; bearer?: string }) => {
      const [method, path] = route.split(" ");
      const response = await fetch(`http://127.0.0.1:${port()}${path}`, {
        method,
        body,
        headers: { authorization: `Bearer ${bearer}` },
      });
      const text = await response.text();
      seen += text;
      return { status: response.status, ...(JSON.parse(text) as Record<string, string>) } as Record<
        string,
        string | number
      >;
    };
  };

  const first = await start();
  const login = (user: string, guess: string) =>
    first("POST /login", { body: JSON.stringify({ user, password: guess }) });
  const refusals = [
    await login("demo", `${password}!`),
    await login("nobody", password),
    await first("POST /login", { body: `{${password}` }),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([401, 401, 400]);
  const { access, refresh } = await login("demo", password);
  expect(await first("GET /me", { bearer: String(access) })).toEqual({ status: 200, user: "demo" });
  expect(await first("GET /me", { bearer: String(refresh) })).toMatchObject({ status: 401 });
  const second = await start();
  expect(await second("POST /refresh", { bearer: String(refresh) })).toMatchObject({ status: 200 });

  const sealingKey = new Uint8Array(hkdfSync("sha256", signingKey, "", "sealing", 32));
  const refreshKey = Buffer.from(
    (await compactDecrypt(project.read("refresh-key.sealed"), sealingKey)).plaintext,
  ).toString();
  expect(seen).toContain(`"password":"Secret<[REDACTED]>"`);
  for (const secret of [signingKey, password, refreshKey]) expect(seen).not.toContain(secret);
});
