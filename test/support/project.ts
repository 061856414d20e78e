import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export type Version = 5 | 6 | 7;
export type Files = Record<string, string | Uint8Array>;

export const PLUGIN = { name: "secretally/lsp", transform: "secretally/transformer", transformProgram: true };

export interface Row {
  file: string;
  line: number;
  column: number;
  code: number;
  message: string;
}

export interface Outcome {
  status: number;
  stdout: string;
  stderr: string;
}

export function run(command: string, args: string[], cwd: string, env: NodeJS.ProcessEnv = {}) {
  return new Promise<Outcome>((resolve) => {
    execFile(command, args, { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      resolve({ status: error ? Number(error.code ?? -1) : 0, stdout, stderr });
    });
  });
}

export function tsconfig(compilerOptions: object = {}, pluginOptions: object = {}, rest: object = {}) {
  const defaults = {
    strict: true,
    module: "nodenext",
    target: "es2022",
    lib: ["esnext"],
    types: ["node"],
    skipLibCheck: true,
    outDir: "out",
  };
  return JSON.stringify({
    compilerOptions: { ...defaults, plugins: [{ ...PLUGIN, ...pluginOptions }], ...compilerOptions },
    ...rest,
  });
}

/** The diagnostics that tsc or tspc printed. */
export function parseDiagnostics(output: string): Row[] {
  return Array.from(
    output.matchAll(/^(.+?)\((\d+),(\d+)\): (?:error|warning) TS(\d+): (.*)$/gm),
    ([, file, line, column, code, message]) => ({
      file,
      line: Number(line),
      column: Number(column),
      code: Number(code),
      message,
    }),
  );
}

export function codesIn({ stdout }: Outcome) {
  return parseDiagnostics(stdout).map(({ code }) => code);
}

/** A user's project in the sandbox. */
export class Project {
  readonly modules: string;
  readonly root: string;

  constructor(files: Files, version: Version = 6) {
    const home = join(process.env.SECRETALLY_SANDBOX ?? "", String(version));
    this.modules = join(home, "node_modules");
    this.root = mkdtempSync(join(home, "project-"));
    this.write({ "package.json": `{ "type": "module" }`, "tsconfig.json": tsconfig(), ...files });
  }

  path(name: string) {
    return join(this.root, name);
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  read(name: string) {
    return readFileSync(this.path(name), "utf8");
  }

  bin(name: "tsc" | "tspc" | "tsserver" | "secretally" | "eslint") {
    const paths = {
      tsc: "typescript/bin/tsc",
      tspc: "ts-patch/bin/tspc.js",
      tsserver: "typescript/lib/tsserver.js",
      secretally: "secretally/dist/cli/main.js",
      eslint: "eslint/bin/eslint.js",
    };
    return join(this.modules, paths[name]);
  }

  node(...args: string[]) {
    return run(process.execPath, args, this.root);
  }

  tsc(...args: string[]) {
    return this.node(this.bin("tsc"), ...args);
  }

  tspc(...args: string[]) {
    return this.node(this.bin("tspc"), ...args);
  }

  cli(...args: string[]) {
    return this.node(this.bin("secretally"), ...args);
  }

  async check() {
    const { status, stdout, stderr } = await this.cli("check", "--format", "json");
    if (status > 1) throw new Error(stderr);
    return JSON.parse(stdout) as (Row & { name: string; severity: string; related: Omit<Row, "code">[] })[];
  }
}
