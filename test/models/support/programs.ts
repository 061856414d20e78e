import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { mark } from "./mark.js";

/** A template's first argument, for text and values with spaces between. */
export function template(count: number) {
  const parts = ["", ...Array(count - 1).fill(" "), ""];
  return Object.assign(parts, { raw: parts });
}

/** A program that does nothing, for the shell and for Node, under a plain name and a marked one. */
export function programs() {
  const folder = mkdtempSync(path.join(tmpdir(), "secretally-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [plain, marked, missing] = ["plain", mark, "missing"].map((name) => path.join(folder, name));
  writeFileSync(plain, "#!/bin/sh\n", { mode: 0o700 });
  symlinkSync(plain, marked);
  return { plain, marked, missing };
}
