// Real processes. Each program also runs unguarded, which shows that it does print the value, and what else it prints.

import { Project, type Outcome } from "../support/project.js";
import { runInto, type Sink } from "./support.js";

export const IMPORTS = `import assert from "node:assert";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs, { writeSync } from "node:fs";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { inspect, promisify } from "node:util";
const early = { write: process.stdout.write.bind(process.stdout), writeSync: fs.writeSync };
`;

export const project = new Project({});
let programs = 0;

export function program(source: string) {
  const name = `program-${++programs}.mjs`;
  project.write({ [name]: source });
  return name;
}

export function runBoth(sink: Sink, command: string[], env: object = {}) {
  return Promise.all([runInto(sink, project, command, env), runInto(sink, project, command, { ...env, UNGUARDED: 1 })]);
}

export const all = ({ stdout, stderr }: Outcome) => stdout + stderr;
