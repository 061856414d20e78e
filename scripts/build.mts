import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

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

rmSync("dist", { recursive: true, force: true });
compile("tsconfig.json");
compile("tsconfig.esm.json");
writeFileSync("dist/esm/package.json", `{ "type": "module", "sideEffects": false }\n`);
["dist/index", "dist/seal/index", "dist/node/index"].forEach(wrapForImport);
chmodSync("dist/cli/main.js", 0o755);
