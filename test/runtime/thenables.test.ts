// Real thenables whose types claim to be promises. docs/secrets.md says what each gives.

import { expect, test } from "vitest";
import { Project } from "../support/project.js";

const SOURCE = `import { once } from "node:events";
import { createServer } from "node:http";
import { execa } from "execa";
import got from "got";
import knex from "knex";
import { RTSecret } from "secretally";

async function observe(make, use = (result) => result) {
  const bytes = Uint8Array.of(1);
  let made;
  const result = RTSecret.new(bytes, 1).exposeSecret(() => (made = make()));
  const kind = result === made ? "same" : result instanceof Promise && "plain";
  const before = bytes[0];
  const value = await use(result);
  await result;
  return [kind, value, before, bytes[0]];
}

const server = createServer((_, response) => response.end("[7]")).listen(0, "127.0.0.1");
await once(server, "listening");
const database = knex({ client: "pg" });
let queries = 0;
database.client.runner = () => ({ run: async () => ++queries });

console.log(JSON.stringify({
  got: await observe(() => got("http://127.0.0.1:" + server.address().port), (request) => request.json()),
  execa: await observe(() => execa(process.execPath, ["-p", "7"]), async (result) => (await result).stdout),
  knex: await observe(() => database("users").select()),
  queries,
}));
server.close();
`;

test("got's request comes back as it is, and execa's and knex's thenables as promises that run once", async () => {
  const { stdout, stderr } = await new Project({ "main.js": SOURCE }).node("main.js");
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual({
    got: ["same", [7], 1, 0],
    execa: ["plain", "7", 1, 0],
    knex: ["plain", 1, 1, 0],
    queries: 1,
  });
});
