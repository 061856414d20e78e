import { spawn } from "node:child_process";
import { tsconfig, type Files, type Project } from "./project.js";

/** `after` makes an edit, and gives a function for the output of the last finished build since then. */
export function watch(project: Project, ...args: string[]) {
  const child = spawn(process.execPath, [project.bin("tspc"), ...args, "--watch"], {
    cwd: project.root,
    env: { ...process.env, TMPDIR: project.root },
  });
  let output = "";
  child.stdout.on("data", (chunk: Buffer) => (output += chunk.toString()));
  return {
    after(edit: Files) {
      output = "";
      project.write(edit);
      return () => {
        if (!/Watching for file changes\.\s*$/.test(output)) throw new Error(`The build has not ended: ${output}`);
        return output.split("compilation").at(-1) ?? "";
      };
    },
    [Symbol.dispose]: () => void child.kill(),
  };
}

export const QUIET = "export function trace(text: string): void { text.trim(); }";
export const LOUD = QUIET.replace("text.trim()", "console.log(text)");
export const composite = (options: object, ...paths: string[]) =>
  tsconfig({ composite: true, ...options }, {}, { references: paths.map((path) => ({ path })) });
// The leaking body is two references away, in a project without the plugin.
export const REFERENCED = {
  "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "app" }] }),
  "log/tsconfig.json": composite({ plugins: [], lib: ["es2022", "dom"], types: [] }),
  "log/index.ts": QUIET,
  "lib/tsconfig.json": composite({}, "../log"),
  "lib/index.ts": `import { trace } from "../log/index.js"; export function login(password: string): void { trace(password); }`,
  "app/tsconfig.json": composite({}, "../lib"),
  "app/main.ts": `import { Secret } from "secretally"; import { login } from "../lib/index.js";\nSecret.new("k", 1).exposeSecret((k) => login(k));`,
};
