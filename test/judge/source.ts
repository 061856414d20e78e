// Makes the files of a program from its plan.

import type { Plan } from "./plan.js";
import { awaits, block, OPENED, writeSteps } from "./steps.js";

/** Text by file name. The program starts in `main.ts`. */
export type Source = Record<string, string>;

const KEY = `const key = RTSecret.newWith(fromEnv("API_KEY"), unlimited);`;
const DECLARATION = /^(?:async |abstract )?(?:function\*?|class|const|let|interface|type|enum|namespace) (\w+)/gm;

/** An idiom imports one of these by using its name. */
const LIBRARIES = {
  secretally: ["RTSecret", "Secret", "unlimited"],
  "secretally/node": ["fromEnv"],
  "node:async_hooks": ["AsyncLocalStorage"],
  "node:child_process": ["execFileSync"],
  "node:crypto": ["createHmac"],
  "node:events": ["EventEmitter", "on", "once"],
  "node:stream": ["PassThrough", "Readable", "Transform", "Writable"],
  "node:stream/consumers": ["text as readText"],
  "node:stream/promises": ["pipeline"],
  "node:timers/promises": ["setImmediate as nextTurn"],
  "node:util": ["callbackify", "format", "inspect", "parseArgs", "promisify"],
  "node:worker_threads": ["MessageChannel", "receiveMessageOnPort", "Worker"],
};

/** Matches the name where it is no property. */
function usesOf(name: string): RegExp {
  return new RegExp(`(?<![^.]\\.)\\b${name}\\b`, "g");
}

function importOf(names: readonly string[], module: string, code: string): string[] {
  const used = names.filter((name) => usesOf(name.replace(/.* as /, "")).test(code));
  return used.length ? [`import { ${used.join(", ")} } from "${module}";`] : [];
}

function withLibraries(code: string): string {
  return [...Object.entries(LIBRARIES).flatMap(([module, names]) => importOf(names, module, code)), code].join("\n");
}

/** Always a function: the variables of a module are shared places, which are followed in any order. */
function mainFunction({ opening, steps }: Plan, lines: readonly string[]): string {
  const [wait, modifier] = awaits(lines) ? ["await ", "async "] : ["", ""];
  if (opening === "scope") return block(`${wait}key.exposeSecret(${modifier}(${OPENED}) =>`, lines, "});");
  const handOver = steps[0]?.idiom.starts ? [] : [`const ${OPENED} = key.handOver();`];
  return `${block(`${modifier}function main()`, [...handOver, ...lines])}\n${wait}main();`;
}

function linked(main: string, names: readonly string[], link: Plan["link"]): string {
  if (link !== "namespace") {
    return [...importOf(names, link === "barrel" ? "./index.js" : "./helpers.js", main), main].join("\n");
  }
  const qualified = names.reduce((code, name) => code.replace(usesOf(name), `helpers.${name}`), main);
  return `import * as helpers from "./helpers.js";\n${qualified}`;
}

export function sourceOf(plan: Plan, tag = ""): Source {
  const pieces = writeSteps(plan, tag);
  const main = [...pieces.sameFile, mainFunction(plan, pieces.main)].join("\n");
  if (!pieces.secondFile.length) return { "main.ts": withLibraries(`${KEY}\n${main}`) };
  const helpers = [KEY, ...pieces.secondFile].join("\n");
  const names = Array.from(helpers.matchAll(DECLARATION), ([, name]) => name);
  return {
    "helpers.ts": withLibraries(helpers.replace(DECLARATION, "export $&")),
    ...(plan.link === "barrel" && { "index.ts": `export * from "./helpers.js";` }),
    "main.ts": withLibraries(linked(main, names, plan.link)),
  };
}

export function listing(source: Source): string {
  return Object.entries(source)
    .map(([name, text]) => `// ${name}\n${text}`)
    .join("\n");
}
