// Runs many programs in one Node process, and reads its real standard output and error.

import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";

/** Letters and digits, which no escaping changes. */
const MARK = "zq7marked4value9xk";
const NEXT = "<<next program>>";
const THREW = "<<threw>>";
const TIMEOUT_MS = 120_000;

export interface Run {
  readonly output: string;
  readonly leaked: boolean;
  /** Whether it came to its end without throwing. */
  readonly ended: boolean;
}

/** The extra turn lets a program's last callbacks print before the next program starts. */
function script(entries: readonly string[]): string {
  return `
    for (const url of ${JSON.stringify(entries.map((path) => pathToFileURL(path).href))}) {
      await import(url).catch((error) => console.error("${THREW}", error));
      await new Promise((resolve) => setImmediate(resolve));
      console.log("${NEXT}");
      console.error("${NEXT}");
    }`;
}

/** A program finds the marked value in `API_KEY`, and as its last argument. */
export function runAll(entries: readonly string[]): Run[] {
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-", "--token", MARK], {
    input: script(entries),
    env: { PATH: process.env.PATH, API_KEY: MARK },
    encoding: "utf8",
    timeout: TIMEOUT_MS,
    maxBuffer: 2 ** 28,
  });
  const [outputs, errors] = [stdout.split(NEXT), stderr.split(NEXT)];
  return entries.map((_, index) => {
    const output = (outputs[index] ?? "") + (errors[index] ?? "");
    const ended = index < outputs.length - 1 && !output.includes(THREW);
    return { output, leaked: output.toLowerCase().includes(MARK), ended };
  });
}
