// Measures a real service outside this repository, with the TypeScript and the secretally that it has installed.
//
//   SERVICE=<its tsconfig.json> EDIT=<file>:<a line where a statement may start> LEAK=<a statement that leaks there>

import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Server } from "../test/support/tsserver.js";
import { median, medianOf, print, printRatio, sideBySide, timed } from "./measure.mjs";

const { SERVICE, EDIT, LEAK, ROUNDS = "3" } = process.env;
const HEAP = "--max-old-space-size=8192";
const EDITS = 5;

function serviceAt(config: string) {
  const root = dirname(config);
  const path = (name: string) => join(root, name);
  const read = (name: string) => readFileSync(path(name), "utf8");
  return { root, path, read, bin: () => path("node_modules/typescript/lib/tsserver.js") };
}

function check(config: string): void {
  const service = serviceAt(config);
  const cli = [service.path("node_modules/secretally/dist/cli/main.js"), "check", "-p", config, "--format", "json"];
  const compiler = [service.path("node_modules/typescript/bin/tsc"), "-p", config, "--noEmit"];
  const [ours, theirs] = sideBySide(
    Number(ROUNDS),
    () => timed(service, [HEAP, ...cli]),
    () => timed(service, [HEAP, ...compiler]),
  );
  const rows = JSON.parse(ours[0].stdout) as { severity: string }[];
  const errors = rows.filter(({ severity }) => severity === "error").length;
  print("diagnostics", `${errors} errors and ${rows.length - errors} warnings`);
  printRatio("check against tsc, time", medianOf(ours, "seconds"), medianOf(theirs, "seconds"), "s");
  // These count one Node process, so they say nothing of TypeScript 7.
  printRatio("check against tsc, CPU time", medianOf(ours, "cpuSeconds"), medianOf(theirs, "cpuSeconds"), "s");
  printRatio("check against tsc, memory", medianOf(ours, "megabytes"), medianOf(theirs, "megabytes"), "MB");
}

async function edits(config: string, place: string, leak: string): Promise<void> {
  const service = serviceAt(config);
  const [name, line] = place.split(":");
  const server = new Server(service, [], [HEAP]);
  const insert = async (newText: string) => {
    const [start, begin] = [{ line: Number(line), offset: 1 }, performance.now()];
    const changedFiles = [{ fileName: service.path(name), textChanges: [{ start, end: start, newText }] }];
    await server.request("updateOpen", { changedFiles });
    const { length } = await server.diagnostics(name);
    return { seconds: (performance.now() - begin) / 1000, length };
  };
  await server.open(name);
  const { length: before } = await insert("");
  const times: number[] = [];
  for (let count = 0; count < EDITS; count++) times.push((await insert(`void Math.max(${count}, 1);\n`)).seconds);
  print("an edit that no secret meets", `${median(times).toPrecision(2)} s`);
  const { seconds, length } = await insert(`${leak}\n`);
  server.stop();
  if (length !== before + 1) throw new Error("The editor did not report the new leak.");
  print("an edit that adds a leak", `${seconds.toPrecision(2)} s`);
}

export async function service(): Promise<void> {
  if (!SERVICE) return print("left out", "SERVICE names no tsconfig");
  if (Number(ROUNDS)) check(resolve(SERVICE));
  if (EDIT && LEAK) await edits(resolve(SERVICE), EDIT, LEAK);
}
