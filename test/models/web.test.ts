import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { web } from "../../src/analysis/models/standard/web.js";
import { faultsOf, type Call } from "./support/claims.js";
import { mark } from "./support/mark.js";
import { entriesOf } from "./support/names.js";
import { httpServer } from "./support/servers.js";

async function run(call: Call) {
  const url = await httpServer();
  const parts = ["username", "password", "pathname", "search"].map((key) =>
    Object.assign(new URL(url), { [key]: mark }),
  );
  // Only an object proves something of one of its keys.
  const invalid = { url: mark, toString: () => `no URL ${mark}` };
  for (const target of [...parts, new Request(`${url}/${mark}`), invalid]) await call("fetch", globalThis, target);
  await call("fetch", globalThis, Object.assign(new URL(url), { password: "any", hash: mark }));
  await call("fetch", globalThis, url, { method: "POST", headers: { authorization: mark }, body: mark });
  await call("fetch", globalThis, new Request(url, { headers: { authorization: mark } }));

  await call("new URL", URL, `no URL ${mark}`);
  await call("new URL", URL, "orders", `no URL ${mark}`);

  const { subtle } = crypto;
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const key = await call("SubtleCrypto.importKey", subtle, "raw", Buffer.from(mark), algorithm, true, ["sign"]);
  await call("SubtleCrypto.exportKey", subtle, "jwk", key);
  await call("SubtleCrypto.sign", subtle, "HMAC", key, Buffer.from(mark));
  await call("SubtleCrypto.digest", subtle, "SHA-256", Buffer.from(mark));
}

test("the web's holders do what their model says", async () => {
  const tried = entriesOf(web.calls).filter(([name]) => /^(?:fetch|new URL|SubtleCrypto\..*)$/.test(name));
  expect(await faultsOf({ ...web, calls: Object.fromEntries(tried) }, { run })).toEqual([]);
});

// Node 20 has the class only behind a flag.
test("a WebSocket keeps its URL", async () => {
  const program = `const socket = new WebSocket(process.env.URL); console.log(socket.url); process.exit();`;
  const env = { URL: `${(await httpServer()).replace("http", "ws")}/${mark}`, NODE_NO_WARNINGS: "1" };
  expect(String(execFileSync(process.execPath, ["--experimental-websocket", "-e", program], { env }))).toContain(mark);
});
