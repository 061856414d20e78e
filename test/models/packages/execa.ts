import { $, execa, execaCommand, execaCommandSync, execaNode, execaSync } from "execa";
import type { Call } from "../support/claims.js";
import { mark } from "../support/mark.js";
import { programs, template } from "../support/programs.js";

export async function run(call: Call) {
  const { plain, marked, missing } = programs();
  const forms = { "": execa, Sync: execaSync, Node: execaNode, Script: $, ScriptSync: $.sync };
  // A folder that is not there fails the start, and then the error has a cause.
  for (const options of [{}, { cwd: missing }]) {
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
