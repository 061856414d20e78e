import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { Client } from "../test/support/language-client.js";
import { Project, tsconfig } from "../test/support/project.js";
import { Server } from "../test/support/tsserver.js";
import { median, print, printRatio } from "./measure.mjs";
import { generatedProject } from "./projects.mjs";

const FILES = { "with secrets": "src/module2.ts", "without secrets": "src/module700.ts" };
const [WARM_UP, TIMED_EDITS, EDITS] = [30, 50, 1000];
/** Every other edit makes a mistake for each server, so that a stale answer cannot pass. */
const MISTAKES = "const wrong: 0 = 1; token2.exposeSecret((t) => t);";

/** A server that has the files open. */
interface Contender {
  /** Replaces the first line of a file, and gives the number of diagnostics that the file then has. */
  edit(name: string, text: string): Promise<number>;
  stop(): void;
}

function overProtocol(client: Client, diagnosticsOf: (name: string) => Promise<unknown[]>): Contender {
  for (const name of Object.values(FILES)) client.open(name);
  return {
    async edit(name, text) {
      client.change(name, { range: { start: { line: 0, character: 0 }, end: { line: 1, character: 0 } }, text });
      return (await diagnosticsOf(name)).length;
    },
    stop: () => client.stop(),
  };
}

async function nativeServer(project: Project): Promise<Contender> {
  const client = await new Client(project, [process.execPath, project.bin("tsc"), "--lsp", "--stdio"]).initialize();
  const contender = overProtocol(client, async (name) => {
    const { items } = await client.ask<{ items: { severity: number }[] }>("diagnostic", name);
    return items.filter(({ severity }) => severity === 1);
  });
  // The compiler may be a child of the launcher, which a signal would not reach.
  return { ...contender, stop: () => client.process.stdin.end() };
}

async function classicServer(project: Project): Promise<Contender> {
  const server = new Server(project);
  for (const name of Object.values(FILES)) await server.open(name);
  return {
    async edit(name, newText) {
      const textChanges = [{ start: { line: 1, offset: 1 }, end: { line: 2, offset: 1 }, newText }];
      await server.request("updateOpen", { changedFiles: [{ fileName: project.path(name), textChanges }] });
      return (await server.diagnostics(name)).length;
    },
    stop: () => server.stop(),
  };
}

/** Milliseconds from an edit to its diagnostics. */
async function timeEdit(contender: Contender, name: string, edit: number, isOurs: boolean): Promise<number> {
  const hasSecrets = name === FILES["with secrets"];
  const mistakes = edit % 2 ? (hasSecrets ? MISTAKES : "const wrong: 0 = 1;") : "";
  const begin = performance.now();
  const count = await contender.edit(name, `export function edited() { ${mistakes} return ${edit}; }\n`);
  const expected = isOurs && !hasSecrets ? 0 : edit % 2;
  if (count !== expected) throw new Error(`A server gave ${count} diagnostics for ${name}, not ${expected}.`);
  return performance.now() - begin;
}

async function heapOf({ process: server }: Client): Promise<number> {
  server.kill("SIGUSR2");
  return Number(String(await once(server.stderr, "data"))) / 2 ** 20;
}

function compilerSizeOf({ process: server }: Client): number {
  const child = execFileSync("pgrep", ["-P", String(server.pid)], { encoding: "utf8" }).trim();
  return Number(execFileSync("ps", ["-o", "rss=", "-p", child], { encoding: "utf8" })) / 1024;
}

async function measure(version: 6 | 7): Promise<void> {
  const files = generatedProject(1000, 100);
  for (const name of Object.values(FILES)) files[name] = `\n${String(files[name])}`;
  // The editor's own server runs without the plugin.
  const project = new Project({ ...files, "tsconfig.json": tsconfig({ plugins: [] }) }, version);
  const node = [process.execPath, "--expose-gc", "--import", new URL("report-heap.mjs", import.meta.url).href];
  const client = await new Client(project, [...node, project.bin("secretally"), "lsp", "--stdio"]).initialize();
  const ours = overProtocol(client, (name) => client.diagnostics(name));
  const theirs = await (version === 7 ? nativeServer : classicServer)(project);
  try {
    for (const [kind, name] of Object.entries(FILES)) {
      // Each has a run of its own: in turns, ours would check the other open file while theirs is timed.
      const medians: number[] = [];
      for (const contender of [theirs, ours]) {
        const times: number[] = [];
        for (let edit = 1; edit <= WARM_UP + TIMED_EDITS; edit++)
          times.push(await timeEdit(contender, name, edit, contender === ours));
        medians.push(median(times.slice(WARM_UP)));
      }
      printRatio(`TypeScript ${version}, edit to diagnostics, a file ${kind}`, medians[1], medians[0], "ms");
    }
    const [heaps, sizes]: number[][] = [[], []];
    for (let edit = 0; edit <= EDITS; edit++) {
      await timeEdit(ours, FILES[edit % 5 ? "without secrets" : "with secrets"], edit, true);
      if (edit % (EDITS / 4)) continue;
      heaps.push(await heapOf(client));
      if (version === 7) sizes.push(compilerSizeOf(client));
    }
    const list = (megabytes: number[]) => `${megabytes.map((value) => value.toFixed(1)).join(", ")} MB`;
    print(`TypeScript ${version}, heap over 1,000 edits`, list(heaps));
    if (sizes.length) print(`TypeScript ${version}, resident size of the compiler's process`, list(sizes));
  } finally {
    ours.stop();
    theirs.stop();
  }
}

/** On 1,000 files, of which 100 use secrets, against the project's own TypeScript server. */
export async function languageServer(): Promise<void> {
  await measure(6);
  await measure(7);
}
