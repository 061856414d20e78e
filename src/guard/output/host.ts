// What the host offers. Nothing of Node's is imported, so that the guard can be bundled for a browser or a worker.

import type * as Fs from "node:fs";
import type * as Module from "node:module";
import type * as Net from "node:net";
import type * as Util from "node:util";
import type * as Threads from "node:worker_threads";

interface BuiltIns {
  fs: typeof Fs;
  module: typeof Module;
  net: typeof Net;
  util: typeof Util;
  worker_threads: typeof Threads;
}

export type Method = (this: unknown, ...args: unknown[]) => unknown;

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

/** Whether `console` is known to write through `process.stdout` and `process.stderr`. */
export function hasStreamConsole(): boolean {
  return hostName() === "node" && (host.navigator?.userAgent ?? "Node.js").startsWith("Node.js");
}

export function builtIn<Name extends keyof BuiltIns>(name: Name): BuiltIns[Name] {
  const id: string = `node:${name}`;
  if (host.process?.getBuiltinModule) return process.getBuiltinModule(id) as BuiltIns[Name];
  // Spelled so that bundlers leave it alone.
  const load: unknown = typeof module === "object" ? Reflect.get(module, "require") : undefined;
  if (typeof load === "function") return load.call(module, id) as BuiltIns[Name];
  throw new Error("In a bundle, secretally/guard needs Node 20.16, 22.3 or later. Upgrade, or leave it unbundled.");
}

export function warn(code: string, message: string): void {
  if (host.process?.emitWarning) process.emitWarning(message, { type: "SecretallyWarning", code: `SECRETALLY_${code}` });
  else console.warn(`SecretallyWarning: ${message}`);
}

/** Puts a wrapper around a method, if there is one. The wrapper has its name, and what `util.promisify` looks for. */
export function wrap(owner: object, name: string, around: (original: Method) => Method): void {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original !== "function") return;
  const wrapper = around(original as Method);
  for (const key of Reflect.ownKeys(original)) {
    const descriptor = Reflect.getOwnPropertyDescriptor(original, key);
    if (descriptor && key !== "prototype") Reflect.defineProperty(wrapper, key, descriptor);
  }
  // Some of Bun's methods can be assigned, but not configured.
  const { enumerable = false, configurable = true } = Reflect.getOwnPropertyDescriptor(owner, name) ?? {};
  Object.defineProperty(owner, name, { value: wrapper, enumerable, configurable, writable: true });
}
