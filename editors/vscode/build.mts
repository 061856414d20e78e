import { copyFileSync, rmSync } from "node:fs";
import { inlineLibraries } from "../../scripts/inline-libraries.mjs";

rmSync("dist", { recursive: true, force: true });
await inlineLibraries({ "dist/extension.js": "src/extension.ts" });
copyFileSync("../../LICENSE", "dist/LICENSE.txt");
