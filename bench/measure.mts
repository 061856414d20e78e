import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import type { Project } from "../test/support/project.js";

export interface Run {
  seconds: number;
  /** Of the Node process, with all its threads. */
  cpuSeconds: number;
  /** The peak resident size of the Node process. */
  megabytes: number;
  stdout: string;
  status: number | null;
}

export function timed(project: Pick<Project, "root">, args: string[], timeoutSeconds = 600): Run {
  const start = performance.now();
  const { stdout, stderr, status } = spawnSync(process.execPath, ["-r", resolve("bench/report-memory.cjs"), ...args], {
    cwd: project.root,
    encoding: "utf8",
    timeout: timeoutSeconds * 1000,
    maxBuffer: 2 ** 28,
  });
  return {
    seconds: (performance.now() - start) / 1000,
    cpuSeconds: Number(/cpu (\d+)/.exec(stderr)?.[1]) / 1e6,
    megabytes: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024,
    stdout,
    status,
  };
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** Runs the contenders in turn, so that a busy machine slows them all alike. Gives each one's results. */
export function sideBySide<Result>(rounds: number, ...contenders: (() => Result)[]): Result[][] {
  const results = contenders.map((): Result[] => []);
  for (let round = 0; round < rounds; round++)
    contenders.forEach((contender, index) => results[index].push(contender()));
  return results;
}

export function medianOf<Key extends string>(runs: Record<Key, number>[], key: Key): number {
  return median(runs.map((run) => run[key]));
}

export function mustPass(run: Run): Run {
  if (run.status !== 0) throw new Error(`A benchmark's program did not compile:\n${run.stdout.slice(0, 2000)}`);
  return run;
}

export function print(measure: string, result: string): void {
  console.log(`  ${measure.padEnd(58)} ${result}`);
}

export function printRatio(measure: string, value: number, baseline: number, unit: string): void {
  print(
    measure,
    `${(value / baseline).toFixed(2)}x (${value.toPrecision(3)} against ${baseline.toPrecision(3)} ${unit})`,
  );
}
