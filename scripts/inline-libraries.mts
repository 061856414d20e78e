// Copies the libraries that only some hosts use into those hosts, so that installing secretally does not install them.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type Plugin } from "esbuild";

type Manifest = Record<"dependencies" | "peerDependencies", object> & Record<"name" | "version", string>;

const manifestIn = (folder: string): Manifest => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** unplugin loads this package through a `require` of its own making, which no bundler can follow. */
const revealRequire: Plugin = {
  name: "reveal-require",
  setup({ onLoad }) {
    onLoad({ filter: /unplugin[\\/]dist[\\/]index\.mjs$/ }, ({ path }) => {
      const [text, hidden] = [readFileSync(path, "utf8"), `__require("webpack-virtual-modules")`];
      if (!text.includes(hidden)) throw new Error(`${path} has no ${hidden}. See how it loads that package.`);
      return { contents: text.replace(hidden, hidden.slice(2)) };
    });
  },
};

/** Gives the folders of the packages that were copied from. */
async function inline(outfile: string, entry: string): Promise<string[]> {
  const { dependencies, peerDependencies } = manifestIn(".");
  const isModule = outfile.endsWith(".mjs");
  const { metafile } = await build({
    entryPoints: [entry],
    outfile,
    allowOverwrite: true,
    bundle: true,
    minify: true,
    platform: "node",
    target: "node20",
    format: isModule ? "esm" : "cjs",
    external: Object.keys({ ...dependencies, ...peerDependencies }),
    define: isModule ? {} : { "import.meta.dirname": "__dirname", "import.meta.url": "__filename" },
    plugins: [revealRequire],
    metafile: true,
  });
  return Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
}

function noticeOf(folder: string): string {
  const { name, version } = manifestIn(folder);
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} has no licence file, so it cannot be copied into the package.`);
  return `${name} ${version}\n\n${readFileSync(join(folder, licence), "utf8").trim()}\n`;
}

/** Makes each output file from its entry point, and writes down the licences of all that went into them. */
export async function inlineLibraries(entries: Record<string, string>): Promise<void> {
  const folders = await Promise.all(Object.entries(entries).map(([outfile, entry]) => inline(outfile, entry)));
  const notices = [...new Set(folders.flat())].sort().map(noticeOf);
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join(`\n${"-".repeat(80)}\n\n`));
}
