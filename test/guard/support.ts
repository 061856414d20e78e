import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { scrubError, scrubValue } from "../../src/guard/objects/scrub.js";
import { Fingerprints } from "../../src/guard/scan/fingerprints.js";
import { Redactor } from "../../src/guard/scan/redactor.js";
import { findSecrets } from "../../src/guard/values/find-secrets.js";
import { Learner } from "../../src/guard/values/learner.js";
import { RTSecret, unlimited } from "../../src/index.js";
import type { Outcome, Project } from "../support/project.js";

/** A value that every escaping and encoding changes. */
export const MARK = `mk7Qz/x+9"é'\\ &Lw3Rt8Zp`;
/** One that none does but base64 and hex. */
export const PLAIN = "sk_live_4fQ9zXw2Lr8Tb6Vn";

export const stars = (value: string | Uint8Array) => "*".repeat(Buffer.byteLength(value));

/** A guard of these values alone, which leaves this process's output as it is. */
export function guardOf(...values: unknown[]) {
  const known = new Fingerprints();
  const redactor = new Redactor(known);
  const learner = new Learner(known, (error) => scrubError(error, redactor));
  const watch = <T>(nest: T) => {
    for (const [secret, path] of findSecrets(nest)) learner.watch(secret, path);
    return nest;
  };
  return {
    redactor,
    watch,
    secrets: values.map((value) => watch(RTSecret.new(value, unlimited))),
    redact: <C extends string | Uint8Array>(chunk: C) => redactor.redact(chunk),
    scrub: <T>(value: T) => scrubValue(value, redactor) as T,
    scrubError: <T>(error: T) => scrubError(error, redactor) as T,
  };
}

const installed = (path: string) => resolve("test/node_modules", path);
export const HOSTS = {
  node: [process.execPath],
  "node 22": [installed("node-22/bin/node")],
  "node 24": [installed("node-24/bin/node")],
  bun: [installed(".bin/bun")],
  deno: [installed(".bin/deno"), "run", "--allow-all"],
};

export type Host = keyof typeof HOSTS;
export const NODES: Host[] = ["node", "node 22", "node 24"];

export type Sink = "pipe" | "file" | "terminal";
export const SINKS: Sink[] = ["pipe", "file", "terminal"];

/** Starts a program: it guards `value` unless UNGUARDED is set, after its imports, as a real one does. */
export const PRELUDE = `import { RTSecret, unlimited } from "secretally";
import { guard, redact, scrub, unguarded } from "secretally/guard";
const value = process.env.VALUE;
const secret = RTSecret.new(value, unlimited);
if (!process.env.UNGUARDED) guard(secret);
`;

/** Runs a command with its output going to `sink`. A terminal has both descriptors, and gives them as `stdout`. */
export async function runInto(sink: Sink, project: Project, command: string[], env: object = {}): Promise<Outcome> {
  const line = command.map((word) => `'${word}'`).join(" ");
  const [program, ...args] = sink === "terminal" ? ["script", "-qec", line, "/dev/null"] : command;
  const folder = mkdtempSync(project.path("output-"));
  const paths = [join(folder, "1"), join(folder, "2")];
  const files = sink === "file" ? paths.map((path) => openSync(path, "a")) : undefined;
  const child = spawn(program, args, {
    cwd: project.root,
    env: { PATH: process.env.PATH, HOME: folder, TERM: "xterm", DENO_NO_UPDATE_CHECK: "1", VALUE: PLAIN, ...env },
    stdio: ["ignore", ...(files ?? (["pipe", "pipe"] as const))],
  });
  files?.forEach((file) => closeSync(file));
  const piped = [child.stdout, child.stderr].map((stream) => stream && text(stream));
  const [status] = await once(child, "close");
  const [stdout, stderr] = await Promise.all(paths.map((path, index) => piped[index] ?? readFileSync(path, "utf8")));
  return { status, stdout, stderr };
}
