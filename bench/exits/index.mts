import { fork, type ChildProcess } from "node:child_process";
import { Project } from "../../test/support/project.js";
import { installVarlock } from "../guard.mjs";
import { median, print } from "../measure.mjs";
import { PROGRAMS } from "./programs.mjs";

const [WARM_UP, ROUNDS] = [15, 45];

function answerOf<Answer>(child: ChildProcess): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const fail = () => reject(new Error(`${child.spawnargs.slice(1).join(" ")} has ended.`));
    child.once("exit", fail).once("message", (answer) => (child.off("exit", fail), resolve(answer as Answer)));
  });
}

function start(project: Project, [program, ...args]: string[]): ChildProcess {
  const options = {
    cwd: project.root,
    execArgv: ["--expose-gc"],
    env: { NODE_NO_WARNINGS: "1", VARLOCK_TELEMETRY_DISABLED: "1" },
  };
  // varlock prints a report of the leak by which its program checks that it is active.
  return fork(program, args, { ...options, silent: args[0] === "varlock" });
}

/** Each contender's microseconds in each round. The rounds alternate, so that a busy machine slows all alike. */
async function race(project: Project, ...commands: string[][]): Promise<number[][]> {
  const children = commands.map((command) => start(project, command));
  const times = commands.map((): number[] => []);
  try {
    await Promise.all(children.map(answerOf));
    for (let round = 0; round < WARM_UP + ROUNDS; round++) {
      for (const [index, child] of children.entries()) {
        child.send(0);
        times[index].push(await answerOf(child));
      }
    }
  } finally {
    for (const child of children) child.kill();
  }
  return times.map((all) => all.slice(WARM_UP));
}

async function printKept(measure: string, project: Project, program: string, mode: string, ...args: string[]) {
  const [ours, plain] = await race(project, [program, mode, ...args], [program, "plain", ...args]);
  const kept = median(ours.map((time, round) => plain[round] / time));
  print(measure, `${(100 * kept).toFixed(0)}% (${median(ours).toFixed(1)} against ${median(plain).toFixed(1)} µs)`);
}

export async function standIns(): Promise<void> {
  const project = new Project(PROGRAMS);
  const upstream = start(project, ["upstream.js"]);
  try {
    const port = String(await answerOf<number>(upstream));
    for (const client of ["node:http", "fetch", "axios"]) {
      await printKept(
        `requests of ${client}, with a stand-in against without`,
        project,
        "client.js",
        "stand-in",
        client,
        port,
      );
    }
  } finally {
    upstream.kill();
  }
}

async function printChecks(project: Project, orders: string, values: string): Promise<void> {
  const commands = ["varlock", "everywhere", "plain"].map((mode) => ["responses.js", mode, orders, values]);
  const [theirs, ours, plain] = await race(project, ...commands);
  const [theirCost, ourCost] = [theirs, ours].map((times) => median(times.map((time, round) => time - plain[round])));
  print(
    `varlock's check against ours, ${orders} records, ${values} values`,
    `${(theirCost / ourCost).toFixed(1)}x (${theirCost.toFixed(1)} against ${ourCost.toFixed(1)} µs a response)`,
  );
}

export async function responses(): Promise<void> {
  const project = new Project(PROGRAMS);
  for (const orders of ["1", "100"]) {
    await printKept(
      `fastify's responses of ${orders} records, everywhere against not`,
      project,
      "fastify.js",
      "everywhere",
      orders,
    );
  }
  installVarlock(project);
  for (const orders of ["10", "1000"]) for (const values of ["10", "100"]) await printChecks(project, orders, values);
}

export async function logFiles(): Promise<void> {
  const project = new Project(PROGRAMS);
  for (const kind of ["sync", "async"]) {
    await printKept(`pino to a file (${kind}), everywhere against not`, project, "pino.js", "everywhere", kind);
    await printKept(`pino to a file (${kind}), guardFields against not`, project, "pino.js", "fields", kind);
    await printKept("  with a token to mask in each line", project, "pino.js", "fields", kind, "token");
  }
}

export async function millionRequests(): Promise<void> {
  const [early, late] = await answerOf<number[]>(start(new Project(PROGRAMS), ["memory.js"]));
  print("memory after 100,000 requests, and after a million", `${early.toFixed(1)} MB and ${late.toFixed(1)} MB`);
}
