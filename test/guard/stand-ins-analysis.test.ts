// What the compiler and `audit` say of stand-ins.

import { describe, expect, test } from "vitest";
import { Project, tsconfig } from "../support/project.js";

const FILES = {
  "tsconfig.json": tsconfig({}, { strict: true }),
  "vendor.d.ts": `declare module "acme-mail" { export function connect(options: { key: string }): { send(): void }; }`,
  "keys.ts": `import { unlimited } from "secretally";
import { secretsFromEnv } from "secretally/node";
export const env = secretsFromEnv({ API_KEY: unlimited, MAIL_KEY: 1 });
export const MIRRORS = ["eu.example.com", "*.cdn.example.com"];
export const settings = { url: process.env.URL ?? "https://user:pass-word@fallback.example.com/v1" };`,
  "main.ts": `import { execFile } from "node:child_process";
import { connect } from "acme-mail";
import axios from "axios";
import { standIn, standIn as keyFor } from "secretally/guard";
import { env, MIRRORS, settings } from "./keys.js";
const key = standIn(env.API_KEY, "api.example.com", { prefix: "sk_" });
const client = axios.create({ headers: { authorization: \`Bearer \${key}\` } });
client.get("/").catch((error) => console.error(error, client, key));
console.log(connect({ key: keyFor(env.MAIL_KEY, ["mail.example.com:8443", ...MIRRORS]) }));
execFile("deploy", [standIn(env.MAIL_KEY, settings.url)]);
export const forHost = (host: string) => standIn(env.API_KEY, host);
console.log(env.MAIL_KEY.handOver());`,
};

describe.each([6, 7] as const)("on TypeScript %i", (version) => {
  const project = new Project(FILES, version);

  test("the text is clean, where the value itself is not", async () => {
    expect(await project.check()).toMatchObject([{ file: "main.ts", line: 12, name: "secret-logged" }]);
  });

  test("audit lists each stand-in with its hosts, and as no exposure", async () => {
    const found = JSON.parse((await project.cli("audit", "--format", "json")).stdout);
    expect(found).toMatchObject({
      secrets: [{ exposures: [] }, { exposures: [{ line: 12 }] }],
      unknownCalls: [],
      standIns: [
        { file: "main.ts", line: 6, name: "env.API_KEY", hosts: ["api.example.com"] },
        { line: 9, name: "env.MAIL_KEY", hosts: ["mail.example.com:8443", "eu.example.com", "*.cdn.example.com"] },
        { line: 10, hosts: [null, "https://fallback.example.com"] },
        { line: 11, hosts: [null] },
      ],
    });
  });
});

test("audit says the same in words", async () => {
  const { stdout } = await new Project(FILES).cli("audit");
  expect(stdout).toContain("Stand-ins (4)\n  main.ts:6:13  env.API_KEY: to api.example.com\n");
  expect(stdout).toContain("env.MAIL_KEY: to (known at run time), https://fallback.example.com\n");
});
