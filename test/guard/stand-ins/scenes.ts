// A scene is a few lines that use a stand-in. One process plays many, and the servers say what each one sent.

import { beforeAll, expect, test } from "vitest";
import { program, project } from "../programs.js";
import type { Received, Servers } from "../servers.js";
import { HOSTS, runInto, type Host } from "../support.js";

export const VALUE = "sk_live_4fQ9/zX+w2$&Lr8Tb6Vn";

export interface Played {
  /** What the code returned. */
  readonly result?: unknown;
  /** The messages of what it threw, and of the causes. */
  readonly error?: string;
  readonly exposures: number;
  readonly warnings: string[];
  readonly received: Received[];
  /** The servers that got the value in any form, once for each request. */
  readonly arrived: string[];
}

/** The code has `secret`, `key` (its stand-in for the first four servers), `headers`, `path` and the servers' URLs. */
export type Scenes = Record<string, [code: string, check: (played: Played) => void]>;

/** Defines `play`, which gives the outcome of each scene. It uses nothing of Node's. */
function playerOf(scenes: Scenes, run: string) {
  const functions = Object.values(scenes).map(([code]) => `async ({ secret, key, headers, path }) => { ${code} }`);
  return `import { RTSecret, unlimited } from "secretally";
import { standIn } from "secretally/guard";
let warnings;
export async function play(value, urls) {
  const { plain, otherPlain, h2c, secure, otherSecure, untrusted, misnamed, proxy } = urls;
  const port = (url) => Number(new URL(url).port);
  const messagesOf = (error) => (error ? error.name + ": " + error.message + " " + messagesOf(error.cause) : "");
  const outcomes = [];
  for (const scene of [${functions.join(",\n")}]) {
    warnings = [];
    const secret = RTSecret.new(value, unlimited);
    const key = standIn(secret, [plain, h2c, secure, untrusted, misnamed]);
    const given = { secret, key, headers: { authorization: "Bearer " + key }, path: "/${run}/" + outcomes.length + "/" };
    const outcome = await scene(given).then((result) => ({ result }), (error) => ({ error: messagesOf(error) }));
    await new Promise((resolve) => setTimeout(resolve));
    outcomes.push({ ...outcome, warnings, exposures: secret.exposureCount });
  }
  return outcomes;
}`;
}

function hasValue({ url, headers, body }: Received) {
  const basic = Buffer.from(/^Basic (.*)/.exec(headers.authorization ?? "")?.[1] ?? "", "base64");
  return [decodeURIComponent(url), ...Object.values(headers), body, basic].join().includes(VALUE);
}

/** `play` runs the player's code, and gives what that gave. */
export function testPlayed(servers: Servers, scenes: Scenes, play: (player: string) => Promise<string>) {
  const run = crypto.randomUUID();
  let outcomes: Omit<Played, "received" | "arrived">[];
  beforeAll(async () => {
    outcomes = JSON.parse(await play(playerOf(scenes, run)));
  });
  test.each(Object.keys(scenes).map((name, index) => [name, index] as const))("%s", (name, index) => {
    const received = servers.received.filter(({ url }) => url.includes(`/${run}/${index}/`));
    const arrived = received.filter(hasValue).map(({ server }) => server);
    scenes[name][1]({ ...outcomes[index], received, arrived });
  });
}

export function testScenes(host: Host, servers: Servers, scenes: Scenes, imports = "") {
  testPlayed(servers, scenes, async (player) => {
    const source = `${imports}\n${player}
      process.on("warning", ({ code, message }) => code?.startsWith("SECRETALLY") && warnings.push(message));
      const played = JSON.stringify(await play(process.env.VALUE, JSON.parse(process.env.URLS)));
      process.stdout.write(played, () => process.exit());`;
    const outcome = await runInto("pipe", project, [...HOSTS[host], program(source)], { ...servers.env, VALUE });
    expect(outcome.status, outcome.stderr).toBe(0);
    return outcome.stdout;
  });
}

/** The value arrived at these servers, and each arrival was one exposure. */
export function arrives(...servers: string[]) {
  return ({ error, arrived, exposures, warnings }: Played) => {
    expect({ error, arrived, exposures, warnings }).toEqual({
      arrived: servers,
      exposures: servers.length,
      warnings: [],
    });
  };
}

/** The last request got to this server with the stand-in, and one warning says why. */
export function withheldFrom(server: string, why: RegExp, ...arrived: string[]) {
  return (played: Played) => {
    expect(played).toMatchObject({ arrived, exposures: arrived.length, warnings: [expect.stringMatching(why)] });
    const last = played.received.at(-1);
    expect([played.error, last?.server]).toEqual([undefined, server]);
    expect(JSON.stringify([last?.url, last?.headers])).toContain("standin");
  };
}

export function fails(why: RegExp, ...arrived: string[]) {
  return ({ error, received }: Played) => {
    expect(error).toMatch(why);
    expect(received.map(({ server }) => server)).toEqual(arrived);
  };
}
