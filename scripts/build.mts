import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { writeDigitTables } from "./digit-tables.mjs";
import { inlineLibraries } from "./inline-libraries.mjs";

const require = createRequire(import.meta.url);

function compile(project: string): void {
  execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), "-p", project], { stdio: "inherit" });
}

/** Node's `import` gets a wrapper around the CommonJS build, so that it shares its classes with `require`. */
function wrapForImport(entry: string): void {
  const names = Object.keys(require(`../${entry}.js`) as object).join(", ");
  writeFileSync(`${entry}.mjs`, `export { ${names} } from "./index.js";\n`);
  writeFileSync(`${entry}.d.mts`, `export * from "./index.js";\n`);
}

/** The compiler and the command line start often, and one file loads several times faster than a hundred. */
function bundle(entry: string): void {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    platform: "node",
    target: "node20",
    packages: "external",
    write: false,
  });
  for (const name of readdirSync(dirname(entry))) {
    if (name !== "index.d.ts") rmSync(join(dirname(entry), name), { recursive: true });
  }
  writeFileSync(entry, outputFiles[0].text);
}

/** The analysis reads our marker in declarations alone. In code, bundlers take it for a licence and ship it. */
function removeMarkers(folder: string): void {
  const marker = "/*! secretally */";
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const path = join(folder, name);
    if (name.endsWith(".js")) writeFileSync(path, readFileSync(path, "utf8").replace(marker, ""));
  }
}

rmSync("dist", { recursive: true, force: true });
writeDigitTables("src/numerals/pure");
compile("tsconfig.json");
writeDigitTables("dist/numerals/pure");
compile("tsconfig.esm.json");
removeMarkers("dist/esm");
writeFileSync("dist/esm/package.json", `{ "type": "module", "sideEffects": false }\n`);
["dist/index", "dist/fixed/index", "dist/seal/index", "dist/node/index", "dist/guard/index"].forEach(wrapForImport);
["dist/transformer/index.js", "dist/cli/main.js"].forEach(bundle);
chmodSync("dist/cli/main.js", 0o755);
await inlineLibraries({
  "dist/language-server/libraries.js": "src/language-server/libraries.ts",
  "dist/bundlers/libraries/index.js": "src/bundlers/libraries/index.ts",
  // unplugin looks for its webpack loader here.
  "dist/bundlers/libraries/webpack/loaders/transform.mjs": "unplugin/webpack/loaders/transform",
});
