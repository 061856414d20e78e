// What the host offers. Nothing of Node's is imported, so that the guard can be bundled for a browser or a worker.

import type * as Crypto from "node:crypto";
import type * as Diagnostics from "node:diagnostics_channel";
import type * as Fs from "node:fs";
import type * as Http from "node:http";
import type * as Http2 from "node:http2";
import type * as Module from "node:module";
import type * as Net from "node:net";
import type * as Path from "node:path";
import type * as Stream from "node:stream";
import type * as Tls from "node:tls";
import type * as Util from "node:util";
import type * as Threads from "node:worker_threads";
import type * as Zlib from "node:zlib";

interface BuiltIns {
  console: Console;
  crypto: typeof Crypto;
  diagnostics_channel: typeof Diagnostics;
  fs: typeof Fs;
  http: typeof Http;
  http2: typeof Http2;
  module: typeof Module;
  net: typeof Net;
  path: typeof Path;
  stream: typeof Stream;
  tls: typeof Tls;
  util: typeof Util;
  worker_threads: typeof Threads;
  zlib: typeof Zlib;
}

export type Method = (this: unknown, ...args: unknown[]) => unknown;

const MOST_WARNINGS = 1000;

const host = globalThis as { process?: Partial<NodeJS.Process>; navigator?: { userAgent?: string } };

/** Whether there is a `process` with output of its own, as in Node, Bun and Deno, and not a bundler's stand-in. */
function hasProcess(): boolean {
  return host.process?.versions?.node !== undefined;
}

export function hostName(): "node" | "bun" | "deno" | "other" {
  if ("Bun" in globalThis) return "bun";
  if ("Deno" in globalThis) return "deno";
  return hasProcess() && "_fatalException" in process && "reallyExit" in process ? "node" : "other";
}

/** Whether it is Node itself, and not a host that has Node's modules, such as Cloudflare Workers or Electron's pages. */
export function isRealNode(): boolean {
  return hostName() === "node" && (host.navigator?.userAgent ?? "Node.js").startsWith("Node.js");
}

/** Throws in a bundle of ES modules before Node 20.16 and 22.3, which have no way to load one. */
export function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] {
  const id: string = `node:${name}`;
  if (host.process?.getBuiltinModule) return process.getBuiltinModule(id) as BuiltIns[Name];
  // Spelled so that bundlers leave it alone.
  const load: unknown = typeof module === "object" ? Reflect.get(module, "require") : undefined;
  if (typeof load === "function") return load.call(module, id) as BuiltIns[Name];
  throw new Error(`${id} cannot be loaded.`);
}

export function warn(code: string, message: string): void {
  const options = { type: "SecretallyWarning", code: `SECRETALLY_${code}` };
  // Other hosts may have an `emitWarning` that prints nothing.
  if (isRealNode() || ["bun", "deno"].includes(hostName())) process.emitWarning(message, options);
  else console.warn(`[${options.code}] ${options.type}: ${message}`);
}

/** Warns once of each subject. A stranger may choose the subjects, so only so many are kept, and the last says so. */
export class Warnings {
  readonly #told = new Set<string>();

  constructor(readonly code: string) {}

  once(subject: string, message: () => string): void {
    if (this.#told.size === MOST_WARNINGS || this.#told.has(subject)) return;
    this.#told.add(subject);
    warn(this.code, message() + (this.#told.size === MOST_WARNINGS ? " No more warnings of this kind follow." : ""));
  }
}
