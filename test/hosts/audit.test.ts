import { describe, expect, test } from "vitest";
import { annotationsIn, asAnnotations } from "../support/fixtures.js";
import { Project, tsconfig } from "../support/project.js";

const FILES = {
  "tsconfig.json": tsconfig({}, { trust: ["acme-billing"] }),
  "vendor.d.ts": `declare module "acme-mail" { export function connect(key: string): void; }
declare module "acme-billing" { export function connect(key: string): void; }`,
  "keys.ts": `import { RTSecret, Secret, unlimited } from "secretally";
import { guard } from "secretally/guard";
import { fromEnv, fromFile, secretsFromEnv } from "secretally/node";
export const env = guard(secretsFromEnv({
  API_KEY: unlimited,
  DSN: { limit: 1, optional: true },
}));
function load(name: string): RTSecret<string, number> { return RTSecret.newWith(fromEnv(name), 5); }
export const mail = load("MAIL_KEY");
export const billing = load("BILLING_KEY");
export const header = env.API_KEY.derive((key) => key.trim(), 7);
let cached: RTSecret<string, 3> | undefined;
export const lazy = () => (cached ??= RTSecret.newWith(fromFile("/run/secrets/lazy"), 3));
export const loadConfig = () => ({ port: 1, pin: Secret.new("made-up-pin", 2) });
export function withKey<R>(use: (key: string) => R): R { return env.API_KEY.exposeSecret(use); }
export function withSecret(secret: RTSecret<string, number>, use: (key: string) => void): void { secret.exposeSecret(use); }
export class Client {
  constructor(private readonly key: RTSecret<string, number>) {}
  size() { return this.key.exposeSecret((key) => key.length); }
}`,
  "main.ts": `import * as acmeBilling from "acme-billing";
import * as acmeMail from "acme-mail";
import { billing, Client, env, header, lazy, loadConfig, mail, withSecret } from "./keys.js";
const { DSN } = env;
export const dsn = DSN?.handOver();
withSecret(mail, (key) => acmeMail.connect(key));
billing.exposeSecret((key) => acmeBilling.connect(key));
new Client(header).size();
lazy().exposeSecret.call(lazy(), () => 0);
const [next] = loadConfig().pin.exposeSecret((pin) => pin.length);
next.exposeSecret((pin) => pin.length);`,
  "far.ts": `import { withKey } from "./keys.js";
// eslint-disable-next-line no-console, secretally/secret-logged -- not made-up-pin
withKey((key) => console.log(key));
/* eslint-disable */
// eslint-disable-next-line no-console
export const text = "/* eslint-disable secretally/secret-logged */";`,
  "plain.ts": `/* eslint secretally/unsafe-channel: "off" */\n/* eslint-disable */\nexport {};`,
};

describe.each([6, 7] as const)("audit on TypeScript %i", (version) => {
  const places = (entries: { file: string; line: number }[]) =>
    entries.map(({ file, line }) => `${file}:${line}`).sort();

  test("traces each exposure to its secret, through helpers", async () => {
    const { stdout } = await new Project(FILES, version).cli("audit", "--format", "json");
    const found = JSON.parse(stdout);
    expect(
      found.secrets.map((secret: Record<string, never>) => [
        secret.line,
        secret.name,
        secret.secretName,
        secret.limit,
        places(secret.exposures),
      ]),
    ).toEqual([
      [5, "API_KEY", "API_KEY", "unlimited", ["far.ts:3", "keys.ts:11", "keys.ts:15"]],
      [6, "DSN", "DSN", 1, ["main.ts:5"]],
      [9, "mail", "MAIL_KEY", 5, ["keys.ts:16", "main.ts:6"]],
      [10, "billing", "BILLING_KEY", 5, ["main.ts:7"]],
      [11, "header", "API_KEY", 7, ["keys.ts:19"]],
      [13, "cached", "/run/secrets/lazy", 3, ["main.ts:9"]],
      [14, "pin", null, 2, ["main.ts:10", "main.ts:11"]],
    ]);
    expect(found).toMatchObject({
      otherExposures: [],
      handOvers: [{ line: 5, name: "DSN" }],
      ignores: [
        { file: "far.ts", line: 2, comment: "eslint-disable-next-line", names: ["secretally/secret-logged"] },
        { file: "far.ts", line: 4, names: [] },
        { file: "plain.ts", line: 1, names: ["secretally/unsafe-channel"] },
      ],
    });
    expect(found.unknownCalls).toMatchObject([
      { line: 6, package: "acme-mail", trusted: false },
      { line: 7, package: "acme-billing", trusted: true },
    ]);
    expect(stdout).not.toContain("made-up");
  });
});

test("audit says the same in words", async () => {
  const { stdout } = await new Project(FILES).cli("audit");
  expect(stdout).toContain("mail from MAIL_KEY: RTSecret, limit 5");
  expect(stdout).toContain("exposed at far.ts:3:1 through withKey");
  expect(stdout).toContain("handed over at main.ts:5:20");
  expect(stdout).toContain("of acme-mail: not trusted");
  expect(stdout).toContain("eslint-disable (every rule)");
});

const TRUSTING = {
  "tsconfig.json": tsconfig({}, { strict: true, trust: ["logger.debug", "record"] }),
  "vendor.d.ts": `declare module "acme-mail" { export function connect(options: object): void; }`,
  "main.ts": `import { connect } from "acme-mail";
import type { RTSecret } from "secretally";
declare const token: RTSecret<string>;
declare const logger: Record<"debug" | "info", (fields: object) => void>;
function record(fields: object) { console.log(fields); }
logger.debug({ key: token.handOver() });
token.exposeSecret((key) => record({ key }));
connect({ key: token.handOver() });
logger.debug({ host: "db" });
logger.info({ key: token.handOver() }); //~ secret-logged`,
};

test.each([6, 7] as const)(
  "on TypeScript %i, audit lists what check passes: a trusted logger, a trusted body and an unknown call with a holder",
  async (version) => {
    const project = new Project(TRUSTING, version);
    expect(asAnnotations(await project.check())).toEqual(annotationsIn(TRUSTING));
    expect(JSON.parse((await project.cli("audit", "--format", "json")).stdout)).toMatchObject({
      unknownCalls: [
        { line: 6, name: "logger.debug", package: null, trusted: true },
        { line: 7, name: "record", package: null, trusted: true },
        { line: 8, name: "connect", package: "acme-mail", trusted: false },
      ],
      notFollowed: [],
    });
  },
);
