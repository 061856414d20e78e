// Deno's ways out. Its streams write through `Deno.stdout` and `Deno.stderr`, and its `node:fs` does not.

import { isObject } from "../objects/read.js";
import { scrubError } from "../objects/scrub.js";
import { Aliases } from "./aliases.js";
import { newChannels, STREAMS } from "./channel.js";
import { guardFsFunctions } from "./descriptors.js";
import { callMasked, maskPart } from "./fs-calls.js";
import type { Gate } from "./gate.js";
import { type Method } from "./host.js";
import { wrap } from "./patch.js";
import { guardStream } from "./streams.js";
import { exitWithReport, isHandled, showsField } from "./uncaught.js";

/** A listener of the web's `error` event may still handle the error, so it is mended wherever it can be. */
function guardReport({ redactor }: Gate): void {
  process.on("uncaughtExceptionMonitor", (error: unknown) => {
    // Deno wraps a reason that is no error for monitors, but prints the reason itself.
    const isWrapped = isObject(error) && Reflect.get(error, "code") === "ERR_UNHANDLED_REJECTION";
    const thrown: unknown = isWrapped ? Reflect.get(error, "reason") : error;
    const scrubbed = scrubError(thrown, redactor);
    const isShown = !Object.is(scrubbed, thrown) || showsField(thrown, redactor);
    if (isShown && !isHandled()) exitWithReport(scrubbed, redactor);
  });
}

export function guardDeno(gate: Gate): void {
  const deno = Reflect.get(globalThis, "Deno") as Record<"stdout" | "stderr", object>;
  guardReport(gate);
  guardFsFunctions(new Aliases(), newChannels(gate.redactor), gate);
  const channels = newChannels(gate.redactor);
  for (const [fd, name] of STREAMS) {
    guardStream(process[name], channels[fd], gate);
    for (const method of ["write", "writeSync"]) {
      wrap(deno[name], method, (original) => {
        const withoutDescriptor: Method = function (_fd, data) {
          return original.call(this, data);
        };
        return function (data) {
          const isSettled = gate.isOpen || channels[fd].passing !== undefined;
          return isSettled
            ? original.call(this, data)
            : callMasked(withoutDescriptor, this, [fd, data], channels[fd], maskPart);
        };
      });
    }
  }
}
