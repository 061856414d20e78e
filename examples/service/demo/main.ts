// Runs the service in a process of its own, and makes three requests: one works, one fails upstream, and one goes to a
// second host.

import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { startDatabase, startStranger, startUpstream } from "./surroundings.js";

const key = `sk_live_${randomBytes(8).toString("hex")}`;
const [database, upstream, stranger] = await Promise.all([startDatabase(), startUpstream(key), startStranger(key)]);
const service = spawn(process.execPath, [fileURLToPath(new URL("../src/main.js", import.meta.url))], {
  stdio: ["ignore", "pipe", "pipe"],
  env: {
    API_KEY: key,
    DB_PASSWORD: randomBytes(12).toString("hex"),
    RATES_URL: `http://127.0.0.1:${upstream.port}`,
    NEWS_URL: `http://127.0.0.1:${stranger.port}`,
    PGHOST: "127.0.0.1",
    PGPORT: database.port,
    PGUSER: "postgres",
  },
});
service.stderr.pipe(process.stdout);
const exited = once(service, "close");
const lines = createInterface(service.stdout)[Symbol.asyncIterator]();

async function showLogLine(): Promise<string> {
  const line = await lines.next();
  if (line.done) throw new Error("The service has ended.");
  console.log(`log: ${line.value}`);
  return line.value;
}

try {
  const { port } = JSON.parse(await showLogLine()) as { port: number };
  for (const path of ["/products/tea/EUR", "/products/tea/JPY", "/news"]) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`);
    console.log(`GET ${path}: ${response.status} ${await response.text()}`);
    if (response.status === 502) await showLogLine();
  }
} finally {
  service.kill();
  await exited;
  await Promise.all([database.stop(), upstream.stop(), stranger.stop()]);
}
