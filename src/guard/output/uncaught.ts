// The host prints an uncaught error from native code, past every stream. Where that report would show a value, the
// guard prints it instead and ends the process as the host would have.

import { attempt } from "../attempt.js";
import { isObject } from "../objects/read.js";
import { scrubError } from "../objects/scrub.js";
import type { Redactor } from "../scan/redactor.js";
import { builtIn, type Method } from "./host.js";
import type { OutputRedactor } from "./output-redactor.js";
import { wrap } from "./patch.js";

/** Node's exit code for an `uncaughtException` listener that throws. */
const HANDLER_FAILED = 7;

/** Above some errors, Node prints a line of the text that was parsed or run, which no property holds. */
function quotesInput(report: string): boolean {
  const topFrame = /^ +at .*/m.exec(report)?.[0] ?? "";
  if (/^ +at (?:(?:JSON\.)?parse|new Function) \(<anonymous>\)|\(eval at /.test(topFrame)) return true;
  // The stack may be empty, or of the program's own making.
  return /^\[?SyntaxError\b.*(?:JSON|\n.* is not valid JSON)/.test(report);
}

/** The masked report, if the host's own would show a value. */
function maskedReport(error: unknown, redactor: Redactor): string | undefined {
  const { inspect } = builtIn("util");
  const depth = Math.max(inspect.defaultOptions.depth ?? Infinity, 5);
  const printed = attempt(() => (isObject(error) ? inspect(error, { customInspect: false, depth }) : String(error)));
  const report = printed?.value ?? attempt(() => String((error as Error).stack))?.value ?? "";
  const masked = redactor.redact(report);
  return masked !== report || quotesInput(report) ? masked : undefined;
}

function print(report: string): void {
  const bytes = Buffer.from(report);
  for (let written = 0; written < bytes.length;) {
    try {
      written += builtIn("fs").writeSync(2, bytes, written);
    } catch (error) {
      // With stderr closed there is nobody to tell, and the process still has to end.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

export function isHandled(): boolean {
  return (
    process.listenerCount("uncaughtException") > 0 ||
    attempt(() => process.hasUncaughtExceptionCaptureCallback())?.value === true
  );
}

/** Node calls `process._fatalException`, which runs the listeners, `exit` included, and says whether one handled it. */
export function guardNodeReport(redactor: Redactor): void {
  const { isMainThread } = builtIn("worker_threads");
  const endIfShown = (error: unknown, code: number): void => {
    const report = maskedReport(error, redactor);
    if (report === undefined) return;
    print(`${report}\n\nNode.js ${process.version}\n`);
    (Reflect.get(process, "reallyExit") as Method).call(process, code);
  };
  wrap(process, "_fatalException", (original) => {
    return function (error, ...rest) {
      // A worker prints nothing: it sends the error to its parent.
      if (!isMainThread) return original.call(this, isHandled() ? error : scrubError(error, redactor), ...rest);
      try {
        const handled = original.call(this, error, ...rest);
        if (!handled) endIfShown(error, Number(process.exitCode ?? 1));
        return handled;
      } catch (failure) {
        endIfShown(failure, HANDLER_FAILED);
        throw failure;
      }
    };
  });
}

/** Whether the report of an error would show a field's value, which no scrubbing of its parts finds. */
export function showsField(error: unknown, { fields }: OutputRedactor): boolean {
  const report = fields && attempt(() => builtIn("util").inspect(error, { depth: 8 }))?.value;
  return report !== undefined && fields?.redact(report) !== report;
}

/** For Bun and Deno, which end with code 1. */
export function exitWithReport(scrubbed: unknown, redactor: Redactor): void {
  print(`error: Uncaught ${redactor.redact(builtIn("util").inspect(scrubbed))}\n`);
  process.exit(1);
}
