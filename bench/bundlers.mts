import { Project, tsconfig } from "../test/support/project.js";
import { medianOf, mustPass, printRatio, sideBySide, timed } from "./measure.mjs";
import { generatedProject } from "./projects.mjs";

const FILES = 1000;

/** Each is a script in which `plugins` holds our plugin, or nothing. */
const BUILDS: Record<string, string> = {
  vite: `await (await import("vite")).build({ plugins, logLevel: "error", ssr: { external: ["secretally"] }, build: { ssr: "src/main.ts" } });`,
  rollup: `const { default: esbuild } = await import("rollup-plugin-esbuild");
const bundle = await (await import("rollup")).rollup({ input: "src/main.ts", external: ["secretally"], plugins: [...plugins, esbuild()] });
await bundle.write({ dir: "dist" });`,
  esbuild: `await (await import("esbuild")).build({ entryPoints: ["src/main.ts"], bundle: true, packages: "external", outdir: "dist", plugins });`,
  webpack: `(await import("webpack")).default(
  { mode: "development", target: "node", entry: "./src/main.ts", externals: { secretally: "node-commonjs secretally" }, plugins,
    resolve: { extensionAlias: { ".js": [".ts"] } }, module: { rules: [{ test: /\\.ts$/, loader: "esbuild-loader" }] } },
  (error, stats) => { if (error || stats.hasErrors()) throw error ?? new Error(stats.toString()); });`,
};

function projectOn(version: 6 | 7, withSecrets: number): Project {
  const scripts = Object.entries(BUILDS).map(([name, build]) => [
    `${name}.mjs`,
    `const plugins = process.argv[2] ? [(await import("secretally/${name}")).default()] : [];\n${build}`,
  ]);
  const main = Array.from({ length: FILES }, (_, index) => `export * from "./module${index}.js";`).join("\n");
  return new Project(
    {
      ...generatedProject(FILES, withSecrets),
      ...Object.fromEntries(scripts),
      "src/main.ts": main,
      "src/support.ts": `export const sign = (body: string, key: string): string => String(body.length + key.length);
export const send = (path: string, init: RequestInit): Promise<{ status: number }> => fetch(path, init);
export const bearer = (token: string): string => "Bearer " + token;`,
      "tsconfig.json": tsconfig({ noEmit: true, rootDir: "src", lib: ["es2022", "esnext.disposable"] }),
    },
    version,
  );
}

/** The target is at most 1: a build with the plugin, against the build alone plus `secretally check`. */
export function bundlers(): void {
  for (const version of [6, 7] as const) {
    for (const withSecrets of [5, FILES]) {
      const project = projectOn(version, withSecrets);
      const contender =
        (...args: string[]) =>
        () =>
          mustPass(timed(project, args));
      for (const name of Object.keys(BUILDS)) {
        const [withPlugin, alone, check] = sideBySide(
          Number(process.env.ROUNDS ?? 5),
          contender(`${name}.mjs`, "with"),
          contender(`${name}.mjs`),
          contender(project.bin("secretally"), "check"),
        ).map((runs) => medianOf(runs, "seconds"));
        printRatio(
          `${name}, TypeScript ${version}, secrets in ${withSecrets} of 1,000 files`,
          withPlugin,
          alone + check,
          "s",
        );
      }
    }
  }
}
