import { once } from "node:events";
import { Project, tsconfig } from "../test/support/project.js";
import { Server } from "../test/support/tsserver.js";
import { median, print, printRatio } from "./measure.mjs";
import { RXJS_OPTIONS, rxjsWithSecrets } from "./projects.mjs";

const FILE = "src/module2.ts";
const EDITS = 1000;
/** Until then the heap grows with the engine's compiled code, with or without the plugin. */
const WARM_UP = 500;
const HEAP_ON_SIGNAL = `data:text/javascript,process.on("SIGUSR2", () => { gc(); process.stderr.write(String(process.memoryUsage().heapUsed)); })`;

async function start(options: object) {
  const project = new Project({ ...rxjsWithSecrets(), "tsconfig.json": tsconfig({ ...RXJS_OPTIONS, ...options }) });
  const server = new Server(project, [], ["--expose-gc", "--import", HEAP_ON_SIGNAL]);
  await server.open(FILE, `// 0\n${project.read(FILE)}token2.exposeSecret((t) => t);\n`);
  return { project, server, times: [] as number[], heaps: [] as number[] };
}

export async function editor(): Promise<void> {
  const [withPlugin, without] = [await start({}), await start({ plugins: [] })];
  for (let edit = 1; edit <= WARM_UP + EDITS; edit++) {
    // The second server shares the machine with the first one's clean-up, so they take turns at going first.
    for (const side of edit % 2 ? [withPlugin, without] : [without, withPlugin]) {
      const { project, server, times, heaps } = side;
      const begin = performance.now();
      const textChanges = [{ start: { line: 1, offset: 4 }, end: { line: 1, offset: 5 }, newText: String(edit % 10) }];
      await server.request("updateOpen", { changedFiles: [{ fileName: project.path(FILE), textChanges }] });
      const diagnostics = await server.diagnostics(FILE);
      if (edit > WARM_UP) times.push(performance.now() - begin);
      if (diagnostics.length !== (side === withPlugin ? 1 : 0))
        throw new Error("The editor gave the wrong diagnostics.");
      if (edit < WARM_UP || (edit - WARM_UP) % (EDITS / 4)) continue;
      server.process.kill("SIGUSR2");
      heaps.push(Number(String(await once(server.process.stderr, "data"))) / 2 ** 20);
    }
  }
  printRatio("edit to diagnostics, a file with secrets in rxjs", median(withPlugin.times), median(without.times), "ms");
  const growth = ({ heaps }: typeof without) => `${heaps.map((heap) => heap.toFixed(1)).join(", ")} MB`;
  print("heap over 1,000 edits", `${growth(withPlugin)}; without the plugin ${growth(without)}`);
  withPlugin.server.stop();
  without.server.stop();
}
