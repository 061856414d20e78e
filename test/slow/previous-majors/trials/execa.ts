import * as execa from "execa";
import type { Call } from "../../../models/support/claims.js";
import { mark } from "../../../models/support/mark.js";
import { programs, template } from "../../../models/support/programs.js";

export async function run(call: Call) {
  const { plain, marked, missing } = programs();
  for (const options of [{}, { cwd: missing }]) {
    for (const name of ["execa", "execaSync", "execaNode"]) {
      await call(name, execa, marked, options);
      await call(name, execa, plain, [mark], options);
      await call(name, execa, plain, { ...options, env: { KEY: mark }, input: mark });
    }
    for (const command of [marked, `${plain} ${mark}`])
      for (const name of ["execaCommand", "execaCommandSync"]) await call(name, execa, command, options);
    for (const words of [[marked], [plain, mark]]) {
      await call("Execa$()", execa.$(options), template(words.length), ...words);
      await call("Execa$.sync", execa.$(options), template(words.length), ...words);
    }
  }
}
