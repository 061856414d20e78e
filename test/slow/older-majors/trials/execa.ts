import execa from "execa";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { programs } from "../../../models/support/programs.js";

export async function run(call: Call) {
  const { plain, marked, missing } = programs();
  for (const options of [{}, { cwd: missing }]) {
    for (const name of ["execa", "execa.sync", "execa.node"]) {
      const on = name === "execa" ? { execa } : execa;
      await call(name, on, marked, options);
      await call(name, on, plain, [mark], options);
      await call(name, on, plain, { ...options, env: { KEY: mark }, input: mark });
    }
    for (const command of [marked, `${plain} ${mark}`])
      for (const name of ["execa.command", "execa.commandSync"]) await call(name, execa, command, options);
  }
}
