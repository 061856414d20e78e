// What test/guard/stand-ins.test.ts leaves out of the matrix of hosts.

import { describe } from "vitest";
import { startServers } from "../guard/servers.js";
import { BUN_SCENES, FETCH_SCENES } from "../guard/stand-ins/fetch-scenes.js";
import { NODE_IMPORTS, NODE_SCENES } from "../guard/stand-ins/node-scenes.js";
import { testPlayed, testScenes, VALUE } from "../guard/stand-ins/scenes.js";
import { askWorker } from "./workerd.js";

const servers = await startServers();

describe.each(["node 22", "node 24"] as const)("%s", (host) => {
  testScenes(host, servers, { ...FETCH_SCENES, ...NODE_SCENES }, NODE_IMPORTS);
});

describe("bun", () => testScenes("bun", servers, BUN_SCENES));
describe("deno", () => testScenes("deno", servers, FETCH_SCENES));

describe.each(["2023-06-01", "2026-12-01"])("workerd at %s", (date) => {
  testPlayed(servers, FETCH_SCENES, (player) => {
    const source = `${player.replace("export ", "")}
      standIn(RTSecret.new("at-the-top-level", 1), "api.test");
      console.warn = (message) => warnings.push(message);
      export default { fetch: async () => Response.json(await play(${JSON.stringify(VALUE)}, ${JSON.stringify(servers.urls)})) };`;
    return askWorker(source, date, servers.authority);
  });
});
