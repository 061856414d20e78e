import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { $, execa, execaCommand, execaCommandSync, execaNode, execaSync } from "execa";
import { onTestFinished } from "vitest";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";

/** A template's first argument, for text and values with spaces between. */
const template = (count: number) => {
  const parts = ["", ...Array(count - 1).fill(" "), ""];
  return Object.assign(parts, { raw: parts });
};

export async function run(call: Call) {
  const folder = mkdtempSync(path.join(tmpdir(), "secretally-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  // A program that does nothing, for the shell and for Node, under a plain name and a marked one.
  const [plain, marked] = [path.join(folder, "plain"), path.join(folder, mark)];
  writeFileSync(plain, "#!/bin/sh\n", { mode: 0o700 });
  symlinkSync(plain, marked);

  const forms = { "": execa, Sync: execaSync, Node: execaNode, Script: $, ScriptSync: $.sync };
  // A folder that is not there fails the start, and then the error has a cause.
  for (const options of [{}, { cwd: path.join(folder, "missing") }]) {
    for (const [form, unbound] of Object.entries(forms)) {
      const method = unbound(options);
      await call(`Execa${form}ArrayLong()`, method, marked, []);
      await call(`Execa${form}ArrayLong()`, method, plain, [mark]);
      await call(`Execa${form}ArrayShort()`, method, marked);
      await call(`Execa${form}Template()`, method, template(2), plain, mark);
    }
    for (const [form, unbound] of Object.entries({ Command: execaCommand, CommandSync: execaCommandSync })) {
      await call(`Execa${form}Array()`, unbound(options), `${plain} ${mark}`);
      await call(`Execa${form}Template()`, unbound(options), template(1), `${plain} ${mark}`);
    }
    await call("ExecaArrayShort()", execa, plain, { ...options, env: { KEY: mark }, input: mark });
  }
}
