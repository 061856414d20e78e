// Bun's ways out. One may lead into another, and a channel must see each byte once, so each has channels of its own.

import { scrubError, scrubSparingly } from "../objects/scrub.js";
import { Aliases } from "./aliases.js";
import { newChannels, STREAMS } from "./channel.js";
import { guardCalls, guardFsFunctions } from "./descriptors.js";
import { maskFile } from "./fs-calls.js";
import type { Gate } from "./gate.js";
import { wrap } from "./patch.js";
import { guardStream, guardWriteMethod } from "./streams.js";
import { exitWithReport, isHandled, showsField } from "./uncaught.js";

function guardReport({ redactor }: Gate): void {
  process.on("uncaughtExceptionMonitor", (error) => {
    // A listener may throw the error again, and nothing tells of that.
    if (isHandled()) return void scrubError(error, redactor);
    const scrubbed = scrubSparingly(error, redactor);
    if (!Object.is(scrubbed, error) || showsField(error, redactor)) exitWithReport(scrubbed, redactor);
  });
  // Without this flag, Bun tells only these listeners of a rejection, and then takes it for handled.
  if (process.execArgv.some((flag) => flag.startsWith("--unhandled-rejections"))) return;
  process.prependListener("unhandledRejection", (reason) => {
    if (process.listenerCount("unhandledRejection") > 1) return;
    const scrubbed = scrubSparingly(reason, redactor);
    if (!Object.is(scrubbed, reason) || showsField(reason, redactor)) exitWithReport(scrubbed, redactor);
    // This prints an error as Bun's own report does.
    console.error(reason);
    process.exit(1);
  });
}

/**
 * Making the stream of a pipe makes the pipe non-blocking, which would cut short a program's `fs.writeSync`. Bun cannot
 * be asked whether it has been made, so that is undone until the program writes to it.
 */
function blockUntilUsed(stream: NodeJS.WriteStream): void {
  const handle = Reflect.get(stream, "_handle") as { setBlocking?(isBlocking: boolean): void } | undefined;
  if (stream.isTTY || !handle?.setBlocking) return;
  handle.setBlocking(true);
  let isUsed = false;
  wrap(stream, "write", (original) => {
    return function (...args) {
      if (!isUsed) handle.setBlocking?.(false);
      isUsed = true;
      return original.apply(this, args);
    };
  });
}

export function guardBun(gate: Gate): void {
  const bun = Reflect.get(globalThis, "Bun") as Record<"stdout" | "stderr", object>;
  const channels = (): ReturnType<typeof newChannels> => newChannels(gate.redactor);
  guardReport(gate);
  const aliases = new Aliases();
  guardFsFunctions(aliases, channels(), gate);
  guardCalls(
    { owner: bun, prefix: "Bun.", maskings: { write: maskFile } },
    channels(),
    gate,
    (target) => STREAMS.find(([, name]) => bun[name] === target)?.[0] ?? aliases.of(target),
  );
  for (const [fd, name] of STREAMS) {
    guardStream(process[name], channels()[fd], gate);
    guardWriteMethod(process[name], channels()[fd], gate);
    blockUntilUsed(process[name]);
    guardWriteMethod(bun[name], channels()[fd], gate);
    wrap(bun[name], "writer", (original) => {
      return function (...args) {
        const writer = original.apply(this, args) as object;
        guardWriteMethod(writer, channels()[fd], gate);
        return writer;
      };
    });
  }
}
