// Runs a worker in workerd, which may reach the loopback address alone.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { buildSync } from "esbuild";
import { Project } from "../support/project.js";

const HOME = resolve("test/slow/hosts");

/** The path of one of the large packages, which are installed if they are missing. */
export function hostPackage(name: string) {
  const path = join(HOME, "node_modules", name);
  if (!existsSync(path)) execFileSync("npm", ["ci", "--loglevel=error"], { cwd: HOME });
  return path;
}

/** The body of the worker's answer to one request. `authority` is the file of a certificate that it trusts. */
export async function askWorker(source: string, date: string, authority: string) {
  const project = new Project({
    "main.js": source,
    "authority.pem": readFileSync(authority),
    "config.capnp": `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [
          (name = "main", worker = (modules = [(name = "bundle.js", esModule = embed "bundle.js")], compatibilityDate = "${date}")),
          (name = "internet", network = (allow = ["local"], tlsOptions = (trustedCertificates = [embed "authority.pem"]))),
        ],
        sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`,
  });
  buildSync({
    entryPoints: [project.path("main.js")],
    outfile: project.path("bundle.js"),
    bundle: true,
    format: "esm",
  });
  const workerd = join(hostPackage("@cloudflare/workerd-linux-64"), "bin/workerd");
  const child = spawn(workerd, ["serve", "config.capnp", "--control-fd=3"], {
    cwd: project.root,
    stdio: ["ignore", "ignore", "pipe", "pipe"],
  });
  let log = "";
  child.stderr?.on("data", (chunk) => (log += chunk));
  const closed = once(child, "close");
  try {
    for await (const line of createInterface(child.stdio[3] as Readable)) {
      const response = await fetch(`http://127.0.0.1:${JSON.parse(line).port}`);
      if (response.ok) return await response.text();
      break;
    }
  } finally {
    child.kill("SIGKILL");
    await closed;
  }
  throw new Error(log);
}
